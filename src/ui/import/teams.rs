//! The teams as they will come in. They have no places, so this stands where the map would.

use egui::{Align, Label, Layout, RichText, Ui};
use egui_extras::{Column, TableBuilder};

use crate::files::import::Entry;
use crate::model::{Clock, Scenario, Team};
use crate::ui::theme;
use crate::ui::widgets::{strong, weak};
use crate::workspace::values::shift_text;

const ROW_HEIGHT: f32 = 22.0;
const HEADERS: [&str; 4] = ["Team", "Shift", "Available from", "Until"];

/// `scenario` is the one after the import.
pub fn show(ui: &mut Ui, scenario: &Scenario, entries: &[Entry]) {
    let clock = Clock::of(scenario).unwrap_or_default();
    let table = TableBuilder::new(ui).striped(true).auto_shrink(false).min_scrolled_height(0.0);
    let table = [120.0, 92.0, 92.0].into_iter().fold(
        table
            .cell_layout(Layout::left_to_right(Align::Center))
            .column(Column::remainder().clip(true)),
        |table, width| table.column(Column::exact(width).clip(true)),
    );
    let table = table.header(ROW_HEIGHT, |mut row| {
        for header in HEADERS {
            row.col(|ui| drop(ui.label(strong(header, theme::SMALL).weak())));
        }
    });
    table.body(|body| {
        body.rows(ROW_HEIGHT, entries.len(), |mut row| {
            let id = &entries[row.index()].id;
            let team = scenario.teams.iter().find(|team| team.id.as_str() == id);
            for text in team.map_or_else(|| vec![weak(id)], |team| cells(scenario, &clock, team)) {
                row.col(|ui| drop(ui.add(Label::new(text).truncate())));
            }
        })
    });
}

fn cells(scenario: &Scenario, clock: &Clock, team: &Team) -> Vec<RichText> {
    let or = |text: Option<String>, blank: &str| text.map_or_else(|| weak(blank), RichText::new);
    vec![
        team.label().into(),
        or(team.working_hours.as_ref().map(|it| shift_text(scenario, it)), "Same as everyone"),
        or((team.available_from > 0.0).then(|| clock.text(team.available_from)), "The start"),
        or(team.available_until.map(|until| clock.text(until)), "The end"),
    ]
}
