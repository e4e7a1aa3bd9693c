//! The nights in a team's past, where teams rest at their depots.
//!
//! A route that went to plan lists them. For any other they follow from its times.

use super::Cutter;
use crate::model::{Minutes, PlannedCommute, PlannedRoute, Visit};
use crate::problem::{Destination, Leg, Rest, TeamStatus, TimedVisit, Trip};
use crate::rules::{Absence, TOLERANCE, Time};

impl Cutter<'_> {
    /// Those during a visit, up to its finish or now.
    pub(super) fn add_rests(
        &mut self,
        (team, depot): (usize, usize),
        route: &PlannedRoute,
        (visit, next): (&mut TimedVisit, Option<&Visit>),
    ) {
        let (whole, now) = (self.whole, self.facts.now);
        let id = &whole.scenario.spots[visit.spot].id;
        // Reports may have a team at two spots at once.
        let until = next.map_or(visit.finish, |next| next.depart.min(visit.finish)).min(now);
        let is_finished = self.facts.is_finished(id);
        if !route.shifts.is_empty() {
            let span = visit.start - TOLERANCE..until - TOLERANCE;
            for commute in route.commutes.iter().filter(|it| span.contains(&it.depart)) {
                let leg = Leg::new(commute.depart, commute.arrive.max(commute.depart));
                match visit.rests.last_mut() {
                    Some(rest) if !commute.to_depot => rest.back = Some(leg),
                    _ => visit.rests.push(Rest { home: leg, back: None }),
                }
            }
            if is_finished {
                return;
            }
            // The last spell of an open repair is timed again, and must agree with that.
            visit.rests.pop_if(|rest| rest.back.as_ref().is_none_or(|back| back.arrive > now));
        }
        let resumed = visit.attendance().last().map_or(visit.start, |(from, _)| from);
        let (start, until) = (Time(resumed), Time(until));
        let mut commute = whole.commute(team, depot, visit.spot);
        commute.way_home = Some(commute.way_home).filter(|it| it.is_finite()).unwrap_or(0.0);
        let spell = commute.spell(start, commute.shifts.shift_at(start));
        let arrival =
            &mut |from, to, depart: Time| Time(self.past_arrival(team, (from, to), depart.0));
        commute.stay(spell, until, arrival, |absence: Absence| visit.rests.push(absence.into()));
        if is_finished && !self.shared.contains(id) {
            // Nobody else was there to finish it, so the team stayed on.
            let finish = visit.finish;
            visit.rests.pop_if(|rest| rest.back.as_ref().is_none_or(|back| back.arrive > finish));
        }
    }

    /// Those between two stops, which become trips to the depot.
    pub(super) fn add_rests_between(
        &mut self,
        team: usize,
        route: &PlannedRoute,
        status: &mut TeamStatus,
    ) {
        let whole = self.whole;
        let depot = whole.depot_place(status.done.depot);
        let (mut here, mut free, mut after_visits, mut gaps) = (depot, 0.0, 0, Vec::new());
        for stage in status.done.journey(whole) {
            if stage.to != depot {
                gaps.push((after_visits, here, free, stage.leg.depart));
            }
            here = stage.to;
            match stage.stop {
                Destination::Visit(visit) => {
                    (free, after_visits) = (visit.free(), after_visits + 1)
                }
                Destination::Trip(trip) => free = trip.finish,
                _ => {}
            }
        }
        gaps.extend(status.begun.iter().map(|it| (after_visits, here, free, it.visit.leg.depart)));
        for (after_visits, here, free, next) in gaps.into_iter().filter(|gap| gap.1 != depot) {
            let Time(opens) = whole.teams[team].shifts.shift_after(Time(next)).opens;
            let leg = if !route.shifts.is_empty() {
                listed_way_home(route, (free, next)).map(|it| Leg::new(it.depart, it.arrive))
            } else {
                (free <= opens && opens <= next && free < next)
                    .then(|| Leg::new(free, self.past_arrival(team, (here, depot), free).min(next)))
            };
            status.done.trips.extend(leg.map(|leg| {
                let (start, finish) = (leg.arrive, leg.arrive);
                Trip { after_visits, place: depot, leg, start, finish, work: 0.0 }
            }));
        }
        status.done.trips.sort_by(|a, b| a.leg.depart.total_cmp(&b.leg.depart));
    }

    /// A road may have closed since it was driven, so a missing way takes no time.
    fn past_arrival(&mut self, team: usize, ends: (usize, usize), depart: Minutes) -> Minutes {
        Some(self.arrival(team, ends, depart)).filter(|time| time.is_finite()).unwrap_or(depart)
    }
}

/// The drive to the depot that the route has between two times.
pub(super) fn listed_way_home(
    route: &PlannedRoute,
    (from, to): (Minutes, Minutes),
) -> Option<&PlannedCommute> {
    let is_between = |depart| from - TOLERANCE <= depart && depart < to;
    route.commutes.iter().find(|it| it.to_depot && is_between(it.depart) && it.depart <= it.arrive)
}
