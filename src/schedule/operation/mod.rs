//! Re-plans. The past is cut off at "now", and what remains becomes a problem of its own.
//!
//! `actuals` applies the reports to the followed plan, `status` cuts that at now, `remaining`
//! builds the smaller problem, and `joining` puts a schedule for it back onto the past.

mod actuals;
mod former_teams;
mod joining;
mod remaining;
mod status;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::sync::Arc;

use remaining::Remaining;
use status::TeamStatus;

use super::problem::holds;
use super::{Calendar, Problem, Route, liveness, reachability};
use crate::model::{
    Diagnostic, Diagnostics, Item, Minutes, Operation, PlannedRoute, Scenario, Subject,
    validate_work,
};
use crate::travel::TravelTimes;

#[derive(Debug)]
pub struct Past {
    pub now: Minutes,
    /// The same teams and depots, but only the spots that are still to be finished.
    pub remaining: Problem,
    /// The orders that the teams have, in the numbers of `remaining`. They may lack spots.
    pub followed: Vec<Route>,
    /// For each remaining spot, its number in the whole problem; in rising order.
    spots: Vec<usize>,
    teams: Vec<TeamStatus>,
}

impl Past {
    /// Whether a spot of the whole problem is among the remaining ones.
    pub fn is_open(&self, spot: usize) -> bool {
        self.spots.binary_search(&spot).is_ok()
    }

    /// Routes of the whole problem as routes of the remaining one.
    pub fn rest_of(&self, routes: &[Route]) -> Vec<Route> {
        let rest = |(route, team): (&Route, &TeamStatus)| Route {
            depot: if team.is_out() { team.done.depot } else { route.depot },
            spots: route
                .spots
                .iter()
                .filter_map(|spot| self.spots.binary_search(spot).ok())
                .collect(),
        };
        routes.iter().zip(&self.teams).map(rest).collect()
    }
}

impl Problem {
    pub fn now(&self) -> Option<Minutes> {
        self.past.as_ref().map(|past| past.now)
    }

    /// In an operation, the orders that the teams have, as far as the news leaves them standing.
    /// Their schedule is the forecast if nothing is re-planned.
    pub fn followed_routes(&self) -> Option<Vec<Route>> {
        let past = self.past.as_ref()?;
        let whole = |(route, team): (&Route, &TeamStatus)| {
            let finished = team.done.visits.iter().map(|visit| visit.spot);
            let rest = route.spots.iter().map(|&spot| past.spots[spot]);
            Route { depot: route.depot, spots: finished.chain(rest).collect() }
        };
        Some(past.followed.iter().zip(&past.teams).map(whole).collect())
    }
}

/// The problem of a scenario in operation that `validate` has passed.
pub(super) fn problem(
    scenario: &Scenario,
    operation: &Operation,
    travel: Arc<TravelTimes>,
) -> Result<Problem, Diagnostics> {
    let (calendar, mut scenario) = (Calendar::of(scenario), scenario.clone());
    let own_teams = scenario.teams.len();
    former_teams::restore(&mut scenario, operation, &calendar);
    let actuals = actuals::as_it_went(&scenario, operation, &calendar);
    let facts = status::Facts::of(operation, &actuals);
    former_teams::drop_unused(&mut scenario, own_teams, &actuals, &facts);

    let mut left_out = holds::left_out(&remaining::unbound(&scenario, &facts), &travel);
    let held: HashSet<_> = (scenario.spots.iter().zip(&left_out))
        .filter(|&(spot, &is_out)| is_out && !facts.is_finished(&spot.id))
        .map(|(spot, _)| spot.id.clone())
        .collect();
    let visited = places_visited(&actuals, &facts);
    for (spot, is_out) in scenario.spots.iter().zip(&mut left_out) {
        *is_out &= !visited.contains(spot.id.as_str());
    }
    let (scenario, kept) = holds::without(Arc::new(scenario), travel.clone(), &left_out);
    let mut whole = Problem { all_travel: travel, ..Problem::numbered(scenario, kept, Vec::new()) };

    let is_open = |&spot: &usize| {
        let id = &whole.scenario.spots[spot].id;
        !facts.is_finished(id) && !held.contains(id)
    };
    let spots: Vec<usize> = whole.spots().filter(is_open).collect();
    let teams = status::of_teams(&whole, &actuals, &facts);
    let past = Remaining { whole: &whole, operation, facts: &facts, spots, teams }.into_past();
    Diagnostics::check(diagnostics(&whole, &past))?;
    Diagnostics::check(liveness::diagnostics(&past.remaining))?;
    whole.past = Some(Arc::new(past));
    Ok(whole)
}

fn places_visited<'a>(actuals: &'a [PlannedRoute], facts: &status::Facts) -> HashSet<&'a str> {
    let visits =
        actuals.iter().flat_map(|route| &route.visits).filter(|visit| facts.is_begun(visit));
    let trips = actuals.iter().flat_map(|route| &route.other_trips);
    visits.map(|visit| visit.spot.as_str()).chain(trips.map(|trip| trip.to.as_str())).collect()
}

/// What stands in the way of the remaining work. A road that closes behind a finished spot does not.
fn diagnostics(whole: &Problem, past: &Past) -> Vec<Diagnostic> {
    let (scenario, travel) = (&whole.scenario, &whole.travel);
    let open: HashSet<Item> = past.remaining.scenario.spots.iter().map(Subject::item).collect();
    let matters = |diagnostic: &Diagnostic| match &diagnostic.items[..] {
        [spot @ Item::Spot(_)] => open.contains(spot),
        _ => true,
    };
    let mut diagnostics = validate_work(&past.remaining.scenario);
    diagnostics.extend(travel.diagnostics(scenario).into_iter().filter(matters));
    let out = (past.teams.iter().zip(&scenario.teams)).filter(|(_, team)| !team.withdrawn);
    let out: Vec<_> =
        out.filter_map(|(status, team)| Some((status.origin(whole)?, team))).collect();
    let origins: Vec<usize> = out.iter().map(|&(place, _)| place).collect();
    diagnostics.extend(
        reachability::diagnostics(scenario, travel, &origins, &diagnostics)
            .into_iter()
            .filter(matters),
    );
    if diagnostics.is_empty() && !travel.is_metric() {
        let none = vec![false; whole.spots.len()];
        let [_, back] = reachability::within_reach(scenario, travel, &[], &none);
        let stranded = out.iter().filter(|(place, _)| back.get(*place) == Some(&false));
        diagnostics.extend(stranded.map(|&(place, team)| {
            let problem = format!("has no way home from {}", scenario.spots[place].id);
            team.diagnostic(
                problem,
                "Open a way, withdraw the team, or let the teams stay out at the end.",
            )
        }));
    }
    diagnostics
}

/// When teams with these starts and rates are through so much work, in working minutes.
fn shared_finish(work: Minutes, teams: impl Iterator<Item = (Minutes, f64)>) -> Minutes {
    let mut teams: Vec<_> = teams.collect();
    teams.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut finish, mut weighted, mut rates) = (f64::INFINITY, work, 0.0);
    for (start, rate) in teams {
        if start < finish {
            (weighted, rates) = (weighted + rate * start, rates + rate);
            finish = weighted / rates;
        }
    }
    finish
}
