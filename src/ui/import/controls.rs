//! What the parts of the import dialog share.

use egui::Ui;

use crate::files::import::Mapping;
use crate::ui::view::View;
use crate::ui::widgets::form::{choice, row};
use crate::workspace::importing::Choices;

/// A labelled drop-down list. Returns what was picked, if that is something else.
pub fn pick<T: Copy + PartialEq>(
    ui: &mut Ui,
    name: &str,
    help: &str,
    current: T,
    options: &[(T, &str)],
) -> Option<T> {
    let shown = options.iter().find(|(option, _)| *option == current).map_or("", |it| it.1);
    let picked = row(ui, name, help, |ui| choice(ui, name, shown, options.iter().copied()));
    picked.filter(|&picked| picked != current)
}

pub fn revise(view: &View, change: impl FnOnce(&mut Choices) + 'static) {
    view.change(|workspace| workspace.revise_import(change));
}

/// Changes the mapping of the sheet that is shown.
pub fn remap(view: &View, change: impl FnOnce(&mut Mapping) + 'static) {
    revise(view, |choices| change(&mut choices.sheet_mut().mapping));
}
