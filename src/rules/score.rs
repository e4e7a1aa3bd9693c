//! The terms that the scores are made of. `Problem::score_of_rest` adds them up.

use super::{TOLERANCE, Time, positive};
use crate::model::Minutes;

/// The share of the customers that `restored_90` waits for.
pub const RESTORED_SHARE: f64 = 0.9;

/// A soft deadline. Without one, `due` is never.
#[derive(Clone, Copy, Debug)]
pub struct Deadline {
    pub due: Time,
    pub late_penalty: f64,
}

impl Deadline {
    pub const NONE: Self = Self { due: Time::NEVER, late_penalty: 0.0 };

    pub fn new(due: Option<f64>, late_penalty: f64) -> Self {
        Self { due: due.map_or(Time::NEVER, Time), late_penalty }
    }

    #[inline(always)]
    pub fn lateness(&self, time: Time) -> f64 {
        self.late_penalty * positive(time - self.due)
    }
}

/// By how much a time misses a deadline or a leaving time, unless that is only rounding.
#[inline(always)]
pub fn late_by(time: Minutes, due: Minutes) -> Option<Minutes> {
    Some(time - due).filter(|&late| late > TOLERANCE)
}

/// Customers who get their service back at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Restoration {
    pub back: Time,
    pub customers: f64,
}

impl Restoration {
    /// In customer-minutes.
    #[inline(always)]
    pub fn wait(&self) -> f64 {
        self.customers * self.back.0
    }
}

/// How many of `all` customers make up a share. Rounding in their sum must not ask for one more.
#[inline]
pub fn customers_for(share: f64, all: f64) -> f64 {
    share * all - 1e-9
}

/// When 90% of the customers are back. Reorders the list.
pub fn restored_90(mut restorations: &mut [Restoration]) -> Time {
    let customers = |part: &[Restoration]| part.iter().map(|it| it.customers).sum::<f64>();
    let mut missing = customers_for(RESTORED_SHARE, customers(restorations));
    let mut moment = Time::START;
    while missing > 0.0 && !restorations.is_empty() {
        let middle = restorations.len() / 2;
        let (earlier, median, later) =
            restorations.select_nth_unstable_by(middle, |a, b| a.back.total_cmp(&b.back));
        let restored_earlier = customers(earlier);
        if restored_earlier >= missing {
            restorations = earlier;
        } else {
            (moment, missing) = (median.back, missing - restored_earlier - median.customers);
            restorations = later;
        }
    }
    moment
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ninety<const N: usize>(pairs: [(f64, f64); N]) -> f64 {
        restored_90(&mut pairs.map(|(back, customers)| Restoration { back: Time(back), customers }))
            .0
    }

    #[test]
    fn ninety_percent_counts_customers_and_not_spots() {
        assert_eq!(ninety([(50.0, 1.0), (10.0, 8.0), (30.0, 1.0), (40.0, 0.0)]), 30.0);
        assert_eq!(ninety([(50.0, 2.0), (10.0, 8.0)]), 50.0);
        assert_eq!(ninety([(50.0, 0.0)]), 0.0);
    }
}
