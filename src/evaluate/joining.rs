//! The past and a schedule for the remaining work, as one schedule of the whole problem.

use super::{Repair, Schedule, scoring};
use crate::model::{Minutes, Score};
use crate::problem::{
    Leg, Past, Problem, SunkCost, TeamStatus, TimedRoute, TimedVisit, Trip, Wait,
};
use crate::travel::{Passage, WayFinder};

/// Times this close are the same moment.
const NOISE: Minutes = 1e-4;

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
        explain(whole, &mut schedule);
        schedule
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
            };
            let begun =
                status.begun.as_ref().filter(|begun| index == 0 && begun.visit.spot == spot);
            if let Some(begun) = begun {
                visit.leg.depart = begun.visit.leg.depart;
                visit.leg.arrive =
                    if begun.is_retimed { visit.leg.arrive } else { begun.visit.leg.arrive };
                visit.start = if begun.has_started { begun.visit.start } else { visit.start };
            }
            let is_in_vain = rest.repairs[planned.spot]
                .as_ref()
                .is_some_and(|repair| !repair.teams.contains(&team));
            if begun.is_some() && is_in_vain {
                let (after_visits, TimedVisit { leg, finish, .. }) = (route.visits.len(), visit);
                route.trips.push(Trip {
                    after_visits,
                    place: spot,
                    leg,
                    start: finish,
                    finish,
                    work: 0.0,
                });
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
}

/// What the past adds to the scores of any plan for the `open` spots.
pub fn sunk(whole: &Problem, teams: &[TeamStatus], open: &[usize]) -> SunkCost {
    let mut routes: Vec<TimedRoute> = teams.iter().map(|status| status.done.clone()).collect();
    routes.iter_mut().for_each(|route| end_at_home(whole, route));
    let Schedule { repairs, score, .. } = scored(whole, routes, |_| true);
    let begun = teams.iter().filter_map(|status| status.begun.as_ref());
    let under_way =
        begun.filter(|begun| !begun.is_retimed).map(|begun| driving(whole, &begun.visit.leg));
    let finished = whole
        .spots
        .iter()
        .zip(&repairs)
        .filter_map(|(job, repair)| Some((repair.as_ref()?.finish, job.customers)));
    let mut restorations: Vec<_> = finished.collect();
    let customers = restorations.iter().map(|restoration| restoration.1).sum();
    restorations.extend(open.iter().map(|&spot| (f64::INFINITY, whole.spots[spot].customers)));
    let restored_90 = Some(whole.restored_90(&mut restorations)).filter(|time| time.is_finite());
    let travel = score.travel + under_way.sum::<Minutes>();
    SunkCost {
        score: Score { travel, restored_90: restored_90.unwrap_or(0.0), ..score },
        customers,
    }
}

fn driving(whole: &Problem, leg: &Leg) -> Minutes {
    whole.calendar.span(leg.depart, leg.arrive)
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
    let travel = routes
        .iter()
        .flat_map(|route| route.journey(whole))
        .fold(0.0, |sum, stage| sum + driving(whole, stage.leg));
    let mut schedule = Schedule { routes, repairs, score: Score::default(), broken: Vec::new() };
    schedule.score = scoring::score(whole, &schedule, travel);
    schedule
}

/// A plan's file holds only times, so the reasons for waits and the ways taken are read from them.
fn explain(whole: &Problem, Schedule { routes, repairs, .. }: &mut Schedule) {
    let calendar = &whole.calendar;
    let finish = |spot: usize| {
        repairs[spot].as_ref().map_or(f64::INFINITY, |repair| calendar.worked(repair.finish))
    };
    let mut finder = WayFinder::new(whole.travel.places());
    for (team, route) in routes.iter_mut().enumerate() {
        for visit in route
            .visits
            .iter_mut()
            .filter(|visit| calendar.span(visit.leg.arrive, visit.start) > NOISE)
        {
            visit.wait = Some(reason(whole, team, visit, finish));
        }
        if whole.blockages.is_none() {
            continue;
        }
        let stages = route
            .journey(whole)
            .map(|stage| ((stage.from, stage.to), stage.leg.depart, stage.leg.arrive));
        for (way, depart, arrive) in stages.collect::<Vec<_>>() {
            let arrival = finder.arrival(whole.ways(), way, calendar.worked(depart), finish);
            let is_own = |leg: &&mut Leg| (leg.depart, leg.arrive) == (depart, arrive);
            if let Some(leg) = route
                .legs_mut()
                .find(is_own)
                .filter(|_| (arrival - calendar.worked(arrive)).abs() < NOISE)
            {
                let clock = |worked| calendar.end(worked).max(depart);
                let on_the_clock = |Passage { spot, reached, passed }| Passage {
                    spot,
                    reached: clock(reached),
                    passed: clock(passed),
                };
                leg.via = finder.passages_backwards().map(on_the_clock).collect();
                leg.via.reverse();
            }
        }
    }
}

fn reason(
    whole: &Problem,
    team: usize,
    visit: &TimedVisit,
    finish: impl Fn(usize) -> Minutes,
) -> Wait {
    let (arrows, start) = (&whole.arrows[visit.spot], whole.calendar.worked(visit.start));
    let is_start = |time: Minutes| (time - start).abs() < NOISE;
    let ends_then = |&&spot: &&usize| is_start(finish(spot));
    let own_area = whole
        .barriers
        .before(team, visit.spot)
        .map_or(&[][..], |barrier| &whole.barriers.spots[barrier]);
    (arrows.after.iter().chain(&arrows.after_any).find(ends_then).map(|&spot| Wait::Arrow(spot)))
        .or_else(|| own_area.iter().find(ends_then).map(|&spot| Wait::OwnArea(spot)))
        .or_else(|| is_start(whole.spots[visit.spot].not_before).then_some(Wait::NotBefore))
        .unwrap_or(Wait::AsItWent)
}
