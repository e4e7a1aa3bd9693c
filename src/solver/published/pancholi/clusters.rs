//! §3.2.1 and §3.3.1: one cluster of spots for each team, and its depot.

use rand::seq::IndexedRandom;

use super::balance;
use crate::model::Position;
use crate::problem::{Problem, Route};
use crate::solver::published::lowest;
use crate::solver::published::run::Run;

/// Ties could keep the clusters changing for ever.
const MOST_ROUNDS: usize = 100;

/// On the plane, or on the unit sphere, where a mean holds across the date line too.
type Point = [f64; 3];

pub struct Clusters {
    spots: Vec<Point>,
    centres: Vec<Point>,
    of_spot: Vec<usize>,
}

impl Clusters {
    /// Figure 3. If the search must stop, the clusters are those of the round in hand.
    pub fn by_k_means(problem: &Problem, run: &mut Run) -> Self {
        let spots: Vec<Point> = problem.scenario.spots.iter().map(|spot| point(spot.at)).collect();
        let centres = spots.sample(&mut run.random, problem.teams.len()).copied().collect();
        let mut clusters = Self { spots, centres, of_spot: Vec::new() };
        clusters.settle(run, |Self { spots, centres, .. }, _| {
            let nearest = |&spot| lowest(0..centres.len(), |&c| squared(spot, centres[c]));
            spots.iter().map(nearest).collect()
        });
        clusters
    }

    /// Figure 14: as k-means, but the sizes may differ by one spot at most.
    pub fn balance(&mut self, run: &mut Run) {
        self.settle(run, |Self { spots, centres, .. }, run| {
            let distance = |spot: usize, c: usize| squared(spots[spot], centres[c]).sqrt();
            balance::assign(spots.len(), centres.len(), distance, || run.must_stop())
        });
    }

    fn settle(&mut self, run: &mut Run, assign: impl Fn(&Self, &mut Run) -> Option<Vec<usize>>) {
        for _ in 0..MOST_ROUNDS {
            let Some(of_spot) = assign(self, run).filter(|new| *new != self.of_spot) else {
                return;
            };
            self.of_spot = of_spot;
            self.move_centres();
            if run.must_stop() {
                return;
            }
        }
    }

    fn move_centres(&mut self) {
        let mut sums = vec![([0.0; 3], 0.0); self.centres.len()];
        for (spot, &cluster) in self.spots.iter().zip(&self.of_spot) {
            let (sum, count) = sums[cluster];
            sums[cluster] = (std::array::from_fn(|axis| sum[axis] + spot[axis]), count + 1.0);
        }
        for (centre, (sum, count)) in self.centres.iter_mut().zip(sums) {
            if count > 0.0 {
                *centre = sum.map(|total| total / count);
            }
        }
    }

    /// Each cluster, in no order, goes to the idle team that can start nearest to its centre.
    pub fn routes(&self, problem: &Problem) -> Vec<Route> {
        let depots: Vec<Point> = problem.scenario.depots.iter().map(|d| point(d.at)).collect();
        let (mut routes, mut teams) = (problem.idle_routes(), Vec::new());
        // At a tie, the teams with a choice are kept for the other clusters.
        let mut idle: Vec<usize> = problem.teams().collect();
        idle.sort_by_key(|&team| problem.teams[team].depots.len());
        let open = idle.last().map_or(&[][..], |&team| &problem.teams[team].depots);
        for &centre in &self.centres {
            let away = |depot: usize| squared(depots[depot], centre);
            let nearest = lowest(open.iter().copied(), |&depot| away(depot)).unwrap_or_default();
            let depot_of = |team: usize| match problem.teams[team].depots[..] {
                [own] => own,
                _ => nearest,
            };
            let index = lowest(0..idle.len(), |&index| away(depot_of(idle[index])));
            let team = idle.remove(index.unwrap_or_default());
            routes[team].depot = depot_of(team);
            teams.push(team);
        }
        for (spot, &cluster) in self.of_spot.iter().enumerate() {
            routes[teams[cluster]].spots.push(spot);
        }
        routes
    }
}

fn point(position: Position) -> Point {
    match position {
        Position::Plane { x, y } => [x, y, 0.0],
        Position::Globe { lat, lon } => {
            let [(north, out), (sine, cosine)] = [lat, lon].map(|deg| deg.to_radians().sin_cos());
            [out * cosine, out * sine, north]
        }
    }
}

#[inline]
fn squared(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2) + (a[2] - b[2]).powi(2)
}
