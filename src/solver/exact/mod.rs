//! Proofs of optimality: a branch and bound over the teams' choices, in the order of time.
//! `docs/exact.md` explains it.

mod bounding;
mod cutoff;
mod enumeration;
mod items;
mod node_bound;
mod partial;
mod precomputed;
mod proof;
mod shortcuts;
mod splits;
mod tables;
#[cfg(test)]
mod tests;
mod worker;

use std::time::Instant;

use precomputed::Precomputed;
use proof::{Limit, Proof};

use super::incumbent::Incumbent;
use super::{Settings, anneal};
use crate::problem::{Feature, Problem};

pub const SUPPORTS: &[Feature] = {
    use Feature::*;
    &[
        Operation,
        Orders,
        Arrows,
        Supply,
        Areas,
        Blockages,
        MissingWays,
        Skills,
        UnequalRates,
        SharedRepairs,
        HomeChoice,
        EarliestStarts,
        WorkingHours,
        UnequalHours,
        RestAtDepot,
        LeavingTimes,
        WaitGoal,
        LatenessGoal,
        TravelGoal,
        Restored90Goal,
    ]
};

/// The tables have a row for each set of spots.
const MOST_SPOTS: usize = 18;
/// With more, the tables alone could use up a short limit, so a good plan comes first.
const MOST_SPOTS_WITHOUT_SEARCH: usize = 10;
const MOST_TEAMS: usize = 40;

/// Effort is counted in steps that take about as long as one of `auto`.
/// This many settle a handful of spots, for which `auto` need not even start.
const TRIVIAL: u64 = 1500;
/// What `auto` spends on a proof at most.
const QUICK: u64 = 150_000;
/// Without a limit, `exact` gives up after this many.
const MOST_STEPS: u64 = 30_000_000;
/// `auto` spends no more than this share of its limit on a proof.
const SHARE_OF_AUTO: f64 = 0.25;
/// Steps of `auto` within a proof, for each pair of spots.
const SHORT_SEARCH: u64 = 20;
const LONG_SEARCH: u64 = 400;

/// Runs until the optimum is proven or a limit is reached.
pub fn search(problem: &Problem, settings: &Settings, incumbent: &mut Incumbent) {
    let is_unlimited = settings.iterations.is_none() && settings.deadline.is_none();
    let steps = settings.iterations.unwrap_or(if is_unlimited { MOST_STEPS } else { u64::MAX });
    let limit = Limit { steps, deadline: settings.deadline };
    let outcome = prove(problem, settings, limit, incumbent);
    if outcome == Outcome::NotTried || outcome == Outcome::Open && is_unlimited {
        anneal::search(problem, settings, incumbent);
    }
}

/// `auto`, with a proof where that is quick.
pub fn auto_with_proof(problem: &Problem, settings: &Settings, incumbent: &mut Incumbent) {
    let share = |steps: u64| (steps as f64 * SHARE_OF_AUTO) as u64;
    let steps = settings.iterations.map_or(QUICK, share).clamp(TRIVIAL, QUICK);
    // The bounds alone look at every set of spots, many times over.
    let has_a_chance =
        problem.spots.len() <= steps.ilog2() as usize - 3 && problem.is_within(SUPPORTS);
    let limit = Limit { steps, deadline: part_way_to(settings.deadline, SHARE_OF_AUTO) };
    if !has_a_chance || prove(problem, settings, limit, incumbent) != Outcome::Settled {
        anneal::search(problem, settings, incumbent);
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Outcome {
    /// The scenario is too large.
    NotTried,
    /// A limit came first.
    Open,
    /// No plan has a lower objective, or there is no plan at all.
    Settled,
}

fn prove(
    problem: &Problem,
    settings: &Settings,
    limit: Limit,
    incumbent: &mut Incumbent,
) -> Outcome {
    let improve = |effort: u64, incumbent: &mut Incumbent| {
        let ample = effort * problem.spots.len().pow(2) as u64;
        let iterations = Some(ample.min(settings.iterations.map_or(u64::MAX, |steps| steps / 4)));
        anneal::search(problem, &Settings { iterations, ..settings.clone() }, incumbent);
    };
    if problem.has_shifts() {
        if !enumeration::has_a_chance(problem) {
            return Outcome::NotTried;
        }
        improve(SHORT_SEARCH, incumbent);
        let is_complete = enumeration::prove(problem, limit, incumbent);
        return if is_complete { Outcome::Settled } else { Outcome::Open };
    }
    let searches_first =
        (MOST_SPOTS_WITHOUT_SEARCH + 1..=MOST_SPOTS).contains(&problem.spots.len());
    if searches_first {
        improve(SHORT_SEARCH, incumbent);
    }
    let Some(known) = Precomputed::of(problem, &|| incumbent.must_stop() || limit.is_overdue())
    else {
        return Outcome::NotTried;
    };
    let mut proof = Proof::new(&known, settings.threads);
    // The longer a proof takes, the more a better plan to beat is worth.
    let pauses = [(TRIVIAL, SHORT_SEARCH), (QUICK, LONG_SEARCH)];
    for &(pause, effort) in &pauses[searches_first.into()..] {
        let is_wanted = limit.steps > pause && !limit.is_overdue() && !incumbent.must_stop();
        if is_wanted && !proof.settle_objective(Limit { steps: pause, ..limit }, incumbent) {
            improve(effort, incumbent);
        }
    }
    if !proof.settle_objective(limit, incumbent) {
        return Outcome::Open;
    }
    // Ties can be countless, so they get little more than the objective took.
    let for_ties = 2 * proof.steps() + (limit.steps / 10).clamp(TRIVIAL, QUICK);
    if !proof.settle_ties(Limit { steps: limit.steps.min(for_ties), ..limit }, incumbent) {
        improve(LONG_SEARCH, incumbent);
    }
    Outcome::Settled
}

fn part_way_to(deadline: Option<Instant>, share: f64) -> Option<Instant> {
    let now = Instant::now();
    Some(now + deadline?.saturating_duration_since(now).mul_f64(share))
}

/// Spots, as the bits of a number.
type Set = u32;

fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        first
    })
}

fn set_of(spots: impl IntoIterator<Item = usize>) -> Set {
    spots.into_iter().fold(0, |set, spot| set | 1 << spot)
}

#[inline]
fn holds(set: Set, spot: usize) -> bool {
    set >> spot & 1 == 1
}

const NEVER: f64 = f64::INFINITY;

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(NEVER, |least, value| if value < least { value } else { least })
}
