//! The problems, what the tool does next, running tasks and the position under the pointer.

use std::time::Duration;

use egui::{Button, Label, Popup, RectAlign, RichText, ScrollArea, Sense, Ui, UiBuilder};

use crate::model::{Diagnostic, DiagnosticKind, Position, list_text};
use crate::ui::map::Tool;
use crate::ui::view::{Action, View};
use crate::ui::widgets::{row_with_end, weak};
use crate::ui::{icons, roads};
use crate::workspace::TaskKind;
use crate::workspace::values::{count_text, position_text};

/// Quicker tasks would only flicker.
const NOTICEABLE: Duration = Duration::from_millis(400);
const MOST_DIAGNOSTICS_LISTED: usize = 200;

pub fn status_bar(ui: &mut Ui, view: &View, pointer: Option<Position>) {
    ui.spacing_mut().interact_size.y = 22.0;
    row_with_end(
        ui,
        |ui| {
            problems(ui, view);
            ui.separator();
            let hint = match (view.tool, view.document.operation()) {
                (Tool::Select, Some(_)) => {
                    "Move Now on, click a spot to report a delay or a finish, then Re-plan."
                }
                (tool, _) => tool.hint(),
            };
            ui.add(Label::new(weak(hint)).truncate());
        },
        |ui| {
            let unit = if view.document.is_planar() { " km" } else { "" };
            let text = pointer.map_or_else(String::new, |at| position_text(at) + unit);
            ui.allocate_ui(egui::vec2(140.0, 22.0), |ui| {
                ui.set_min_width(140.0);
                ui.label(weak(text));
            });
            tasks(ui, view);
        },
    );
}

fn tasks(ui: &mut Ui, view: &View) {
    for task in view.workspace.tasks.iter().filter(|task| !task.is_stopping()) {
        ui.ctx().request_repaint_after(NOTICEABLE);
        if task.elapsed() < NOTICEABLE {
            continue;
        }
        let kind = task.kind;
        // The toolbar's Stop is the search's Cancel.
        if kind.can_be_cancelled() && kind != TaskKind::Solve && ui.small_button("Cancel").clicked()
        {
            view.change(move |workspace| workspace.tasks.cancel(kind));
        }
        let text = format!("{}… {} s", task.progress, task.elapsed().as_secs());
        ui.label(RichText::new(text).color(view.palette.accent));
    }
}

fn problems(ui: &mut Ui, view: &View) {
    let (left_over, warnings) = (view.workspace.left_over(), view.workspace.warnings());
    let others =
        view.workspace.diagnostics().iter().filter(|it| it.kind != DiagnosticKind::LeftOver);
    let errors: Vec<_> = left_over.iter().chain(others).collect();
    let diagnostics: Vec<_> = errors.iter().copied().chain(warnings).collect();
    if diagnostics.is_empty() {
        ui.label(weak(format!("{}  No problems", icons::DONE)));
        return;
    }
    let counts = [(errors.len(), "problem"), (warnings.len(), "warning")];
    let count = list_text(counts.iter().filter(|it| it.0 > 0).map(|it| count_text(it.0, it.1)));
    let text = RichText::new(format!("{}  {count}  {}", icons::WARNING, icons::UP));
    let button = Button::new(text.color(view.palette.warning)).fill(view.palette.warning_fill);
    let response = ui.add(button.stroke(egui::Stroke::NONE)).accessible_name(count);
    Popup::menu(&response)
        .style(egui::style::StyleModifier::default())
        .align(RectAlign::TOP_START)
        .gap(6.0)
        .width(460.0)
        .show(|ui| {
            ui.set_width(460.0);
            roads::remedy_for_many(ui, view);
            ScrollArea::vertical().max_height(340.0).show(ui, |ui| {
                diagnostics
                    .iter()
                    .take(MOST_DIAGNOSTICS_LISTED)
                    .for_each(|diagnostic| diagnostic_row(ui, view, diagnostic));
                if diagnostics.len() > MOST_DIAGNOSTICS_LISTED {
                    ui.label(weak(format!(
                        "And {} more.",
                        diagnostics.len() - MOST_DIAGNOSTICS_LISTED
                    )));
                }
            });
        });
}

/// A click selects the cause. With no items that is the scenario's settings.
fn diagnostic_row(ui: &mut Ui, view: &View, diagnostic: &Diagnostic) {
    let row = ui.scope_builder(UiBuilder::new().sense(Sense::click()), |ui| {
        let is_hovered = ui.response().hovered();
        let fill = if is_hovered { view.palette.control } else { view.palette.panel };
        egui::Frame::new().fill(fill).corner_radius(4).inner_margin(6).show(ui, |ui| {
            ui.set_width(ui.available_width());
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.add(Label::new(&diagnostic.problem).wrap());
            if !roads::has_remedies(diagnostic) {
                ui.add(Label::new(weak(&diagnostic.remedy)).wrap());
            }
            roads::remedies(ui, view, diagnostic);
        });
    });
    match diagnostic.kind {
        _ if !row.response.clicked() => {}
        DiagnosticKind::Closure(index) => {
            view.change(move |workspace| workspace.select_closure(index))
        }
        _ => view.emit(Action::Select(diagnostic.items.clone())),
    }
}
