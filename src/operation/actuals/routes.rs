//! Strings each team's stays together again: their order, the drives between them, the way home.

use super::hours::Hours;
use super::{Actuals, Stay};
use crate::model::{Minutes, OtherTrip, PlannedRoute, Visit};

impl Actuals<'_> {
    pub(super) fn into_routes(mut self) -> Vec<PlannedRoute> {
        let mut of_route: Vec<Vec<&Stay>> = vec![Vec::new(); self.routes.len()];
        for stay in self.crews.values().flatten().map(|&stay| &self.stays[stay]) {
            of_route[stay.route].push(stay);
        }
        for (route, mut stays) in self.routes.iter_mut().zip(of_route) {
            let went_to_plan =
                |stay: &&Stay| stay.actual == stay.planned && stay.order != usize::MAX;
            if stays.len() != route.visits.len() || !stays.iter().all(went_to_plan) {
                let key =
                    |stay: &Stay| stay.seen.unwrap_or(stay.actual.finish).max(stay.actual.start);
                stays.sort_by(|a, b| key(a).total_cmp(&key(b)).then(a.order.cmp(&b.order)));
                let hours = self.roster.at(route, &Default::default());
                restring(route, &stays, hours);
            }
        }
        self.routes
    }
}

fn restring(route: &mut PlannedRoute, stays: &[&Stay], hours: Hours) {
    // The nights of a team that rests follow from its new times, and so does its last drive home.
    (route.shifts, route.commutes) = Default::default();
    let home = route.home.filter(|_| !hours.rests());
    let way_home = home.map(|home| hours.as_planned().driven(last_finish(route), home));
    let is_overtaken = |trip: &OtherTrip| {
        let covers = |stay: &&Stay| (stay.actual.start..stay.actual.finish).contains(&trip.depart);
        trip.work == 0.0 && stays.iter().any(covers)
    };
    route.other_trips.retain(|trip| !is_overtaken(trip));
    route.visits.clear();
    let mut previous: Option<&Stay> = None;
    for &stay in stays {
        let Visit { spot, mut start, finish, .. } = stay.actual.clone();
        let drive = stay.planned_drive();
        let trips =
            route.other_trips.iter().filter(|trip| trip.depart < start).map(|trip| trip.finish);
        let free = trips.chain(route.visits.last().map(|visit| visit.finish)).reduce(f64::max);
        let follows_on = previous.map_or(stay.order == 0, |previous| {
            previous.order.checked_add(1) == Some(stay.order)
                && previous.actual.finish == previous.planned.finish
        });
        let depart = match free {
            _ if follows_on && start >= stay.planned.arrive => stay.actual.depart,
            Some(free) if !follows_on => free,
            _ => stay.actual.depart.min(start - drive).max(free.unwrap_or(0.0)),
        };
        let (depart, arrive) = match stay.hours.after_a_rest(depart, start) {
            _ if depart == stay.actual.depart && stay.late.is_some() => {
                (depart, stay.actual.arrive)
            }
            Some(morning) => morning,
            None if depart == stay.actual.depart => (depart, stay.actual.arrive),
            None if depart == stay.planned.depart => (depart, stay.planned.arrive),
            None => (depart, hours.arrival(depart, drive)),
        };
        let arrive = arrive.max(stay.late.unwrap_or(0.0));
        if start > finish {
            // A helper that comes after the finish drives in vain, or is told in time.
            if depart < finish {
                let free = arrive.max(finish);
                route.other_trips.push(OtherTrip {
                    to: spot.0,
                    depart,
                    arrive,
                    start: free,
                    finish: free,
                    work: 0.0,
                });
            }
            continue;
        }
        if !stay.is_start_reported {
            start = start.max(arrive).min(finish);
        }
        route.visits.push(Visit {
            spot,
            depart: depart.min(start),
            arrive: arrive.min(start),
            start,
            finish,
        });
        previous = Some(stay);
    }
    route.visits.sort_by(|a, b| a.depart.total_cmp(&b.depart));
    route.home = way_home.map(|minutes| hours.arrival(last_finish(route), minutes));
}

fn last_finish(route: &PlannedRoute) -> Minutes {
    let trips = route.other_trips.iter().map(|trip| trip.finish);
    trips.chain(route.visits.iter().map(|visit| visit.finish)).fold(0.0, f64::max)
}
