//! The faults that a button can put right.

use egui::{Frame, Label, Margin, RichText, Ui};

use super::RoadCommand;
use crate::model::{Fault, FaultKind, Item, Scenario};
use crate::ui::commands::Command;
use crate::ui::map::Tool;
use crate::ui::theme;
use crate::ui::view::{Action, View};
use crate::ui::widgets::{row_with_end, strong, warning_box};
use crate::workspace::roads::remove_closure;
use crate::workspace::{Edit, JobKind, Listed, Workspace};

/// Whether buttons say all that its remedy does.
pub fn has_remedies(fault: &Fault) -> bool {
    matches!(fault.kind, FaultKind::FarFromRoad | FaultKind::RoadFileMissing)
}

/// A fault in a side panel, with its buttons.
pub fn fault_box(ui: &mut Ui, view: &View, fault: &Fault) {
    if fault.kind == FaultKind::Other {
        return warning_box(ui, &fault.to_string());
    }
    let frame = Frame::new().fill(view.palette.warning_fill).corner_radius(theme::RADIUS);
    frame.inner_margin(Margin::same(8)).show(ui, |ui| {
        ui.set_width(ui.available_width());
        let text = if has_remedies(fault) { fault.problem.clone() } else { fault.to_string() };
        ui.add(Label::new(RichText::new(text).color(view.palette.warning)).wrap());
        remedies(ui, view, fault);
    });
}

/// A row of buttons, if the fault has any.
pub fn remedies(ui: &mut Ui, view: &View, fault: &Fault) {
    if fault.kind == FaultKind::Other {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(4.0, 4.0);
        match (fault.kind, &fault.items[..]) {
            (FaultKind::FarFromRoad | FaultKind::CutOff, [place]) => {
                for_a_place(ui, view, place, fault.kind);
            }
            (FaultKind::RoadFileMissing | FaultKind::RoadFileUnreadable, _) => {
                let is_missing = fault.kind == FaultKind::RoadFileMissing;
                if ui
                    .button(if is_missing { "Find the file…" } else { "Choose another…" })
                    .clicked()
                {
                    view.run(Command::Roads(RoadCommand::ChooseFile));
                }
                if view.workspace.road_file_fault() == Some(fault)
                    && ui.button("Try again").clicked()
                {
                    view.change(Workspace::check_again);
                }
            }
            // The list trails an edit, and the index may by then mean another closure.
            (FaultKind::Closure(index), _)
                if !view.workspace.jobs.is_running(JobKind::Roads)
                    && ui.button("Remove it").clicked() =>
            {
                view.edit(remove_closure(index));
            }
            _ => {}
        }
    });
}

/// Selected together, they can all be put on hold or off the road with one tick.
pub fn remedy_for_many(ui: &mut Ui, view: &View) {
    let far = view.workspace.faults().iter().filter(|fault| fault.kind == FaultKind::FarFromRoad);
    let places: Vec<&Item> = far.flat_map(|fault| &fault.items).collect();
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

fn for_a_place(ui: &mut Ui, view: &View, place: &Item, kind: FaultKind) {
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
    if kind == FaultKind::FarFromRoad && ui.button("Reach it in a straight line").clicked() {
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
