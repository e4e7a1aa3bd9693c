//! The scenario's own settings: its clock, its rules and its driving times.

use egui::{Label, Ui};

use super::{network, roads, shifts};
use crate::model::Travel;
use crate::ui::commands::Command;
use crate::ui::roads::RoadCommand;
use crate::ui::theme::{self, CONTROL_HEIGHT};
use crate::ui::view::View;
use crate::ui::widgets::form::{self, Editor};
use crate::ui::widgets::{long_list, section, strong, weak};
use crate::workspace::values::{Kind, Value};
use crate::workspace::{Edit, edits, fields};

const STRAIGHT_LINES: &str = "Straight lines";
const ROADS: &str = "A road map";
const TABLE: &str = "A table of times";

pub fn show(ui: &mut Ui, view: &View) {
    ui.horizontal(|ui| ui.label(strong("Scenario", theme::TITLE)));
    // Notes are there to be read, so they lead where there are any.
    let has_notes = !view.scenario.notes.is_empty();
    if has_notes {
        form::scenario_fields(ui, view, fields::NOTES);
    }
    form::scenario_fields(ui, view, fields::ABOUT);
    shifts::zone_unless_beside_hours(ui, view);
    if view.document.operation().is_some() {
        section(ui, "Re-planning");
        let words = ["Move a job to another team only to save", "of a team's time"];
        form::in_a_sentence(ui, view, &fields::MIN_GAIN, words);
    }
    if let Some(network) = &view.scenario.network {
        network::settings(ui, view, network);
    }
    section(ui, "Rules");
    form::scenario_fields(ui, view, fields::RULES);
    shifts::settings(ui, view);
    section(ui, "Driving");
    travel(ui, view);
    if !view.document.is_planar() {
        roads::basemap(ui, view);
    }
    if let Some(settings) = view.scenario.travel.roads() {
        roads::closures(ui, view, settings);
    }
    if !has_notes {
        ui.add_space(theme::GAP);
        form::scenario_fields(ui, view, fields::NOTES);
    }
}

fn travel(ui: &mut Ui, view: &View) {
    let travel = &view.scenario.travel;
    let is_straight = matches!(travel, Travel::StraightLine(_));
    let is_table = matches!(travel, Travel::Matrix(_));
    let shown = if is_straight {
        STRAIGHT_LINES
    } else if is_table {
        TABLE
    } else {
        ROADS
    };
    let is_possible = |option: &&str| *option != ROADS || !view.document.is_planar();
    let options = [STRAIGHT_LINES, ROADS, TABLE].into_iter().filter(is_possible);
    let (name, options) = ("Times from", options.map(|option| (option, option)));
    let help = "How driving times are worked out.";
    match form::row(ui, name, help, |ui| form::choice(ui, name, shown, options)) {
        Some(STRAIGHT_LINES) if !is_straight => {
            view.edit(Edit::new("Use straight lines", |scenario| {
                scenario.travel = Travel::default()
            }));
        }
        Some(ROADS) if shown != ROADS => view.run(Command::Roads(RoadCommand::Load)),
        Some(TABLE) if !is_table => view.change(|workspace| workspace.freeze_travel()),
        _ => {}
    }
    if is_straight {
        form::scenario_fields(ui, view, fields::STRAIGHT_LINE);
    } else if let Some(settings) = travel.roads() {
        roads::settings(ui, view, settings);
    } else {
        let text = "Select a spot or a depot to edit the times from it. Moving it changes none.";
        ui.add(Label::new(weak(text)).wrap());
    }
}

/// One row of the table of driving times, if the scenario has one.
pub fn driving_times_from(ui: &mut Ui, view: &View, from: &str) {
    let Travel::Matrix(matrix) = &view.scenario.travel else { return };
    section(ui, "Driving time from here to");
    let place = |id: &str| matrix.places.iter().position(|place| place == id);
    let row = place(from).and_then(|row| matrix.minutes.get(row));
    let depots = view.scenario.depots.iter().map(|depot| (depot.id.as_str(), depot.label()));
    let spots = view.scenario.spots.iter().map(|spot| (spot.id.as_str(), spot.label()));
    let others: Vec<_> = depots.chain(spots).filter(|(id, _)| *id != from).collect();
    long_list(ui, others.len(), CONTROL_HEIGHT + 4.0, |ui, other| {
        let (to, title) = others[other];
        let minutes = row.zip(place(to)).and_then(|(row, column)| *row.get(column)?);
        let name = &format!("Driving time to {to}");
        let editor = Editor { name, kind: Kind::Duration, blank: Some("No direct way") };
        let value = Some(minutes.map_or(Value::Blank, Value::Number));
        if let Some(value) = form::row(ui, title, "", |ui| editor.show(ui, view, value)) {
            let minutes = if let Value::Number(minutes) = value { Some(minutes) } else { None };
            view.edit(edits::set_driving_time(from.to_owned(), to.to_owned(), minutes));
        }
    });
}
