//! Solving in an operation: any method plans the remaining work, and the past is put back on.

#[cfg(test)]
mod tests;

use std::sync::atomic::AtomicBool;

use super::{Method, Settings, Solution};
use crate::evaluate::Schedule;
use crate::model::Diagnostic;
use crate::problem::{Past, Problem, Route};

/// Without a `start`, it starts from the orders that the teams have.
pub fn solve(
    (whole, past): (&Problem, &Past),
    start: Option<&[Route]>,
    settings: &Settings,
    stop: &AtomicBool,
    report: &mut dyn FnMut(&Solution),
) -> Result<Solution, Diagnostic> {
    let start = start.map_or_else(|| past.followed.clone(), |routes| past.rest_of(routes));
    let joined = |rest: &Solution| {
        let schedule = past.joined(whole, &rest.schedule);
        let lower_bound = rest.lower_bound.min(schedule.score.objective);
        Solution { schedule, lower_bound, evaluations: rest.evaluations }
    };
    let mut report = |rest: &Solution| report(&joined(rest));
    let mut best = super::solve(&past.remaining, Some(&start), settings, stop, &mut report)?;
    // A published method plans afresh, which is no reason to give the teams a worse plan. Ours may
    // give up a gain of `start` that is not worth its moves.
    if !matches!(settings.method, Method::Auto | Method::Exact) {
        let unchanged = Schedule::of(&past.remaining, &start);
        if unchanged.is_valid() && unchanged.score.beats(&best.schedule.score) {
            best.schedule = unchanged;
        }
    }
    Ok(joined(&best))
}
