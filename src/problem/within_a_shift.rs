//! Spots that no team can reach and work on within one shift.

use super::Problem;
use crate::model::{Diagnostic, DiagnosticKind, Minutes, Subject, duration_text};
use crate::rules::{Shift, Time, has_time};

pub fn diagnostics(problem: &Problem) -> Vec<Diagnostic> {
    if !problem.rests {
        return Vec::new();
    }
    let longest: Vec<Minutes> = problem.teams.iter().map(|it| it.shifts.longest_shift()).collect();
    let ways = |spot: usize| {
        let is_sent = move |&team: &usize| {
            problem.may_take(team, spot) || problem.teams[team].fixed.contains(&spot)
        };
        let from = move |team: usize| problem.teams[team].depots.iter().map(move |&it| (team, it));
        problem.teams().filter(is_sent).flat_map(from)
    };
    let fits = |spot: usize, (team, depot): (usize, usize), out: Minutes| {
        let shift = Shift { opens: Time::START, closes: Time(longest[team]) };
        let last_moment = problem.commute(team, depot, spot).last_moment(shift);
        problem.has_begun(team, spot)
            || has_time(Time(out), problem.least_stint(team, spot), last_moment)
    };
    let out = |depot: usize, spot: usize| problem.least_travel(problem.depot_place(depot), spot);
    let is_too_far = |&spot: &usize| !ways(spot).any(|way| fits(spot, way, out(way.1, spot)));
    let mut too_far: Vec<usize> = problem.spots().filter(is_too_far).collect();
    if !too_far.is_empty() && !problem.travel.is_metric() {
        let by_others = least_ways_out(problem);
        too_far.retain(|&spot| !ways(spot).any(|way| fits(spot, way, by_others[spot])));
    }
    let diagnostic = |spot: usize| {
        let round_trip = |(_, depot): (usize, usize)| {
            out(depot, spot) + problem.least_travel(spot, problem.depot_place(depot))
        };
        let cause = match ways(spot).map(round_trip).reduce(f64::min)? {
            f64::INFINITY => "no direct way leads there and home".to_owned(),
            minutes => format!("the drive there and home takes {}", duration_text(minutes)),
        };
        let diagnostic = problem.scenario.spots[spot].diagnostic(
            format!("cannot be reached and worked on within one shift: {cause}"),
            "Base a team closer to it, lengthen a shift, or put it on hold (on_hold).",
        );
        Some(diagnostic.of_kind(DiagnosticKind::LeftOver))
    };
    too_far.into_iter().filter_map(diagnostic).collect()
}

/// Dijkstra's method from all starts at once: a way may be shorter by other spots.
fn least_ways_out(problem: &Problem) -> Vec<Minutes> {
    let starts = problem.spots.len()..problem.travel.places();
    let starts = starts.chain(problem.teams.iter().filter_map(|team| team.origin));
    let direct = |spot| starts.clone().map(move |start| problem.least_travel(start, spot));
    let mut minutes: Vec<Minutes> =
        problem.spots().map(|spot| direct(spot).fold(f64::INFINITY, f64::min)).collect();
    let mut open: Vec<usize> = problem.spots().collect();
    while let Some(at) =
        (0..open.len()).min_by(|&a, &b| minutes[open[a]].total_cmp(&minutes[open[b]]))
    {
        let via = open.swap_remove(at);
        for &spot in &open {
            minutes[spot] = minutes[spot].min(minutes[via] + problem.least_travel(via, spot));
        }
    }
    minutes
}
