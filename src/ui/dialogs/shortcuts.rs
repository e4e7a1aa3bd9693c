//! The sheet of keys and mouse gestures.

use egui::{Grid, Ui};

use crate::ui::commands::Command;
use crate::ui::widgets::{section, weak};

/// Three columns side by side fit the least room that the window has.
pub const WIDTH: f32 = 950.0;

const OTHER_KEYS: [(&str, &str); 5] = [
    ("Tab, Shift+Tab", "Next or previous control"),
    ("Enter, Space", "Press the control"),
    ("Arrows, after M", "Move the map; finely with Shift"),
    ("Enter, after M", "Click at the crosshair"),
    ("Enter, while drawing", "Close the area or zone"),
];

const MOUSE: [(&str, &str); 10] = [
    ("Drag", "Pan the map, or move a place"),
    ("Wheel, double-click", "Zoom the map"),
    ("Shift+drag", "Select all spots in a box"),
    ("Ctrl+click", "Add to the selection, or take out"),
    ("Shift+drag an arrow", "Wait for any one of several"),
    ("Right-click a corner", "Take it out of the selected area"),
    ("Drag a visit", "Move it in the timeline"),
    ("Ctrl+drag a visit", "Send a helper"),
    ("Ctrl+wheel", "Zoom the timeline"),
    ("Drag along the times", "See the map at that moment"),
];

pub fn show(ui: &mut Ui) {
    let with_keys = |command: Command| {
        Some((ui.ctx().format_shortcut(&command.shortcut()?), command.name().trim_end_matches('…')))
    };
    let keyed: Vec<_> = Command::all().filter_map(with_keys).collect();
    ui.spacing_mut().interact_size.y = 16.0;
    ui.horizontal_top(|ui| {
        for (number, half) in keyed.chunks(keyed.len().div_ceil(2)).enumerate() {
            ui.vertical(|ui| list(ui, ["Commands", "More commands"][number], half));
            ui.add_space(14.0);
        }
        ui.vertical(|ui| {
            list(ui, "Other keys", &OTHER_KEYS);
            list(ui, "Mouse", &MOUSE);
        });
    });
}

fn list(ui: &mut Ui, title: &str, rows: &[(impl AsRef<str>, &str)]) {
    section(ui, title);
    Grid::new(title).spacing([12.0, 2.0]).show(ui, |ui| {
        for (gesture, effect) in rows {
            ui.label(weak(gesture.as_ref()));
            ui.label(*effect);
            ui.end_row();
        }
    });
}
