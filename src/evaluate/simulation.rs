//! Rules 2 to 5, played out event by event. Every time in here is in working minutes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{BrokenRule, Repair, Schedule};
use crate::model::{Minutes, Score};
use crate::problem::{Leg, Problem, Route, TimedRoute, TimedVisit, Wait};
use crate::travel::WayFinder;

const NEVER: Minutes = f64::INFINITY;
/// Rule 5 forgives this much rounding, in minutes of work.
const HELP_TOLERANCE: f64 = 1e-5;

/// Other times than the planned ones, for a replay.
pub struct SampledDurations {
    /// For each spot.
    pub works: Vec<Minutes>,
    /// For each team, a factor on each of its drives.
    pub drives: Vec<Vec<f64>>,
}

/// The schedule in working minutes, without its score.
pub fn run(problem: &Problem, routes: &[Route], sampled: Option<&SampledDurations>) -> Schedule {
    let mut simulation = Simulation {
        problem,
        routes,
        sampled,
        events: BinaryHeap::new(),
        finder: WayFinder::new(problem.travel.places()),
        teams: vec![TeamState::default(); routes.len()],
        sites: vec![Site::default(); problem.spots.len()],
        barriers: problem
            .barriers
            .spots
            .iter()
            .map(|spots| Barrier { left: spots.len(), last: 0 })
            .collect(),
        timed: routes
            .iter()
            .map(|route| TimedRoute { depot: route.depot, ..Default::default() })
            .collect(),
        broken: Vec::new(),
    };
    for team in 0..routes.len() {
        simulation.set_off(team, problem.teams[team].available_from);
    }
    while let Some(Reverse((bits, event))) = simulation.events.pop() {
        simulation.handle(event, f64::from_bits(bits));
    }
    simulation.into_schedule()
}

/// At equal times they happen in this order, so that a team can join at the last moment.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Arrive { team: usize, stop: usize },
    Start { team: usize },
    Finish { spot: usize },
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Doing {
    #[default]
    Nothing,
    Driving,
    Waiting,
    Working,
}

#[derive(Clone, Default)]
struct TeamState {
    doing: Doing,
    /// The place in its route that it is at or bound for; past the end means home.
    stop: usize,
    leg: Leg,
    start: Minutes,
    wait: Option<Wait>,
}

#[derive(Clone, Default)]
struct Site {
    /// The teams that have started.
    teams: Vec<usize>,
    start: Minutes,
    /// When those teams will be through.
    finish: Minutes,
    finished: bool,
    /// Teams that stand at some spot until this one is finished.
    awaited_by: Vec<usize>,
}

struct Barrier {
    left: usize,
    last: usize,
}

struct Simulation<'a> {
    problem: &'a Problem,
    routes: &'a [Route],
    sampled: Option<&'a SampledDurations>,
    /// Times are never negative, so their bits sort as they do.
    events: BinaryHeap<Reverse<(u64, Event)>>,
    finder: WayFinder,
    teams: Vec<TeamState>,
    sites: Vec<Site>,
    barriers: Vec<Barrier>,
    timed: Vec<TimedRoute>,
    broken: Vec<BrokenRule>,
}

impl Simulation<'_> {
    fn expect(&mut self, time: Minutes, event: Event) {
        if time < NEVER {
            self.events.push(Reverse((time.abs().to_bits(), event)));
        }
    }

    /// Arrivals and finishes only ever move earlier, so an outdated event finds its work done.
    fn handle(&mut self, event: Event, now: Minutes) {
        match event {
            Event::Arrive { team, stop } => {
                if self.teams[team].doing == Doing::Driving && self.teams[team].stop == stop {
                    self.arrive(team);
                }
            }
            Event::Start { team } => self.start(team, now),
            Event::Finish { spot } if !self.sites[spot].finished => self.finish(spot, now),
            Event::Finish { .. } => {}
        }
    }

    fn target(&self, team: usize) -> Option<usize> {
        self.routes[team].spots.get(self.teams[team].stop).copied()
    }

    fn pace(&self, team: usize) -> f64 {
        self.sampled.map_or(1.0, |sampled| sampled.drives[team][self.teams[team].stop])
    }

    fn set_off(&mut self, team: usize, now: Minutes) {
        let goes_home = self.problem.returns()
            && (self.teams[team].stop > 0 || self.problem.teams[team].origin.is_some());
        let drives = self.target(team).is_some() || goes_home;
        self.teams[team].doing = if drives { Doing::Driving } else { Doing::Nothing };
        if drives {
            self.teams[team].leg = Leg { depart: now, arrive: NEVER, via: Vec::new() };
            self.find_way(team);
        }
    }

    /// Takes the best way through what is open by now, if it beats the one in hand.
    fn find_way(&mut self, team: usize) {
        let (route, stop) = (&self.routes[team], self.teams[team].stop);
        let depot = self.problem.depot_place(route.depot);
        let origin = self.problem.start_place(team, route.depot);
        let from = stop.checked_sub(1).map_or(origin, |previous| route.spots[previous]);
        let to = self.target(team).unwrap_or(depot);
        let pace = self.pace(team);
        let (leg, sites) = (&mut self.teams[team].leg, &self.sites);
        let opens = |spot: usize| if sites[spot].finished { sites[spot].finish } else { NEVER };
        // To a slow team, blockages seem to open sooner.
        let stretched = |time: Minutes, factor: f64| {
            if pace == 1.0 { time } else { leg.depart + (time - leg.depart) * factor }
        };
        let seems_open = |spot| stretched(opens(spot), 1.0 / pace);
        let arrive = stretched(
            self.finder.arrival(self.problem.ways(), (from, to), leg.depart, seems_open),
            pace,
        );
        if arrive < leg.arrive {
            leg.arrive = arrive;
            leg.via = self.finder.passages_backwards().collect();
            leg.via.reverse();
            self.expect(arrive, Event::Arrive { team, stop });
        }
    }

    fn arrive(&mut self, team: usize) {
        if self.target(team).is_some() {
            self.teams[team].doing = Doing::Waiting;
            self.try_to_start(team);
        } else {
            self.teams[team].doing = Doing::Nothing;
            self.timed[team].home = Some(std::mem::take(&mut self.teams[team].leg));
        }
    }

    /// Rule 4: either the start is known, or the team signs up with the spots that it waits for.
    fn try_to_start(&mut self, team: usize) {
        let Some(spot) = self.target(team).filter(|_| self.teams[team].doing == Doing::Waiting)
        else {
            return;
        };
        if self.sampled.is_some() && self.moves_on(team, spot) {
            return;
        }
        let (problem, arrows) = (self.problem, &self.problem.arrows[spot]);
        let barrier = problem.barriers.before(team, spot);
        let finished = |other: usize| self.sites[other].finished;
        let unfinished = |spots: &[usize]| spots.iter().copied().rfind(|&other| !finished(other));
        let blocker = unfinished(&arrows.after).or_else(|| {
            let shut = barrier.filter(|&barrier| self.barriers[barrier].left > 0)?;
            unfinished(&problem.barriers.spots[shut])
        });
        if blocker.is_some() || !arrows.allow(finished) {
            let awaited = if blocker.is_some() { blocker.as_slice() } else { &arrows.after_any };
            awaited.iter().for_each(|&other| self.sites[other].awaited_by.push(team));
            return;
        }
        let by_arrow = |&other: &usize| (self.sites[other].finish, Wait::Arrow(other));
        let feeds = arrows.after_any.iter().filter(|&&other| finished(other)).map(by_arrow);
        let own_area = barrier.map(|barrier| self.barriers[barrier].last);
        let conditions = (arrows.after.iter().map(by_arrow))
            .chain(feeds.min_by(|a, b| a.0.total_cmp(&b.0)))
            .chain(own_area.map(|last| (self.sites[last].finish, Wait::OwnArea(last))))
            .chain([(problem.spots[spot].not_before, Wait::NotBefore)]);
        let (mut start, mut wait) = (self.teams[team].leg.arrive, None);
        for (allowed, reason) in conditions {
            if allowed > start {
                (start, wait) = (allowed, Some(reason));
            }
        }
        let state = &mut self.teams[team];
        (state.doing, state.start, state.wait) = (Doing::Working, start, wait);
        self.expect(start, Event::Start { team });
    }

    /// In a replay a helper leaves a finished spot at once, whatever it was waiting for.
    fn moves_on(&mut self, team: usize, spot: usize) -> bool {
        let site = &mut self.sites[spot];
        if !site.finished {
            site.awaited_by.push(team);
            return false;
        }
        let state = &mut self.teams[team];
        (state.doing, state.start) = (Doing::Working, state.leg.arrive.max(site.finish));
        self.expect(self.teams[team].start, Event::Start { team });
        true
    }

    fn start(&mut self, team: usize, now: Minutes) {
        let Some(spot) = self.target(team) else { return };
        let site = &mut self.sites[spot];
        if site.finished {
            let is_excused =
                site.teams.iter().chain([&team]).all(|&team| self.problem.has_begun(team, spot));
            if !site.teams.contains(&team) && !is_excused {
                self.broken.push(BrokenRule::HelpsTooLittle { team, spot, saves: 0.0 });
            }
            return self.leave(team, spot, now);
        }
        let rate = |team: usize| self.problem.teams[team].rate;
        let rate_so_far: f64 = site.teams.iter().map(|&other| rate(other)).sum();
        let work_left = if site.teams.is_empty() {
            site.start = now;
            self.sampled.map_or(self.problem.spots[spot].work, |sampled| sampled.works[spot])
        } else {
            (site.finish - now) * rate_so_far
        };
        site.teams.push(team);
        site.finish = now + work_left / (rate_so_far + rate(team));
        let finish = site.finish;
        self.expect(finish, Event::Finish { spot });
    }

    fn finish(&mut self, spot: usize, now: Minutes) {
        let problem = self.problem;
        self.sites[spot].finished = true;
        for &barrier in &problem.barriers.held_by[spot] {
            self.barriers[barrier] = Barrier { left: self.barriers[barrier].left - 1, last: spot };
        }
        if let Some(blockages) =
            problem.blockages.as_ref().filter(|_| problem.spots[spot].blocks_road)
        {
            for team in 0..self.teams.len() {
                let to = self.target(team).unwrap_or(problem.depot_place(self.routes[team].depot));
                let state = &self.teams[team];
                if state.doing == Doing::Driving
                    && now + self.pace(team) * blockages.all_open(spot, to) < state.leg.arrive
                {
                    self.find_way(team);
                }
            }
        }
        let teams = self.sites[spot].teams.clone();
        let together: f64 = teams.iter().map(|&team| problem.teams[team].rate).sum();
        let is_judged = teams.len() > 1 && !teams.iter().all(|&team| problem.has_begun(team, spot));
        for &team in &teams {
            let rate = problem.teams[team].rate;
            let (work, others) = (rate * (now - self.teams[team].start), together - rate);
            if is_judged && work < problem.scenario.rules.min_help * others - HELP_TOLERANCE {
                self.broken.push(BrokenRule::HelpsTooLittle { team, spot, saves: work / others });
            }
            self.leave(team, spot, now);
        }
        for team in std::mem::take(&mut self.sites[spot].awaited_by) {
            self.try_to_start(team);
        }
    }

    fn leave(&mut self, team: usize, spot: usize, now: Minutes) {
        let state = &mut self.teams[team];
        let (leg, start, wait) = (std::mem::take(&mut state.leg), state.start, state.wait);
        self.timed[team].visits.push(TimedVisit { spot, leg, start, finish: now, wait });
        state.stop += 1;
        self.set_off(team, now);
    }

    fn into_schedule(mut self) -> Schedule {
        for team in 0..self.teams.len() {
            match (self.teams[team].doing, self.target(team)) {
                (Doing::Driving, spot) => self.broken.push(BrokenRule::NoWay { team, spot }),
                (Doing::Waiting, Some(spot)) => {
                    self.broken.push(BrokenRule::WaitsForever { team, spot })
                }
                _ => {}
            }
        }
        let repair = |Site { start, finish, teams, finished, .. }| {
            finished.then_some(Repair { start, finish, teams })
        };
        let repairs = self.sites.into_iter().map(repair).collect();
        Schedule { routes: self.timed, repairs, score: Score::default(), broken: self.broken }
    }
}
