//! Where each team stands at now: what it has done, what it is in the middle of, what lies ahead.

mod rests;

use std::collections::{HashMap, HashSet};

use crate::model::{Minutes, Operation, PlannedRoute, SpotId, Visit};
use crate::problem::{Begun, Leg, Problem, Rest, TeamStatus, TimedVisit, Trip};
use crate::rules::{TOLERANCE, Time};
use crate::travel::WayFinder;

/// What is known of each spot, by id.
pub struct Facts<'a> {
    pub now: Minutes,
    /// Those finished by now.
    finishes: HashMap<&'a SpotId, Minutes>,
    /// A start may be reported for this very minute.
    reported: HashMap<&'a SpotId, Minutes>,
    started: HashSet<&'a str>,
}

impl<'a> Facts<'a> {
    pub fn of(operation: &'a Operation, actuals: &'a [PlannedRoute]) -> Self {
        let reports = operation.reports.iter();
        let reported =
            reports.filter_map(|report| Some((&report.spot, report.start.or(report.finish)?)));
        let (finishes, started) = Default::default();
        let mut facts =
            Self { now: operation.now, reported: reported.collect(), finishes, started };
        for visit in actuals.iter().flat_map(|route| &route.visits) {
            if facts.has_started(visit) {
                facts.started.insert(visit.spot.as_str());
            }
            if facts.is_begun(visit) && visit.finish <= facts.now {
                facts.finishes.insert(&visit.spot, visit.finish);
            }
        }
        let trips = actuals.iter().flat_map(|route| &route.other_trips);
        facts
            .started
            .extend(trips.filter(|trip| trip.start < trip.finish).map(|trip| trip.to.as_str()));
        facts
    }

    pub fn is_begun(&self, visit: &Visit) -> bool {
        visit.depart < self.now || self.has_started(visit)
    }

    fn has_started(&self, visit: &Visit) -> bool {
        visit.start < self.now
            || self.reported.get(&visit.spot).is_some_and(|&seen| visit.start <= seen)
    }

    pub fn finish_of(&self, spot: &SpotId) -> Option<Minutes> {
        self.finishes.get(spot).copied()
    }

    pub fn is_finished(&self, spot: &SpotId) -> bool {
        self.finishes.contains_key(spot)
    }

    pub fn is_started(&self, spot: &SpotId) -> bool {
        self.started.contains(spot.as_str()) || self.reported.contains_key(spot)
    }
}

pub fn of_teams(whole: &Problem, actuals: &[PlannedRoute], facts: &Facts) -> Vec<TeamStatus> {
    let routes: HashMap<_, _> = actuals.iter().map(|route| (&route.team, route)).collect();
    let visited = actuals.iter().flat_map(|route| &route.visits).map(|visit| &visit.spot);
    let mut seen = HashSet::new();
    let mut cutter = Cutter {
        whole,
        facts,
        places: whole.scenario.places().map(|(id, _)| id).zip(0..).collect(),
        finder: WayFinder::new(whole.travel.places()),
        shared: visited.filter(|&spot| !seen.insert(spot)).collect(),
    };
    let status = |(team, idle): (usize, crate::problem::Route)| {
        let mut status = TeamStatus::default();
        status.done.depot = idle.depot;
        if let Some(route) = routes.get(&whole.scenario.teams[team].id) {
            cutter.cut(team, route, &mut status);
        }
        status
    };
    whole.idle_routes().into_iter().enumerate().map(status).collect()
}

struct Cutter<'a> {
    whole: &'a Problem,
    facts: &'a Facts<'a>,
    places: HashMap<&'a str, usize>,
    finder: WayFinder,
    shared: HashSet<&'a SpotId>,
}

impl Cutter<'_> {
    fn cut(&mut self, team: usize, route: &PlannedRoute, status: &mut TeamStatus) {
        let (whole, facts, now) = (self.whole, self.facts, self.facts.now);
        let place = route.depot.as_ref().and_then(|depot| self.places.get(depot.as_str()));
        let depot = place.and_then(|place| place.checked_sub(whole.spots.len()));
        status.done.depot = depot.unwrap_or(status.done.depot);
        for (index, visit) in route.visits.iter().enumerate() {
            let Some(&spot) =
                self.places.get(visit.spot.as_str()).filter(|&&spot| spot < whole.spots.len())
            else {
                continue;
            };
            if !facts.is_begun(visit) {
                status.ahead.push(spot);
                continue;
            }
            // Reports can show a team at its next spot while the last is unfinished.
            status.give_up(whole, team, visit.depart);
            status.done.trips.retain(|trip| trip.leg.depart < trip.finish);
            let mut timed = TimedVisit::new(
                spot,
                Leg::new(visit.depart, visit.arrive),
                visit.start,
                visit.finish,
            );
            if whole.rests && facts.has_started(visit) {
                self.add_rests(
                    (team, status.done.depot),
                    route,
                    (&mut timed, route.visits.get(index + 1)),
                );
            }
            if facts.is_finished(&visit.spot) {
                status.done.visits.push(timed);
            } else {
                status.begun = Some(Begun {
                    visit: timed,
                    has_started: facts.has_started(visit),
                    is_retimed: false,
                });
            }
        }
        let until = status.begun.as_ref().map_or(now, |begun| begun.visit.leg.depart);
        for trip in route.other_trips.iter().filter(|trip| trip.depart <= until || trip.work > 0.0)
        {
            let Some(&place) = self.places.get(trip.to.as_str()) else { continue };
            let is_earlier =
                |visit: &&TimedVisit| visit.finish <= trip.depart || visit.leg.depart < trip.depart;
            let after_visits = status.done.visits.iter().take_while(is_earlier).count();

            let leg = Leg::new(trip.depart, trip.arrive);
            status.done.trips.push(Trip {
                after_visits,
                place,
                leg,
                start: trip.start,
                finish: trip.finish,
                work: trip.work,
            });
        }
        status.done.trips.sort_by(|a, b| a.leg.depart.total_cmp(&b.leg.depart));
        if whole.rests {
            self.add_rests_between(team, route, status);
        }
        self.follow_the_last_drive(team, route, status);
    }

    fn follow_the_last_drive(
        &mut self,
        team: usize,
        route: &PlannedRoute,
        status: &mut TeamStatus,
    ) {
        let (whole, now) = (self.whole, self.facts.now);
        let ((here, free), depot) = (status.last_stop(whole), whole.depot_place(status.done.depot));
        if let Some(begun) = &mut status.begun {
            let Leg { depart, arrive, .. } = begun.visit.leg;
            let soonest = self.arrival(team, (here, begun.visit.spot), depart);
            begun.is_retimed =
                arrive > now && whole.teams[team].calendar.span(arrive, soonest) > TOLERANCE;
        } else if here != depot && free < now {
            if let Some(drive) = rests::listed_way_home(route, (free, now)) {
                let leg = Leg::new(drive.depart, drive.arrive);
                return status.add_trip(depot, leg, [drive.arrive; 2], 0.0);
            }
            let is_unlisted = whole.rests && route.shifts.is_empty() && !status.ahead.is_empty();
            let is_due = (whole.returns() || is_unlisted) && !whole.scenario.teams[team].withdrawn;
            let planned = route.home.filter(|_| status.ahead.is_empty());
            let arrive = planned.or_else(|| {
                Some(self.arrival(team, (here, depot), free))
                    .filter(|time| is_due && time.is_finite())
            });
            if let Some(arrive) = arrive.map(|arrive| arrive.max(free)) {
                status.add_trip(depot, Leg::new(free, arrive), [arrive, arrive], 0.0);
            }
        }
    }

    /// Through only the blockages that are repaired by now.
    fn arrival(&mut self, team: usize, ends: (usize, usize), depart: Minutes) -> Minutes {
        let spots = &self.whole.scenario.spots;
        let opens = |spot: usize| self.facts.finish_of(&spots[spot].id).map_or(Time::NEVER, Time);
        self.whole.way(team, ends, Time(depart)).arrival(&mut self.finder, opens).0
    }
}

impl TeamStatus {
    /// The place that it was last free at, and from when.
    pub fn last_stop(&self, whole: &Problem) -> (usize, Minutes) {
        let place = self.done.journey(whole).last().map(|stage| stage.to);
        (
            place.unwrap_or(whole.depot_place(self.done.depot)),
            self.done.last_finish().unwrap_or(0.0),
        )
    }

    /// The spot that its remaining route sets off from; `None` for its depot.
    pub fn origin(&self, whole: &Problem) -> Option<usize> {
        let place = match &self.begun {
            Some(begun) if !begun.is_retimed => begun.visit.spot,
            _ => self.last_stop(whole).0,
        };
        (place < whole.spots.len()).then_some(place)
    }

    /// When its remaining route sets off. For work under way that is before now.
    pub fn sets_off(&self, whole: &Problem, team: usize, now: Minutes) -> Minutes {
        match &self.begun {
            Some(begun) if begun.has_started => begun.resumed(now),
            Some(begun) if begun.is_retimed => begun.visit.leg.depart,
            Some(begun) => begun.visit.leg.arrive.max(now),
            None => match self.last_stop(whole) {
                (place, free) if place < whole.spots.len() && free >= now => free,
                (_, free) => free.max(now).max(whole.scenario.teams[team].available_from),
            },
        }
    }

    fn add_trip(&mut self, place: usize, leg: Leg, [start, finish]: [Minutes; 2], work: Minutes) {
        let after_visits = self.done.visits.len();
        self.done.trips.push(Trip { after_visits, place, leg, start, finish, work });
    }

    /// Ends the begun visit at this time. A team on the road drives on, unless it is withdrawn, or
    /// its road is shut and it must turn back.
    pub fn give_up(&mut self, whole: &Problem, team: usize, now: Minutes) {
        let Some(Begun { visit, has_started, is_retimed }) = self.begun.take() else { return };
        let (data, depot) = (&whole.teams[team], whole.depot_place(self.done.depot));
        let work = |start, finish| data.rate * data.calendar.span(start, finish);
        let (mut last, mut start) = (visit.leg, visit.start);
        for Rest { home, back } in visit.rests.into_iter().filter(|rest| rest.home.depart < now) {
            self.add_trip(visit.spot, last, [start, home.depart], work(start, home.depart));
            self.add_trip(depot, home.clone(), [home.arrive; 2], 0.0);
            let Some(back) = back.filter(|back| back.depart < now) else { return };
            (start, last) = (back.arrive, back);
        }
        let (calendar, depart) = (&data.calendar, last.depart);
        let (place, arrive) = if whole.scenario.teams[team].withdrawn {
            (visit.spot, last.arrive.min(now))
        } else if is_retimed {
            (self.last_stop(whole).0, calendar.after(now, calendar.span(depart, now)))
        } else {
            (visit.spot, last.arrive)
        };
        let finish = arrive.max(now);
        let start = if has_started { start.min(finish) } else { finish };
        self.add_trip(place, Leg::new(depart, arrive), [start, finish], work(start, finish));
    }
}
