//! The plan in the planner's words, for tooltips and lists.

use egui::Ui;

use crate::model::{Item, Minutes, Section, Spot, duration_text, list_text};
use crate::problem::Wait;
use crate::ui::theme;
use crate::ui::view::View;
use crate::ui::widgets::{strong, weak};
use crate::workspace::values::customers_text;
use crate::workspace::{Activity, Listed, ShownPlan, Stint};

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
    let customers = match view.workspace.outage().and_then(|outage| outage.cut_off_by(spot)) {
        Some(customers) => format!("cuts off {}", customers_text(customers)),
        None => customers_text(spot.own_customers()),
    };
    ui.label(weak(format!("{} of work · {customers}", duration_text(spot.work))));
    let planned = view.document.current_plan().and_then(|plan| {
        Some((plan, plan.schedule.repairs[plan.index.number::<Spot>(spot.id.as_str())?].as_ref()?))
    });
    if let Some((plan, repair)) = planned {
        let (time, teams) = (plan.clock.text(repair.finish), team_names(view, plan, &repair.teams));
        let back = plan.supply_number(&spot.item()).and_then(|number| plan.back(number));
        if back == Some(repair.finish) {
            ui.label(weak(format!("Restored: {time}, by {teams}")));
        } else {
            ui.label(weak(format!("Repaired: {time}, by {teams}")));
            back_summary(ui, view, plan, &spot.item());
        }
    }
}

pub fn section_summary(ui: &mut Ui, view: &View, section: &Section) {
    ui.label(strong(section.label(), theme::BODY));
    let due = section.due.map(|due| format!(" · deadline {}", view.document.clock().text(due)));
    ui.label(weak(customers_text(section.customers) + &due.unwrap_or_default()));
    if let Some(plan) = view.document.current_plan() {
        back_summary(ui, view, plan, &section.item());
    }
}

fn back_summary(ui: &mut Ui, view: &View, plan: &ShownPlan, item: &Item) {
    let back = plan.supply_number(item).and_then(|number| plan.back(number));
    let last = view.workspace.awaited_repairs(item).first().map(|repair| repair.spot);
    ui.label(weak(match (back, last) {
        (None, _) => "Stays out in this plan".to_owned(),
        (Some(_), None) => "Waits for no repair".to_owned(),
        (Some(back), Some(last)) => {
            format!("Back on: {}, after {}", plan.clock.text(back), view.document.title_of(last))
        }
    }));
}

fn team_names(view: &View, plan: &ShownPlan, teams: &[usize]) -> String {
    list_text(teams.iter().map(|&team| view.document.title_of(&plan.scenario().teams[team])))
}
