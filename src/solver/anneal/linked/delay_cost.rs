//! What a spot's finish costs through the customers that it feeds, as a piecewise linear function.

use super::state::State;
use crate::rules::{Time, later, sooner};

/// It is kept between steps for its buffers.
#[derive(Default)]
pub struct DelayCost {
    at_stake: Vec<(usize, Time, Time)>,
    /// In order: a time, the cost then, and the cost per minute from there on.
    knots: Vec<(Time, f64, f64)>,
}

impl DelayCost {
    /// With every other finish as it is.
    pub fn measure(&mut self, state: &mut State, spot: usize) {
        state.items_at_stake(spot, &mut self.at_stake);
        let (costs, knots) = (&state.costs, &mut self.knots);
        knots.clear();
        for &(item, now, latest) in &self.at_stake {
            let item = &state.problem.supply.items[item];
            let mut ramp = |from: Time, to: Time, slope: f64| {
                let (from, to) = (later(from, now), sooner(to, latest));
                if slope > 0.0 && from < to {
                    knots.extend([(from, 0.0, slope), (to, 0.0, -slope)]);
                }
            };
            ramp(now, latest, costs.wait * item.customers);
            ramp(item.deadline.due, latest, costs.lateness * item.deadline.late_penalty);
            let cap = costs.cap_per_customer * item.customers;
            ramp(costs.aim_90, costs.aim_90 + cap, costs.unrestored);
        }
        knots.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for index in 1..knots.len() {
            let ((since, cost, slope), (time, _, change)) = (knots[index - 1], knots[index]);
            knots[index] = (time, cost + slope * (time - since), slope + change);
        }
    }

    #[inline]
    pub fn at(&self, finish: Time) -> f64 {
        let passed = self.knots.partition_point(|knot| knot.0 < finish);
        self.knots[..passed]
            .last()
            .map_or(0.0, |&(since, cost, slope)| cost + slope * (finish - since))
    }
}
