//! Locking the routes of the selected teams.

use egui::Ui;

use crate::model::Team;
use crate::ui::view::View;
use crate::ui::widgets::form::{self, Editor};
use crate::workspace::edits;
use crate::workspace::values::{Kind, Value};

pub fn show(ui: &mut Ui, view: &View, teams: &[&Team]) {
    let mut flags = teams.iter().map(|team| team.locked.is_some());
    let Some(first) = flags.next() else { return };
    let shared = flags.all(|flag| flag == first).then_some(Value::Flag(first));
    let editor = Editor { name: "Route locked", kind: Kind::Flag, blank: None };
    let help = "The solver keeps the route that is on screen, and improves the others.";
    match form::row(ui, editor.name, help, |ui| editor.show(ui, view, shared)) {
        Some(Value::Flag(true)) => match edits::lock_routes(view.document, teams) {
            Ok(edit) => view.edit(edit),
            Err(refusal) => view.fail(refusal),
        },
        Some(_) => view.edit(edits::unlock_routes(teams)),
        None => {}
    }
}
