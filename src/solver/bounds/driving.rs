//! The least that the teams must drive.
//!
//! With `m` teams in use, the drives between spots join them into at most `m` groups, so they cost
//! no less than a spanning tree without its `m − 1` longest edges; `m` first and last legs come on
//! top. Where no spot is shared, each has exactly two legs, and Held and Karp's penalties apply.

use super::{departures, depot_places, least};
use crate::model::Minutes;
use crate::problem::Problem;

/// Edges looked at in all rounds together, which keeps the bound to some hundredths of a second.
const EFFORT: usize = 12_000_000;
const MOST_ROUNDS: usize = 150;

/// Per spot, the least time before a route's first start and after its last finish.
pub struct Ends {
    pub before: Vec<Minutes>,
    pub after: Vec<Minutes>,
}

impl Ends {
    pub fn by_driving(problem: &Problem) -> Self {
        let (starts, depots) = (departures(problem), depot_places(problem));
        let out = |spot| least(starts.iter().map(|&(place, _)| problem.least_travel(place, spot)));
        let home = |spot| least(depots.iter().map(|&place| problem.least_travel(spot, place)));
        Self {
            before: problem.spots().map(out).collect(),
            after: problem
                .spots()
                .map(|spot| if problem.returns() { home(spot) } else { 0.0 })
                .collect(),
        }
    }
}

/// The least `value(m, driving)` over the numbers of teams in use. `value` rises with the driving.
pub fn bound(problem: &Problem, ends: &Ends, value: impl Fn(usize, Minutes) -> f64) -> f64 {
    let (spots, most_teams) = (problem.spots.len(), problem.most_teams());
    let is_unshared = most_teams.iter().all(|&teams| teams == 1);
    let rounds = if is_unshared { (2 * EFFORT / (spots * spots)).clamp(1, MOST_ROUNDS) } else { 1 };
    let (mut penalties, mut best, mut stride) = (vec![0.0; spots], 0.0_f64, None);
    for _ in 0..rounds {
        let tree = spanning_tree(problem, &penalties);
        let [firsts, lasts] = [&ends.before, &ends.after].map(|legs| {
            let places = (0..spots).flat_map(|spot| std::iter::repeat_n(spot, most_teams[spot]));
            let mut legs: Vec<_> =
                places.map(|spot| (legs[spot] + penalties[spot], spot)).collect();
            legs.sort_by(|a, b| a.0.total_cmp(&b.0));
            legs
        });
        let mut forest = vec![0.0];
        tree.iter().for_each(|edge| forest.push(forest[forest.len() - 1] + edge.0));
        let mut at_ends = -2.0 * penalties.iter().sum::<f64>();
        let (mut lowest, mut used) = (f64::INFINITY, 1);
        for teams in 1..=problem.teams.len().min(firsts.len()) {
            at_ends += firsts[teams - 1].0 + lasts[teams - 1].0;
            let candidate = value(teams, (at_ends + forest[spots.saturating_sub(teams)]).max(0.0));
            if candidate < lowest {
                (lowest, used) = (candidate, teams);
            }
        }
        best = best.max(lowest);

        let edges = &tree[..spots.saturating_sub(used)];
        let step = stride.get_or_insert(0.3 * (firsts[0].0 + forest[edges.len()]) / spots as f64);
        if !step.is_finite() {
            break;
        }
        penalties.iter_mut().for_each(|penalty| *penalty -= 2.0 * *step);
        let touched = edges
            .iter()
            .flat_map(|edge| edge.1)
            .chain(firsts[..used].iter().chain(&lasts[..used]).map(|leg| leg.1));
        touched.for_each(|spot| penalties[spot] += *step);
        *step *= 0.03_f64.powf(1.0 / rounds as f64);
    }
    best
}

/// Prim's method, on the shorter direction of each drive. The edges come shortest first.
fn spanning_tree(problem: &Problem, penalties: &[f64]) -> Vec<(Minutes, [usize; 2])> {
    let mut outside: Vec<_> =
        problem.spots().skip(1).map(|spot| (f64::INFINITY, [0, spot])).collect();
    let (mut tree, mut newest) = (Vec::with_capacity(outside.len()), 0);
    let is_symmetric = problem.travel.is_metric();
    while !outside.is_empty() {
        let (mut shortest, mut nearest) = (f64::INFINITY, 0);
        for (at, (length, [inside, spot])) in outside.iter_mut().enumerate() {
            let there = problem.least_travel(newest, *spot);
            let drive =
                if is_symmetric { there } else { there.min(problem.least_travel(*spot, newest)) };
            let penalised = drive + penalties[newest] + penalties[*spot];
            if penalised < *length {
                (*length, *inside) = (penalised, newest);
            }
            if *length < shortest {
                (shortest, nearest) = (*length, at);
            }
        }
        newest = outside[nearest].1[1];
        tree.push(outside.swap_remove(nearest));
    }
    tree.sort_by(|a, b| a.0.total_cmp(&b.0));
    tree
}
