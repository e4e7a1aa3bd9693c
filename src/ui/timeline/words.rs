//! The plan in the planner's words, for tooltips and lists.

use egui::Ui;

use crate::model::{Minutes, Spot, duration_text, list_text};
use crate::problem::Wait;
use crate::ui::theme;
use crate::ui::view::View;
use crate::ui::widgets::{strong, weak};
use crate::workspace::values::number_text;
use crate::workspace::{Activity, ShownPlan, Stint};

/// Completes "Waiting …".
pub fn wait_text(view: &View, plan: &ShownPlan, wait: Wait) -> String {
    let name = |spot: usize| view.document.title_of(&plan.scenario().spots[spot]);
    match wait {
        Wait::NotBefore => "until work may start".into(),
        Wait::AsItWent => "before starting".into(),
        Wait::Arrow(spot) => format!("for {}", name(spot)),
        Wait::OwnArea(spot) => format!("for {} in its own area", name(spot)),
    }
}

pub fn stint_summary(ui: &mut Ui, view: &View, plan: &ShownPlan, stint: &Stint) {
    let name = |spot: usize| view.document.title_of(&plan.scenario().spots[spot]);
    let title = match (stint.activity, stint.spot) {
        (Activity::Driving, Some(spot)) => format!("Driving to {}", name(spot)),
        (Activity::Working, Some(spot)) => format!("Repairing {}", name(spot)),
        (Activity::Unfinished, Some(spot)) => format!("Left {} unfinished", name(spot)),
        (Activity::Driving | Activity::Working | Activity::Unfinished, None) => {
            "Driving home".into()
        }
        (Activity::HeldUp(blockage), _) => format!("Waiting for the road at {}", name(blockage)),
        (Activity::Waiting(wait), _) => format!("Waiting {}", wait_text(view, plan, wait)),
    };
    let (clock, calendar) = (&plan.clock, &plan.problem.calendar);
    let worked = duration_text(calendar.span(stint.from, stint.to));
    ui.label(strong(title, theme::BODY));
    ui.label(weak(format!("{} to {} · {worked}", clock.text(stint.from), clock.text(stint.to))));
    let repair = stint.spot.and_then(|spot| plan.schedule.repairs[spot].as_ref());
    if let Some(repair) =
        repair.filter(|repair| repair.teams.len() > 1 && stint.activity == Activity::Working)
    {
        ui.label(weak(format!("Shared by {}", team_names(view, plan, &repair.teams))));
    }
}

/// `planned` is the repair's start and finish as they were handed out.
pub fn against_the_plan(
    ui: &mut Ui,
    plan: &ShownPlan,
    spot: usize,
    planned: Option<(Minutes, Minutes)>,
) {
    let Some(((start, finish), repair)) = planned.zip(plan.schedule.repairs[spot].as_ref()) else {
        return;
    };
    let (slip, clock) = (repair.finish - finish, &plan.clock);
    let verdict = match duration_text(slip.abs()) {
        _ if slip.abs() < 1.0 => "on time".into(),
        length if slip > 0.0 => format!("{length} late"),
        length => format!("{length} early"),
    };
    ui.label(weak(format!(
        "Planned for {} to {} · {verdict}",
        clock.text(start),
        clock.text(finish)
    )));
}

pub fn spot_summary(ui: &mut Ui, view: &View, spot: &Spot) {
    ui.label(strong(spot.label(), theme::BODY));
    let customers = if spot.own_customers() == 1.0 { "customer" } else { "customers" };
    ui.label(weak(format!(
        "{} of work · {} {customers}",
        duration_text(spot.work),
        number_text(spot.own_customers())
    )));
    let planned = view.document.current_plan().and_then(|plan| {
        Some((plan, plan.schedule.repairs[plan.index.number::<Spot>(spot.id.as_str())?].as_ref()?))
    });
    if let Some((plan, repair)) = planned {
        let (time, teams) = (plan.clock.text(repair.finish), team_names(view, plan, &repair.teams));
        ui.label(weak(format!("Restored: {time}, by {teams}")));
    }
}

fn team_names(view: &View, plan: &ShownPlan, teams: &[usize]) -> String {
    list_text(teams.iter().map(|&team| view.document.title_of(&plan.scenario().teams[team])))
}
