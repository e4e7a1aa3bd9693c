//! The one evaluator: routes in; times, scores, reasons for waiting and broken rules out.
//!
//! Spots, teams and depots are numbered as in the scenario's lists.

mod broken;
mod calendar;
mod chain;
mod check;
#[cfg(test)]
pub mod generators;
mod journey;
mod liveness;
mod operation;
mod problem;
mod reachability;
mod replay;
mod saved_plan;
mod scoring;
mod simulation;
#[cfg(test)]
mod tests;

pub use broken::BrokenRule;
pub use calendar::Calendar;
pub use chain::Link;
pub use check::check_plan;
pub use journey::{Destination, Stage};
pub use operation::Past;
pub use problem::{Problem, SpotData, TeamData};
pub use replay::{Percentiles, RiskSummary, Spread};
pub use scoring::restored_90;

use crate::model::{Minutes, Score};
use crate::travel::Passage;

/// What decides a team's times: its depot and its order of spots.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Route {
    pub depot: usize,
    pub spots: Vec<usize>,
}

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

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TimedRoute {
    /// Means nothing for an unused team.
    pub depot: usize,
    pub visits: Vec<TimedVisit>,
    pub home: Option<Leg>,
    /// Only re-plans have any.
    pub trips: Vec<Trip>,
}

/// A drive that led to no finished repair: back to the depot between two visits, or to a spot
/// that the team then gave up.
#[derive(Clone, Debug, PartialEq)]
pub struct Trip {
    /// How many of the team's visits come before it.
    pub after_visits: usize,
    pub place: usize,
    pub leg: Leg,
    pub start: Minutes,
    /// When the team is free again.
    pub finish: Minutes,
    pub work: Minutes,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TimedVisit {
    pub spot: usize,
    /// The drive there.
    pub leg: Leg,
    pub start: Minutes,
    pub finish: Minutes,
    /// Why the team spends working minutes between arriving and starting.
    pub wait: Option<Wait>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Leg {
    pub depart: Minutes,
    pub arrive: Minutes,
    /// The blocking spots that it drives through, in order.
    pub via: Vec<Passage>,
}

/// The last thing to allow a start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    NotBefore,
    /// For this spot, by an arrow of either kind.
    Arrow(usize),
    /// For this spot, the last of the team's own area.
    OwnArea(usize),
    /// No rule's doing: it is how things went before now.
    AsItWent,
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
