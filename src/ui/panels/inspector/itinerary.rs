//! A team's plan as a list, shift by shift.

use egui::{Label, RichText, Ui};

use crate::evaluate::{SpellEnd, WorkSpell};
use crate::model::{Minutes, Team, VisitStatus, duration_text, list_text};
use crate::rules::Shift;
use crate::ui::commands::Command;
use crate::ui::timeline::{TimelineCommand, spell_beginning, spell_ending, wait_text};
use crate::ui::view::View;
use crate::ui::widgets::{folded, link, long_list, row_with_end, section, strong, weak};
use crate::ui::{icons, theme};
use crate::workspace::values::count_text;
use crate::workspace::{Listed, ShownPlan, WorkedShift};

const STOP_HEIGHT: f32 = 38.0;
const SHIFTS_SHOWN_AT_FIRST: usize = 14;

pub fn show(ui: &mut Ui, view: &View, team: &Team) {
    let Some(plan) = view.plan() else { return };
    let Some(number) = plan.index.number::<Team>(team.id()) else { return };
    let is_old = view.fresh_plan().is_none();
    section(ui, if is_old { "Itinerary (out of date)" } else { "Itinerary" });
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 16.0;
        match plan.schedule.routes[number].visits.is_empty() {
            true if team.withdrawn => drop(ui.label(weak("It is withdrawn."))),
            true => drop(ui.label(weak("The plan does not need this team."))),
            false => shifts(ui, view, plan, number),
        }
    });
    section(ui, "Team");
}

/// Those of the day that is shown, or else all.
fn shifts(ui: &mut Ui, view: &View, plan: &ShownPlan, team: usize) {
    let (mut shifts, day) = (plan.worked_shifts(team), view.workspace.day());
    let (all, falls_on) = (shifts.len(), plan.falls_on(team, day));
    shifts.retain(|worked| falls_on(worked.shift.opens.0, worked.shift.closes.0));
    if let Some(day) = day.filter(|_| shifts.is_empty()) {
        ui.label(weak(format!("No work on {}.", plan.clock.day_text(day))));
    }
    let hidden = fold_the_past(ui, plan, &shifts);
    folded(ui, "shifts", [SHIFTS_SHOWN_AT_FIRST, shifts.len() - hidden], |ui, count| {
        for (number, worked) in shifts.iter().enumerate().skip(hidden).take(count) {
            ui.push_id(number, |ui| shift(ui, view, plan, team, worked));
        }
    });
    if shifts.len() < all && ui.link("Show all days").clicked() {
        view.run(Command::Timeline(TimelineCommand::AllDays));
    }
    let until = plan.problem.teams[team].available_until;
    if until.is_finite() {
        depot_row(ui, "Must be through by", plan.clock.text(until.0));
    }
}

/// In an operation, the shifts that are over would push the present one out of sight. Returns how
/// many of them to leave out.
fn fold_the_past(ui: &mut Ui, plan: &ShownPlan, shifts: &[WorkedShift]) -> usize {
    let (id, now) = (ui.scope_id().with("past shifts"), plan.problem.now().unwrap_or(0.0));
    let over = shifts.iter().position(|worked| worked.shift.closes.0 > now).unwrap_or(0);
    if over == 0 || ui.data(|data| data.get_temp(id)).unwrap_or(false) {
        return 0;
    }
    if ui.link(format!("Show {}", count_text(over, "earlier shift"))).clicked() {
        ui.data_mut(|data| data.insert_temp(id, true));
    }
    over
}

fn shift(ui: &mut Ui, view: &View, plan: &ShownPlan, team: usize, worked: &WorkedShift) {
    let (route, clock) = (&plan.schedule.routes[team], &plan.clock);
    let depot = view.document.title_of(&plan.scenario().depots[route.depot]);
    if plan.problem.teams[team].shifts.has_breaks() {
        heading(ui, view, plan, worked.shift);
    }
    if let Some(leaves) = worked.leaves {
        depot_row(ui, &format!("Leaves {depot}"), clock.text(leaves));
    }
    long_list(ui, worked.spells.len(), STOP_HEIGHT, |ui, row| {
        stop_row(ui, view, plan, team, &worked.spells[row]);
    });
    if let Some(text) = worked.spells.last().and_then(|last| spell_ending(view, plan, last)) {
        ui.add(Label::new(RichText::new(text).color(view.palette.warning)).wrap());
    }
    if let Some(home) = worked.home {
        if plan.problem.rests {
            depot_row(ui, "Turns home", clock.text(home.depart));
        }
        depot_row(ui, &format!("Back at {depot}"), clock.text(home.arrive));
    }
}

fn heading(ui: &mut Ui, view: &View, plan: &ShownPlan, Shift { opens, closes }: Shift) {
    let clock = &plan.clock;
    let time = |minutes: Minutes| match clock.local(minutes) {
        Some(local) => local.strftime("%H:%M").to_string(),
        None => clock.text(minutes),
    };
    let hours = match closes.is_finite() {
        true => format!("{}–{}", time(opens.0), time(closes.0)),
        false => format!("from {}", time(opens.0)),
    };
    ui.add_space(2.0);
    let frame = egui::Frame::new().fill(view.palette.control).corner_radius(theme::RADIUS);
    frame.inner_margin(egui::Margin::symmetric(6, 2)).show(ui, |ui| {
        let day = strong(clock.day_text(clock.day_of(opens.0)), theme::BODY);
        row_with_end(
            ui,
            |ui| drop(ui.add(Label::new(day).truncate())),
            |ui| drop(ui.label(weak(hours))),
        );
    });
}

fn depot_row(ui: &mut Ui, text: &str, time: String) {
    row_with_end(ui, |ui| drop(ui.add(Label::new(text).truncate())), |ui| drop(ui.label(time)));
}

fn stop_row(ui: &mut Ui, view: &View, plan: &ShownPlan, team: usize, spell: &WorkSpell) {
    let visit = &plan.schedule.routes[team].visits[spell.visit];
    let spot = &plan.scenario().spots[visit.spot];
    ui.spacing_mut().item_spacing.y = 1.0;
    row_with_end(
        ui,
        |ui| {
            ui.label(strong((spell.visit + 1).to_string(), theme::BODY));
            if plan.progress(visit) == Some(VisitStatus::Done) {
                ui.label(RichText::new(icons::DONE).color(view.palette.restored));
            }
            view.point_at(&link(ui, view.document.title_of(spot)), spot.item());
        },
        |ui| drop(ui.label(plan.clock.text(spell.from))),
    );
    ui.add(Label::new(weak(stop_details(view, plan, team, spell)).small()).truncate());
}

fn stop_details(view: &View, plan: &ShownPlan, team: usize, spell: &WorkSpell) -> String {
    let (visit, scenario) = (&plan.schedule.routes[team].visits[spell.visit], plan.scenario());
    let span = |from, to| plan.problem.teams[team].calendar.span(from, to);
    let held_up: f64 = visit.leg.via.iter().map(|stop| span(stop.reached, stop.passed)).sum();
    let begun =
        plan.progress(visit).filter(|it| ![VisitStatus::NotBegun, VisitStatus::Done].contains(it));
    let drive =
        || format!("Drive {}", duration_text(span(visit.leg.depart, visit.leg.arrive) - held_up));
    let is_present = |now| spell.to > now && (!spell.is_resumed || spell.from <= now);
    let first = begun
        .filter(|_| plan.problem.now().is_some_and(is_present))
        .map(|progress| progress.name().into());
    let ends = if spell.end == SpellEnd::Finished { "done" } else { "until" };
    let mut parts = vec![
        first.or_else(|| spell_beginning(view, plan, spell)).unwrap_or_else(drive),
        format!("{ends} {}", plan.clock.text(spell.to)),
    ];
    if held_up > 0.0 && !spell.is_resumed {
        parts.push(format!("waits {} for a blocked road", duration_text(held_up)));
    }
    let is_alongside = |&&(other, its): &&(usize, WorkSpell)| {
        other != team && (its.to == spell.to || (its.from < spell.to && its.to > spell.from))
    };
    let mut others: Vec<_> =
        plan.spells[spell.spot].iter().filter(is_alongside).map(|it| it.0).collect();
    others.sort_unstable();
    others.dedup();
    if !others.is_empty() {
        let names = others.iter().map(|&other| view.document.title_of(&scenario.teams[other]));
        parts.push(format!("with {}", list_text(names)));
    }
    if let Some(wait) = visit.wait.filter(|_| !spell.is_resumed) {
        parts.push(format!(
            "waits {} {}",
            duration_text(span(visit.leg.arrive, visit.start)),
            wait_text(view, plan, wait)
        ));
    }
    parts.join(" · ")
}
