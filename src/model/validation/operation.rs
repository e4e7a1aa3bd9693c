//! A time, a followed plan or a report that cannot be what happened.

use std::collections::{HashMap, HashSet};

use crate::model::{
    Diagnostic, Item, Minutes, Operation, PlannedRoute, PlannedShift, Report, Scenario,
};

const LATEST: Minutes = 1e9;
/// Other programs may round the times that they write.
const SLACK: Minutes = 1e-3;

pub fn diagnostics(scenario: &Scenario, operation: &Operation) -> Vec<Diagnostic> {
    let mut diagnostics = settings(operation);
    let places: HashSet<&str> = scenario.places().map(|(id, _)| id).collect();
    let spots: HashSet<&str> = scenario.spots.iter().map(|spot| spot.id.as_str()).collect();
    let (mut teams, mut reported) = (HashSet::new(), HashSet::new());
    for route in &operation.followed.routes {
        if !teams.insert(&route.team) {
            diagnostics.push(in_plan(route, "has two routes".into()));
        }
        diagnostics.extend(impossible_times(
            route,
            scenario.rules.rest_at_depot || !route.commutes.is_empty(),
        ));
        let times = route.shifts.iter().flat_map(|it| [it.from, it.to.unwrap_or(f64::INFINITY)]);
        let is_empty = |shift: &PlannedShift| shift.to == Some(shift.from) || shift.from > LATEST;
        if ![0.0].into_iter().chain(times).is_sorted() || route.shifts.iter().any(is_empty) {
            diagnostics.push(in_plan(route, "has shifts that are out of order".into()));
        }
        diagnostics.extend(forgotten_places(scenario, route, operation.now, [&spots, &places]));
    }
    diagnostics.extend(repaired_twice(operation));
    let visits = operation.followed.routes.iter().flat_map(|route| &route.visits);
    let planned: HashSet<_> = visits.map(|visit| &visit.spot).collect();
    for report in &operation.reports {
        let is_stranger =
            |id| !teams.contains(id) && scenario.teams.iter().all(|team| &team.id != id);
        let is_new = !operation.followed.reports.contains(report);
        let has_times = is_new && report.has_times();
        let flaw = if !spots.contains(report.spot.as_str()) {
            Some(("is about no spot of the scenario".into(), "Remove it, or put the spot back."))
        } else if !reported.insert(&report.spot) {
            Some(("is there twice".into(), "Merge the two."))
        } else if let Some(team) = report.team.as_ref().filter(|&team| is_new && is_stranger(team))
        {
            Some((format!("names team {team}, which does not exist"), "Choose another team."))
        } else if has_times && report.team.is_none() && !planned.contains(&report.spot) {
            Some(("names no team, and the plan sent none there".into(), "Say who did the work."))
        } else {
            impossible_report(report, operation.now)
        };
        diagnostics.extend(flaw.map(|(problem, remedy)| {
            let problem = format!("The report on {} {problem}.", report.spot);
            Diagnostic::new(problem, remedy).at([Item::Spot(report.spot.clone())])
        }));
    }
    diagnostics
}

fn settings(Operation { now, min_gain, followed, .. }: &Operation) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    for (field, value) in [("now", now), ("min_gain", min_gain)] {
        if !(0.0..=LATEST).contains(value) {
            let remedy = format!("Set {field} to a number of minutes from 0 to {LATEST}.");
            diagnostics
                .push(Diagnostic::new(format!("The operation has {field} {value:?}."), remedy));
        }
    }
    if let Some(made) = followed.now.filter(|made| made > now) {
        diagnostics.push(Diagnostic::new(
            format!("The plan was made at minute {made}, and now is only minute {now}."),
            "Choose a later time, or start from an earlier plan.",
        ));
    }
    diagnostics
}

fn in_plan(route: &PlannedRoute, problem: String) -> Diagnostic {
    Diagnostic::new(format!("In the plan, team {} {problem}.", route.team), "Correct the plan.")
        .at([Item::Team(route.team.clone())])
}

fn impossible_times(route: &PlannedRoute, rests: bool) -> Option<Diagnostic> {
    let rise = |times: &[Minutes]| {
        times.iter().all(|time| (0.0..=LATEST * LATEST).contains(time))
            && times.is_sorted_by(|earlier, later| *earlier <= later + SLACK)
    };
    let visits = route
        .visits
        .iter()
        .map(|v| (v.spot.as_str(), [v.depart, v.arrive, v.start, v.finish], 0.0));
    let trips = route
        .other_trips
        .iter()
        .map(|t| (t.to.as_str(), [t.depart, t.arrive, t.start, t.finish], t.work));
    let commutes = route
        .commutes
        .iter()
        .map(|it| ("its depot", [it.depart, it.depart, it.arrive, it.arrive], 0.0));
    let mut stops = visits.chain(trips).chain(commutes);
    let place = stops.find(|(_, times, work)| !rise(times) || !rise(&[*work])).map(|stop| stop.0);
    // Others may finish its last repair while it rests at its depot.
    let last = route.visits.last().map_or(0.0, |it| if rests { it.start } else { it.finish });
    let place = place.or(route.home.filter(|&home| !rise(&[last, home])).map(|_| "its depot"));
    let is_backwards = |pair: &&[crate::model::Visit]| pair[1].depart + SLACK < pair[0].depart;
    let place =
        place.or(route.visits.windows(2).find(is_backwards).map(|pair| pair[1].spot.as_str()))?;
    Some(in_plan(route, format!("has times at {place} that run backwards or are no times")))
}

/// The past needs its places. What was only planned may go.
fn forgotten_places(
    scenario: &Scenario,
    route: &PlannedRoute,
    now: Minutes,
    [spots, places]: [&HashSet<&str>; 2],
) -> Vec<Diagnostic> {
    let visits = route.visits.iter().map(|visit| (visit.depart, visit.spot.as_str(), spots));
    let trips = route.other_trips.iter().map(|trip| (trip.depart, trip.to.as_str(), places));
    let begun: Vec<_> = visits.chain(trips).filter(|stop| stop.0 < now).collect();
    let mut gone: Vec<&str> =
        begun.iter().filter(|stop| !stop.2.contains(stop.1)).map(|stop| stop.1).collect();
    if !begun.is_empty()
        && scenario.depots.iter().all(|depot| Some(&depot.id) != route.depot.as_ref())
    {
        gone.push(route.depot.as_ref().map_or("its depot", |depot| depot.as_str()));
    }
    let diagnostic = |place| {
        Diagnostic::new(
            format!(
                "Team {} has been to {place} or set off for it, but the scenario lacks it.",
                route.team
            ),
            "Put it back. A spot that is no longer needed can be put on hold, and a depot closed.",
        )
        .at([Item::Team(route.team.clone())])
    };
    gone.into_iter().map(diagnostic).collect()
}

fn repaired_twice(operation: &Operation) -> Vec<Diagnostic> {
    let (mut first_seen, mut diagnostics) = (HashMap::new(), Vec::new());
    for (number, route) in operation.followed.routes.iter().enumerate() {
        for visit in &route.visits {
            let Some((other, finish)) = first_seen.insert(&visit.spot, (number, visit.finish))
            else {
                continue;
            };
            let is_apart = other == number || (finish - visit.finish).abs() > SLACK;
            if is_apart && finish.min(visit.finish) < operation.now {
                diagnostics.push(in_plan(route, format!("repairs {} a second time", visit.spot)));
            }
        }
    }
    diagnostics
}

fn impossible_report(report: &Report, now: Minutes) -> Option<(String, &'static str)> {
    let made = report.estimate.map(|estimate| estimate.at);
    let mut times = [report.start, report.finish, made].into_iter().flatten();
    if let Some(time) = times.find(|time| !(0.0..=now).contains(time)) {
        let problem = format!("has minute {time:?}, which is not between the start and now");
        Some((problem, "Correct the time, or move now on."))
    } else if let Some(time) = report.arrive.filter(|time| !(0.0..=LATEST).contains(time)) {
        Some((format!("has arrive {time:?}"), "Give the minute at which the team gets there."))
    } else if report.start.zip(report.finish).is_some_and(|(start, finish)| finish < start) {
        Some(("has its finish before its start".into(), "Correct one of them."))
    } else {
        let left = report.estimate?.work_left;
        let problem = format!("has work_left {left:?}");
        (!(0.0..=LATEST).contains(&left)).then_some((problem, "Give 0 minutes or more."))
    }
}
