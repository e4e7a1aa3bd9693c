//! The supply network: its file and switching, one of its lines, and the line that a spot is on.

use egui::{Button, Checkbox, Label, Ui, vec2};

use super::supply;
use crate::model::{Graph, Network, Section, Spot};
use crate::network::LineState;
use crate::ui::commands::Command;
use crate::ui::network::NetworkCommand;
use crate::ui::view::View;
use crate::ui::widgets::form::{self, Entry};
use crate::ui::widgets::{
    command_icon, folded, link, row_with_end, rows_of, section, strong, weak,
};
use crate::ui::{icons, theme};
use crate::workspace::roads::file_name;
use crate::workspace::values::customers_text;
use crate::workspace::{Listed, edits};

const FIRST_TIES: usize = 4;

pub fn settings(ui: &mut Ui, view: &View, network: &Network) {
    section(ui, "Supply network");
    row_with_end(
        ui,
        |ui| {
            let button = Button::new(file_name(&network.file)).right_text("").truncate();
            let button = ui.add(button.min_size(vec2(ui.available_width(), 0.0)));
            let name = NetworkCommand::Settings.name();
            if button.on_hover_text(name).accessible_name(name).clicked() {
                view.run(Command::Network(NetworkCommand::Settings));
            }
        },
        |ui| command_icon(ui, view, icons::CLOSE, Command::Network(NetworkCommand::Remove)),
    );
    let Ok(graph) = network.graph() else { return };
    let ties = graph.lines.iter().filter(|line| line.is_open).map(|line| &line.name);
    let is_tie = |name: &&String| graph.find_line(name).is_some_and(|it| graph.lines[it].is_open);
    let others = network.open.iter().chain(&network.close).filter(|name| !is_tie(name));
    let mut names: Vec<_> = others.chain(ties).collect();
    names.dedup();
    let row = |ui: &mut Ui, &name: &&String| {
        row_with_end(
            ui,
            |ui| {
                if link(ui, name).clicked() {
                    let name = name.clone();
                    view.change(|workspace| workspace.selection.set_line(name));
                }
            },
            |ui| {
                let is_open = is_open(network, graph, name);
                switch(ui, view, name, is_open, if is_open { "Close" } else { "Open" });
                ui.label(weak(if is_open { "is open" } else { "is closed" }));
            },
        );
    };
    folded(ui, "ties", [FIRST_TIES, names.len()], |ui, shown| {
        rows_of(ui, "ties", &names[..shown], row)
    });
}

fn is_open(network: &Network, graph: &Graph, name: &str) -> bool {
    let line = graph.find_line(name);
    let is_in = |list: &[String]| {
        list.iter().any(|other| other == name || (line.is_some() && graph.find_line(other) == line))
    };
    is_in(&network.open)
        || (line.is_some_and(|it| graph.lines[it].is_open) && !is_in(&network.close))
}

fn switch(ui: &mut Ui, view: &View, name: &str, is_open: bool, text: &str) {
    let (verb, help) = match is_open {
        true => (
            "Close",
            "It then counts as closed from the start. Loads and voltages are not checked.",
        ),
        false => {
            ("Open", "It then counts as open from the start, and so does not count as damage.")
        }
    };
    if ui.button(text).on_hover_text(help).accessible_name(format!("{verb} {name}")).clicked() {
        view.edit(edits::switch_line(name.to_owned(), !is_open));
    }
}

fn title(ui: &mut Ui, title: &str) {
    row_with_end(
        ui,
        |ui| {
            ui.label(strong(icons::NETWORK, theme::TITLE).weak());
            ui.add(Label::new(strong(title, theme::TITLE)).truncate());
        },
        |_| {},
    );
}

pub fn line(ui: &mut Ui, view: &View, number: usize) {
    let Some((map, network)) = view.workspace.supply_network().zip(view.scenario.network.as_ref())
    else {
        return;
    };
    let (line, outage) = (&map.graph.lines[number], view.workspace.outage());
    title(ui, &line.name);
    let state = outage.and_then(|outage| Some(outage.network.as_ref()?.lines[number]));
    let text = match state {
        Some(LineState::Live) => "It has not lost supply.",
        Some(LineState::Open) => "It is open, and carries nothing.",
        Some(LineState::Dead) => "It had no supply before the damage.",
        Some(LineState::Out(_)) => "It is out.",
        None => "Its state shows once the problems at the bottom left are fixed.",
    };
    ui.add(Label::new(weak(text)).wrap());
    if let Some(item) = outage.and_then(|outage| outage.item_of_line(number)) {
        supply::restoration(ui, view, &item);
    }
    ui.add_space(theme::GAP);
    let is_open = is_open(network, &map.graph, &line.name);
    switch(
        ui,
        view,
        &line.name,
        is_open,
        if is_open { "Close this tie" } else { "Open this line" },
    );
}

/// One that follows from the network, and so cannot be edited.
pub fn derived_section(ui: &mut Ui, view: &View, section: &Section) {
    title(ui, section.label());
    ui.label(weak(customers_text(section.customers)));
    supply::restoration(ui, view, &section.item());
    ui.add_space(theme::GAP);
    let text = "This section follows from the network and the damage. For a deadline, place a critical site on it.";
    ui.add(Label::new(weak(text)).wrap());
}

pub fn breaks_a_line(ui: &mut Ui, view: &View, spot: &Spot) {
    let mut breaks_a_line = spot.on.as_deref() != Some("");
    let (name, help) = ("Breaks a line", "Untick it for other damage, such as a tree on a road.");
    let checkbox = Checkbox::without_text(&mut breaks_a_line);
    if form::row(ui, name, help, |ui| ui.add(checkbox).accessible_name(name)).changed() {
        view.edit(edits::set_line(spot.id.clone(), (!breaks_a_line).then(String::new)));
    }
}

pub fn line_of_spot(ui: &mut Ui, view: &View, spot: &Spot) {
    if spot.on.as_deref() == Some("") {
        return;
    }
    let outage = view.workspace.outage();
    let line = outage.and_then(|it| Some(&it.network.as_ref()?.graph.lines[it.line_of(spot)?]));
    let hint = line.map_or("None within reach".into(), |line| format!("Nearest: {}", line.name));
    let (entry, shown) = (Entry::new("On line", &hint), spot.on.as_deref().unwrap_or_default());
    let help = "The line, pipe or device that it breaks. With none, the nearest within 100 m.";
    if let Some(typed) = form::row(ui, entry.name, help, |ui| entry.show(ui, shown)) {
        view.edit(edits::set_line(spot.id.clone(), unless_empty(&typed)));
    }
}

pub fn supply_of_site(ui: &mut Ui, view: &View, site: &Section) {
    let is_loose = site.at.is_some() && site.fed_by.is_empty() && site.spots.is_empty();
    let entry = Entry::new("Supplied at", if is_loose { "The nearest line" } else { "None" });
    let help = "The line, bus or load of the network that supplies it.";
    let shown = site.on.as_deref().unwrap_or_default();
    if let Some(typed) = form::row(ui, entry.name, help, |ui| entry.show(ui, shown)) {
        view.edit(edits::set_supply_point(site.id.clone(), unless_empty(&typed)));
    }
}

fn unless_empty(typed: &str) -> Option<String> {
    Some(typed.trim().to_owned()).filter(|name| !name.is_empty())
}
