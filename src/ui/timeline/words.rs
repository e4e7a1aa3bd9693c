//! The plan in the planner's words, for tooltips and lists.

use egui::{Label, Ui};

use crate::evaluate::{SpellEnd, WorkSpell};
use crate::model::{Item, Minutes, Section, Spot, duration_text, list_text};
use crate::problem::Wait;
use crate::ui::theme;
use crate::ui::view::View;
use crate::ui::widgets::{strong, weak};
use crate::workspace::values::customers_text;
use crate::workspace::{Activity, Listed, OffDuty, ShownPlan, Stint};

/// A repair in more spells lists only its first.
const MOST_SPELLS_LISTED: usize = 8;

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

/// `spell` is the part of a stint of work that is pointed at.
pub fn stint_summary(
    ui: &mut Ui,
    view: &View,
    plan: &ShownPlan,
    (team, stint): (usize, &Stint),
    spell: Option<&WorkSpell>,
) {
    let name = |spot: usize| view.document.title_of(&plan.scenario().spots[spot]);
    let title = match (stint.activity, stint.spot) {
        (Activity::HeldUp(blockage), _) => format!("Waiting for the road at {}", name(blockage)),
        (Activity::Waiting(wait), _) => format!("Waiting {}", wait_text(view, plan, wait)),
        (_, None) => "Driving home".into(),
        (Activity::Driving, Some(spot)) => format!("Driving to {}", name(spot)),
        (Activity::Commuting, Some(spot)) => format!("Driving back to {}", name(spot)),
        (Activity::Working(_), Some(spot)) => format!("Repairing {}", name(spot)),
        (Activity::Unfinished, Some(spot)) => format!("Left {} unfinished", name(spot)),
    };
    let (from, to) = spell.map_or((stint.from, stint.to), |spell| (spell.from, spell.to));
    let worked = duration_text(plan.problem.teams[team].calendar.span(from, to));
    ui.label(strong(title, theme::BODY));
    ui.label(weak(format!("{} · {worked}", span_text(plan, from, to))));
    let Some(spell) = spell else { return };
    for note in [spell_beginning, spell_ending].iter().filter_map(|note| note(view, plan, spell)) {
        ui.label(note);
    }
    let crew = plan.schedule.repairs[spell.spot].as_ref().map_or(&[][..], |repair| &repair.teams);
    if !spell_list(ui, view, plan, spell.spot) && crew.len() > 1 {
        ui.label(weak(format!("Shared by {}", team_names(view, plan, crew))));
    }
}

pub fn off_duty_summary(
    ui: &mut Ui,
    view: &View,
    plan: &ShownPlan,
    team: usize,
    (reason, from, to): (OffDuty, Minutes, Minutes),
) {
    let (scenario, route) = (plan.scenario(), &plan.schedule.routes[team]);
    let span = || format!("{} · {}", span_text(plan, from, to), duration_text(to - from));
    let (title, detail) = match reason {
        OffDuty::Rest if plan.problem.rests && !route.visits.is_empty() => (
            format!("Resting at {}", view.document.title_of(&scenario.depots[route.depot])),
            span(),
        ),
        OffDuty::Rest => ("Resting".into(), span()),
        OffDuty::TimeOff => ("Time off".into(), span()),
        OffDuty::NotYetThere => ("Not there yet".into(), format!("Comes {}", plan.clock.text(to))),
        OffDuty::Gone => ("Gone".into(), format!("Leaves {}", plan.clock.text(from))),
    };
    ui.label(strong(title, theme::BODY));
    ui.label(weak(detail));
    if let Some(hours) = scenario.hours_of(&scenario.teams[team]) {
        ui.label(weak(format!("Its hours: {}", scenario.hours_text(hours))));
    }
}

/// Unless the team simply begins the repair, or joins it.
pub fn spell_beginning(view: &View, plan: &ShownPlan, spell: &WorkSpell) -> Option<String> {
    match spell.taken_over_from {
        Some(other) => Some(format!("Takes over from {}", team_names(view, plan, &[other]))),
        None => spell.is_resumed.then(|| "Resumes the repair".into()),
    }
}

/// Unless the repair is finished then.
pub fn spell_ending(view: &View, plan: &ShownPlan, spell: &WorkSpell) -> Option<String> {
    let left = duration_text(spell.work_left.ceil());
    match spell.end {
        SpellEnd::Finished => None,
        SpellEnd::LeftOpen => Some(format!("Left open, {left} to go")),
        SpellEnd::HandedOver(other) => {
            Some(format!("Hands over to {}, {left} to go", team_names(view, plan, &[other])))
        }
    }
}

/// Who works at a spot when, if any of them goes off shift before the finish. Returns whether so.
pub fn spell_list(ui: &mut Ui, view: &View, plan: &ShownPlan, spot: usize) -> bool {
    let spells = &plan.spells[spot];
    if spells.iter().all(|(_, spell)| spell.end == SpellEnd::Finished) {
        return false;
    }
    let line = |&(team, spell): &(usize, WorkSpell)| {
        format!("{} · {}", span_text(plan, spell.from, spell.to), team_names(view, plan, &[team]))
    };
    let mut lines: Vec<_> = spells.iter().take(MOST_SPELLS_LISTED).map(line).collect();
    if spells.len() > lines.len() {
        lines.push(format!("and {} more", spells.len() - lines.len()));
    }
    ui.add(Label::new(weak(lines.join("\n")).small()).wrap());
    true
}

fn span_text(plan: &ShownPlan, from: Minutes, to: Minutes) -> String {
    format!("{} to {}", plan.clock.text(from), plan.clock.text(to))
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
        let number = plan.index.number::<Spot>(spot.id.as_str())?;
        Some((plan, number, plan.schedule.repairs[number].as_ref()?))
    });
    if let Some((plan, number, repair)) = planned {
        let (time, teams) = (plan.clock.text(repair.finish), team_names(view, plan, &repair.teams));
        let back = plan.supply_number(&spot.item()).and_then(|number| plan.back(number));
        if back == Some(repair.finish) {
            ui.label(weak(format!("Restored: {time}, by {teams}")));
        } else {
            ui.label(weak(format!("Repaired: {time}, by {teams}")));
            back_summary(ui, view, plan, &spot.item());
        }
        spell_list(ui, view, plan, number);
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
