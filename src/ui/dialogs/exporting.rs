//! Holds a Quit or an Open back until the exports are written.

use egui::{Label, Ui};

use super::{Answer, Departure, buttons};
use crate::ui::view::View;
use crate::workspace::{Notice, TaskKind};

pub const TITLE: &str = "An export is still running";

pub fn show(ui: &mut Ui, view: &View, departure: &Departure) -> Option<Answer> {
    let workspace = view.workspace;
    if !workspace.is_exporting() {
        // Leaving would hide a failure or a warning before it is read.
        let has_failed = matches!(workspace.notice, Some(Notice::Failed(_)));
        return Some(if has_failed { Answer::Cancel } else { Answer::Leave(departure.clone()) });
    }
    let task = workspace.tasks.get(TaskKind::Export);
    let doing = task.map_or("Exporting", |task| &task.progress);
    let next = match departure {
        Departure::Open(_) => "The other scenario opens",
        Departure::Quit => "Relight closes",
    };
    ui.add(Label::new(format!("{doing}. {next} as soon as that is done.")).wrap());
    buttons(ui, |ui| {
        let stay = ui.button("Stay here");
        if task.is_none_or(|task| !task.is_stopping()) {
            if ui.button("Stop the export").clicked() {
                view.change(|workspace| workspace.stop_exporting());
            }
        } else if ui.button("Don't wait").clicked() {
            // A write to a share that no longer answers cannot be stopped.
            view.change(|workspace| {
                workspace.stop_exporting();
                workspace.tasks.abandon(TaskKind::Export);
            });
        }
        stay.clicked().then_some(Answer::Cancel)
    })
}
