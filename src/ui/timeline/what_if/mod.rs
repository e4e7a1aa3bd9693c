//! The What-if tab: a question, its controls, and its answer as a table beside a chart.

mod base_markers;
mod cases;
mod menu;
mod team_counts;
mod trade_off;
mod variants;

use std::time::Duration;

use egui::{Button, Label, RichText, Ui, vec2};

pub use base_markers::mark_staging_bases;
pub use menu::change_menu;

use crate::model::what_if::Question;
use crate::ui::dialogs::Dialog;
use crate::ui::view::View;
use crate::ui::widgets::form::drop_down;
use crate::ui::widgets::{primary_button, row_with_end, segments, strong, weak};
use crate::ui::{icons, theme};
use crate::workspace::TaskKind;
use cases::Cases;

const TIME_LIMITS: [(u64, &str); 4] = [(5, "5 s"), (15, "15 s"), (60, "1 min"), (300, "5 min")];

#[derive(Default)]
pub struct WhatIfTab {
    pub question: Question,
    /// Set to give Compare the keyboard in the next frame.
    pub wants_focus: bool,
    team_counts: team_counts::TeamCountsView,
    variants: variants::VariantsView,
}

impl WhatIfTab {
    /// Laid out from right to left.
    pub fn choose_question(&mut self, ui: &mut Ui) {
        let questions = [
            (Question::TradeOff, "Trade-off"),
            (Question::Variants, "Variants"),
            (Question::Teams, "How many teams?"),
        ];
        segments(ui, &mut self.question, &questions);
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View) {
        let question = self.question;
        let controls = |ui: &mut Ui| match question {
            Question::Teams => team_counts::controls(ui, view),
            Question::Variants => variants::controls(ui, view),
            Question::TradeOff => trade_off::controls(ui, view),
        };
        ui.add_space(2.0);
        row_with_end(ui, controls, |ui| {
            start_or_stop(ui, view, question, std::mem::take(&mut self.wants_focus))
        });
        let cases = Cases::of(view, question);
        if cases.all.is_empty() && view.workspace.question_under_way() != Some(question) {
            return introduce(ui, question);
        }
        headline(ui, view, &cases);
        match question {
            Question::Teams => self.team_counts.show(ui, &cases),
            Question::Variants => self.variants.show(ui, &cases),
            Question::TradeOff => trade_off::show(ui, &cases),
        }
    }
}

/// Laid out from right to left.
fn start_or_stop(ui: &mut Ui, view: &View, question: Question, wants_focus: bool) {
    let (workspace, size) = (view.workspace, vec2(84.0, theme::CONTROL_HEIGHT));
    if workspace.question_under_way() == Some(question) {
        let stop = primary_button(view.palette, "Stop").min_size(size);
        if ui.add(stop).accessible_name("Stop comparing").clicked() {
            view.change(|workspace| workspace.stop_comparing());
        }
    } else {
        let scenario = workspace.document.scenario();
        let obstacle = match question {
            _ if scenario.spots.is_empty() => "Place a spot first.",
            Question::Variants if scenario.what_if.variants.is_empty() => "Add a variant first.",
            _ => "",
        };
        let start = primary_button(view.palette, "Compare").min_size(size);
        let start = ui.add_enabled(obstacle.is_empty(), start).on_disabled_hover_text(obstacle);
        if wants_focus {
            start.request_focus();
        }
        if start.clicked() {
            view.change(move |workspace| workspace.compare(question));
        }
    }
    let limit = workspace.comparing.time_limit.as_secs();
    let shown = TIME_LIMITS.iter().find(|(seconds, _)| *seconds == limit).map_or("", |it| it.1);
    let list = drop_down("Time limit").width(72.0).selected_text(format!("for {shown}")).show_ui(
        ui,
        |ui| {
            for (seconds, text) in TIME_LIMITS {
                if ui.selectable_label(seconds == limit, text).clicked() {
                    let limit = Duration::from_secs(seconds);
                    view.change(move |workspace| workspace.comparing.time_limit = limit);
                }
            }
        },
    );
    let help = "How long the whole comparison searches. Large scenarios need longer.";
    list.response.on_hover_text(help).accessible_name("Time limit");
}

fn introduce(ui: &mut Ui, question: Question) {
    let (title, text) = match question {
        Question::Teams => (
            "How many teams do we need?",
            "Compare makes a plan for each number of teams, and shows what each added team gains.",
        ),
        Question::Variants => (
            "What if things turn out differently?",
            "Add a variant, such as borrowed teams, a night shift, a staging base or a cut road. \
             Compare sets each beside the scenario as it stands.",
        ),
        Question::TradeOff => (
            "Finish soonest, or keep the fewest customers waiting?",
            "Compare finds plans between the two, for you to pick from.",
        ),
    };
    ui.vertical_centered(|ui| {
        ui.add_space((ui.available_height() / 2.0 - 40.0).max(0.0));
        ui.label(strong(title, theme::TITLE));
        ui.label(weak(text));
        ui.label(weak("Your own plan stays as it is."));
    });
    ui.allocate_space(ui.available_size());
}

/// One line that says what was found, or why the rows are not to be trusted yet.
fn headline(ui: &mut Ui, view: &View, cases: &Cases) {
    let workspace = view.workspace;
    let task = workspace.tasks.get(TaskKind::Compare);
    let running = task.filter(|_| workspace.question_under_way() == Some(cases.question));
    let text = if let Some(task) = running {
        let left = workspace.comparing.time_limit.saturating_sub(task.elapsed()).as_secs() + 1;
        let text = format!("Comparing, about {left} s to go. The figures may still improve.");
        RichText::new(text).color(view.palette.accent)
    } else if cases.all.iter().any(|case| case.is_out_of_date) {
        let text = "Out of date: the scenario has changed since the marked rows were worked out.";
        RichText::new(format!("{}  {text} Compare again.", icons::WARNING))
            .color(view.palette.warning)
    } else {
        match cases.question {
            Question::Teams => team_counts::findings(cases),
            Question::Variants => variants::findings(cases),
            Question::TradeOff => trade_off::findings(cases),
        }
    };
    row_with_end(
        ui,
        |ui| drop(ui.add(Label::new(text).truncate())),
        |ui| {
            let export = Button::new("Export…").frame_when_inactive(false);
            let has_rows = cases.all.iter().any(|case| case.row.is_some());
            let export = ui.add_enabled(has_rows, export).accessible_name("Export the comparison");
            if export.clicked() {
                view.steer(|app| {
                    app.workspace.close_preview();
                    app.dialog = Some(Dialog::export(app.export_choice.clone().of_comparison()));
                });
            }
        },
    );
}
