//! The first plan, made as a dispatcher would: whichever team is free takes the best spot in reach.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

mod mending;
mod open;
mod priorities;

use crate::model::Minutes;
use crate::problem::{Problem, Route};
use crate::travel::WayFinder;
pub use mending::{drop_idle_helpers, with_helpers};
use open::Open;
use priorities::{head_starts, spread_over_depots};

const NEVER: Minutes = f64::INFINITY;

/// Gives every spot to one team, or to those that have it fixed, in an order that cannot deadlock.
/// Only missing ways and locked helpers can make the result invalid. Teams keep to their routes in
/// `earlier` where they can.
pub fn first_routes(problem: &Problem, earlier: Option<&[Route]>) -> Vec<Route> {
    let mut dispatch = Dispatch::new(problem, earlier);
    let mut free: BinaryHeap<_> = problem.teams().map(|team| dispatch.turn_of(team)).collect();
    let mut parked = Vec::new();
    let patience = problem.spots.iter().map(|job| job.work).sum::<f64>()
        / problem.spots.len().max(1) as f64
        / 2.0;
    // Each level drops a scruple, for when no team can go on.
    let mut level = Scruples::All;
    while !dispatch.open.is_empty() {
        let Some(Reverse((turn, team))) = free.pop() else {
            level = match level {
                Scruples::All => Scruples::NeedsAWay,
                Scruples::NeedsAWay => Scruples::None,
                Scruples::None => break,
            };
            free.extend(parked.drain(..).map(|team| dispatch.turn_of(team)));
            continue;
        };
        let choice = dispatch.choose(team, level);
        // A team that is far off lets those choose first that will be free and closer by then.
        if let Some(later) = choice
            .map(|choice| choice.start - patience)
            .filter(|&later| later > f64::from_bits(turn) + patience)
        {
            free.push(Reverse((later.to_bits(), team)));
            continue;
        }
        parked.push(team);
        if let Some(choice) = choice {
            let unlocks = dispatch.assign(team, choice) || level != Scruples::All;
            let woken = if unlocks { 0 } else { parked.len() - 1 };
            free.extend(parked.drain(woken..).map(|team| dispatch.turn_of(team)));
            level = Scruples::All;
        }
    }
    dispatch.routes
}

#[derive(Clone, Copy, PartialEq)]
enum Scruples {
    /// Leaves alone what the earlier plan gave to other teams.
    All,
    NeedsAWay,
    None,
}

#[derive(Clone, Copy)]
struct Choice {
    spot: usize,
    depot: usize,
    start: Minutes,
}

struct Dispatch<'a> {
    problem: &'a Problem,
    routes: Vec<Route>,
    /// Per team, the rest of its earlier route, last spot first.
    intended: Vec<Vec<usize>>,
    promised: Vec<bool>,
    fixed_teams: Vec<Vec<usize>>,
    free_at: Vec<Minutes>,
    finish: Vec<Minutes>,
    open: Open,
    /// Per barrier, its spots without a team and the latest finish among the others.
    barriers: Vec<(usize, Minutes)>,
    head_start: Vec<Minutes>,
    finder: WayFinder,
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
            free_at: problem.teams.iter().map(|crew| crew.available_from).collect(),
            finish: vec![NEVER; problem.spots.len()],
            open: Open::at_first(problem),
            barriers: problem.barriers.spots.iter().map(|spots| (spots.len(), 0.0)).collect(),
            head_start: head_starts(problem),
            finder: WayFinder::new(problem.travel.places()),
        }
    }

    fn turn_of(&self, team: usize) -> Reverse<(u64, usize)> {
        Reverse((self.free_at[team].abs().to_bits(), team))
    }

    fn choose(&mut self, team: usize, level: Scruples) -> Option<Choice> {
        let problem = self.problem;
        while self.intended[team].pop_if(|spot| self.finish[*spot] < NEVER).is_some() {}
        let intended = self.intended[team].last().copied().filter(|_| level == Scruples::All);

        let depots = &problem.teams[team].depots;
        let is_placed = intended.is_some() || !self.routes[team].spots.is_empty();
        let usual = self.routes[team].depot;
        let others = depots.iter().copied().filter(|_| !is_placed && level != Scruples::All);
        std::iter::once(usual).chain(others).find_map(|depot| {
            let ranges =
                self.open.ranges(self.place_of(team, depot), self.next_fixed(team).or(intended));
            ranges.into_iter().find_map(|range| {
                self.choose_among(range, (team, depot), intended.is_some(), level)
            })
        })
    }

    fn place_of(&self, team: usize, depot: usize) -> usize {
        self.routes[team].spots.last().copied().unwrap_or(self.problem.start_place(team, depot))
    }

    fn choose_among(
        &mut self,
        range: Range<usize>,
        (team, depot): (usize, usize),
        is_intended: bool,
        level: Scruples,
    ) -> Option<Choice> {
        let (problem, now) = (self.problem, self.free_at[team]);
        let (here, is_fixed) = (self.place_of(team, depot), self.next_fixed(team).is_some());
        let (mut best, mut least) = (None, NEVER);
        for (spot, ready) in self.open.spots(range) {
            let soonest = ready.max(now + problem.least_travel(here, spot));
            if best.is_some() && self.reluctance(spot, soonest - now) >= least {
                continue;
            }
            let is_wanted = match is_fixed {
                true => self.fixed_teams[spot].iter().all(|&mate| self.is_ready_for(mate, spot)),
                false => {
                    (is_intended || level != Scruples::All || !self.promised[spot])
                        && self.fixed_teams[spot].is_empty()
                        && problem.may_take(team, spot)
                }
            };
            let ready =
                match problem.barriers.before(team, spot).map(|barrier| self.barriers[barrier]) {
                    Some((0, opens)) => ready.max(opens),
                    Some(_) => continue,
                    None => ready,
                };
            if !is_wanted {
                continue;
            }

            let arrive =
                self.finder.arrival(problem.ways(), (here, spot), now, |spot| self.finish[spot]);
            let start =
                ready.max(if arrive == NEVER && level == Scruples::None { now } else { arrive });
            let reluctance = self.reluctance(spot, start - now);
            if start < NEVER && reluctance < least {
                (best, least) = (Some(Choice { spot, depot, start }), reluctance);
            }
        }
        best
    }

    fn next_fixed(&self, team: usize) -> Option<usize> {
        self.problem.teams[team].fixed.get(self.routes[team].spots.len()).copied()
    }

    fn is_ready_for(&self, team: usize, fixed: usize) -> bool {
        let barrier = self.problem.barriers.before(team, fixed);
        self.next_fixed(team) == Some(fixed)
            && barrier.is_none_or(|barrier| self.barriers[barrier].0 == 0)
    }

    /// Lower is better, and it grows with `delay`, the time until work could start.
    fn reluctance(&self, spot: usize, delay: Minutes) -> f64 {
        let (job, weights) = (&self.problem.spots[spot], &self.problem.scenario.objective);
        if weights.customer_wait + weights.restored_90 > 0.0 {
            (delay + job.work) / (job.customers + 1e-3)
        } else {
            delay - self.head_start[spot]
        }
    }

    /// Returns whether this may have given other teams something to do.
    fn assign(&mut self, team: usize, Choice { spot, depot, start }: Choice) -> bool {
        let problem = self.problem;
        let finish = start + problem.spots[spot].work / problem.teams[team].rate;
        self.routes[team].depot = depot;
        self.routes[team].spots.push(spot);
        (self.free_at[team], self.finish[spot]) = (finish, finish);
        self.open.remove(spot);
        let mut unlocks = problem.spots[spot].blocks_road;
        for &mate in self.fixed_teams[spot].iter().filter(|&&mate| mate != team) {
            self.routes[mate].spots.push(spot);
            (self.free_at[mate], unlocks) = (finish, true);
        }
        for &barrier in &problem.barriers.held_by[spot] {
            let (left, opens) = self.barriers[barrier];
            self.barriers[barrier] = (left - 1, opens.max(finish));
            unlocks |= left == 1;
        }
        for next in problem.arrows[spot].followers() {
            let (arrows, finish_of) = (&problem.arrows[next], |&other: &usize| self.finish[other]);
            let fed = arrows.after_any.iter().map(finish_of).reduce(f64::min);
            let ready = arrows
                .after
                .iter()
                .map(finish_of)
                .chain(fed)
                .fold(problem.spots[next].not_before, f64::max);
            unlocks |= ready < NEVER && self.finish[next] == NEVER && self.open.insert(next, ready);
        }
        unlocks
    }
}
