//! When customers are back. Scores, curves, risk and exports all ask here.

use super::Time;
use crate::model::Scenario;

/// Customers who get their service back at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Restoration {
    pub back: Time,
    pub customers: f64,
}

/// Whom the repairs of a scenario bring back.
#[derive(Clone, Debug)]
pub struct Supply {
    customers: Vec<f64>,
}

impl Supply {
    pub fn of(scenario: &Scenario) -> Self {
        Self { customers: scenario.spots.iter().map(|spot| spot.customers).collect() }
    }

    /// Writes one restoration for each spot: its customers are back once it is finished.
    #[inline]
    pub fn restorations(&self, finish: impl Fn(usize) -> Time, into: &mut Vec<Restoration>) {
        let restoration = |(spot, &customers)| Restoration { back: finish(spot), customers };
        into.clear();
        into.extend(self.customers.iter().enumerate().map(restoration));
    }
}
