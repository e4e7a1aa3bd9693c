//! A bound on customer wait from the teams' capacity, arrows, feeds and earliest finishes together.
//!
//! A spot's customers may be counted at its own finish, at its earliest finish, or at the finish
//! of a spot before it plus its own duration. They may also be counted as those of any item that
//! all their chains of feeds pass, or at their earliest return. Any such split is a bound. Those counted at a real
//! finish are bounded by one pooled team that works in Smith's order. The split is improved by
//! letting it answer the average of the pool's finishes so far.

use super::{Capacity, Earliest};
use crate::model::Minutes;
use crate::problem::Problem;

const EFFORT: usize = 200_000;

pub fn bound(problem: &Problem, earliest: &Earliest, capacity: &Capacity) -> f64 {
    let spots = problem.spots.len();
    let mut weights: Vec<f64> = problem.spots.iter().map(|job| job.customers).collect();
    let (mut counted_early, mut best) = (0.0, 0.0_f64);
    let mut pool = Pool::new(problem, capacity);
    let (mut supply, dominators) = (Vec::new(), problem.supply.dominators());
    problem.supply.restorations(|spot| problem.calendar.end(earliest.finish[spot]), &mut supply);
    let soonest: Vec<Minutes> = supply.iter().map(|it| problem.calendar.worked(it.back)).collect();
    let mut average = vec![0.0; spots];
    for round in 0..(EFFORT / spots).clamp(10, 400) {
        let finishes = pool.finishes(&weights);
        best = best.max(
            counted_early
                + weights.iter().zip(finishes).map(|(weight, finish)| weight * finish).sum::<f64>(),
        );
        let step = 2.0 / (round + 3) as f64;
        let memory = if round == 0 { 0.0 } else { 1.0 - step.sqrt() };
        average
            .iter_mut()
            .zip(finishes)
            .for_each(|(mean, finish)| *mean = memory * *mean + (1.0 - memory) * finish);
        counted_early *= 1.0 - step;
        weights.iter_mut().for_each(|weight| *weight *= 1.0 - step);
        let of_spots = strongest_claims(problem, earliest, &average);
        let mut claims = vec![Claim::default(); dominators.len()];
        for &number in &problem.supply.order {
            let item = &problem.supply.items[number];
            let own = item.spots.iter().map(|&spot| of_spots[spot]);
            let above = dominators[number].map(|above| claims[above]);
            let early = Claim { finish_of: None, plus: soonest[number] };
            let claim = strongest([early].into_iter().chain(above).chain(own), &average);
            counted_early += step * item.customers * claim.plus;
            claim.finish_of.into_iter().for_each(|spot| weights[spot] += step * item.customers);
            claims[number] = claim;
        }
    }
    best
}

/// A time before which a spot cannot be finished: so long after another's finish, or after 0.
#[derive(Clone, Copy, Default)]
struct Claim {
    finish_of: Option<usize>,
    plus: Minutes,
}

fn strongest(claims: impl Iterator<Item = Claim>, finishes: &[Minutes]) -> Claim {
    let worth = |claim: &Claim| claim.finish_of.map_or(0.0, |spot| finishes[spot]) + claim.plus;
    claims.max_by(|a, b| worth(a).total_cmp(&worth(b))).unwrap_or_default()
}

fn strongest_claims(problem: &Problem, earliest: &Earliest, finishes: &[Minutes]) -> Vec<Claim> {
    let mut claims = vec![Claim::default(); finishes.len()];
    for &spot in &earliest.order {
        let own = [
            Claim { finish_of: Some(spot), plus: 0.0 },
            Claim { finish_of: None, plus: earliest.finish[spot] },
        ];
        let inherited = (problem.arrows[spot].after.iter()).map(|&earlier| Claim {
            plus: claims[earlier].plus + earliest.duration[spot],
            ..claims[earlier]
        });
        claims[spot] = strongest(inherited.chain(own), finishes);
    }
    claims
}

struct Pool<'a> {
    capacity: &'a Capacity,
    /// A spot is finished at least this long after the middle of the effort spent on it.
    second_half: Vec<Minutes>,
    order: Vec<usize>,
    finishes: Vec<Minutes>,
}

impl<'a> Pool<'a> {
    fn new(problem: &Problem, capacity: &'a Capacity) -> Self {
        let half =
            |(teams, effort): (usize, &f64)| effort / (2.0 * teams as f64 * capacity.fastest);
        let second_half =
            problem.most_teams().into_iter().zip(&capacity.effort).map(half).collect();
        Self {
            capacity,
            second_half,
            order: problem.spots().collect(),
            finishes: vec![0.0; problem.spots.len()],
        }
    }

    /// Times whose weighted sum no plan's finishes go below.
    fn finishes(&mut self, weights: &[f64]) -> &[Minutes] {
        let Capacity { effort, total_rate, begins, roster, .. } = self.capacity;
        let effort_each = |spot: usize| effort[spot] / weights[spot].max(1e-300);
        self.order.sort_by(|&a, &b| effort_each(a).total_cmp(&effort_each(b)));
        let mut spent = 0.0;
        for &spot in &self.order {
            let middle = match roster {
                Some(roster) => roster.mean_time(spent, spent + effort[spot]),
                None => begins + (spent + effort[spot] / 2.0) / total_rate,
            };
            self.finishes[spot] = middle + self.second_half[spot];
            spent += effort[spot];
        }
        &self.finishes
    }
}
