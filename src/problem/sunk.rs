//! What the past has already added to the scores.

use super::Problem;
use crate::model::{Minutes, Score};
use crate::rules::restored_90;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SunkCost {
    /// Its `restored_90` is 0 until 90% of all customers are restored.
    pub score: Score,
    /// Those that are restored.
    pub customers: f64,
}

impl Problem {
    /// The scores of the remaining work with those of the past, and their weighted sum.
    #[inline]
    pub fn total(&self, remaining: Score) -> Score {
        let past = &self.sunk.score;
        let total = Score {
            finish: remaining.finish.max(past.finish),
            customer_wait: remaining.customer_wait + past.customer_wait,
            travel: remaining.travel + past.travel,
            lateness: remaining.lateness + past.lateness,
            ..remaining
        };
        total.weighted(&self.scenario.objective)
    }

    /// When 90% are restored, from each spot's finish and customers. It spoils the list.
    pub fn restored_90(&self, restorations: &mut Vec<(Minutes, f64)>) -> Minutes {
        if self.sunk.customers > 0.0 {
            restorations.push((self.sunk.score.restored_90, self.sunk.customers));
        }
        restored_90(restorations)
    }
}
