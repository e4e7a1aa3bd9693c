//! Where a team without a depot of its own starts, for the papers whose teams all have one.

use super::{NO_WAY, lowest};
use crate::problem::Problem;

pub struct Depots<'a> {
    problem: &'a Problem,
    /// For each spot; empty if no team has a choice.
    nearest: Vec<usize>,
}

impl<'a> Depots<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let free = problem.teams.iter().find(|crew| crew.depots.len() > 1);
        let open = free.map_or(&[][..], |crew| &crew.depots);
        let minutes = |depot: usize, spot: usize| {
            let place = problem.depot_place(depot);
            let back = if problem.returns() { problem.least_travel(spot, place) } else { 0.0 };
            let there = problem.least_travel(place, spot);
            let is_open = problem.travel.direct(place, spot).is_finite();
            there + back + if is_open { 0.0 } else { NO_WAY }
        };
        let nearest = |spot| lowest(open.iter().copied(), |&depot| minutes(depot, spot));
        Self { problem, nearest: problem.spots().filter_map(nearest).collect() }
    }

    /// The depot of a team whose route begins with this spot.
    #[inline]
    pub fn of(&self, team: usize, first_spot: usize) -> usize {
        match self.problem.teams[team].depots[..] {
            // Only a team that gets no work can be without an open depot.
            [] => 0,
            [own] => own,
            _ => self.nearest[first_spot],
        }
    }
}
