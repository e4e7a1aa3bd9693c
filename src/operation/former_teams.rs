//! Teams that have a past but were taken out of the scenario. They count as withdrawn.

use std::collections::{HashMap, HashSet};

use super::status::Facts;
use crate::model::{Operation, PlannedRoute, Scenario, Team};
use crate::rules::Calendar;

/// Appends every team that only the followed plan knows.
pub fn restore(scenario: &mut Scenario, operation: &Operation, calendar: &Calendar) {
    let rates: HashMap<_, _> = scenario.teams.iter().map(|team| (&team.id, team.rate)).collect();
    let routes = &operation.followed.routes;
    // The plan shows the rate: the team did what the others left of the repair under way.
    let rate_of = |route: &PlannedRoute| {
        let own = route.visits.iter().find(|visit| visit.finish > operation.now)?;
        let mut work = scenario.spots.iter().find(|spot| spot.id == own.spot)?.work;
        let mut minutes = 0.0;
        for other in routes {
            let trips = other.other_trips.iter().filter(|trip| trip.to == own.spot.as_str());
            work -= trips.map(|trip| trip.work).sum::<f64>();
            for visit in other.visits.iter().filter(|visit| visit.spot == own.spot) {
                let shifts = Calendar::listed_in(other).unwrap_or_else(|| calendar.clone());
                let commutes = other
                    .commutes
                    .iter()
                    .filter(|it| (visit.start..visit.finish).contains(&it.depart));
                let driven: f64 =
                    commutes.map(|it| shifts.span(it.depart, it.arrive.min(visit.finish))).sum();
                let span = shifts.span(visit.start, visit.finish) - driven;
                match rates.get(&other.team) {
                    Some(rate) => work -= rate * span,
                    None => minutes += span,
                }
            }
        }
        Some(work / minutes).filter(|rate| rate.is_finite() && *rate > 1e-3)
    };
    let gone = routes.iter().filter(|route| !rates.contains_key(&route.team));
    let restored = gone.map(|route| Team {
        withdrawn: true,
        rate: rate_of(route).unwrap_or(1.0),
        ..Team::new(route.team.clone(), route.depot.clone())
    });
    let restored: Vec<Team> = restored.collect();
    scenario.teams.extend(restored);
}

/// Of the teams from `first` on, keeps those that ever set off.
pub fn drop_unused(scenario: &mut Scenario, first: usize, actuals: &[PlannedRoute], facts: &Facts) {
    let has_past = |route: &&PlannedRoute| {
        route.visits.iter().any(|visit| facts.is_begun(visit)) || !route.other_trips.is_empty()
    };
    let used: HashSet<_> = actuals.iter().filter(has_past).map(|route| &route.team).collect();
    let former = scenario.teams.split_off(first);
    scenario.teams.extend(former.into_iter().filter(|team| used.contains(&team.id)));
}
