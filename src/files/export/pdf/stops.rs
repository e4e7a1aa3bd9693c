//! The table of stops on a team's sheet.

use super::style::{ACCENT, ALERT, BODY, NOTE, SMALL};
use super::table::{Cell, Column, Table};
use super::words::{coordinates, dotted, id_beside};
use super::{shift_sheet, team_changes};
use crate::evaluate::SpellEnd;
use crate::files::export::numbers::{NO_BREAK, counted};
use crate::files::export::report::{Report, Step, TeamShift};
use crate::model::{Minutes, Position, VisitStatus, duration_text, list_text};
use crate::problem::{Destination, TimedVisit, Wait};
use crate::travel::Passage;

const ROADSIDE_KM: f64 = 0.1;
const BRIEF_EFFECT: usize = "Brings back 100,000 customers. ".len();

/// The `steps` are those that lie ahead, in the `shift` or in the whole plan.
pub fn table(report: &Report, steps: &[&Step], shift: Option<&TeamShift>) -> Table {
    let mut table = Table::new([
        ("No.", Column::Number),
        ("Stop", Column::Text(1.0)),
        ("Arrive", Column::Number),
        ("Start", Column::Number),
        ("Finish", Column::Number),
        ("Actual start", Column::Blank(58.0)),
        ("Actual finish", Column::Blank(58.0)),
    ]);
    let is_overnight = shift.is_none_or(|it| report.clock.day_of(it.last().to.round()) > it.day);
    let time =
        |time| if is_overnight { report.short_time_text(time) } else { report.time_of_day(time) };
    for step in steps {
        let is_due = report.now().is_none_or(|now| step.from.max(step.stage.leg.depart) >= now);
        let is_at_depot = step.stage.from >= report.problem.spots.len();
        if is_due && (is_at_depot || shift.is_some_and(|shift| shift.first().index == step.index)) {
            table.row([Cell::default(), departure(report, step)]);
        }
        let (number, cell) = match (step.stop, step.stage.stop) {
            (Some((number, visit)), _) => (number.to_string(), stop(report, step, visit)),
            (None, Destination::Trip(trip)) => {
                (String::new(), Cell::new(team_changes::trip_text(report, trip), BODY.bold()))
            }
            (None, _) => (String::new(), way_home(report, step)),
        };
        table.row([vec![Cell::new(number, BODY.bold()), cell], times(report, step, time)].concat());
    }
    table
}

/// Arriving, starting and finishing, as far as they fall into the step.
fn times(report: &Report, step: &Step, text: impl Fn(Minutes) -> String) -> Vec<Cell> {
    let time = |time: Minutes| Cell::new(text(time), BODY);
    let arrive = step.stage.leg.arrive;
    let mut cells = vec![match step.gets_there() {
        false => Cell::new("next shift", NOTE),
        true if report.is_by_shift() && arrive < step.from => Cell::default(),
        true => time(arrive),
    }];
    if let Some(spell) = step.spell {
        let remark = if spell.end == SpellEnd::Finished { "" } else { "unfinished" };
        cells.extend([time(spell.from), time(spell.to).and(remark, SMALL.bold())]);
    }
    cells
}

fn departure(report: &Report, step: &Step) -> Cell {
    let cell = Cell::new(shift_sheet::start_text(report, step), BODY.bold());
    let depot =
        report.depot_of(step.team).filter(|_| step.stage.from >= report.problem.spots.len());
    match depot.filter(|_| step.from <= report.sets_off(step.team, step.stage.leg)) {
        Some(depot) => cell.and(coordinates(depot.at), NOTE).and(&depot.notes, SMALL),
        None => cell,
    }
}

fn way_home(report: &Report, step: &Step) -> Cell {
    let back = format!("Return to {}", report.place(step.stage.to).0);
    let back = Cell::new(back, BODY.bold()).and(drive(report, step), NOTE);
    let remarks =
        blockage_waits(report, step).chain(reopened(report, step)).chain(rests(report, step));
    remarks.fold(back, |cell, it| cell.and(it, SMALL))
}

fn stop(report: &Report, step: &Step, visit: &TimedVisit) -> Cell {
    let (team, status) = (step.team, report.step_status(step));
    let spot = &report.scenario.spots[visit.spot];
    let (street, mut effect) = (street(report, spot.at), report.effect_text(team, visit.spot));
    let is_finished = step.spell.is_some_and(|spell| spell.end == SpellEnd::Finished);
    let has_effect = effect.is_some();
    // On one line with the other facts, more stops fit the page of a shift.
    let brief =
        effect.take_if(|it| report.is_by_shift() && is_finished && it.len() <= BRIEF_EFFECT);
    let facts = dotted([
        id_beside(spot.id.as_str(), spot.label()),
        if street == spot.name { String::new() } else { street },
        report.line_of(visit.spot).map(|line| format!("on {line}")).unwrap_or_default(),
        coordinates(spot.at),
        if has_effect { String::new() } else { counted(spot.own_customers(), "customer") },
        drive(report, step),
        brief.unwrap_or_default().replace(' ', NO_BREAK),
    ]);
    let mut cell = Cell::new(spot.label(), BODY.bold())
        .and(facts, NOTE)
        .and(team_changes::state_text(status), SMALL.bold().coloured(ACCENT))
        .and(report.opening_text(step).unwrap_or_default(), SMALL.bold());
    let is_ahead = status < VisitStatus::UnderWay;
    let is_to_start = is_ahead && step.from <= visit.start && step.gets_there();
    let on_the_way = blockage_waits(report, step).filter(|_| is_ahead);
    for wait in on_the_way.chain(wait_text(report, step, visit).filter(|_| is_to_start)) {
        cell = cell.and(wait, SMALL.bold());
    }
    let remarks = (reopened(report, step).into_iter().filter(|_| is_ahead))
        .chain(conditions(report, team, visit).into_iter().filter(|_| is_to_start))
        .chain(report.company_text(step))
        .chain(spot.skill.as_ref().map(|skill| format!("Needs: {skill}.")))
        .chain(spot.blocks_road.then(|| "This repair opens a blocked road.".into()))
        .chain(rests(report, step));
    cell = cell.and(remarks.collect::<Vec<_>>().join(" "), SMALL);
    let effect = effect.unwrap_or_default();
    cell = match effect.strip_prefix("Brings").filter(|_| !is_finished) {
        Some(rest) => cell.and(format!("Once finished, it brings{rest}"), SMALL),
        None => cell.and(effect, SMALL),
    };
    if let Some(due) = spot.due.map(|due| report.time_text(due)) {
        cell = match report.late_by(visit.spot).map(|late| duration_text(late.max(1.0))) {
            Some(late) => {
                cell.and(format!("Due {due}: {late} late."), SMALL.bold().coloured(ALERT))
            }
            None => cell.and(format!("Due {due}."), SMALL),
        };
    }
    cell.and(
        if spot.notes.is_empty() { String::new() } else { format!("Note: {}", spot.notes) },
        SMALL,
    )
}

/// Nothing if the wait ended with an earlier shift, or lies wholly in a later one.
fn wait_text(report: &Report, step: &Step, visit: &TimedVisit) -> Option<String> {
    let span = [visit.leg.arrive.max(step.from), visit.start.min(step.to)];
    report.wait_text(step.team, visit, span).filter(|_| span[0] < span[1] || !report.is_by_shift())
}

/// What must hold before work starts. A crew that runs early needs it even if no wait is planned.
fn conditions(report: &Report, team: usize, visit: &TimedVisit) -> Vec<String> {
    let (arrows, spot) = (&report.problem.arrows[visit.spot], &report.scenario.spots[visit.spot]);
    // The team's own repairs are left out, because the list already has them in order.
    let is_own = |other: &usize| report.teams_at(*other).contains(&team);
    let is_earlier = |other: &usize| {
        report.schedule.repairs[*other].as_ref().is_some_and(|it| it.finish <= visit.start)
    };
    let all: Vec<usize> = arrows.after.iter().copied().filter(|other| !is_own(other)).collect();
    let is_fed = arrows.after_any.iter().any(|other| is_own(other) && is_earlier(other));
    let any = if is_fed { &[] } else { &arrows.after_any[..] };
    let mut conditions = Vec::new();
    for (spots, joint) in [(&all[..], " and "), (any, " or ")] {
        if spots.iter().any(|&other| visit.wait != Some(Wait::Arrow(other))) {
            let names: Vec<_> =
                spots.iter().map(|&other| report.spot_and_teams(team, other)).collect();
            conditions.push(format!("Only after {}.", names.join(joint)));
        }
    }
    if spot.not_before > 0.0 {
        conditions.push(format!("Not before {}.", report.in_prose(spot.not_before)));
    }
    conditions
}

/// The name of the road that a place lies on.
fn street(report: &Report, at: Position) -> String {
    let road = report.problem.travel.network().and_then(|network| network.nearest_road(at));
    road.filter(|road| road.km_away <= ROADSIDE_KM).map(|road| road.name).unwrap_or_default()
}

fn drive(report: &Report, step: &Step) -> String {
    if report.is_by_shift() && !step.drives() {
        return String::new();
    }
    format!("drive {}", duration_text(report.load_of(step).driving)).replace(' ', NO_BREAK)
}

/// The blockages that the team is at during the step, each with whether it has to wait there.
fn passages<'a>(report: &Report, step: &Step<'a>) -> Vec<(&'a Passage, bool)> {
    let calendar = &report.problem.teams[step.team].calendar;
    let own =
        step.stage.leg.via.iter().filter(|it| it.passed >= step.from && it.reached <= step.to);
    own.map(|it| (it, calendar.span(it.reached, it.passed) >= 0.5)).collect()
}

fn blockage_waits(report: &Report, step: &Step) -> impl Iterator<Item = String> {
    passages(report, step).into_iter().filter(|it| it.1).map(|(passage, _)| {
        let place = report.spot_and_teams(step.team, passage.spot);
        format!(
            "On the way, wait at {place} until it opens at {}.",
            report.in_prose(passage.passed)
        )
    })
}

fn reopened(report: &Report, step: &Step) -> Option<String> {
    let open = passages(report, step).into_iter().filter(|it| !it.1);
    let places = list_text(open.map(|(passage, _)| report.spot_and_teams(step.team, passage.spot)));
    (!places.is_empty()).then(|| format!("Drive through {places}, open by then."))
}

/// For the sheet of a whole plan, on which a team may be due to set off during a break.
fn rests(report: &Report, step: &Step) -> Option<String> {
    let calendar = &report.problem.teams[step.team].calendar;
    let mut breaks = calendar.breaks(step.stage.leg.depart, step.to);
    let (from, to) = breaks.find(|&(from, _)| from > 0.0).filter(|_| !report.is_by_shift())?;
    Some(format!("Rest from {} to {}.", report.in_prose(from), report.in_prose(to)))
}
