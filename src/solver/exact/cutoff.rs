//! What a plan must achieve to be worth finding.

use super::NEVER;
use super::precomputed::Precomputed;
use crate::model::{Minutes, Score};
use crate::rules::{TOLERANCE, Time};

#[derive(Clone, Copy, Default)]
pub struct Cutoff {
    /// Of the best plan so far.
    pub best: Option<Score>,
    /// Set once its objective is proven, so that only the tie-breaks can improve.
    pub breaks_ties: bool,
}

/// Differences that `Score::rank` takes for a tie.
fn noise(value: f64) -> f64 {
    1e-7 + 1e-9 * value
}

impl Cutoff {
    pub fn can_improve(&self, objective: f64) -> bool {
        self.best.is_none_or(|best| objective < best.objective - noise(objective))
    }

    pub fn can_match(&self, objective: f64) -> bool {
        self.best.is_none_or(|best| objective <= best.objective + noise(best.objective))
    }

    /// Whether a plan with no score below `floor` may yet be the best.
    pub fn admits(&self, known: &Precomputed, floor: &Score) -> bool {
        match self.best {
            _ if !floor.objective.is_finite() => false,
            Some(best) if self.breaks_ties => {
                let proven_finish = if known.only_finish_counts { best.finish } else { 0.0 };
                let (objective, finish) =
                    (floor.objective.max(best.objective), floor.finish.max(proven_finish));
                Score { objective, finish, ..*floor }.beats(&best)
            }
            _ => self.can_match(floor.objective),
        }
    }

    /// The working minute by which such a plan is over.
    pub fn latest_end(&self, known: &Precomputed, floor: &Score) -> Minutes {
        let Some(best) = self.best else { return NEVER };
        let mut finish = if self.breaks_ties { best.finish + noise(best.finish) } else { NEVER };
        let weight = known.weights().finish;
        if weight > 0.0 {
            let room = best.objective + noise(best.objective) - floor.objective;
            finish = finish.min(floor.finish + room / weight);
        }
        // The calendar lets work run a hair past the end of a shift.
        if finish < NEVER { known.worked(Time(finish)) + 10.0 * TOLERANCE } else { NEVER }
    }
}
