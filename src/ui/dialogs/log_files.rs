//! Says where the log, the crash report and the autosaved work are.

use egui::{Label, Ui};

use super::forms::explain;
use crate::process::DataFolder;
use crate::ui::widgets::{row_with_end, weak};

pub fn show(ui: &mut Ui) {
    let Some(folder) = DataFolder::of_user() else {
        return explain(ui, "There is no home folder, so Relight keeps no log.");
    };
    explain(
        ui,
        "These files stay on this computer. Attach the log and the crash report when you report a \
         fault. They can hold the names of your files, spots and teams.",
    );
    for (name, path) in [
        ("Log", folder.log()),
        ("Crash report", folder.crash_report()),
        ("Unsaved work", folder.recovery()),
    ] {
        ui.separator();
        let (exists, text) = (path.exists(), path.display().to_string());
        row_with_end(
            ui,
            |ui| _ = ui.label(name),
            |ui| {
                if !exists {
                    ui.label(weak("None so far"));
                } else if ui
                    .button("Copy path")
                    .accessible_name(format!("Copy path: {name}"))
                    .clicked()
                {
                    ui.ctx().copy_text(text.clone());
                }
            },
        );
        ui.add(Label::new(weak(&text)).wrap());
    }
}
