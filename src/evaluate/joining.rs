//! The past and a schedule for the remaining work, as one schedule of the whole problem.

use super::{Repair, Schedule};
use crate::model::{Minutes, Score};
use crate::problem::{Leg, Past, Problem, SunkCost, TeamStatus, TimedRoute, TimedVisit, Trip};
use crate::rules::{Restoration, Supply, Time, restored_90};

impl Past {
    /// `rest` is a schedule of [`Self::remaining`].
    pub fn joined(&self, whole: &Problem, rest: &Schedule) -> Schedule {
        let routes = whole.teams().map(|team| self.route(whole, team, rest)).collect();
        let mut schedule = scored(whole, routes, |spot| match self.spots.binary_search(&spot) {
            Ok(open) => rest.repairs[open].is_some(),
            Err(_) => true,
        });
        schedule.broken.clone_from(&rest.broken);
        for spot in schedule.broken.iter_mut().filter_map(|rule| rule.spot_mut()) {
            *spot = self.spots[*spot];
        }
        schedule.explained(whole)
    }

    fn route(&self, whole: &Problem, team: usize, rest: &Schedule) -> TimedRoute {
        let (status, ahead, now) = (&self.teams[team], &rest.routes[team], self.now);
        let mut route = TimedRoute { depot: ahead.depot, ..status.done.clone() };
        // What ends during a break was timed to the start of that break, which may be past.
        let from_now = |leg: &Leg| Leg {
            depart: leg.depart.max(now),
            arrive: leg.arrive.max(now),
            via: Vec::new(),
        };
        for (index, planned) in ahead.visits.iter().enumerate() {
            let (spot, leg) = (self.spots[planned.spot], from_now(&planned.leg));
            let mut visit = TimedVisit {
                spot,
                leg,
                start: planned.start.max(now),
                finish: planned.finish.max(now),
                wait: None,
                ..planned.clone()
            };
            let begun =
                status.begun.as_ref().filter(|begun| index == 0 && begun.visit.spot == spot);
            visit.home_first = planned.home_first.as_ref().map(from_now);
            let sets_off = self.remaining.teams[team].available_from.0;
            if begun.is_some() && self.remaining.is_put_off(team, planned) {
                // The shift has no time left for it, so the team comes again in the next.
                let in_vain =
                    begun.filter(|begun| !begun.is_retimed).map(|it| it.visit.leg.clone());
                route.add_trip_in_vain(spot, in_vain, sets_off);
                route.visits.push(visit);
                continue;
            }
            if let Some(begun) = begun {
                visit.rests.splice(..0, begun.past_rests(now).iter().cloned());
                visit.leg.depart = begun.visit.leg.depart;
                visit.leg.arrive =
                    if begun.is_retimed { visit.leg.arrive } else { begun.visit.leg.arrive };
                visit.start = if begun.has_started { begun.visit.start } else { visit.start };
            }
            let is_in_vain = rest.repairs[planned.spot]
                .as_ref()
                .is_some_and(|repair| !repair.teams.contains(&team));
            if begun.is_some() && is_in_vain {
                route.add_trip_in_vain(spot, Some(visit.leg), visit.finish);
            } else {
                route.visits.push(visit);
            }
        }
        let last_finish = route.last_finish();
        route.home = ahead
            .home
            .as_ref()
            .map(|leg| Leg { depart: last_finish.unwrap_or(now), ..from_now(leg) });
        end_at_home(whole, &mut route);
        route
    }
}

impl TimedRoute {
    fn add_trip_in_vain(&mut self, place: usize, leg: Option<Leg>, free: Minutes) {
        let (after_visits, start, finish) = (self.visits.len(), free, free);
        self.trips.extend(leg.map(|leg| Trip {
            after_visits,
            place,
            leg,
            start,
            finish,
            work: 0.0,
        }));
    }
}

/// A trip to the depot that nothing follows is the way home.
fn end_at_home(whole: &Problem, route: &mut TimedRoute) {
    let depot = whole.depot_place(route.depot);
    let is_last = |trip: &mut Trip| trip.place == depot && trip.after_visits == route.visits.len();
    if let Some(trip) = route.trips.pop_if(is_last) {
        let last = route.journey(whole).last().map(|stage| stage.to);
        let follows_on = route.last_finish() == Some(trip.leg.depart) && last != Some(depot);
        match follows_on && route.home.is_none() && whole.returns() {
            true => route.home = Some(trip.leg),
            false => route.trips.push(trip),
        }
    }
    let is_last = route.trips.iter().all(|trip| trip.after_visits < route.visits.len());
    let rest = route.visits.last().and_then(|visit| visit.rests.last());
    if let Some(rest) = rest.filter(|rest| is_last && rest.back.is_none() && whole.returns()) {
        route.home = Some(Leg::new(rest.home.arrive, rest.home.arrive));
    }
}

/// What the past adds to the scores of any plan for the `remaining` customers.
pub fn sunk_cost(
    whole: &Problem,
    teams: &[TeamStatus],
    remaining: &Supply,
    now: Minutes,
) -> SunkCost {
    let mut routes: Vec<TimedRoute> = teams.iter().map(|status| status.done.clone()).collect();
    routes.iter_mut().for_each(|route| end_at_home(whole, route));
    let Schedule { restorations, score, .. } = scored(whole, routes, |_| true);
    let under_way = teams.iter().zip(&whole.teams).filter_map(|(status, team)| {
        let begun = status.begun.as_ref().filter(|begun| !begun.is_retimed)?;
        let rests = begun.past_rests(now).iter().flat_map(|it| it.back.iter().chain([&it.home]));
        let legs = rests.chain([&begun.visit.leg]);
        Some(legs.map(|leg| team.calendar.span(leg.depart, leg.arrive)).sum::<Minutes>())
    });
    let mut counted: Vec<_> =
        restorations.iter().copied().filter(|it| it.back.is_finite()).collect();
    let customers = counted.iter().map(|restoration| restoration.customers).sum();
    counted.push(Restoration { back: Time::NEVER, customers: remaining.customers() });
    let Time(restored_90) =
        Some(restored_90(&mut counted)).filter(|time| time.is_finite()).unwrap_or_default();
    let travel = score.travel + under_way.sum::<Minutes>();
    SunkCost { score: Score { travel, restored_90, ..score }, customers }
}

fn scored(
    whole: &Problem,
    routes: Vec<TimedRoute>,
    is_finished: impl Fn(usize) -> bool,
) -> Schedule {
    let of_team = |(team, route): (usize, &TimedRoute)| {
        route
            .visits
            .iter()
            .map(|visit| (visit.start, visit.finish, visit.spot, team))
            .collect::<Vec<_>>()
    };
    let mut visits: Vec<_> = routes.iter().enumerate().flat_map(of_team).collect();
    visits.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut repairs = vec![None; whole.spots.len()];
    for (start, finish, spot, team) in visits.into_iter().filter(|visit| is_finished(visit.2)) {
        repairs[spot].get_or_insert(Repair { start, finish, teams: Vec::new() }).teams.push(team);
    }
    Schedule::scored(whole, routes, repairs)
}
