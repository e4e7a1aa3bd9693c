//! The bars and side panels around the map.

mod figures;
mod inspector;
mod menu_bar;
mod operation_bar;
mod status_bar;
mod tables;
mod toolbar;

use egui::{ScrollArea, Ui};

pub use menu_bar::menu_bar;
pub use operation_bar::operation_bar;
pub use status_bar::status_bar;
pub use tables::{TableTab, Tables};
pub use toolbar::toolbar;

use super::view::View;
use super::widgets::focus::reveal_focus;

/// The key figures, and below them the selection.
pub fn details(ui: &mut Ui, view: &View) {
    figures::show(ui, view);
    ui.separator();
    // Each selection gets its own scroll position and its own half-typed text.
    let selection = (view.document.identity(), view.workspace.selection.revision());
    ui.push_id(selection, |ui| {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            inspector::show(ui, view);
            reveal_focus(ui);
        });
    });
}
