//! Finding plans. Every method hands its routes to the evaluator, which has the last word.

mod anneal;
mod bounds;
mod construct;
mod exact;
mod incumbent;
mod left_over;
mod method;
mod published;
mod replanning;
mod support;

use std::sync::atomic::AtomicBool;
use std::time::Instant;

#[cfg(any(feature = "gui", test))]
pub use construct::drop_idle_helpers;
pub use construct::largest_first::{DispatchComparison, Saving};
use incumbent::Incumbent;
pub use method::Method;
pub use support::refusal;

use crate::evaluate::Schedule;
use crate::model::{Diagnostic, Plan};
use crate::problem::{Feature, Problem, Route};

/// With neither limit, the search ends once it no longer improves.
#[derive(Clone, Debug)]
pub struct Settings {
    pub method: Method,
    pub seed: u64,
    pub threads: usize,
    pub deadline: Option<Instant>,
    /// Per thread. Without a deadline, the same settings then give the same plan.
    pub iterations: Option<u64>,
}

impl Default for Settings {
    fn default() -> Self {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        Self { method: Method::Auto, seed: 1, threads, deadline: None, iterations: None }
    }
}

/// A valid plan, and what is known about the best possible one.
#[derive(Clone, Debug)]
pub struct Solution {
    pub schedule: Schedule,
    /// No valid plan has a lower objective.
    pub lower_bound: f64,
    /// Changes to a plan that were costed so far.
    pub evaluations: u64,
}

impl Solution {
    pub fn to_plan(&self, problem: &Problem) -> Plan {
        self.schedule.to_plan(problem, self.lower_bound)
    }
}

/// Searches until a limit is reached, `stop` is set, or nothing more is to be gained.
///
/// `start` holds one route per team and may be out of date: spots may be missing and rules broken.
/// The published methods ignore it; the others never do worse than a valid `start`.
/// `report` is called on this thread with the first
/// plan, and then at most some ten times a second when the plan or its bound has improved.
pub fn solve(
    problem: &Problem,
    start: Option<&[Route]>,
    settings: &Settings,
    stop: &AtomicBool,
    report: &mut dyn FnMut(&Solution),
) -> Result<Solution, Diagnostic> {
    if let Some(past) = &problem.past {
        return replanning::solve((problem, past), start, settings, stop, report);
    }
    if let Some(refusal) = refusal(settings.method, problem) {
        return Err(refusal);
    }
    let mut incumbent = match settings.method {
        Method::Auto | Method::Exact => Incumbent::first(problem, start, settings, stop, report),
        // Any other method is judged by its own plans alone.
        _ => Incumbent::empty(problem, settings, stop, report),
    };
    if problem.spots.is_empty() {
        incumbent.raise_plain_bound(incumbent.score().objective);
    } else if !(incumbent.is_valid() && incumbent.must_stop() || bounds::is_too_much_work(problem))
    {
        incumbent.raise_plain_bound(bounds::lower_bound(problem, &|| incumbent.must_stop()));
        match settings.method {
            Method::Auto => exact::auto_with_proof(problem, settings, &mut incumbent),
            Method::Exact => exact::search(problem, settings, &mut incumbent),
            Method::LargestFirst => {
                let best = construct::largest_first::best(problem, &|| incumbent.must_stop());
                best.into_iter().for_each(|best| incumbent.offer(&best.to_routes(), &best.score));
            }
            _ => published::search(problem, settings, &mut incumbent),
        }
    }
    if let Some(outcome) =
        (!incumbent.is_valid()).then(|| left_over::search(problem, stop)).flatten()
    {
        let routes = outcome?;
        // Any other method is judged by its own plans alone.
        if matches!(settings.method, Method::Auto | Method::Exact) {
            incumbent.consider(&routes);
        }
    }
    incumbent.solution().ok_or_else(|| no_plan(problem, settings.method))
}

/// The work that a short search does not fit in before the teams leave.
#[cfg(feature = "gui")]
pub fn left_over(problem: &Problem, stop: &AtomicBool) -> Option<Diagnostic> {
    left_over::search(problem.past.as_ref().map_or(problem, |past| &past.remaining), stop)?.err()
}

fn no_plan(problem: &Problem, method: Method) -> Diagnostic {
    if method == Method::LargestFirst && problem.has(Feature::LeavingTimes) {
        return Diagnostic::new(
            "No plan was found by the dispatch rule that ends before the teams leave.",
            "Use the method auto.",
        );
    }
    if problem.scenario.teams.iter().any(|team| team.locked.is_some()) {
        return Diagnostic::new(
            "No plan was found that keeps the locked routes and every rule.",
            "Unlock a route, or search for longer.",
        );
    }
    if problem.rests {
        return Diagnostic::new(
            "No plan was found in which the teams reach every spot and get home within a shift.",
            "Add ways, base teams closer to the spots, or lengthen a shift.",
        );
    }
    Diagnostic::new(
        "No plan was found: too few direct ways connect the spots for the teams to reach them all.",
        "Add ways or teams, or search for longer.",
    )
}

#[cfg(test)]
mod tests;
