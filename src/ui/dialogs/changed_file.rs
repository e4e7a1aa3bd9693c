//! Asks before a save replaces what someone else has written.

use egui::{Label, Ui};

use super::left_work::moment_text;
use super::{Answer, buttons};
use crate::ui::commands::Command;
use crate::ui::view::{Action, View};
use crate::ui::widgets::{primary_button, weak};
use crate::workspace::ChangedFile;

pub const TITLE: &str = "Someone else has changed this file";

pub fn show(ui: &mut Ui, view: &View, changed: &ChangedFile) -> Option<Answer> {
    let when = changed.written.map(|time| format!(" {}", moment_text(time))).unwrap_or_default();
    let text = format!(
        "It was saved{when} by another person, window or program. Overwriting it would lose \
         their changes. Save under another name to keep both."
    );
    ui.add(Label::new(text).wrap());
    ui.add(Label::new(weak(changed.path.display().to_string())).wrap());
    buttons(ui, |ui| {
        let rename = ui.add(primary_button(view.palette, "Save under another name…"));
        if ui.memory(|memory| memory.focused().is_none()) {
            rename.request_focus();
        }
        let (cancel, overwrite) = (ui.button("Cancel"), ui.button("Overwrite"));
        if rename.clicked() {
            let save_as = Action::Command(Command::SaveAs);
            Some(Answer::Then(Box::new(|app, ctx| app.perform(ctx, save_as))))
        } else if overwrite.clicked() {
            let changed = changed.clone();
            Some(Answer::Then(Box::new(|app, _| app.workspace.overwrite(changed))))
        } else {
            cancel.clicked().then_some(Answer::Cancel)
        }
    })
}
