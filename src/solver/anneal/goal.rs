//! The stages of a search: first the objective, then each tie-break in turn.

use crate::model::Objective;
use crate::problem::Problem;

/// What a stage of the search is after.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    pub lower: Objective,
    /// Scores that are settled, and must not rise above the record's.
    pub hold: Objective,
    /// How hard late teams are pressed, as a share of the usual.
    pub pressure: f64,
}

impl Goal {
    pub fn main(problem: &Problem) -> Self {
        Self { lower: problem.scenario.objective, hold: Objective::default(), pressure: 1.0 }
    }

    /// In a re-plan for a latest time, taking back the moves that it turns out not to need. Sums
    /// need no such stage: their cost weighs each move rightly from the start.
    pub fn take_back(problem: &Problem) -> Option<Self> {
        let (hold, lower) =
            (problem.scenario.objective, Objective { travel: 1.0, ..Objective::default() });
        let is_due = problem.stability.is_some()
            && hold.finish + hold.restored_90 > 0.0
            && hold.customer_wait + hold.travel == 0.0;
        is_due.then_some(Self { lower, hold, pressure: 1.0 })
    }

    /// The scores that break ties, in order, each holding all that come before it.
    pub fn tie_breaks(problem: &Problem) -> Vec<Self> {
        let (mut hold, mut goals) = (problem.scenario.objective, Vec::new());
        let scores: [fn(&mut Objective) -> &mut f64; 3] = [
            |weights| &mut weights.finish,
            |weights| &mut weights.customer_wait,
            |weights| &mut weights.travel,
        ];
        for weight in scores {
            if *weight(&mut hold) == 0.0 {
                let mut lower = Objective::default();
                *weight(&mut lower) = 1.0;
                goals.push(Self { lower, hold, pressure: 1.0 });
                *weight(&mut hold) = 1.0;
            }
        }
        goals
    }

    pub fn is_tie_break(&self) -> bool {
        self.hold != Objective::default()
    }
}
