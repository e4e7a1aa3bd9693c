//! The spots and teams of work that is left over, and the button that plans without it.

use egui::{Label, Ui};

use super::view::{Action, View};
use super::widgets::{primary_button, weak};
use crate::model::{Diagnostic, Item, Spot, Team};
use crate::workspace::left_over::spots_of;
use crate::workspace::values::number_text;
use crate::workspace::{Listed, Workspace};

const MOST_NAMED: usize = 5;

pub fn remedies(ui: &mut Ui, view: &View, diagnostic: &Diagnostic) {
    let has_teams = diagnostic.items.iter().any(|item| matches!(item, Item::Team(_)));
    // An error about one spot names it itself.
    if diagnostic.items.len() > 1 {
        names::<Spot>(ui, view, "Left over:", &diagnostic.items);
        names::<Team>(ui, view, "Leaving:", &diagnostic.items);
    }
    ui.add(
        Label::new(weak(match has_teams {
            true => "Let a team stay longer, add one, or:",
            false => "Base a team closer, lengthen a shift, or:",
        }))
        .wrap(),
    );
    let Some(all) = view.workspace.left_over() else {
        return drop(ui.label(weak("put what is left over on hold.")));
    };
    let text = match spots_of(&all).count() {
        1 => "Put it on hold and plan the rest".to_owned(),
        count => format!("Put {} on hold and plan the rest", number_text(count as f64)),
    };
    if ui.horizontal(|ui| ui.add(primary_button(view.palette, &text))).inner.clicked() {
        view.change(Workspace::hold_left_over);
    }
}

/// A click on a name selects it, and one on the last link selects all of this kind.
fn names<T: Listed>(ui: &mut Ui, view: &View, lead: &str, items: &[Item]) {
    let entries = items.iter().filter_map(|item| view.document.find::<T>(T::id_in(item)?));
    let entries: Vec<&T> = entries.collect();
    if entries.is_empty() {
        return;
    }
    ui.spacing_mut().interact_size.y = 16.0;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(4.0, 2.0);
        ui.label(weak(lead));
        for (place, entry) in entries.iter().take(MOST_NAMED).enumerate() {
            if place > 0 {
                ui.label(weak("·"));
            }
            view.point_at(&ui.link(entry.title()), entry.item());
        }
        if entries.len() > 1 {
            ui.label(weak(if entries.len() > MOST_NAMED { "…" } else { "·" }));
            let text = format!("Select all {} {}s", number_text(entries.len() as f64), T::NOUN);
            if ui.link(text).clicked() {
                view.emit(Action::Select(entries.iter().map(|entry| entry.item()).collect()));
            }
        }
    });
}
