//! The pheromone on the links, in multiples of τ₀.

use crate::problem::{Problem, Route};

/// ρ
const LOCAL_EVAPORATION: f64 = 0.1;
/// α
const GLOBAL_EVAPORATION: f64 = 0.9;

/// From a place to a spot.
pub type Link = (usize, usize);

/// For each spot, the links to it that have been in a best plan. All others stay at τ₀.
pub struct Trails(Vec<Vec<(usize, f64)>>);

impl Trails {
    pub fn new(problem: &Problem) -> Self {
        Self(vec![Vec::new(); problem.spots.len()])
    }

    #[inline]
    pub fn on(&self, (from, to): Link) -> f64 {
        self.0[to].iter().find(|trail| trail.0 == from).map_or(1.0, |trail| trail.1)
    }

    /// Equation (5.3).
    pub fn wear(&mut self, (from, to): Link) {
        if let Some((_, level)) = self.0[to].iter_mut().find(|trail| trail.0 == from) {
            *level = (1.0 - LOCAL_EVAPORATION) * *level + LOCAL_EVAPORATION;
        }
    }

    /// Equations (5.4) and (5.5). `gain` is the nearest-spot plan's objective over that of `best`.
    pub fn reward(&mut self, problem: &Problem, best: &[Route], gain: f64) {
        let deposit = problem.spots.len() as f64 * gain;
        for (team, route) in best.iter().enumerate() {
            let mut from = problem.start_place(team, route.depot);
            for &to in &route.spots {
                let level = self.on((from, to));
                let level = (1.0 - GLOBAL_EVAPORATION) * level + GLOBAL_EVAPORATION * deposit;
                self.0[to].retain(|trail| trail.0 != from);
                self.0[to].push((from, level));
                from = to;
            }
        }
    }
}
