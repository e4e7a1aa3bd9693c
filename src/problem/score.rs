//! The one scorer. Evaluators that keep running sums add up the same terms, and end in `total`.

use super::{Problem, SpotData};
use crate::model::{Minutes, Score};
use crate::rules::{Deadline, Restoration, Time, later, restored_90};

/// What the past has already added to the scores.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SunkCost {
    /// Its `restored_90` is 0 until 90% of all customers are restored.
    pub score: Score,
    /// Those that are restored.
    pub customers: f64,
}

impl SpotData {
    /// Its term of the customer wait, if its customers are back at this time.
    #[inline(always)]
    pub fn wait(&self, back: Time) -> f64 {
        Restoration { back, customers: self.customers }.wait()
    }
}

impl Problem {
    /// The scores of a plan with these finishes, in which the last team is `home` at that time.
    /// Only what gets finished counts, and [`Self::total`] is yet to add the past. `restorations`
    /// is a buffer.
    pub fn score_of_rest(
        &self,
        finish: impl Fn(usize) -> Time,
        home: Time,
        travel: Minutes,
        restorations: &mut Vec<Restoration>,
    ) -> Score {
        let (mut last, mut lateness) = (home, 0.0);
        for (spot, finish) in self.spots.iter().zip(self.spots().map(&finish)) {
            if finish.is_finite() {
                last = later(last, finish);
                lateness += spot.deadline.lateness(finish);
            }
        }
        self.supply.restorations(finish, restorations);
        let mut customer_wait = 0.0;
        for (item, restoration) in self.supply.items.iter().zip(&*restorations) {
            if restoration.back.is_finite() {
                customer_wait += restoration.wait();
                lateness += item.deadline.lateness(restoration.back);
            }
        }
        let Time(restored_90) = self.restored_90(restorations);
        Score { finish: last.0, customer_wait, restored_90, travel, lateness, objective: 0.0 }
    }

    /// Those of the spots, and those of the sections that a plan brings back.
    pub fn deadlines(&self) -> impl Iterator<Item = Deadline> {
        let items = self.supply.order.iter().map(|&item| self.supply.items[item].deadline);
        let all = self.spots.iter().map(|spot| spot.deadline).chain(items);
        all.filter(|deadline| deadline.due.is_finite())
    }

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

    /// When 90% are back, those of the past included. It spoils the list.
    pub fn restored_90(&self, restorations: &mut Vec<Restoration>) -> Time {
        restorations.retain(|restoration| restoration.back.is_finite());
        let SunkCost { score, customers } = self.sunk;
        if customers > 0.0 {
            restorations.push(Restoration { back: Time(score.restored_90), customers });
        }
        restored_90(restorations)
    }
}
