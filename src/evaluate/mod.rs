//! The one evaluator: routes in; times, scores, reasons for waiting and broken rules out.
//!
//! Spots, teams and depots are numbered as in the scenario's lists.

mod broken;
mod chain;
mod check;
mod drives;
#[cfg(test)]
pub mod generators;
pub mod joining;
mod risk;
mod saved_plan;
mod scoring;
mod simulation;
#[cfg(test)]
mod tests;

pub use broken::BrokenRule;
pub use chain::Link;
pub use check::check_plan;
pub use risk::{Percentiles, RiskSummary, Spread};

use crate::model::{Minutes, Score};
use crate::problem::{Problem, Route, TimedRoute};

/// Routes with all their times, in clock minutes since the start.
#[derive(Clone, Debug, PartialEq)]
pub struct Schedule {
    /// One per team. A route that gets stuck ends at its last finished visit.
    pub routes: Vec<TimedRoute>,
    /// One per spot; `None` if it is never finished.
    pub repairs: Vec<Option<Repair>>,
    /// Counts only what gets finished.
    pub score: Score,
    /// Empty for a valid plan.
    pub broken: Vec<BrokenRule>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Repair {
    pub start: Minutes,
    pub finish: Minutes,
    /// In the order in which they start.
    pub teams: Vec<usize>,
}

impl Schedule {
    /// Times one route per team. Routes that break rules are timed as far as they get.
    ///
    /// In an operation the past comes from the problem, and the routes' finished spots are ignored.
    pub fn of(problem: &Problem, routes: &[Route]) -> Self {
        if let Some(past) = &problem.past {
            return past.joined(problem, &Self::of(&past.remaining, &past.rest_of(routes)));
        }
        let mut broken = broken::in_structure(problem, routes);
        let mut schedule = simulation::run(problem, routes, None);
        broken.append(&mut schedule.broken);
        schedule.broken = broken;
        scoring::put_on_the_clock(problem, &mut schedule);
        schedule
    }

    /// The routes that it times, as far as they get.
    pub fn to_routes(&self) -> Vec<Route> {
        let spots = |route: &TimedRoute| route.visits.iter().map(|visit| visit.spot).collect();
        self.routes.iter().map(|route| Route { depot: route.depot, spots: spots(route) }).collect()
    }

    pub fn is_valid(&self) -> bool {
        self.broken.is_empty()
    }

    /// When the last repair is finished, which may be well before the last team is home.
    pub fn last_repair(&self) -> Minutes {
        self.repairs.iter().flatten().fold(0.0, |last, repair| repair.finish.max(last))
    }
}
