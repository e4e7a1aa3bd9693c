//! The road map's settings, its closures, and the basemap.

use std::path::Path;

use egui::{Button, Label, Sense, Ui, vec2};

use crate::model::{Closure, Diagnostic, DiagnosticKind, Roads};
use crate::ui::commands::Command;
use crate::ui::map::{Tool, draw_sign};
use crate::ui::roads::{RoadCommand, diagnostic_box};
use crate::ui::view::View;
use crate::ui::widgets::form::{self, Editor, Entry};
use crate::ui::widgets::{command_icon, link, row_with_end, rows_of, section, warning_box, weak};
use crate::ui::{icons, theme};
use crate::workspace::fields;
use crate::workspace::roads::{change_closure, file_name};
use crate::workspace::values::{Kind, Value, number_text};

const USUAL_SLOWDOWN: f64 = 3.0;

pub fn settings(ui: &mut Ui, view: &View, roads: &Roads) {
    let help = "The OpenStreetMap file that driving times come from.";
    form::row(ui, "Road map", help, |ui| {
        file_button(ui, view, Some(&roads.file), RoadCommand::Load)
    });
    form::scenario_fields(ui, view, fields::ROADS);
}

pub fn basemap(ui: &mut Ui, view: &View) {
    let file = view.scenario.basemap.as_deref();
    form::row(ui, "Basemap", "A PMTiles file to draw under the plan.", |ui| {
        row_with_end(
            ui,
            |ui| file_button(ui, view, file, RoadCommand::LoadBasemap),
            |ui| {
                if file.is_some() {
                    command_icon(
                        ui,
                        view,
                        icons::CLOSE,
                        Command::Roads(RoadCommand::RemoveBasemap),
                    );
                }
            },
        );
    });
    if let Some(Err(diagnostic)) = view.workspace.basemap() {
        warning_box(ui, &diagnostic.to_string());
    }
}

fn file_button(ui: &mut Ui, view: &View, file: Option<&Path>, command: RoadCommand) {
    let name = file.map_or_else(|| "Choose a file…".to_owned(), file_name);
    let button =
        Button::new(name).right_text("").truncate().min_size(vec2(ui.available_width(), 0.0));
    let help = file.map_or_else(|| command.name().to_owned(), |file| file.display().to_string());
    if ui.add(button).on_hover_text(help).clicked() {
        view.run(Command::Roads(command));
    }
}

pub fn closures(ui: &mut Ui, view: &View, roads: &Roads) {
    section(ui, "Closed and slow roads");
    let closures: Vec<_> = roads.closures.iter().enumerate().collect();
    rows_of(ui, "closures", &closures, |ui, &(index, closure)| {
        let state =
            closure.slowdown.map_or("Closed".into(), |by| format!("{} × as long", number_text(by)));
        row_with_end(
            ui,
            |ui| {
                sign(ui, view, closure);
                if link(ui, &title(index, closure)).clicked() {
                    view.change(move |workspace| workspace.select_closure(index));
                }
            },
            |ui| drop(ui.label(weak(state))),
        );
    });
    ui.horizontal(|ui| {
        for tool in [Tool::Closure, Tool::Zone] {
            if ui.button(tool.command_name()).clicked() {
                view.run(Command::UseTool(tool));
            }
        }
    });
}

fn title(index: usize, closure: &Closure) -> String {
    if closure.name.is_empty() { closure.title(index) } else { closure.name.clone() }
}

fn sign(ui: &mut Ui, view: &View, closure: &Closure) {
    let (rect, _) = ui.allocate_exact_size(vec2(14.0, 14.0), Sense::hover());
    draw_sign(ui.painter(), view.palette, rect.center(), 6.5, closure.slowdown.is_some());
}

pub fn closure(ui: &mut Ui, view: &View, index: usize, closure: &Closure) {
    let remove = Command::Roads(RoadCommand::RemoveClosure);
    super::title_row(ui, view, &title(index, closure), remove, |ui| sign(ui, view, closure));
    let is_own = |diagnostic: &&Diagnostic| diagnostic.kind == DiagnosticKind::Closure(index);
    view.workspace
        .diagnostics()
        .iter()
        .filter(is_own)
        .for_each(|diagnostic| diagnostic_box(ui, view, diagnostic));
    let entry = Entry::new("Name", "Such as Flood");
    if let Some(name) = form::row(ui, "Name", "For people.", |ui| entry.show(ui, &closure.name)) {
        let renamed = Closure { name: name.trim().to_owned(), ..closure.clone() };
        view.edit(change_closure(index, "Change name", renamed).for_people());
    }
    if let Some(slowdown) = slowdown(ui, view, closure.slowdown) {
        view.edit(change_closure(index, "Change closure", Closure { slowdown, ..closure.clone() }));
    }
    ui.add_space(theme::GAP);
    let help = match closure.at {
        Some(_) => {
            "It holds from junction to junction, for the whole plan. Drag its sign to move it. \
             For a road that opens once it is repaired, place a spot that blocks the road."
        }
        None => {
            "It holds for every road inside, for the whole plan. Drag a corner to move it, or the \
             dot between two to add one. Right-click removes one."
        }
    };
    ui.add(Label::new(weak(help)).wrap());
}

/// Returns the new slow-down once there is one.
fn slowdown(ui: &mut Ui, view: &View, slowdown: Option<f64>) -> Option<Option<f64>> {
    let options = [(None, "Closed"), (slowdown.or(Some(USUAL_SLOWDOWN)), "Slow")];
    let (name, shown) = ("Traffic", options[usize::from(slowdown.is_some())].1);
    let picked = form::row(ui, name, "", |ui| form::choice(ui, name, shown, options));
    let typed = slowdown.and_then(|factor| {
        let editor = Editor { name: "Times as long", kind: Kind::Number(1.0), blank: None };
        let help = "Driving here takes this many times as long.";
        form::row(ui, editor.name, help, |ui| editor.show(ui, view, Some(Value::Number(factor))))
    });
    if let Some(Value::Number(factor)) = typed { Some(Some(factor)) } else { picked }
}
