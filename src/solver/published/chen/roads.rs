//! Drives on the network as the repairs that are planned so far leave it.

use crate::model::Minutes;
use crate::problem::{Problem, Route};
use crate::solver::published::depots::Depots;
use crate::travel::WayFinder;

pub struct Roads<'a> {
    problem: &'a Problem,
    depots: Depots<'a>,
    finder: WayFinder,
}

impl<'a> Roads<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let finder = WayFinder::new(problem.travel.places());
        Self { problem, depots: Depots::new(problem), finder }
    }

    /// The team's depot if its route goes on to `spot`: one without a depot chooses as it sets off.
    #[inline]
    pub fn depot(&self, team: usize, route: &Route, spot: usize) -> usize {
        if route.spots.is_empty() { self.depots.of(team, spot) } else { route.depot }
    }

    /// The place from which the team drives to `spot` as this stop of its route.
    #[inline]
    pub fn before(&self, team: usize, route: &Route, stop: usize, spot: usize) -> usize {
        match stop.checked_sub(1) {
            Some(previous) => route.spots[previous],
            None => self.problem.start_place(team, self.depot(team, route, spot)),
        }
    }

    /// `finish` is infinite for the spots that have no team yet.
    #[inline]
    pub fn arrival(
        &mut self,
        link: (usize, usize),
        depart: Minutes,
        finish: &[Minutes],
    ) -> Minutes {
        self.finder.arrival(self.problem.ways(), link, depart, |spot| finish[spot])
    }
}
