//! The three ways to apply the rules: a simulator, an incremental evaluator, and route segments.
//!
//! [`Schedule::of`] plays routes in the simulator. It is the reference that the other two are
//! tested against, and nothing becomes a plan without it.

mod areas;
mod broken;
mod chain;
mod check;
mod curve;
mod drives;
mod explain;
#[cfg(test)]
pub mod generators;
pub mod incremental;
pub mod joining;
mod playback;
mod risk;
mod saved_plan;
mod segment;
pub mod simulator;
mod spells;
#[cfg(test)]
mod tests;

pub use areas::{AreaShare, area_numbers_of_items, area_shares};
pub use broken::BrokenRule;
#[cfg(any(feature = "gui", test))]
pub use chain::Link;
pub use check::check_plan;
pub use curve::{Curve, all_restored, awaited_items};
#[cfg(any(feature = "gui", test))]
pub use risk::Percentiles;
pub use risk::{RiskSummary, Spread};
pub use segment::{Latency, Segment};
pub use spells::{SpellEnd, WorkSpell};

use crate::model::{Minutes, Score};
use crate::problem::{Problem, Route, TimedRoute};
use crate::rules::{Restoration, Time, later};

/// Routes with all their times, in clock minutes since the start.
#[derive(Clone, Debug, PartialEq)]
pub struct Schedule {
    /// One per team. A route that gets stuck ends at its last finished visit.
    pub routes: Vec<TimedRoute>,
    /// One per spot; `None` if it is never finished.
    pub repairs: Vec<Option<Repair>>,
    /// When the customers of each spot, and then of each section, are back, which may be never.
    pub restorations: Vec<Restoration>,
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
        let mut schedule = playback::run(problem, routes, None).explained(problem);
        broken.append(&mut schedule.broken);
        schedule.broken = broken;
        if let Some(stability) = &problem.stability {
            schedule.score.objective +=
                stability.price * stability.changes_in(&schedule.to_routes());
        }
        schedule
    }

    /// Scores times that are known.
    fn scored(problem: &Problem, routes: Vec<TimedRoute>, repairs: Vec<Option<Repair>>) -> Self {
        let (mut travel, mut home) = (0.0, Time::START);
        for (team, route) in problem.teams.iter().zip(&routes) {
            for stage in route.journey(problem) {
                travel += team.calendar.span(stage.leg.depart, stage.leg.arrive);
            }
            home = route.home.iter().map(|leg| Time(leg.arrive)).fold(home, later);
        }
        let (restorations, score, broken) = Default::default();
        let schedule = Self { routes, repairs, restorations, score, broken };
        let (finish, mut restorations) = (|spot| schedule.finish_of(spot), Vec::new());
        let score = problem.total(problem.score_of_rest(finish, home, travel, &mut restorations));
        problem.supply.restorations(finish, &mut restorations);
        Self { restorations, score, ..schedule }
    }

    /// Never, if it is not finished.
    pub fn finish_of(&self, spot: usize) -> Time {
        self.repairs[spot].as_ref().map_or(Time::NEVER, |repair| Time(repair.finish))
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
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn last_repair(&self) -> Minutes {
        self.repairs.iter().flatten().fold(0.0, |last, repair| repair.finish.max(last))
    }
}
