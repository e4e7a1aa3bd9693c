//! The columns of each table about a plan. Times are minutes; `_time` columns are on the clock.

use super::common::{add_position, add_team, depot, revision, status};
use super::{Cell, Columns, Sheet, shifts};
use crate::evaluate::Curve;
use crate::files::export::report::{Report, joined};
use crate::model::{Minutes, Spot, SpotId};
use crate::problem::{TimedVisit, Wait};
use crate::what_if::goal_text;

pub const SUMMARY: &str = "Summary";

pub fn visits(report: &Report) -> Sheet {
    let Report { scenario, clock, .. } = report;
    let of_team = |&team: &usize| {
        let mut stops: Vec<_> = report.picked_steps(team).filter_map(|step| step.stop).collect();
        stops.dedup_by_key(|stop| stop.0);
        stops.into_iter().map(move |(stop, visit)| (team, stop, visit))
    };
    let mut table = Columns::new("Visits", report.teams.iter().flat_map(of_team));
    let spot = |visit: &TimedVisit| &scenario.spots[visit.spot];
    let times =
        |visit: &TimedVisit| [visit.leg.depart, visit.leg.arrive, visit.start, visit.finish];
    add_team(&mut table, report, |&(team, ..)| team);
    table.add("stop", |&(_, stop, _)| Cell::count(stop));
    table.add("spot", |(.., visit)| Cell::text(&spot(visit).id));
    table.add("spot_name", |(.., visit)| Cell::text(&spot(visit).name));
    add_position(&mut table, report, |(.., visit)| spot(visit).at);
    for (header, time) in ["depart", "arrive", "start", "finish"].into_iter().zip(0..) {
        table.add(header, |(.., visit)| Cell::Rounded(times(visit)[time]));
    }
    for (header, time) in
        ["depart_time", "arrive_time", "start_time", "finish_time"].into_iter().zip(0..)
    {
        table.add(header, |(.., visit)| Cell::local(clock, Some(times(visit)[time])));
    }
    table.add("customers", |(.., visit)| Cell::Exact(spot(visit).own_customers()));
    table.add("shared_with", |&(team, _, visit)| {
        Cell::text(report.team_ids(report.partners(team, visit.spot)))
    });
    table.add("notes", |(.., visit)| Cell::text(&spot(visit).notes));
    table.add("waits_for", |(.., visit)| match visit.wait {
        Some(Wait::Arrow(other) | Wait::OwnArea(other)) => Cell::text(&scenario.spots[other].id),
        Some(Wait::NotBefore | Wait::AsItWent) | None => Cell::Empty,
    });
    if report.now().is_some() {
        table.add("status", |(.., visit)| status(report.status(visit)));
        table.add("finish_reported", |(.., visit)| Cell::Flag(report.is_confirmed(visit.spot)));
        table.add("revision", |_| revision(report));
        table.add("now", |_| Cell::rounded(report.now()));
    }
    if report.outages.has_feeds {
        table.add("brings_back", |(.., it)| Cell::Exact(report.outages.brought_back_by(it.spot)));
    }
    if report.has_hours() {
        shifts::extend_visits(&mut table, report);
    }
    table.sheet
}

/// A spot's own fields under their names in a scenario, then what the plan makes of it.
pub fn spots(report: &Report) -> Sheet {
    let mut table = Columns::new("Spots", report.listed_spots());
    let ids = |ids: &[SpotId]| Cell::text(joined(ids.iter().map(SpotId::as_str)));
    table.add("id", |(_, spot)| Cell::text(&spot.id));
    table.add("name", |(_, spot)| Cell::text(&spot.name));
    add_position(&mut table, report, |(_, spot)| spot.at);
    table.add("work", |(_, spot)| Cell::Exact(spot.work));
    // On a network the default depends on whether the spot is on a line.
    let has_network = report.whole.network.is_some();
    table.add("customers", |(_, spot)| match spot.customers {
        None if has_network => Cell::Empty,
        _ => Cell::Exact(spot.own_customers()),
    });
    table.add("after", |(_, spot)| ids(&spot.after));
    table.add("after_any", |(_, spot)| ids(&spot.after_any));
    table.add("not_before", |(_, spot)| Cell::Exact(spot.not_before));
    table.add("due", |(_, spot)| spot.due.map_or(Cell::Empty, Cell::Exact));
    table.add("late_penalty", |(_, spot)| Cell::Exact(spot.late_penalty));
    table.add("skill", |(_, spot)| spot.skill.as_ref().map_or(Cell::Empty, Cell::text));
    table.add("max_teams", |(_, spot)| {
        spot.max_teams.map_or(Cell::Empty, |n| Cell::Exact(n.into()))
    });
    table.add("blocks_road", |(_, spot)| Cell::Flag(spot.blocks_road));
    table.add("area", |(_, spot)| spot.area.as_ref().map_or(Cell::Empty, Cell::text));
    table.add("off_road", |(_, spot)| Cell::Flag(spot.off_road));
    table.add("on_hold", |(_, spot)| Cell::Flag(spot.on_hold));
    table.add("notes", |(_, spot)| Cell::text(&spot.notes));
    let start = |spot: Option<usize>| Some(report.schedule.repairs[spot?].as_ref()?.start);
    let finish = |spot: Option<usize>| Some(report.schedule.repairs[spot?].as_ref()?.finish);
    table.add("plan_area", |(_, spot)| {
        report.scenario.area_of(spot).map_or(Cell::Empty, Cell::text)
    });
    table.add("plan_teams", |&(spot, _)| {
        Cell::text(
            report.team_ids(spot.into_iter().flat_map(|spot| report.teams_at(spot)).copied()),
        )
    });
    table.add("plan_start", |&(spot, _)| Cell::rounded(start(spot)));
    table.add("plan_finish", |&(spot, _)| Cell::rounded(finish(spot)));
    table.add("plan_start_time", |&(spot, _)| Cell::local(&report.clock, start(spot)));
    table.add("plan_finish_time", |&(spot, _)| Cell::local(&report.clock, finish(spot)));
    table.add("plan_late", |&(spot, _)| Cell::rounded(spot.and_then(|spot| report.late_by(spot))));
    if report.now().is_some() {
        table.add("plan_status", |&(spot, _)| {
            spot.and_then(|spot| report.status_at(spot)).map_or(Cell::Empty, status)
        });
    }
    if report.outages.has_feeds {
        let back = |spot: &Spot| report.outages.with_id(spot.id.as_str())?.back;
        if has_network {
            table.add("on", |(_, spot)| spot.on.as_ref().map_or(Cell::Empty, Cell::text));
        }
        table.add("fed_by", |(_, spot)| Cell::text(joined(spot.fed_by.iter().map(String::as_str))));
        table.add("plan_back", |(_, spot)| Cell::rounded(back(spot)));
        table.add("plan_back_time", |(_, spot)| Cell::local(&report.clock, back(spot)));
        table.add("plan_brings_back", |&(spot, _)| {
            spot.map_or(Cell::Empty, |spot| Cell::Exact(report.outages.brought_back_by(spot)))
        });
    }
    if report.has_hours() {
        table.add("plan_finish_day", |&(spot, _)| {
            finish(spot).map_or(Cell::Empty, |time| Cell::count(report.day_of_end(time) + 1))
        });
    }
    table.sheet
}

pub fn teams(report: &Report) -> Sheet {
    let teams = report.teams.iter().map(|&number| (number, &report.scenario.teams[number]));
    let mut table = Columns::new("Teams", teams);
    let visits = |team: usize| &report.schedule.routes[team].visits;
    let span = |team: usize, end: usize| report.span(team).map(|span| span[end]);
    table.add("id", |(_, team)| Cell::text(&team.id));
    table.add("name", |(_, team)| Cell::text(&team.name));
    table.add("depot", |&(team, _)| depot(report, team));
    table.add("area", |(_, team)| team.area.as_ref().map_or(Cell::Empty, Cell::text));
    table.add("available_from", |(_, team)| Cell::Exact(team.available_from));
    table.add("rate", |(_, team)| Cell::Exact(team.rate));
    table.add("skills", |(_, team)| Cell::text(joined(team.skills.iter().map(String::as_str))));
    table.add("stops", |&(team, _)| Cell::count(visits(team).len()));
    table.add("route", |&(team, _)| {
        let ids = visits(team).iter().map(|visit| report.scenario.spots[visit.spot].id.as_str());
        Cell::text(joined(ids))
    });
    table.add("depart", |&(team, _)| Cell::rounded(span(team, 0)));
    table.add("finish", |&(team, _)| Cell::rounded(span(team, 1)));
    table.add("depart_time", |&(team, _)| Cell::local(&report.clock, span(team, 0)));
    table.add("finish_time", |&(team, _)| Cell::local(&report.clock, span(team, 1)));
    table.add("driving", |&(team, _)| Cell::rounded(Some(report.workload(team).driving)));
    table.add("waiting", |&(team, _)| Cell::rounded(Some(report.workload(team).waiting)));
    table.add("working", |&(team, _)| Cell::rounded(Some(report.workload(team).working)));
    table.add("notes", |(_, team)| Cell::text(&team.notes));
    if report.now().is_some() {
        table.add("stops_left", |&(team, _)| Cell::count(report.stops_ahead(team).count()));
        table.add("withdrawn", |(_, team)| Cell::Flag(team.withdrawn));
    }
    if report.has_hours() {
        shifts::extend_teams(&mut table, report);
    }
    table.sheet
}

pub fn curve(report: &Report) -> Sheet {
    let curve = Curve::total(report.scenario, report.schedule);
    let mut table = Columns::new("Curve", [(0.0, curve.customers)].into_iter().chain(curve.steps));
    table.add("minute", |&(time, _)| Cell::Rounded(time));
    table.add("time", |&(time, _)| Cell::local(&report.clock, Some(time)));
    table.add("customers_out", |&(_, out)| Cell::Exact(out));
    table.sheet
}

pub fn summary(report: &Report) -> Sheet {
    let (scenario, score) = (report.scenario, report.schedule.score);
    let curve = Curve::total(scenario, report.schedule);
    let fact = |name: &str, value: Cell| vec![Cell::text(name), value, Cell::Empty];
    let moment = |name: &str, time: Option<Minutes>| {
        vec![Cell::text(name), Cell::rounded(time), Cell::local(&report.clock, time)]
    };
    let mut rows = vec![
        fact("Incident", Cell::text(&scenario.name)),
        fact("Time zone", scenario.time_zone.as_ref().map_or(Cell::Empty, Cell::text)),
        fact("Goal", Cell::text(goal_text(&scenario.objective))),
        fact("Spots", Cell::count(curve.spots)),
        fact("Spots left out (on hold)", Cell::count(report.left_out().len())),
        fact("Customers", Cell::Exact(curve.customers)),
        fact("Teams", Cell::count(scenario.present_teams().count())),
        moment("Start (minute)", Some(0.0)),
        moment("90% restored (minute)", curve.restored_90),
        moment("All restored (minute)", curve.all_restored),
        moment("Finish (minute)", Some(score.finish)),
        fact("Customer-hours out", Cell::Rounded(score.customer_wait / 60.0)),
        fact("Travel (minutes)", Cell::Rounded(score.travel)),
        fact("Lateness (minutes, weighted)", Cell::Rounded(score.lateness)),
    ];
    if report.now().is_some() {
        rows.extend([fact("Revision", revision(report)), moment("Now (minute)", report.now())]);
    }
    let saving = report.saving();
    rows.extend([
        fact(
            "Customer-hours saved against largest outage first",
            Cell::rounded(saving.map(|it| it.customer_hours)),
        ),
        fact("Minutes saved until everyone is back", Cell::rounded(saving.map(|it| it.minutes))),
    ]);
    Sheet { name: SUMMARY, columns: vec!["figure", "value", "time"], rows }
}
