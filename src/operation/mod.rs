//! Re-plans. The past is cut off at "now", and what remains becomes a problem of its own.
//!
//! `actuals` applies the reports to the followed plan, `status` cuts that at now, `remaining`
//! builds the smaller problem, and `evaluate::joining` puts a schedule for it back onto the past.

mod actuals;
mod as_planned;
mod former_teams;
mod past_hours;
mod remaining;
mod status;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::sync::Arc;

pub use past_hours::keep_past_hours;
use remaining::Remaining;

use crate::model::{
    Diagnostic, Diagnostics, Item, Minutes, Operation, PlannedRoute, Scenario, Subject, validate,
    validate_work,
};
use crate::network::freeze;
use crate::problem::{Past, Problem, holds, liveness, reachability, within_a_shift};
use crate::rules::{Calendar, Time, pooled_finish};
use crate::travel::TravelTimes;

impl Problem {
    /// Fails with every error of the scenario.
    pub fn new(scenario: impl Into<Arc<Scenario>>) -> Result<Self, Diagnostics> {
        let scenario = scenario.into();
        let travel = Self::travel_of(&scenario)?;
        Self::with_travel(scenario, Arc::new(travel))
    }

    /// `TravelTimes::of`, but failing with the scenario's other errors too.
    pub fn travel_of(scenario: &Scenario) -> Result<TravelTimes, Diagnostics> {
        TravelTimes::of(scenario)
            .map_err(|diagnostics| Diagnostics([validate(scenario), diagnostics.0].concat()))
    }

    /// For travel times that are already known for exactly this scenario's places.
    pub fn with_travel(
        scenario: Arc<Scenario>,
        travel: Arc<TravelTimes>,
    ) -> Result<Self, Diagnostics> {
        let mut diagnostics = validate(&scenario);
        let frozen = freeze(&scenario).unwrap_or_else(|errors| {
            diagnostics.extend(errors.0);
            None
        });
        let Some(frozen) = frozen else { return Self::of_frozen(scenario, travel, diagnostics) };
        let problem = Self::of_frozen(Arc::new(frozen.scenario), travel, diagnostics)?;
        Ok(Self { outages: Some(frozen.outages), ..problem })
    }

    /// What is in doubt about the network. None of it keeps a plan from being made.
    pub fn warnings(&self) -> &[Diagnostic] {
        self.outages.as_ref().map_or(&[], |outages| &outages.warnings)
    }

    fn of_frozen(
        scenario: Arc<Scenario>,
        travel: Arc<TravelTimes>,
        mut diagnostics: Vec<Diagnostic>,
    ) -> Result<Self, Diagnostics> {
        if let Some(operation) = &scenario.operation {
            Diagnostics::check(diagnostics)?;
            return in_operation(&scenario, operation, travel);
        }
        let left_out = holds::left_out(&scenario, &travel);
        let (all_travel, (scenario, travel)) =
            (travel.clone(), holds::without(scenario, travel, &left_out));
        diagnostics.extend(travel.diagnostics(&scenario));
        diagnostics.extend(reachability::diagnostics(&scenario, &travel, &[], &diagnostics));
        Diagnostics::check(diagnostics)?;
        let shifts = Calendar::of_teams(&scenario);
        let problem = Self { all_travel, ..Self::numbered(scenario, travel, &shifts, Vec::new()) };
        Diagnostics::check(liveness::diagnostics(&problem))?;
        Diagnostics::check(within_a_shift::diagnostics(&problem)).map(|()| problem)
    }
}

/// The problem of a scenario in operation that `validate` has passed.
fn in_operation(
    scenario: &Scenario,
    operation: &Operation,
    travel: Arc<TravelTimes>,
) -> Result<Problem, Diagnostics> {
    let (calendar, mut scenario) = (Calendar::of(scenario), scenario.clone());
    let own_teams = scenario.teams.len();
    former_teams::restore(&mut scenario, operation, &calendar);
    let actuals = actuals::as_it_went(&scenario, operation, &travel);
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
    let shifts = Calendar::of_teams(&scenario);
    let mut whole =
        Problem { all_travel: travel, ..Problem::numbered(scenario, kept, &shifts, Vec::new()) };

    let is_open = |&spot: &usize| {
        let id = &whole.scenario.spots[spot].id;
        !facts.is_finished(id) && !held.contains(id)
    };
    let spots: Vec<usize> = whole.spots().filter(is_open).collect();
    let teams = status::of_teams(&whole, &actuals, &facts);
    let past = Remaining { whole: &whole, operation, facts: &facts, spots, teams }.into_past();
    Diagnostics::check(diagnostics(&whole, &past))?;
    Diagnostics::check(liveness::diagnostics(&past.remaining))?;
    Diagnostics::check(within_a_shift::diagnostics(&past.remaining))?;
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

/// When teams with these starts and rates are through so much work.
fn shared_finish(
    calendar: &Calendar,
    work: Minutes,
    teams: impl Iterator<Item = (Minutes, f64)>,
) -> Minutes {
    let mut teams: Vec<_> =
        teams.map(|(start, rate)| (calendar.worked(Time(start)), rate)).collect();
    teams.sort_by(|a, b| a.0.total_cmp(&b.0));
    calendar.end(pooled_finish(&teams, work)).0
}
