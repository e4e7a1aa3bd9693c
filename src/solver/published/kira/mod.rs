//! Kira et al. (2017), §3: iterated local search on one priority list per team.

mod decoder;
mod decoding;
mod lists;

use decoder::Decoder;
use lists::{Lists, Swap};

use super::run::Run;
use super::{NEVER, is_lower};
use crate::model::Score;
use crate::problem::{Feature, Problem};

pub const SUPPORTS: &[Feature] = {
    use Feature::*;
    &[
        Operation,
        Arrows,
        Areas,
        Skills,
        UnequalRates,
        SharedRepairs,
        HomeChoice,
        EarliestStarts,
        WorkingHours,
        WaitGoal,
        LatenessGoal,
        TravelGoal,
        Restored90Goal,
    ]
};

const ITERATIONS: usize = 1000;
const SWAPS_IN_PERTURBATION: usize = 1000;
/// A perturbation gives up after this many draws per swap, as no swap may keep the value.
const DRAWS_PER_SWAP: usize = 10;

/// IteratedSearch. An iteration is one perturbation and one local search.
pub fn search(problem: &Problem, run: &mut Run) {
    loop {
        let (lists, decoder) = (Lists::first(problem), Decoder::new(problem));
        let mut search = LocalSearch { lists, decoder, objective: NEVER };
        let score = search.decoder.decode(&search.lists);
        search.objective = search.hand_in(score, run);
        for _ in 0..ITERATIONS {
            if !run.next_iteration() {
                return;
            }
            search.perturb(run);
            search.descend(run);
        }
        if !run.restarts() {
            return;
        }
    }
}

struct LocalSearch<'a> {
    lists: Lists<'a>,
    decoder: Decoder<'a>,
    objective: f64,
}

impl LocalSearch<'_> {
    /// Returns the objective of the last decoding.
    fn hand_in(&self, score: Option<Score>, run: &mut Run) -> f64 {
        run.count(1);
        let Some(score) = score else { return NEVER };
        run.offer(&score, || self.decoder.routes());
        score.objective
    }

    /// Makes the swap if it is feasible and leads to an objective that `is_wanted`.
    fn try_swap(&mut self, swap: Swap, run: &mut Run, is_wanted: impl Fn(f64) -> bool) -> bool {
        if !self.lists.allow(swap) {
            return false;
        }
        self.lists.swap(swap);
        let score = self.decoder.decode_after(swap, &self.lists);
        let objective = self.hand_in(score, run);
        let is_kept = is_wanted(objective);
        if is_kept {
            self.objective = objective;
        } else {
            self.lists.swap(swap);
        }
        is_kept
    }

    /// Random swaps that keep the objective as it is.
    fn perturb(&mut self, run: &mut Run) {
        let value = self.objective;
        let is_same = |objective| !is_lower(objective, value) && !is_lower(value, objective);
        let mut left = SWAPS_IN_PERTURBATION.min(self.lists.swaps());
        for _ in 0..left * DRAWS_PER_SWAP {
            if left == 0 || run.must_stop() {
                return;
            }
            if let Some(swap) = self.lists.random_swap(&mut run.random) {
                left -= usize::from(self.try_swap(swap, run, is_same));
            }
        }
    }

    /// IndirectSearch: goes round all swaps and keeps each that gains, until a whole round has none.
    fn descend(&mut self, run: &mut Run) {
        let (mut swap, mut in_vain) = (Swap::default(), 0);
        let round = self.lists.swaps();
        while in_vain < round && !run.must_stop() {
            swap = self.lists.swap_after(swap);
            let value = self.objective;
            let gains = self.try_swap(swap, run, |objective| is_lower(objective, value));
            in_vain = if gains { 0 } else { in_vain + 1 };
        }
    }
}

#[cfg(test)]
mod tests;
