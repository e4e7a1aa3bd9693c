//! Relight's own search: annealing over ruin-and-rebuild steps. `docs/solver.md` explains it.

mod annealer;
mod budget;
mod cost;
mod decomposition;
mod goal;
mod linked;
mod memetic;
mod neighbourhood;
mod parameters;
mod pool;
mod population;
mod replica;
mod rng;
mod search_state;
mod subproblem;
mod tours;
mod urgency;

use std::time::Instant;

use annealer::Annealer;
use budget::Budget;
use goal::Goal;
use neighbourhood::Neighbourhood;

use super::Settings;
use super::incumbent::Incumbent;
use crate::problem::{Feature, Problem};
use parameters::PARAMETERS;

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

pub fn search(problem: &Problem, settings: &Settings, incumbent: &mut Incumbent) {
    let Some(neighbourhood) = Neighbourhood::of(problem, &|| incumbent.must_stop()) else { return };
    let mut search =
        Rounds { problem, annealer: Annealer::new(&neighbourhood, settings), incumbent };
    match (settings.iterations, settings.deadline) {
        (Some(steps), _) => search.within(Budget::Steps(steps)),
        (None, Some(deadline)) => {
            search.within(Budget::Time(deadline.saturating_duration_since(Instant::now())))
        }
        (None, None) => search.until_settled(),
    }
}

struct Rounds<'s, 'a, 'i> {
    problem: &'a Problem,
    annealer: Annealer<'a>,
    incumbent: &'s mut Incumbent<'i>,
}

impl Rounds<'_, '_, '_> {
    fn within(&mut self, budget: Budget) {
        if Goal::take_back(self.problem).is_none() {
            return self.spend(budget);
        }
        for share in PARAMETERS.rounds.replan_parts {
            self.with_moves_taken_back(|search| search.spend(budget.share(share)));
        }
    }

    /// Before moves are taken back, a plan gives new orders to many teams for nothing.
    fn with_moves_taken_back(&mut self, search: impl FnOnce(&mut Self)) {
        if self.incumbent.must_stop() {
            return;
        }
        if Goal::take_back(self.problem).is_some() {
            self.incumbent.hold_back();
        }
        search(self);
        self.incumbent.release();
    }

    fn spend(&mut self, budget: Budget) {
        let opening = budget.share(PARAMETERS.rounds.opening_share);
        self.annealer.cool(Goal::main(self.problem), opening, self.incumbent);
        let main = budget.share(1.0 - PARAMETERS.rounds.opening_share - self.closing_share());
        let rounds = self.annealer.rounds_in(main);
        for _ in 0..rounds {
            if self.is_over() {
                break;
            }
            self.annealer.cool(
                Goal::main(self.problem),
                main.share(1.0 / rounds as f64),
                self.incumbent,
            );
        }
        // Once the objective is proven, most of a long limit is not needed.
        let ample = PARAMETERS.rounds.steps_for_ties.of(self.problem);
        self.break_ties(match budget {
            _ if !self.incumbent.is_proven() => budget.share(self.closing_share()),
            Budget::Steps(steps) => Budget::Steps(ample.min(steps / 2)),
            Budget::Time(_) => Budget::Steps(ample),
        });
    }

    /// Ever longer rounds, so that a stop at any time finds a plan fit for the time spent.
    fn until_settled(&mut self) {
        let (mut steps, mut stalled) = (PARAMETERS.rounds.first_steps.of(self.problem), 0);
        while stalled < PARAMETERS.rounds.most_stalled && !self.incumbent.must_stop() {
            let before = self.incumbent.score();
            self.with_moves_taken_back(|search| search.round(steps));
            if self.incumbent.is_proven() {
                return;
            }
            let after = self.incumbent.score();
            // Short rounds say little: a plan from an earlier search outlasts them all.
            let has_stalled = after.objective
                >= before.objective * (1.0 - PARAMETERS.rounds.least_gain)
                && steps >= self.annealer.steps_to_cool().min(PARAMETERS.rounds.most_steps);
            stalled = if has_stalled { stalled + 1 } else { 0 };
            steps = (PARAMETERS.rounds.growth * steps).min(PARAMETERS.rounds.most_steps);
        }
    }

    fn round(&mut self, steps: u64) {
        let before = self.incumbent.score();
        self.annealer.cool(Goal::main(self.problem), Budget::Steps(steps), self.incumbent);
        if self.incumbent.is_proven() {
            self.break_ties(Budget::Steps(10 * steps));
        } else if self.incumbent.score().beats(&before) {
            self.break_ties(Budget::Steps(steps).share(2.0 * self.closing_share()));
        }
    }

    fn closing_share(&self) -> f64 {
        if Goal::take_back(self.problem).is_some() {
            PARAMETERS.rounds.take_back_share
        } else {
            PARAMETERS.rounds.tie_break_share
        }
    }

    fn break_ties(&mut self, budget: Budget) {
        let goals = Goal::take_back(self.problem)
            .map_or_else(|| Goal::tie_breaks(self.problem), |goal| vec![goal]);
        // Each gets twice the time of the next.
        let parts = 2.0_f64.powi(goals.len() as i32) - 1.0;
        for (later, &goal) in (0..goals.len() as i32).rev().zip(&goals) {
            self.annealer.cool(goal, budget.share(2.0_f64.powi(later) / parts), self.incumbent);
        }
    }

    fn is_over(&self) -> bool {
        self.incumbent.must_stop() || self.incumbent.is_proven()
    }
}

#[cfg(test)]
mod tests;
