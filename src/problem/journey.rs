//! A team's drives in the order in which they happen, whatever each is for.

use super::{Leg, Problem, TimedRoute, TimedVisit, Trip};
use crate::model::Minutes;

#[derive(Clone, Copy, Debug)]
pub struct Stage<'a> {
    /// Places.
    pub from: usize,
    pub to: usize,
    pub leg: &'a Leg,
    pub stop: Destination<'a>,
}

/// What a drive leads to.
#[derive(Clone, Copy, Debug)]
pub enum Destination<'a> {
    Visit(&'a TimedVisit),
    Trip(&'a Trip),
    Home,
}

impl TimedRoute {
    pub fn journey<'a>(&'a self, problem: &Problem) -> impl Iterator<Item = Stage<'a>> + use<'a> {
        let depot = problem.depot_place(self.depot);
        let stops = (0..=self.visits.len()).flat_map(move |done| {
            let trips = self.trips.iter().filter(move |trip| trip.after_visits == done);
            let visit = self
                .visits
                .get(done)
                .map(|visit| (visit.spot, &visit.leg, Destination::Visit(visit)));
            trips.map(|trip| (trip.place, &trip.leg, Destination::Trip(trip))).chain(visit)
        });
        let home = self.home.iter().map(move |leg| (depot, leg, Destination::Home));
        stops.chain(home).scan(depot, |here, (to, leg, stop)| {
            Some(Stage { from: std::mem::replace(here, to), to, leg, stop })
        })
    }

    /// When the team is through its visits and trips. Reported times may overlap.
    pub fn last_finish(&self) -> Option<Minutes> {
        let trips = self.trips.iter().map(|trip| trip.finish);
        self.visits.iter().map(|visit| visit.finish).chain(trips).reduce(f64::max)
    }

    /// Every drive: to the visits, then to the trips, then home.
    pub fn legs_mut(&mut self) -> impl Iterator<Item = &mut Leg> {
        let visits = self.visits.iter_mut().map(|visit| &mut visit.leg);
        visits.chain(self.trips.iter_mut().map(|trip| &mut trip.leg)).chain(&mut self.home)
    }
}
