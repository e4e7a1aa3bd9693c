//! What the search derives from a problem once: neighbours, nearest depots and typical sizes.

use super::parameters::PARAMETERS;
use crate::evaluate::incremental::DriveTable;
use crate::model::Minutes;
use crate::problem::{Feature, Problem};
use crate::solver::construct::outages;

pub struct Neighbourhood<'a> {
    pub problem: &'a Problem,
    pub drives: DriveTable<'a>,
    neighbours: Vec<u32>,
    neighbours_each: usize,
    /// The depots of teams that may choose; empty if none may.
    pub free_depots: &'a [usize],
    /// For each spot, the free depot with the shortest way to it.
    pub nearest_depot: Vec<usize>,
    /// For each spot, the most teams that rule 5 could allow.
    pub most_teams: Vec<usize>,
    pub shareable: Vec<usize>,
    /// Whether a team can be kept waiting at a spot, or share it.
    pub may_wait: bool,
    /// The size of a typical change: a drive between spots that are close, and a little work.
    pub detour: Minutes,
    pub mean_work: Minutes,
    pub customers: f64,
    /// For each spot, the customers that it is worth, with those that it feeds.
    pub weights: Vec<f64>,
    /// Summed over all deadlines.
    pub late_penalties: f64,
}

impl<'a> Neighbourhood<'a> {
    /// For a problem with at least one spot. `None` if it had to stop.
    pub fn of(problem: &'a Problem, must_stop: &dyn Fn() -> bool) -> Option<Self> {
        let spots = problem.spots.len();
        let neighbours_each = PARAMETERS.neighbourhood.size.min(spots);
        let neighbours = nearest_spots(problem, neighbours_each, must_stop)?;
        let free_depots =
            problem.teams.iter().map(|crew| &crew.depots[..]).find(|depots| depots.len() > 1);
        let free_depots = free_depots.unwrap_or_default();
        let nearest_depot = |spot: usize| {
            let minutes = |&depot: &usize| problem.least_travel(problem.depot_place(depot), spot);
            free_depots
                .iter()
                .copied()
                .min_by(|a, b| minutes(a).total_cmp(&minutes(b)))
                .unwrap_or(0)
        };
        let most_teams = problem.most_teams();
        let work: Minutes = problem.spots.iter().map(|job| job.work).sum();
        let mean_rate = problem.mean_rate();
        let mut neighbourhood = Self {
            problem,
            drives: DriveTable::of(problem),
            neighbours,
            neighbours_each,
            free_depots,
            nearest_depot: problem.spots().map(nearest_depot).collect(),
            shareable: problem.spots().filter(|&spot| most_teams[spot] > 1).collect(),
            most_teams,
            may_wait: [
                Feature::Arrows,
                Feature::Areas,
                Feature::EarliestStarts,
                Feature::SharedRepairs,
            ]
            .into_iter()
            .any(|it| problem.has(it)),
            detour: 0.0,
            late_penalties: problem.deadlines().map(|deadline| deadline.late_penalty).sum(),
            weights: outages::weights(problem),
            mean_work: work / mean_rate / spots as f64,
            customers: problem.supply.customers(),
        };
        let hops = problem.spots().flat_map(|spot| {
            let near = neighbourhood.near(spot).iter().skip(1).take(4);
            near.map(move |&other| problem.least_travel(spot, other as usize))
                .filter(|hop| hop.is_finite())
        });
        let (sum, count) = hops.fold((0.0, 0.0_f64), |(sum, count), hop| (sum + hop, count + 1.0));
        neighbourhood.detour = (sum / count.max(1.0)
            + PARAMETERS.neighbourhood.work_in_detour * neighbourhood.mean_work)
            .max(1e-3);
        Some(neighbourhood)
    }

    /// The spot itself, then others by distance.
    #[inline]
    pub fn near(&self, spot: usize) -> &[u32] {
        &self.neighbours[spot * self.neighbours_each..][..self.neighbours_each]
    }

    /// The free depot that makes a route from `first` to `last` shortest.
    pub fn best_depot(&self, first: usize, last: usize) -> usize {
        if !self.problem.returns() {
            return self.nearest_depot[first];
        }
        let round_trip = |&depot: &usize| {
            let place = self.problem.depot_place(depot);
            (self.drives.between(place, first) + self.drives.between(last, place), depot)
        };
        self.free_depots
            .iter()
            .map(round_trip)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(0, |best| best.1)
    }
}

/// `count` spots for each spot.
fn nearest_spots(
    problem: &Problem,
    count: usize,
    must_stop: &dyn Fn() -> bool,
) -> Option<Vec<u32>> {
    let mut neighbours = Vec::with_capacity(problem.spots.len() * count);
    let mut close: Vec<(Minutes, u32)> = Vec::with_capacity(4 * count);
    let order = |a: &(Minutes, u32), b: &(Minutes, u32)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
    let is_metric = problem.travel.is_metric();
    for spot in problem.spots() {
        if must_stop() {
            return None;
        }
        let mut limit = f64::INFINITY;
        close.clear();
        close.push((-1.0, spot as u32));
        // Starting after the spot gives each of many spots in one place other neighbours.
        for other in (spot + 1..problem.spots.len()).chain(0..spot) {
            let there = problem.least_travel(spot, other);
            let minutes =
                if is_metric { there } else { there.min(problem.least_travel(other, spot)) };
            if minutes < limit || close.len() < count {
                close.push((minutes, other as u32));
                if close.len() == 4 * count {
                    limit = close.select_nth_unstable_by(count - 1, order).1.0;
                    close.truncate(count);
                }
            }
        }
        close.sort_unstable_by(order);
        neighbours.extend(close[..count].iter().map(|&(_, other)| other));
    }
    Some(neighbours)
}
