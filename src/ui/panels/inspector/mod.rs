//! The selection, editable. With nothing selected, the scenario's own settings.

mod area;
mod crew;
mod itinerary;
mod lock;
mod network;
mod report;
mod roads;
mod settings;
mod shifts;
mod spot;
mod supply;
mod today;

use egui::{Label, Ui};

use crate::model::{Area, Depot, Item, Section, Spot, Team};
use crate::ui::commands::Command;
use crate::ui::roads::diagnostic_box;
use crate::ui::view::View;
use crate::ui::widgets::form::{self, Entry};
use crate::ui::widgets::{command_icon, row_with_end, section, strong, swatch};
use crate::ui::{icons, theme};
use crate::workspace::fields::Editable;
use crate::workspace::values::{Kind, count_text};
use crate::workspace::{Listed, edits};

const MOST_DIAGNOSTICS_SHOWN: usize = 3;

pub fn show(ui: &mut Ui, view: &View) {
    let (selection, scenario) = (&view.workspace.selection, view.scenario);
    if let Some((index, closure)) = view.workspace.selected_closure() {
        return roads::closure(ui, view, index, closure);
    }
    if let Some(line) = view.workspace.selected_line() {
        return network::line(ui, view, line);
    }
    let (only, has_network) = (selection.only(), scenario.network.is_some());
    match only.zip(only.and_then(|item| view.document.index().of_item(item))) {
        Some((Item::Spot(_), number)) => {
            let spot = &scenario.spots[number];
            heading(ui, view, spot, icons::SPOT);
            supply::cut_off(ui, view, spot);
            report::show(ui, view, spot);
            spot::in_the_plan(ui, view, spot);
            crew::show(ui, view, spot);
            supply::restoration(ui, view, &spot.item());
            report::end(ui, view);
            if has_network {
                network::line_of_spot(ui, view, spot);
            }
            fields_of_one(ui, view, spot);
            if has_network {
                network::breaks_a_line(ui, view, spot);
            }
            spot::arrows(ui, view, spot);
            let has_own_feeds = scenario.supply_items().any(|(_, feeds)| !feeds.is_empty());
            if has_own_feeds || (!has_network && scenario.has_feeds()) {
                supply::feeds(ui, view, spot.id(), &spot.fed_by);
            }
            settings::driving_times_from(ui, view, spot.id());
        }
        Some((Item::Section(_), number)) => {
            let own = &scenario.sections[number];
            heading(ui, view, own, if own.at.is_some() { icons::SITE } else { icons::NETWORK });
            supply::restoration(ui, view, &own.item());
            ui.add_space(theme::GAP);
            if has_network {
                network::supply_of_site(ui, view, own);
            }
            fields_of_one(ui, view, own);
            supply::feeds(ui, view, own.id(), &own.fed_by);
            supply::spots_inside(ui, view, own);
        }
        Some((Item::Team(_), number)) => {
            let team = &scenario.teams[number];
            heading(ui, view, team, icons::TEAM);
            report::for_team(ui, view, team);
            itinerary::show(ui, view, team);
            lock::show(ui, view, &[team]);
            fields_of_one(ui, view, team);
        }
        Some((Item::Depot(_), number)) => {
            let depot = &scenario.depots[number];
            heading(ui, view, depot, icons::DEPOT);
            fields_of_one(ui, view, depot);
            settings::driving_times_from(ui, view, depot.id());
        }
        Some((Item::Area(_), number)) => {
            let area = &scenario.areas[number];
            heading(ui, view, area, icons::AREA);
            fields_of_one(ui, view, area);
            area::show(ui, view, area);
        }
        None if let Some(section) =
            only.and_then(|it| view.workspace.section(Section::id_in(it)?)) =>
        {
            network::derived_section(ui, view, section)
        }
        None if selection.items().is_empty() => settings::show(ui, view),
        None => several(ui, view),
    }
}

fn title_row(ui: &mut Ui, view: &View, title: &str, delete: Command, lead: impl FnOnce(&mut Ui)) {
    row_with_end(
        ui,
        |ui| {
            lead(ui);
            ui.add(Label::new(strong(title, theme::TITLE)).truncate());
        },
        |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            command_icon(ui, view, icons::SETTINGS, Command::Settings);
            command_icon(ui, view, icons::DELETE, delete);
            ui.spacing_mut().item_spacing.x = theme::GAP;
        },
    );
}

fn heading<T: Listed>(ui: &mut Ui, view: &View, entry: &T, icon: &str) {
    let item = entry.item();
    title_row(ui, view, entry.title(), Command::Delete, |ui| {
        match Team::id_in(&item).and_then(|id| view.document.find(id)) {
            Some(team) => swatch(ui, view.team_colour(team)),
            None => drop(ui.label(strong(icon, theme::TITLE).weak())),
        }
    });
    let all = view.workspace.diagnostics().iter().chain(view.workspace.warnings());
    let own = all.filter(|diagnostic| diagnostic.items.contains(&item));
    own.take(MOST_DIAGNOSTICS_SHOWN).for_each(|diagnostic| diagnostic_box(ui, view, diagnostic));
}

fn fields_of_one<T: Editable>(ui: &mut Ui, view: &View, entry: &T) {
    fields(ui, view, &[entry], |kind| !matches!(kind, Kind::Notes));
    let help = "What files and other items know it by.";
    if let Some(id) = form::row(ui, "Id", help, |ui| Entry::new("Id", "").show(ui, entry.id()))
        && id.trim() != entry.id()
    {
        view.edit(edits::change_id(entry.item(), id.trim().to_owned()));
    }
    fields(ui, view, &[entry], |kind| matches!(kind, Kind::Notes));
}

/// One row per wanted field, which sets it for all the entries at once.
fn fields<T: Editable>(ui: &mut Ui, view: &View, entries: &[&T], wanted: fn(Kind) -> bool) {
    let has_roads = view.scenario.travel.roads().is_some();
    for field in
        T::FIELDS.iter().filter(|field| wanted(field.kind) && (has_roads || !field.needs_roads))
    {
        let mut values = entries.iter().map(|entry| field.in_force(entry, view.workspace));
        let shared = values.next().filter(|first| values.all(|value| value == *first));
        if let Some(value) = form::field_row(ui, view, field, shared) {
            view.edit(field.set_in(entries.iter().map(|entry| entry.id()), value));
        }
        if matches!(field.kind, Kind::Shift) {
            shifts::missing_zone(ui, view);
        }
    }
}

fn several(ui: &mut Ui, view: &View) {
    title_row(
        ui,
        view,
        &edits::items_text(view.workspace.selection.items()),
        Command::Delete,
        |_| {},
    );
    several_of::<Spot>(ui, view, |_, _, _| {});
    several_of::<Team>(ui, view, lock::show);
    several_of::<Depot>(ui, view, |_, _, _| {});
    several_of::<Area>(ui, view, |_, _, _| {});
    several_of::<Section>(ui, view, |_, _, _| {});
}

fn several_of<T: Editable>(ui: &mut Ui, view: &View, lead: fn(&mut Ui, &View, &[&T])) {
    let items = view.workspace.selection.items();
    let numbers = view.document.index().among::<T>(items);
    let entries: Vec<&T> = numbers.map(|number| &T::all(view.scenario)[number]).collect();
    if entries.is_empty() {
        return;
    }
    if entries.len() < items.len() {
        section(ui, &count_text(entries.len(), T::NOUN));
    }
    lead(ui, view, &entries);
    ui.push_id(T::NOUN, |ui| fields(ui, view, &entries, |kind| !matches!(kind, Kind::Position)));
}
