//! The precedence arrows by spot number, in both directions.

use std::collections::HashMap;

use super::{Scenario, SpotId};

#[derive(Clone, Debug, Default)]
pub struct Arrows {
    pub after: Vec<usize>,
    pub after_any: Vec<usize>,
    /// The spots that have this one in their `after`.
    pub before: Vec<usize>,
    /// The spots that have this one in their `after_any`.
    pub before_any: Vec<usize>,
}

impl Arrows {
    /// One per spot, without repeats and unknown ids.
    pub fn of(scenario: &Scenario) -> Vec<Self> {
        let numbers: HashMap<_, _> = scenario.spots.iter().map(|spot| &spot.id).zip(0..).collect();
        let resolve = |ids: &[SpotId]| {
            let mut spots: Vec<usize> =
                ids.iter().filter_map(|id| numbers.get(id).copied()).collect();
            spots.sort_unstable();
            spots.dedup();
            spots
        };
        let mut arrows = vec![Self::default(); scenario.spots.len()];
        for (index, spot) in scenario.spots.iter().enumerate() {
            let (after, after_any) = (resolve(&spot.after), resolve(&spot.after_any));
            after.iter().for_each(|&earlier| arrows[earlier].before.push(index));
            after_any.iter().for_each(|&earlier| arrows[earlier].before_any.push(index));
            (arrows[index].after, arrows[index].after_any) = (after, after_any);
        }
        arrows
    }

    /// Whether the arrows let work start here, given which spots are finished.
    pub fn allow(&self, finished: impl Fn(usize) -> bool) -> bool {
        self.after.iter().all(|&spot| finished(spot))
            && (self.after_any.is_empty() || self.after_any.iter().any(|&spot| finished(spot)))
    }

    /// The spots that wait for this one, by either kind of arrow.
    pub fn followers(&self) -> impl Iterator<Item = usize> {
        self.before.iter().chain(&self.before_any).copied()
    }
}
