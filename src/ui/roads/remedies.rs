//! The errors that a button can put right.

use egui::{Frame, Label, Margin, RichText, Ui};

use super::RoadCommand;
use crate::model::{Diagnostic, DiagnosticKind, Item, Scenario};
use crate::ui::commands::Command;
use crate::ui::map::Tool;
use crate::ui::view::{Action, View};
use crate::ui::widgets::{row_with_end, strong, warning_box};
use crate::ui::{left_over, network, theme};
use crate::workspace::roads::remove_closure;
use crate::workspace::{Edit, Listed, TaskKind, Workspace};

/// Whether buttons say all that its remedy does.
pub fn has_remedies(diagnostic: &Diagnostic) -> bool {
    use DiagnosticKind::{
        FarFromRoad, LeftOver, NetworkMissing, NetworkUnitGuessed, RoadFileMissing,
    };
    matches!(
        diagnostic.kind,
        FarFromRoad | LeftOver | RoadFileMissing | NetworkMissing | NetworkUnitGuessed
    )
}

/// An error in a side panel, with its buttons.
pub fn diagnostic_box(ui: &mut Ui, view: &View, diagnostic: &Diagnostic) {
    if diagnostic.kind == DiagnosticKind::Other {
        return warning_box(ui, &diagnostic.to_string());
    }
    let frame = Frame::new().fill(view.palette.warning_fill).corner_radius(theme::RADIUS);
    frame.inner_margin(Margin::same(8)).show(ui, |ui| {
        ui.set_width(ui.available_width());
        let text = if has_remedies(diagnostic) {
            diagnostic.problem.clone()
        } else {
            diagnostic.to_string()
        };
        ui.add(Label::new(RichText::new(text).color(view.palette.warning)).wrap());
        remedies(ui, view, diagnostic);
    });
}

/// A row of buttons, if the error has any.
pub fn remedies(ui: &mut Ui, view: &View, diagnostic: &Diagnostic) {
    if diagnostic.kind == DiagnosticKind::Other {
        return;
    } else if diagnostic.kind == DiagnosticKind::LeftOver {
        return drop(ui.scope(|ui| left_over::remedies(ui, view, diagnostic)));
    }
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(4.0, 4.0);
        match (diagnostic.kind, &diagnostic.items[..]) {
            (DiagnosticKind::FarFromRoad | DiagnosticKind::CutOff, [place]) => {
                for_a_place(ui, view, place, diagnostic.kind);
            }
            (DiagnosticKind::RoadFileMissing | DiagnosticKind::RoadFileUnreadable, _) => {
                let is_missing = diagnostic.kind == DiagnosticKind::RoadFileMissing;
                if ui
                    .button(if is_missing { "Find the file…" } else { "Choose another…" })
                    .clicked()
                {
                    view.run(Command::Roads(RoadCommand::ChooseFile));
                }
                if view.workspace.road_file_diagnostic() == Some(diagnostic)
                    && ui.button("Try again").clicked()
                {
                    view.change(Workspace::check_again);
                }
            }
            // While the check runs, the diagnostics are stale and the index may mean another closure.
            (DiagnosticKind::Closure(index), _)
                if !view.workspace.tasks.is_running(TaskKind::Roads)
                    && ui.button("Remove it").clicked() =>
            {
                view.edit(remove_closure(index));
            }
            (kind, _) => network::remedies(ui, view, kind),
        }
    });
}

/// Selected together, they can all be put on hold or off the road with one tick.
pub fn remedy_for_many(ui: &mut Ui, view: &View) {
    let far = view
        .workspace
        .diagnostics()
        .iter()
        .filter(|diagnostic| diagnostic.kind == DiagnosticKind::FarFromRoad);
    let places: Vec<&Item> = far.flat_map(|diagnostic| &diagnostic.items).collect();
    if places.len() < 2 {
        return;
    }
    let text = strong(format!("{} places are far from any open road.", places.len()), theme::BODY);
    Frame::new().inner_margin(6).show(ui, |ui| {
        row_with_end(
            ui,
            |ui| drop(ui.label(text)),
            |ui| {
                if ui.button("Select them all").clicked() {
                    view.emit(Action::Select(places.into_iter().cloned().collect()));
                }
            },
        );
    });
    ui.separator();
}

fn for_a_place(ui: &mut Ui, view: &View, place: &Item, kind: DiagnosticKind) {
    if view.scenario.travel.roads().is_some() && ui.button("Move it").clicked() {
        view.emit(Action::Select(vec![place.clone()]));
        view.run(Command::UseTool(Tool::Move));
    }
    let (name, label) = match place {
        Item::Spot(_) => ("Put it on hold", "Put spot on hold"),
        _ => ("Close it", "Close depot"),
    };
    if ui.button(name).clicked() {
        let place = place.clone();
        view.edit(Edit::new(label, move |scenario| leave_out(scenario, &place)));
    }
    if kind == DiagnosticKind::FarFromRoad && ui.button("Reach it in a straight line").clicked() {
        let place = place.clone();
        view.edit(Edit::new("Reach off the road", move |scenario| go_off_road(scenario, &place)));
    }
}

fn leave_out(Scenario { spots, depots, .. }: &mut Scenario, place: &Item) {
    spots.iter_mut().filter(|spot| spot.item() == *place).for_each(|spot| spot.on_hold = true);
    depots.iter_mut().filter(|depot| depot.item() == *place).for_each(|depot| depot.open = false);
}

fn go_off_road(Scenario { spots, depots, .. }: &mut Scenario, place: &Item) {
    let spots = spots.iter_mut().map(|spot| (spot.item(), &mut spot.off_road));
    let depots = depots.iter_mut().map(|depot| (depot.item(), &mut depot.off_road));
    spots
        .chain(depots)
        .filter(|(item, _)| item == place)
        .for_each(|(_, off_road)| *off_road = true);
}
