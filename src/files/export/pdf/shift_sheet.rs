//! What the sheet of one shift says above and below its stops.

use super::document::Document;
use super::page::{Align, Rect};
use super::style::{ALERT, BODY, FIGURE, INK, Pen, Style};
use super::table::{Cell, Column, Table};
use crate::files::export::report::{Report, Step, TeamShift};
use crate::model::{Minutes, duration_text};
use crate::problem::Destination;
use crate::rules::TOLERANCE;

const BANNER_HEIGHT: f32 = 28.0;

/// The day and the hours in a box, and below it whatever is unusual about them.
pub fn add_banner(document: &mut Document, report: &Report, shift: &TeamShift) {
    let (strip, details) = (document.take(BANNER_HEIGHT), &report.scenario.teams[shift.team]);
    let hours = hours_text(report, shift);
    let page = document.page();
    page.frame(strip, None, Pen::new(INK, 1.2));
    let Rect { left, right, .. } = strip.shrunk(8.0);
    page.text([left, strip.centre()[1]], Align::Left, &hours, FIGURE);
    let usual = report.scenario.hours_of(details).map(|hours| report.scenario.hours_text(hours));
    let usual = usual.map_or("Around the clock".into(), |hours| format!("Usual hours: {hours}"));
    if page.fonts.width(&hours, FIGURE) + page.fonts.width(&usual, BODY) + 8.0 < right - left {
        page.text([right, strip.centre()[1]], Align::Right, &usual, BODY);
    }
    document.free.top += 5.0;
    for (text, style) in remarks(report, shift) {
        document.paragraph(&text, style);
    }
    document.free.top += 5.0;
}

/// "Day 2: Tue 12 Jan, 06:00 to 22:00", or "Day 2: Tue 12 Jan 18:00 to Wed 13 Jan 06:00".
fn hours_text(report: &Report, shift: &TeamShift) -> String {
    let [from, to] = shift.hours(report.problem).map(f64::round);
    let hours = match report.clock.local(from).zip(report.clock.local(to)) {
        Some((from, to)) if from.date() == to.date() => {
            format!("{} to {}", from.strftime("%a %-d %b, %H:%M"), to.strftime("%H:%M"))
        }
        _ => format!("{} to {}", report.time_text(from), report.time_text(to)),
    };
    format!("Day {}: {hours}", shift.day + 1)
}

fn remarks(report: &Report, shift: &TeamShift) -> Vec<(String, Style)> {
    let (details, [from, to]) = (&report.scenario.teams[shift.team], shift.hours(report.problem));
    let (alert, mut remarks) = (BODY.bold().coloured(ALERT), Vec::new());
    if let Some((opens, closes)) = report.clock.local(from).zip(report.clock.local(to))
        && report.day_of_end(to) > report.clock.day_of(from)
        && shift.is_daily()
    {
        let [opens, closes] = [opens, closes].map(|day| day.strftime("%A %-d %B").to_string());
        remarks.push((format!("This shift begins on {opens} and ends on {closes}."), BODY.bold()));
    }
    let change = report.clock_change(from, to);
    if change != 0.0 {
        let way = if change > 0.0 { "forward" } else { "back" };
        let text = format!(
            "The clocks go {way} {} during this shift. Each time is what the clock then shows.",
            duration_text(change.abs())
        );
        remarks.push((text, alert));
    }
    if shift.number == 0 && details.available_from > 0.0 {
        let comes = report.in_prose(details.available_from);
        remarks.push((format!("Your first shift: you are expected from {comes}."), BODY.bold()));
    }
    for off in &details.time_off {
        let is = |one: Minutes, other: Minutes| (one - other).abs() < TOLERANCE;
        if is(off.to, from) {
            remarks.push((format!("You start late, at {}.", report.in_prose(from)), alert));
        } else if is(off.from, to) {
            remarks.push((format!("You stop early, at {}.", report.in_prose(to)), alert));
        }
    }
    let is_last = shift.number + 1 == report.shifts[shift.team].len();
    remarks.extend(
        leaving_text(report, shift.team).map(|it| (it, if is_last { alert } else { BODY })),
    );
    remarks
}

pub fn leaving_text(report: &Report, team: usize) -> Option<String> {
    let until = report.in_prose(report.scenario.teams[team].available_until?);
    Some(match report.depot_of(team).filter(|_| report.problem.returns()) {
        Some(depot) => {
            format!("You are released at {until}, and must be back at {} by then.", depot.label())
        }
        None => format!("You are released at {until}, and must be finished by then."),
    })
}

/// The stop from which the team turns home, and its last moment there: by rule 7, or sooner if it
/// has to leave. `None` if no such moment falls in this shift.
pub fn last_moment<'a>(report: &Report, shift: &'a TeamShift) -> Option<(&'a Step<'a>, Minutes)> {
    let [.., stop, home] = &shift.steps[..] else { return None };
    let (problem, team) = (report.problem, &report.problem.teams[shift.team]);
    if !home.is_homeward() || stop.stage.to >= problem.spots.len() {
        return None;
    }
    let commute =
        problem.commute(shift.team, report.schedule.routes[shift.team].depot, stop.stage.to);
    let to_rest = problem.rests.then(|| commute.last_moment(shift.shift));
    let way = team.calendar.span(home.stage.leg.depart, home.stage.leg.arrive);
    let to_leave = team.calendar.end(team.calendar.worked(team.available_until) - way);
    let moments = to_rest.into_iter().chain([to_leave]).map(|moment| moment.0);
    let moment = moments.fold(f64::INFINITY, f64::min);
    (moment.is_finite() && moment <= shift.shift.closes.0).then_some((stop, moment))
}

/// When to turn home or stop, what is left open, and when the team goes on.
pub fn ending(report: &Report, shift: &TeamShift) -> Table {
    let mut table = Table::new([("End of shift", Column::Text(1.0)), ("", Column::Text(6.0))]);
    let mut row = |name: &str, text: String, style: Style| {
        table.row([Cell::new(name, BODY.bold()), Cell::new(text, style)]);
    };
    let last = shift.last();
    if let Some((stop, moment)) = last_moment(report, shift).filter(|it| !report.is_behind(it.0)) {
        let place = stop_name(report, stop);
        let text = match report.now() {
            Some(now) if moment < now => format!("Leave {place} as soon as you can."),
            _ => format!(
                "Leave {place} by {} at the latest, finished or not.",
                report.in_prose(moment)
            ),
        };
        let planned = match last.from {
            time if time < moment - 0.5 => {
                format!(" The plan has you leave at {}.", report.short_time_text(time))
            }
            _ => String::new(),
        };
        row("Turn home", text + &planned, BODY.bold());
    } else if !(last.is_homeward() && last.gets_there()) && last.to >= shift.shift.closes.0 - 0.5 {
        let way = if last.gets_there() { "at" } else { "on the way to" };
        let (time, place) = (report.in_prose(last.to), stop_name(report, last));
        row("Stop", format!("At {time}, stop and rest where you are: {way} {place}."), BODY.bold());
    }
    let left_open = |step: &Step| {
        let text = match step.stage.stop {
            Destination::Trip(trip) if trip.start < trip.finish => {
                "it is taken off your list.".into()
            }
            _ => report.closing_text(step)?,
        };
        Some(format!("At {}: {text}", stop_name(report, step)))
    };
    let open: Vec<_> = shift.steps.iter().filter_map(left_open).collect();
    row("Left open", if open.is_empty() { "Nothing.".into() } else { open.join("\n") }, BODY);
    let next = match report.shifts[shift.team].get(shift.number + 1) {
        Some(next) => format!("{}.", start_text(report, next.first())),
        None => "None. This is your last shift in this plan.".into(),
    };
    row("Next shift", next, BODY);
    table
}

/// Where and when a shift begins with this step.
pub fn start_text(report: &Report, step: &Step) -> String {
    let (time, leg) = (report.in_prose(step.from), step.stage.leg);
    let [from, to] = [step.stage.from, step.stage.to].map(|place| report.place(place).0);
    if report.problem.teams[step.team].calendar.span(leg.depart, step.from) < TOLERANCE {
        format!("Leave {from} at {time}")
    } else if step.drives() {
        format!("Start at {time} where you stopped, on the way from {from} to {to}")
    } else {
        format!("Start at {time} where you stopped, at {to}")
    }
}

/// "stop 4 (Pump house)".
fn stop_name(report: &Report, step: &Step) -> String {
    let name = report.place(step.stage.to).0;
    step.stop.map_or(name.into(), |(number, _)| format!("stop {number} ({name})"))
}
