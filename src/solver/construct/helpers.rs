//! Repairs routes that are out of date, and keeps their helpers where they still help.

use crate::evaluate::{BrokenRule, Schedule};
use crate::problem::{Problem, Route};

/// Dropping one helper delays others, so it takes some rounds. What is left goes to the search.
const MOST_ROUNDS: usize = 12;

/// `earlier`, with what it lacks added at the ends as `dispatched` has it. It may be invalid.
pub fn with_helpers(problem: &Problem, earlier: &[Route], dispatched: &[Route]) -> Vec<Route> {
    let mut teams_at: Vec<usize> = problem.fixed_teams().iter().map(Vec::len).collect();
    let mut routes = dispatched.to_vec();
    for (team, (route, crew)) in routes.iter_mut().zip(&problem.teams).enumerate() {
        route.spots.clone_from(&crew.fixed);
        for &spot in earlier[team].spots.iter().filter(|_| !crew.is_closed) {
            let job = &problem.spots[spot];
            let keeps_pin = job.pinned.is_none_or(|pinned| earlier[pinned].spots.contains(&spot));
            let has_room = teams_at[spot] < job.max_teams && !route.spots.contains(&spot);
            if keeps_pin && has_room && problem.has_skill(team, spot) {
                route.spots.push(spot);
                teams_at[spot] += 1;
            }
        }
    }
    for (route, dispatched) in routes.iter_mut().zip(dispatched) {
        route.spots.extend(dispatched.spots.iter().filter(|&&spot| teams_at[spot] == 0));
    }
    drop_idle_helpers(problem, &mut routes, |_| true);
    routes
}

/// Takes teams off the spots at which they break rule 5, where `may_change` the spot.
pub fn drop_idle_helpers(
    problem: &Problem,
    routes: &mut [Route],
    may_change: impl Fn(usize) -> bool,
) {
    (0..MOST_ROUNDS).any(|_| !drop_one_each(problem, routes, &may_change));
}

/// Returns whether it took any team off.
fn drop_one_each(
    problem: &Problem,
    routes: &mut [Route],
    may_change: impl Fn(usize) -> bool,
) -> bool {
    let mut relieved = Vec::new();
    for rule in Schedule::of(problem, routes).broken {
        let BrokenRule::HelpsTooLittle { team, spot, .. } = rule else { continue };
        let may_leave = |&team: &usize| {
            routes[team].spots.contains(&spot)
                && !problem.teams[team].fixed.contains(&spot)
                && problem.spots[spot].pinned != Some(team)
        };
        let leaver = std::iter::once(team).chain(problem.teams()).find(may_leave);
        if let Some(team) = leaver.filter(|_| may_change(spot) && !relieved.contains(&spot)) {
            routes[team].spots.retain(|&other| other != spot);
            relieved.push(spot);
        }
    }
    !relieved.is_empty()
}
