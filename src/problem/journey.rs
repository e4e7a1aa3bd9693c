//! A team's drives in the order in which they happen, whatever each is for.

use super::{Leg, Problem, Rest, TimedRoute, TimedVisit, Trip};
use crate::model::Minutes;

#[derive(Clone, Copy, Debug)]
pub struct Stage<'a> {
    /// Places.
    pub from: usize,
    pub to: usize,
    pub leg: &'a Leg,
    pub stop: Destination<'a>,
    /// From when to when the team then works there, as in [`TimedVisit::attendance`].
    pub work: Option<(Minutes, Minutes)>,
}

/// What a drive leads to.
#[derive(Clone, Copy, Debug)]
pub enum Destination<'a> {
    Visit(&'a TimedVisit),
    /// The depot, until the next shift.
    Rest,
    /// Back from there to a repair that was left open.
    Resume(&'a TimedVisit),
    Trip(&'a Trip),
    Home,
}

impl TimedRoute {
    pub fn journey<'a>(&'a self, problem: &Problem) -> impl Iterator<Item = Stage<'a>> + use<'a> {
        let (depot, rests) = (problem.depot_place(self.depot), problem.rests);
        let stage = move |to, leg, stop, work| Stage { from: depot, to, leg, stop, work };
        let rest = move |leg| stage(depot, leg, Destination::Rest, None);
        let of_trip = move |trip: &'a Trip| match rests && trip.place == depot {
            true => rest(&trip.leg),
            false => {
                let work = (trip.finish > trip.start).then_some((trip.start, trip.finish));
                stage(trip.place, &trip.leg, Destination::Trip(trip), work)
            }
        };
        let of_visit = move |visit: &'a TimedVisit| {
            let mut spans = visit.attendance();
            let first = stage(visit.spot, &visit.leg, Destination::Visit(visit), spans.next());
            let later = visit.rests.iter().flat_map(move |Rest { home, back }| {
                let back = back.as_ref().zip(spans.next());
                let resume =
                    |(leg, span)| stage(visit.spot, leg, Destination::Resume(visit), Some(span));
                [rest(home)].into_iter().chain(back.map(resume))
            });
            visit.home_first.iter().map(rest).chain([first]).chain(later)
        };
        let stops = (0..=self.visits.len()).flat_map(move |done| {
            let trips = self.trips.iter().filter(move |trip| trip.after_visits == done);
            trips.map(of_trip).chain(self.visits.get(done).into_iter().flat_map(of_visit))
        });
        let home = self.home.iter().map(move |leg| stage(depot, leg, Destination::Home, None));
        let stages = stops.chain(home).scan(depot, |here, stage| {
            Some(Stage { from: std::mem::replace(here, stage.to), ..stage })
        });
        let is_no_drive = move |it: &Stage| it.from == depot && it.leg.depart == it.leg.arrive;
        stages.filter(move |it| !(rests && matches!(it.stop, Destination::Home) && is_no_drive(it)))
    }

    /// When the team is through its visits and trips. Reported times may overlap.
    pub fn last_finish(&self) -> Option<Minutes> {
        let trips = self.trips.iter().map(|trip| trip.finish);
        self.visits.iter().map(TimedVisit::free).chain(trips).reduce(f64::max)
    }

    /// Every drive, in the order of the journey.
    pub fn legs_mut(&mut self) -> Vec<&mut Leg> {
        let trips = self.trips.iter_mut().map(|trip| (trip.after_visits, &mut trip.leg));
        let mut legs: Vec<_> = trips.collect();
        for (done, visit) in self.visits.iter_mut().enumerate() {
            let rests =
                visit.rests.iter_mut().flat_map(|it| [Some(&mut it.home), it.back.as_mut()]);
            let own = [visit.home_first.as_mut(), Some(&mut visit.leg)].into_iter().chain(rests);
            legs.extend(own.flatten().map(|leg| (done, leg)));
        }
        legs.sort_by_key(|&(done, _)| done);
        legs.into_iter().map(|(_, leg)| leg).chain(&mut self.home).collect()
    }
}
