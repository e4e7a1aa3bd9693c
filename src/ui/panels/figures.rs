//! The plan's key figures.

use egui::text::LayoutJob;
use egui::{Label, RichText, Ui};

use crate::model::{VisitStatus, duration_text, list_text};
use crate::solver::Saving;
use crate::ui::view::View;
use crate::ui::widgets::{row_with_end, strong, warning_box, weak};
use crate::ui::{icons, theme};
use crate::workspace::values::{count_text, number_text};
use crate::workspace::{ShownPlan, has_deadlines};

const TWO_LINES: f32 = 30.0;

pub fn show(ui: &mut Ui, view: &View) {
    ui.add_space(2.0);
    let Some(plan) = view.plan() else {
        ui.label(strong("No plan yet", theme::TITLE));
        let text = match view.workspace.is_solving() {
            true => "The first plan is on its way.",
            false => "Solve to see when everyone is back on.",
        };
        ui.label(weak(text));
        return;
    };
    let is_out_of_date = view.fresh_plan().is_none();
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 16.0;
        ui.spacing_mut().item_spacing.y = 3.0;
        if is_out_of_date {
            ui.multiply_opacity(0.5);
        }
        headlines(ui, plan);
        ui.add_space(4.0);
        lesser_figures(ui, view, plan);
        saving(ui, view);
    });
    let verdict = verdict(view, plan);
    if view.document.operation().is_some() {
        return steady_verdict(ui, view, verdict);
    }
    match verdict {
        Some(Verdict::Warning(text)) => warning_box(ui, &text),
        Some(Verdict::Quality(text)) => {
            ui.label(RichText::new(text).color(view.palette.restored));
        }
        None => {}
    }
}

enum Verdict {
    Warning(String),
    Quality(String),
}

fn verdict(view: &View, plan: &ShownPlan) -> Option<Verdict> {
    let is_out_of_date = view.fresh_plan().is_none();
    let warning = if is_out_of_date && view.document.operation().is_some() {
        "Out of date until the problems at the bottom left are fixed.".into()
    } else if is_out_of_date {
        "Out of date: the scenario has changed. Solve to bring the plan up to date.".into()
    } else if let Some(trouble) = trouble_text(view, plan) {
        trouble
    } else if plan.late_spots + plan.late_sections() > 0 && view.scenario.objective.lateness == 0.0
    {
        "These weights ignore deadlines. Choose a goal to make them count.".into()
    } else {
        return Some(Verdict::Quality(format!("{}  {}", icons::DONE, plan.quality()?)));
    };
    Some(Verdict::Warning(warning))
}

/// Always two lines high, so that a report does not move the buttons below from under the pointer.
fn steady_verdict(ui: &mut Ui, view: &View, verdict: Option<Verdict>) {
    let (text, colour) = match verdict {
        Some(Verdict::Warning(text)) => (text, view.palette.warning),
        Some(Verdict::Quality(text)) => (text, view.palette.restored),
        None => (String::new(), view.palette.weak_text),
    };
    let mut layout =
        LayoutJob::simple(text, theme::regular(theme::SMALL), colour, ui.available_width());
    layout.wrap.max_rows = 2;
    ui.vertical(|ui| {
        ui.set_min_height(TWO_LINES);
        if !layout.is_empty() {
            ui.add(Label::new(layout).wrap());
        }
    });
}

/// The first rule that the forecast breaks, or the spots that it leaves out.
fn trouble_text(view: &View, plan: &ShownPlan) -> Option<String> {
    let first = plan.schedule.broken.first()?;
    let names: Vec<_> = plan.unassigned().map(|spot| view.document.title_of(spot)).collect();
    let trouble = match names.len() {
        0 => first.diagnostic_by_name(&plan.problem, view.scenario).problem,
        1..=3 => format!("No team goes to {}.", list_text(names)),
        count => format!("No team goes to {}.", count_text(count, "spot")),
    };
    Some(format!("{trouble} Re-plan to put that right."))
}

/// The figures of a plan that lacks spots would look too good.
fn if_whole(plan: &ShownPlan, figure: String) -> String {
    if plan.gets_stuck() || plan.unassigned().next().is_some() { "–".into() } else { figure }
}

fn headlines(ui: &mut Ui, plan: &ShownPlan) {
    let time = |minutes| if_whole(plan, plan.clock.text(minutes));
    let figures = [
        ("All restored", time(plan.all_restored)),
        ("90% restored", time(plan.schedule.score.restored_90)),
    ];
    let is_long = figures.iter().any(|(_, value)| value.chars().count() > 10);
    ui.columns(2, |columns| {
        for (ui, (name, value)) in columns.iter_mut().zip(figures) {
            ui.label(weak(name));
            let size = if is_long { theme::TITLE + 2.0 } else { theme::FIGURE };
            ui.add(Label::new(strong(value, size)).truncate());
        }
    });
}

/// It keeps its two lines while it is worked out, so that nothing below it moves.
fn saving(ui: &mut Ui, view: &View) {
    let help = "Today's practice sends the nearest team to the largest outage first. Relight \
                plans that way too, with the rule's best setting, and compares.";
    ui.add_space(2.0);
    ui.label(weak("Against largest outage first").size(theme::SMALL)).on_hover_text(help);
    let (text, hint) = match view.workspace.saving() {
        Some(Some(saving)) => (RichText::new(saving_text(saving)), Some(saving.to_string())),
        Some(None) => (weak("That rule finds no valid plan here"), None),
        None => (weak("–"), None),
    };
    let label = ui.add(Label::new(text).truncate().show_tooltip_when_elided(false));
    hint.into_iter().for_each(|hint| drop(label.clone().on_hover_text(hint)));
}

fn saving_text(saving: Saving) -> String {
    let (hours, minutes) = (saving.customer_hours.round(), saving.minutes.round());
    let (amount, time) = (number_text(hours.abs()), duration_text(minutes.abs()));
    let wait = match hours {
        0.0 if minutes == 0.0 => return "Saves nothing".into(),
        0.0 => "Same cust.-hours".to_owned(),
        ..0.0 => format!("{amount} more cust.-hours"),
        _ => format!("{amount} fewer cust.-hours"),
    };
    match minutes {
        0.0 => format!("{wait}, no sooner"),
        ..0.0 => format!("{wait}, {time} later"),
        _ => format!("{wait}, {time} sooner"),
    }
}

fn lesser_figures(ui: &mut Ui, view: &View, plan: &ShownPlan) {
    let mut figure = |name: &str, value: RichText| {
        row_with_end(ui, |ui| drop(ui.label(weak(name))), |ui| drop(ui.label(value)));
    };
    let score = &plan.schedule.score;
    if let Some(past) = &plan.problem.past {
        let is_done = |&spot: &usize| plan.progress_at(spot) == Some(VisitStatus::Done);
        let done = plan.problem.spots().filter(is_done).count();
        let all = count_text(done + past.remaining.spots.len(), "spot");
        figure("Done", format!("{} of {all}", number_text(done as f64)).into());
    }
    if plan.problem.returns() {
        figure("Last team home", if_whole(plan, plan.clock.text(score.finish)).into());
    } else if plan.last_repair > plan.all_restored {
        figure("Last repair", if_whole(plan, plan.clock.text(plan.last_repair)).into());
    }
    figure(
        "Customer-hours out",
        if_whole(plan, number_text((score.customer_wait / 60.0).round())).into(),
    );
    let hours = (score.travel / 60.0).round();
    let driving =
        if hours < 100.0 { duration_text(score.travel) } else { number_text(hours) + " h" };
    figure("Driving, all teams", if_whole(plan, driving).into());
    if plan.teams_used < plan.schedule.routes.len() {
        figure(
            "Teams used",
            format!("{} of {}", plan.teams_used, plan.schedule.routes.len()).into(),
        );
    }
    let (spots, customers) = view.workspace.on_hold();
    if spots > 0 {
        let text = format!(
            "{}, {}",
            count_text(spots, "spot"),
            count_text(customers.round() as usize, "customer")
        );
        figure("On hold", RichText::new(text).color(view.palette.warning));
    }
    let late = [(plan.late_spots, "spot"), (plan.late_sections(), "site")];
    if late.iter().any(|&(count, _)| count > 0) {
        let counts =
            late.iter().filter(|it| it.0 > 0).map(|&(count, noun)| count_text(count, noun));
        let late = format!("{} late", list_text(counts));
        figure("Deadlines", RichText::new(late).color(view.palette.damaged));
    } else if has_deadlines(plan.scenario()) {
        figure("Deadlines", if_whole(plan, "All met".into()).into());
    }
}
