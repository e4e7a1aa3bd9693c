//! The first plan, made as a dispatcher would: whichever team is free takes the best spot in reach.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

mod helpers;
pub mod largest_first;
mod open;
pub mod outages;
mod priorities;

use crate::evaluate::simulator::{Context, Simulator};
use crate::model::Minutes;
use crate::problem::{Feature, Problem, Route};
use crate::rules::{Member, TOLERANCE, Time, Whereabouts, repair_finish};
#[cfg(any(feature = "gui", test))]
pub use helpers::drop_idle_helpers;
pub use helpers::with_helpers;
use open::Open;
use priorities::{head_starts, spread_over_depots};

/// Gives every spot to one team, or to those that have it fixed, in an order that cannot deadlock.
/// Only missing ways, leaving times and locked helpers can make the result invalid. Teams keep to
/// their routes in `earlier` where they can.
pub fn first_routes(problem: &Problem, earlier: Option<&[Route]>) -> Vec<Route> {
    team_by_team(Dispatch::new(problem, earlier))
}

fn team_by_team(mut dispatch: Dispatch) -> Vec<Route> {
    let problem = dispatch.problem;
    let mut free: BinaryHeap<_> = problem.teams().map(|team| dispatch.turn_of(team)).collect();
    let mut parked = Vec::new();
    let horizon = problem.spots.iter().map(|job| job.work).sum::<f64>()
        / problem.spots.len().max(1) as f64
        / 2.0;
    // When all teams are stuck, one more constraint is relaxed.
    let mut level = Relaxation::None;
    while !dispatch.open.is_empty() {
        let Some(Reverse((turn, team))) = free.pop() else {
            level = match level {
                Relaxation::None => Relaxation::IgnoreEarlierPlan,
                Relaxation::IgnoreEarlierPlan
                    if std::mem::take(&mut dispatch.keeps_leaving_times) =>
                {
                    level
                }
                Relaxation::IgnoreEarlierPlan => Relaxation::IgnoreMissingWays,
                Relaxation::IgnoreMissingWays => break,
            };
            free.extend(parked.drain(..).map(|team| dispatch.turn_of(team)));
            continue;
        };
        let choice = dispatch.choose(team, level);
        // A team that is far off lets those choose first that will be free and closer by then.
        if let Some(later) = choice
            .map(|choice| choice.start + -horizon)
            .filter(|&later| later > Time::from_key(turn) + horizon)
        {
            free.push(Reverse((later.key(), team)));
            continue;
        }
        parked.push(team);
        if let Some(choice) = choice {
            let unlocks = dispatch.assign(team, choice) || level != Relaxation::None;
            let woken = if unlocks { 0 } else { parked.len() - 1 };
            free.extend(parked.drain(woken..).map(|team| dispatch.turn_of(team)));
            level = Relaxation::None;
        }
    }
    dispatch.routes
}

#[derive(Clone, Copy, PartialEq)]
enum Relaxation {
    /// Leaves alone what the earlier plan gave to other teams.
    None,
    IgnoreEarlierPlan,
    IgnoreMissingWays,
}

#[derive(Clone, Copy)]
struct Choice {
    spot: usize,
    depot: usize,
    start: Time,
}

struct Dispatch<'a> {
    problem: &'a Problem,
    routes: Vec<Route>,
    /// Per team, the rest of its earlier route, last spot first.
    intended: Vec<Vec<usize>>,
    promised: Vec<bool>,
    fixed_teams: Vec<Vec<usize>>,
    /// It is played to its end after each choice, so every spot that has a team has its finish.
    simulator: Simulator,
    open: Open,
    head_start: Vec<Minutes>,
    /// The customers that each spot is worth.
    weights: Vec<f64>,
    /// For the dispatch rule: the drive that halves an outage's appeal.
    reach: Option<Minutes>,
    /// Until no team has time for any spot.
    keeps_leaving_times: bool,
    context: Context<'a>,
}

impl<'a> Dispatch<'a> {
    fn new(problem: &'a Problem, earlier: Option<&[Route]>) -> Self {
        let mut routes = spread_over_depots(problem);
        let mut intended = vec![Vec::new(); routes.len()];
        let fixed_teams = problem.fixed_teams();
        let mut promised: Vec<bool> = fixed_teams.iter().map(|teams| !teams.is_empty()).collect();
        for (team, route) in earlier.unwrap_or_default().iter().enumerate() {
            let kept = route.spots.iter().rev().copied().filter(|&spot| {
                problem.may_take(team, spot) && !std::mem::replace(&mut promised[spot], true)
            });
            intended[team] = kept.collect();
            if !route.spots.is_empty() && problem.teams[team].depots.contains(&route.depot) {
                routes[team].depot = route.depot;
            }
        }

        Self {
            problem,
            routes,
            intended,
            promised,
            fixed_teams,
            simulator: Simulator::new(problem),
            open: Open::at_first(problem),
            head_start: head_starts(problem),
            weights: outages::weights(problem),
            reach: None,
            keeps_leaving_times: problem.has(Feature::LeavingTimes),
            context: Context::new(problem),
        }
    }

    fn turn_of(&self, team: usize) -> Reverse<(u64, usize)> {
        Reverse((self.simulator.teams[team].free.key(), team))
    }

    fn choose(&mut self, team: usize, level: Relaxation) -> Option<Choice> {
        let problem = self.problem;
        while self.intended[team].pop_if(|spot| self.simulator.spots[*spot].is_finished).is_some() {
        }
        let intended = self.intended[team].last().copied().filter(|_| level == Relaxation::None);

        let depots = &problem.teams[team].depots;
        let is_placed = intended.is_some() || !self.routes[team].spots.is_empty();
        let usual = self.routes[team].depot;
        let others = depots.iter().copied().filter(|_| !is_placed && level != Relaxation::None);
        std::iter::once(usual).chain(others).find_map(|depot| {
            let ranges = self.open.ranges(
                self.simulator.place_of(problem, team, depot),
                self.next_fixed(team).or(intended),
            );
            ranges.into_iter().find_map(|range| {
                self.choose_among(range, (team, depot), intended.is_some(), level)
            })
        })
    }

    fn choose_among(
        &mut self,
        range: Range<usize>,
        (team, depot): (usize, usize),
        is_intended: bool,
        level: Relaxation,
    ) -> Option<Choice> {
        let (problem, from) = (self.problem, self.whereabouts(team, depot));
        let (here, free, calendar) = (from.place, from.free, &problem.teams[team].shifts);
        let keeps_time = self.keeps_leaving_times && self.next_fixed(team).is_none();
        let until = if keeps_time { problem.teams[team].available_until } else { Time::NEVER };
        let last_start = calendar.worked(until) + TOLERANCE;
        let (now, is_fixed) = (calendar.worked(free), self.next_fixed(team).is_some());
        let (mut best, mut least) = (None, f64::INFINITY);
        for index in range {
            let (spot, ready) = self.open.spot(index);
            let ready = if ready > free { calendar.worked(ready) } else { now };
            let soonest = ready.max(now + problem.least_travel(here, spot));
            if best.is_some() && self.priority(spot, soonest - now) >= least
                || until.is_finite()
                    && now + problem.spots[spot].work / problem.teams[team].rate > last_start
            {
                continue;
            }
            let is_wanted = match is_fixed {
                true => self.fixed_teams[spot].iter().all(|&mate| self.is_ready_for(mate, spot)),
                false => {
                    (is_intended || level != Relaxation::None || !self.promised[spot])
                        && self.fixed_teams[spot].is_empty()
                        && problem.may_take(team, spot)
                }
            };
            if !is_wanted || !self.may_start(team, spot) {
                continue;
            }
            let start = match self.start_in_time((team, depot), from, spot, until) {
                Some(start) => start,
                None if level == Relaxation::IgnoreMissingWays => {
                    self.simulator.start_at(problem, team, spot, free)
                }
                None => continue,
            };
            let priority = self.priority(spot, calendar.worked(start) - now);
            if start.is_finite() && priority < least {
                (best, least) = (Some(Choice { spot, depot, start }), priority);
            }
        }
        best
    }

    fn whereabouts(&mut self, team: usize, depot: usize) -> Whereabouts {
        if self.problem.rests {
            return self.simulator.whereabouts(&mut self.context, team, depot);
        }
        let place = self.simulator.place_of(self.problem, team, depot);
        Whereabouts { place, free: self.simulator.teams[team].free, ..Whereabouts::default() }
    }

    /// When the team would start, if it gets there and would be through by `until`.
    fn start_in_time(
        &mut self,
        (team, depot): (usize, usize),
        from: Whereabouts,
        spot: usize,
        until: Time,
    ) -> Option<Time> {
        let (problem, simulator) = (self.problem, &self.simulator);
        let (data, opens) = (&problem.teams[team], |blockage| simulator.finished_at(blockage));
        let (start, finish) = if problem.rests {
            simulator.alone(&mut self.context, (team, depot), from, spot)?
        } else {
            let way = problem.way(team, (from.place, spot), from.free);
            let arrive = way.arrival(&mut self.context.finder, opens);
            let start = Some(simulator.start_at(problem, team, spot, arrive));
            let start = start.filter(|start| start.is_finite());
            let Some(start) = start.filter(|_| until.is_finite()) else { return start };
            let alone = Member { start, rate: data.rate, calendar: &data.calendar };
            (start, repair_finish(problem.spots[spot].work, [alone].into_iter()))
        };
        let mut end = finish;
        if until.is_finite() && problem.returns() {
            let way = problem.way(team, (spot, problem.depot_place(depot)), finish);
            end = way.arrival(&mut self.context.finder, opens);
        }
        (!until.is_finite() || problem.overstay(team, end).is_none()).then_some(start)
    }

    fn next_fixed(&self, team: usize) -> Option<usize> {
        self.problem.teams[team].fixed.get(self.routes[team].spots.len()).copied()
    }

    fn is_ready_for(&self, team: usize, fixed: usize) -> bool {
        self.next_fixed(team) == Some(fixed) && self.may_start(team, fixed)
    }

    /// Whether all that the team would wait for at the spot has a team.
    fn may_start(&self, team: usize, spot: usize) -> bool {
        self.simulator.start_at(self.problem, team, spot, Time::START).is_finite()
    }

    /// Lower is better, and it grows with `delay`, the time until work could start.
    fn priority(&self, spot: usize, delay: Minutes) -> f64 {
        let (job, weights) = (&self.problem.spots[spot], &self.problem.scenario.objective);
        if let Some(reach) = self.reach {
            (delay + reach) / (self.weights[spot] + 1e-3)
        } else if weights.customer_wait + weights.restored_90 > 0.0 {
            (delay + job.work) / (self.weights[spot] + 1e-3)
        } else {
            delay - self.head_start[spot]
        }
    }

    /// Returns whether this may have given other teams something to do.
    fn assign(&mut self, team: usize, Choice { spot, depot, .. }: Choice) -> bool {
        let problem = self.problem;
        self.routes[team].depot = depot;
        let mates = self.fixed_teams[spot].iter().copied().filter(|&mate| mate != team);
        for member in mates.chain([team]) {
            self.routes[member].spots.push(spot);
            self.simulator.send(&mut self.context, member, self.routes[member].depot, spot);
            self.simulator.skip_missing_way(&mut self.context, member);
        }
        while self.simulator.step(&mut self.context).is_some() {}
        self.open.remove(spot);
        let mut unlocks = problem.spots[spot].blocks_road
            || self.fixed_teams[spot].len() > 1
            || problem.barriers.held_by[spot].iter().any(|&own| self.simulator.is_lifted(own));
        for next in problem.arrows[spot].followers() {
            let state = &self.simulator.spots[next];
            unlocks |= state.ready.is_finite()
                && !state.is_finished
                && self.open.insert(next, state.ready);
        }
        unlocks
    }
}
