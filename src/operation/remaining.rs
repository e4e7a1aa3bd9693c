//! The work that is left at now, as a problem of its own.
//!
//! A team that has begun a visit sets off from that very spot, with the spot fixed as its first.
//! If it is at work, it does so at its real start and the spot keeps the work done since, so that
//! rule 5 still sees the whole visit. After a rest at the depot, that start is its last return.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::shared_finish;
use super::status::Facts;
use crate::evaluate::{BrokenRule, Schedule, joining};
use crate::model::{Depot, Minutes, Operation, Scenario, Spot, Team};
use crate::problem::liveness::Liveness;
use crate::problem::{Past, Problem, Route, StabilityPenalty, TeamStatus};
use crate::rules::{TOLERANCE, Time};

/// The scenario without the holds and arrows that the past has made idle.
pub fn unbound(scenario: &Scenario, facts: &Facts) -> Scenario {
    let mut scenario = Scenario { plan: None, operation: None, ..scenario.clone() };
    for spot in &mut scenario.spots {
        let is_free = facts.is_started(&spot.id) || facts.is_finished(&spot.id);
        spot.on_hold &= !facts.is_finished(&spot.id);
        spot.after.retain(|earlier| !is_free && !facts.is_finished(earlier));
        if is_free || spot.after_any.iter().any(|feed| facts.is_finished(feed)) {
            spot.after_any.clear();
        }
    }
    scenario
}

pub struct Remaining<'a> {
    pub whole: &'a Problem,
    pub operation: &'a Operation,
    pub facts: &'a Facts<'a>,
    /// Those to plan, in rising order.
    pub spots: Vec<usize>,
    pub teams: Vec<TeamStatus>,
}

impl Remaining<'_> {
    pub fn into_past(mut self) -> Past {
        self.give_up_the_impossible();
        let mut remaining = loop {
            let mut problem = self.problem();
            let stuck = team_to_free(&mut problem, &self.teams).map(|team| (team, false));
            let Some((team, comes_again)) = stuck.or_else(|| self.out_of_time(&problem)) else {
                break problem;
            };
            let status = &mut self.teams[team];
            let again = status.begun.iter().filter(|_| comes_again).map(|it| it.visit.spot);
            status.ahead.splice(..0, again);
            status.give_up(self.whole, team, self.operation.now);
        };
        let followed: Vec<Route> =
            self.whole.teams().map(|team| self.followed(&remaining, team)).collect();
        remaining.sunk =
            joining::sunk_cost(self.whole, &self.teams, &remaining.supply, self.operation.now);
        remaining.stability = StabilityPenalty::new(&remaining, &followed, self.operation.min_gain);
        Past { now: self.operation.now, remaining, followed, spots: self.spots, teams: self.teams }
    }

    fn number(&self, spot: usize) -> Option<usize> {
        self.spots.binary_search(&spot).ok()
    }

    fn followed(&self, remaining: &Problem, team: usize) -> Route {
        let (status, depots) = (&self.teams[team], &remaining.teams[team].depots);
        let ahead =
            status.ahead.iter().copied().filter(|_| !remaining.scenario.teams[team].withdrawn);
        let spots = status.begun.iter().map(|begun| begun.visit.spot).chain(ahead);
        let depot = Some(status.done.depot).filter(|depot| depots.contains(depot));
        Route {
            depot: depot.or(depots.first().copied()).unwrap_or(0),
            spots: spots.filter_map(|spot| self.number(spot)).collect(),
        }
    }

    /// A team that has no time left for the visit that it has begun, even if its helpers come.
    /// The flag is whether it would have in its next shift.
    fn out_of_time(&self, remaining: &Problem) -> Option<(usize, bool)> {
        if !remaining.has_shifts() || !remaining.teams.iter().any(|team| team.has_begun) {
            return None;
        }
        let routes: Vec<_> = remaining.teams().map(|team| self.followed(remaining, team)).collect();
        let schedule = Schedule::of(remaining, &routes);
        remaining.teams().filter(|&team| remaining.teams[team].has_begun).find_map(|team| {
            let (Route { depot, spots }, data) = (&routes[team], &remaining.teams[team]);
            let Some(visit) = schedule.routes[team].visits.first() else {
                let never = BrokenRule::NoShift { team, spot: spots[0] };
                return schedule.broken.contains(&never).then_some((team, false));
            };
            let is_home = visit.rests.last().is_some_and(|rest| rest.back.is_none());
            let way_home = remaining.commute(team, *depot, visit.spot).way_home;
            let end = match remaining.returns() && !is_home && way_home.is_finite() {
                true => data.calendar.after(visit.free(), way_home),
                false => visit.finish,
            };
            let has_left = remaining.overstay(team, Time(end)).is_some();
            (has_left || remaining.is_put_off(team, visit)).then_some((team, !has_left))
        })
    }

    fn give_up_the_impossible(&mut self) {
        let (whole, now) = (self.whole, self.operation.now);
        for team in whole.teams() {
            let Some(begun) = &self.teams[team].begun else { continue };
            let is_unfit = !begun.has_started && !whole.has_skill(team, begun.visit.spot);
            if is_unfit
                || whole.scenario.teams[team].withdrawn
                || self.number(begun.visit.spot).is_none()
            {
                self.teams[team].give_up(whole, team, now);
            }
        }
        if whole.is_on_the_clock() {
            // Only the simulator knows who is too late, and it lets them come in vain.
            return;
        }
        let works = self.works();
        let arrival = |status: &TeamStatus| {
            let begun = status.begun.as_ref()?;
            Some(if begun.has_started {
                begun.visit.start
            } else {
                begun.visit.leg.arrive.max(now)
            })
        };
        let mut too_late = Vec::new();
        for (spot, crew) in self.crews() {
            if self.facts.is_started(&whole.scenario.spots[spot].id) {
                let starts = crew.iter().filter_map(|&team| {
                    Some((arrival(&self.teams[team])?, whole.teams[team].rate))
                });
                let finish = shared_finish(&whole.calendar, works[spot], starts) + TOLERANCE;
                too_late.extend(
                    crew.into_iter().filter(|&team| arrival(&self.teams[team]) > Some(finish)),
                );
            }
        }
        too_late.into_iter().for_each(|team| self.teams[team].give_up(whole, team, now));
    }

    /// The teams that have begun a visit, by spot.
    fn crews(&self) -> HashMap<usize, Vec<usize>> {
        let mut crews: HashMap<usize, Vec<usize>> = HashMap::new();
        for (team, status) in self.teams.iter().enumerate() {
            status
                .begun
                .iter()
                .for_each(|begun| crews.entry(begun.visit.spot).or_default().push(team));
        }
        crews
    }

    /// For each spot, the work for the teams that are there or will come.
    fn works(&self) -> Vec<Minutes> {
        let whole = self.whole;
        let reports = self.operation.reports.iter();
        let estimates: HashMap<_, _> =
            reports.filter_map(|report| Some((&report.spot, report.estimate?))).collect();
        let estimate = |spot: usize| estimates.get(&whole.scenario.spots.get(spot)?.id);
        let left = |spot: usize| {
            estimate(spot).map_or(whole.spots[spot].work, |estimate| estimate.work_left)
        };
        let mut works: Vec<Minutes> = whole.spots().map(left).collect();
        let mut done = vec![0.0; works.len()];
        for (status, crew) in self.teams.iter().zip(&whole.teams) {
            let calendar = &crew.calendar;
            for trip in
                status.done.trips.iter().filter(|trip| trip.work > 0.0 && trip.place < done.len())
            {
                // An estimate already allows for what was done before it.
                let known = estimate(trip.place)
                    .map_or(0.0, |estimate| calendar.span(trip.start, estimate.at));
                let share = (1.0 - known / calendar.span(trip.start, trip.finish)).max(0.0);
                works[trip.place] -= share * trip.work;
            }
            if let Some(begun) = status.begun.as_ref().filter(|begun| begun.has_started) {
                let (visit, now) = (&begun.visit, self.operation.now);
                let by = |time| crew.rate * visit.worked(calendar, visit.start, time);
                let earlier = by(begun.resumed(now));
                works[visit.spot] += estimate(visit.spot).map_or(0.0, |it| by(it.at)) - earlier;
                done[visit.spot] += by(now) - earlier;
            }
        }
        works.into_iter().zip(done).map(|(work, done)| work.max(done)).collect()
    }

    /// The spots that are not planned but still matter as places: teams stand at them, or they no
    /// longer block the road. They become closed depots.
    fn waypoints(&self) -> Vec<usize> {
        let whole = self.whole;
        let is_opened = |&spot: &usize| whole.blockages.is_some() && self.opened_at(spot).is_some();
        let origins = self.teams.iter().filter_map(|status| status.origin(whole));
        let places: BTreeSet<usize> = whole.spots().filter(is_opened).chain(origins).collect();
        places.into_iter().filter(|&spot| self.number(spot).is_none()).collect()
    }

    fn opened_at(&self, place: usize) -> Option<Minutes> {
        let spot = self.whole.scenario.spots.get(place).filter(|spot| spot.blocks_road)?;
        Some(self.whole.calendar.worked(Time(self.facts.finish_of(&spot.id)?)))
    }

    fn scenario(&self, waypoints: &[usize]) -> Scenario {
        let (whole, now) = (self.whole, self.operation.now);
        let all = unbound(&whole.scenario, self.facts);
        let left_out: Vec<bool> = whole.spots().map(|spot| self.number(spot).is_none()).collect();
        let mut scenario = all.without(&left_out).into_owned();
        let (works, crews) = (self.works(), self.crews());
        for (spot, &number) in scenario.spots.iter_mut().zip(&self.spots) {
            let crew = crews.get(&number).map_or(&[][..], Vec::as_slice);
            let is_at_work = |&team: &usize| {
                self.teams[team].begun.as_ref().is_some_and(|begun| begun.has_started)
            };
            spot.work = works[number];
            spot.not_before =
                if crew.iter().any(is_at_work) { 0.0 } else { spot.not_before.max(now) };
            if !crew.is_empty() {
                let most = spot.max_teams.or(scenario.rules.max_teams);
                (spot.max_teams, spot.pinned_to) =
                    (most.map(|most| most.max(crew.len() as u32)), None);
                // Work under way goes on, whatever skill it has turned out to need.
                spot.skill.take_if(|_| crew.iter().any(|&team| !whole.has_skill(team, number)));
            }
        }
        let waypoint = |Spot { id, at, .. }: &Spot| Depot {
            open: false,
            ..Depot::new(id.as_str().into(), *at)
        };
        scenario.depots.extend(waypoints.iter().map(|&spot| waypoint(&all.spots[spot])));
        for (number, (Team { available_from, .. }, status)) in
            scenario.teams.iter_mut().zip(&self.teams).enumerate()
        {
            *available_from = status.sets_off(whole, number, now);
        }
        scenario
    }

    fn problem(&self) -> Problem {
        let (whole, waypoints) = (self.whole, self.waypoints());
        let depots = whole.spots.len()..whole.travel.places();
        let places: Vec<usize> =
            self.spots.iter().copied().chain(depots).chain(waypoints.iter().copied()).collect();
        let numbers: HashMap<usize, usize> = places.iter().copied().zip(0..).collect();
        let opened = places.iter().map(|&place| self.opened_at(place)).collect();
        let (scenario, travel) = (self.scenario(&waypoints), whole.travel.only(places));
        let shifts: Vec<_> = whole.teams.iter().map(|team| team.shifts.clone()).collect();
        let mut problem = Problem::numbered(Arc::new(scenario), Arc::new(travel), &shifts, opened);
        let finish = |spot: usize| {
            self.facts.finish_of(&whole.scenario.spots[spot].id).map_or(Time::NEVER, Time)
        };
        problem.set_supply(whole.supply.remaining(&self.spots, finish));
        let crews = self.crews();
        let now = self.operation.now;
        problem.earliest_finish = Time(now);
        problem.barriers.excused_at = vec![None; self.teams.len()];
        for (team, status) in self.teams.iter().enumerate().filter(|(_, status)| status.is_out()) {
            let crew = &mut problem.teams[team];
            crew.depots = vec![status.done.depot];
            let origin = status.origin(whole).filter(|_| !whole.scenario.teams[team].withdrawn);
            crew.origin = origin.map(|place| numbers[&place]);
            // A locked helper that came in vain does not come again.
            let is_left_to_others = |spot: usize| {
                crews.contains_key(&self.spots[spot])
                    && status.done.trips.iter().any(|trip| trip.place == self.spots[spot])
            };
            crew.fixed.retain(|&spot| !is_left_to_others(spot));
            if let Some(begun) = &status.begun {
                let spot = numbers[&begun.visit.spot];
                crew.fixed.retain(|&other| other != spot);
                crew.fixed.insert(0, spot);
                (crew.has_begun, crew.is_at_work) = (true, begun.has_started);
                crew.worked_before = begun.visit.worked(&crew.calendar, 0.0, begun.resumed(now));
                problem.barriers.excused_at[team] = begun.has_started.then_some(spot);
            }
        }
        problem
    }
}

/// A team whose begun visit can never start, if there is one. Where it would only wait for its own
/// area, it is excused from that and keeps the visit.
fn team_to_free(problem: &mut Problem, teams: &[TeamStatus]) -> Option<usize> {
    loop {
        let live = Liveness::of(problem);
        let is_stuck = |&team: &usize| {
            live.through[team] == 0
                && teams[team].begun.as_ref().is_some_and(|begun| !begun.has_started)
        };
        let stuck: Vec<usize> = problem.teams().filter(is_stuck).collect();
        let spot_of = |team: usize| problem.teams[team].fixed[0];
        let Some(&team) = stuck.iter().find(|&&team| !live.is_barrier_open(team, spot_of(team)))
        else {
            let is_wanted = |team: usize, spot: usize| {
                !live.finished[spot]
                    && spot != spot_of(team)
                    && problem.may_take(team, spot)
                    && problem.arrows[spot].allow(|earlier| live.finished[earlier])
            };
            let useful =
                stuck.iter().find(|&&team| problem.spots().any(|spot| is_wanted(team, spot)));
            return useful.or(stuck.first()).copied();
        };
        problem.barriers.excused_at[team] = Some(spot_of(team));
    }
}
