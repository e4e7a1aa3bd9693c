//! The tables of spells and of days, and what hours add to the end of the other tables.

use super::common::{VisitRow, add_position, add_team, status};
use super::{Cell, Columns, Sheet};
use crate::evaluate::{SpellEnd, WorkSpell};
use crate::files::export::report::{Report, Step, TeamShift, joined};
use crate::model::{Minutes, Team};

/// One row for each team at one repair within one shift.
pub fn spells(report: &Report) -> Sheet {
    let Report { scenario, clock, .. } = report;
    let mut table = Columns::new("Spells", spell_rows(report));
    let spot = |spell: &WorkSpell| &scenario.spots[spell.spot];
    let id = |team: Option<usize>| Cell::text(report.team_ids(team));
    add_team(&mut table, report, |(shift, ..)| shift.team);
    table.add("day", |(shift, ..)| Cell::count(shift.day + 1));
    table.add("stop", |(.., spell)| Cell::count(spell.visit + 1));
    table.add("spot", |(.., spell)| Cell::text(&spot(spell).id));
    table.add("spot_name", |(.., spell)| Cell::text(&spot(spell).name));
    add_position(&mut table, report, |(.., spell)| spot(spell).at);
    table.add("from", |(.., spell)| Cell::Rounded(spell.from));
    table.add("to", |(.., spell)| Cell::Rounded(spell.to));
    table.add("from_time", |(.., spell)| Cell::local(clock, Some(spell.from)));
    table.add("to_time", |(.., spell)| Cell::local(clock, Some(spell.to)));
    table.add("working", |(_, step, _)| Cell::rounded(Some(report.load_of(step).working)));
    table.add("resumed", |(.., spell)| Cell::Flag(spell.is_resumed));
    table.add("taken_over_from", |(.., spell)| id(spell.taken_over_from));
    table.add("end", |(.., spell)| {
        Cell::text(match spell.end {
            SpellEnd::Finished => "finished",
            SpellEnd::LeftOpen => "left_open",
            SpellEnd::HandedOver(_) => "handed_over",
        })
    });
    table.add("handed_to", |(.., spell)| match spell.end {
        SpellEnd::HandedOver(team) => id(Some(team)),
        SpellEnd::Finished | SpellEnd::LeftOpen => Cell::Empty,
    });
    table.add("work_left", |(.., spell)| Cell::rounded(Some(spell.work_left)));
    for (header, end) in [("shift_from_time", 0), ("shift_to_time", 1)] {
        table.add(header, |(shift, ..)| {
            Cell::local(clock, shift.is_daily().then(|| shift.hours(report.problem)[end]))
        });
    }
    if report.now().is_some() {
        table.add("status", |(_, step, _)| status(report.step_status(step)));
    }
    table.sheet
}

pub fn spell_rows<'a>(report: &'a Report) -> Vec<(&'a TeamShift<'a>, &'a Step<'a>, WorkSpell)> {
    let shifts = report.teams.iter().flat_map(|&team| report.picked_shifts(team));
    let steps = shifts.flat_map(|shift| shift.steps.iter().map(move |step| (shift, step)));
    steps.filter_map(|(shift, step)| Some((shift, step, step.spell?))).collect()
}

pub fn days(report: &Report) -> Sheet {
    let (clock, mut table) = (&report.clock, Columns::new("Days", report.days()));
    table.add("day", |it| Cell::count(it.day + 1));
    table.add("date", |it| {
        clock.local(clock.day_begins(it.day)).map_or(Cell::Empty, |at| Cell::Date(at.date()))
    });
    table.add("teams", |it| Cell::count(it.teams));
    table.add("repairs_finished", |it| Cell::count(it.repairs));
    table.add("customers_back", |it| Cell::Exact(it.customers_back));
    table.add("customers_out", |it| Cell::Exact(it.customers_out));
    table.sheet
}

pub(super) fn extend_visits(table: &mut Columns<VisitRow>, report: &Report) {
    let spells = |&(team, _, visit): &VisitRow| {
        let of_shift = |shift: &TeamShift| {
            let mut spells = shift.steps.iter().filter_map(|step| step.spell);
            Some((shift.day, spells.find(|spell| spell.spot == visit.spot)?))
        };
        report.shifts[team].iter().filter_map(of_shift).collect::<Vec<_>>()
    };
    let day = |spell: Option<&(usize, _)>| spell.map_or(Cell::Empty, |it| Cell::count(it.0 + 1));
    let time = |time: Minutes| match report.clock.local(time) {
        Some(local) => local.strftime("%FT%T").to_string(),
        None => format!("{time:.2}"),
    };
    table.add("day", |row| day(spells(row).first()));
    table.add("last_day", |row| day(spells(row).last()));
    table.add("working", |&(team, _, visit)| {
        let calendar = &report.problem.teams[team].calendar;
        Cell::rounded(Some(visit.worked(calendar, 0.0, f64::INFINITY)))
    });
    table.add("spells", |row| Cell::count(spells(row).len()));
    table.add("spell_times", |row| {
        let interval = |(_, it): &(_, WorkSpell)| format!("{}/{}", time(it.from), time(it.to));
        let intervals: Vec<_> = spells(row).iter().map(interval).collect();
        Cell::text(joined(intervals.iter().map(String::as_str)))
    });
}

pub(super) fn extend_teams(table: &mut Columns<(usize, &Team)>, report: &Report) {
    table.add("working_hours", |(_, team)| {
        let hours = report.scenario.hours_of(team);
        hours.map_or(Cell::Empty, |it| Cell::text(format!("{}-{}", it.from.trim(), it.to.trim())))
    });
    table.add("available_until", |(_, team)| team.available_until.map_or(Cell::Empty, Cell::Exact));
    table.add("days", |&(team, _)| {
        let mut days: Vec<_> =
            report.shifts[team].iter().map(|it| (it.day + 1).to_string()).collect();
        days.dedup();
        Cell::text(joined(days.iter().map(String::as_str)))
    });
}
