//! Solving in an operation: any method plans the remaining work, and the past is put back on.

#[cfg(test)]
mod tests;

use std::sync::atomic::AtomicBool;

use super::{Settings, Solution};
use crate::model::Fault;
use crate::schedule::{Past, Problem, Route};

/// Without a `start`, it starts from the orders that the teams have.
pub fn solve(
    (whole, past): (&Problem, &Past),
    start: Option<&[Route]>,
    settings: &Settings,
    stop: &AtomicBool,
    report: &mut dyn FnMut(&Solution),
) -> Result<Solution, Fault> {
    let start = start.map_or_else(|| past.followed.clone(), |routes| past.rest_of(routes));
    let joined = |rest: &Solution| {
        let schedule = past.joined(whole, &rest.schedule);
        let lower_bound = rest.lower_bound.min(schedule.score.objective);
        Solution { schedule, lower_bound, evaluations: rest.evaluations }
    };
    let mut report = |rest: &Solution| report(&joined(rest));
    super::solve(&past.remaining, Some(&start), settings, stop, &mut report)
        .map(|rest| joined(&rest))
}
