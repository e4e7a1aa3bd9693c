//! The strong bounds on a partial plan: the best way to split the unclaimed spots between the teams.
//!
//! Each spot goes to the team that begins its repair. Teams do not wait for each other here, and
//! help costs the helper nothing, except in `finish`, which counts all work against all time.

use super::node_bound::NodeBound;
use super::partial::Partial;
use super::precomputed::Precomputed;
use super::tables::Tables;
use super::{NEVER, Set, holds, least, members};
use crate::model::{Minutes, Objective};

/// What the bounds read.
#[derive(Clone, Copy)]
pub struct NodeView<'a> {
    pub known: &'a Precomputed<'a>,
    pub tables: &'a Tables<'a>,
    pub partial: &'a Partial,
    pub node_bound: &'a NodeBound,
    pub must_stop: &'a dyn Fn() -> bool,
}

/// Bit `i` of an index stands for the `i`th unclaimed spot. A row holds one value per index.
#[derive(Default)]
pub struct Splits {
    spots: Vec<usize>,
    sets: Vec<Set>,
    /// The active teams. Each has a row in the next four.
    teams: Vec<usize>,
    /// Endless for a set that the team cannot be through with in time.
    driving: Vec<Minutes>,
    working: Vec<Minutes>,
    ends: Vec<Minutes>,
    costs: Vec<f64>,
    scratch: [Vec<f64>; 2],
    /// Turns of the inner loops so far.
    pub ticks: u64,
}

impl Splits {
    /// About how many ticks one bound takes.
    pub fn price(partial: &Partial) -> u64 {
        let teams = partial.teams().iter().filter(|team| team.is_active()).count() as u64;
        teams.saturating_sub(2) * 3_u64.pow(partial.unclaimed.count_ones())
    }

    /// The bounds then hold for the plans that are over by `latest`.
    pub fn prepare(&mut self, view: NodeView, latest: Minutes) {
        let NodeView { known, tables, partial, .. } = view;
        let latest = latest.min(f64::MAX);
        self.spots.clear();
        self.spots.extend(members(partial.unclaimed));
        self.sets.clear();
        self.sets.push(0);
        for &spot in &self.spots {
            (0..self.sets.len()).for_each(|index| self.sets.push(self.sets[index] | 1 << spot));
        }
        self.teams.clear();
        self.teams.extend(known.problem.teams().filter(|&team| partial.teams()[team].is_active()));
        [&mut self.driving, &mut self.working, &mut self.ends].into_iter().for_each(Vec::clear);
        for &team in &self.teams {
            let (row, bounds) = (self.working.len(), &known.teams[team]);
            self.working.push(0.0);
            for &spot in &self.spots {
                let stay = if holds(bounds.may_visit, spot) { bounds.stays[spot] } else { NEVER };
                (row..self.working.len()).for_each(|at| self.working.push(self.working[at] + stay));
            }
            let leaves = partial.leaves(known, &partial.teams()[team]);
            let may_rest = !partial.must_drive_home(known, team);
            for (&set, &working) in self.sets.iter().zip(&self.working[row..]) {
                let (driving, end) = if set == 0 && may_rest {
                    (0.0, 0.0)
                } else if leaves + working > latest {
                    (NEVER, NEVER)
                } else {
                    let driving = view.over_depots(team, |from, depot| {
                        tables.least_driving(from, set, known.problem.returns().then_some(depot))
                    });
                    (driving, leaves + working + driving)
                };
                self.driving.push(if end <= latest { driving } else { NEVER });
                self.ends.push(if end <= latest { end } else { NEVER });
            }
        }
        self.ticks += 4 * self.ends.len() as u64;
    }

    /// In working minutes.
    pub fn finish(&mut self, view: NodeView) -> Minutes {
        let NodeView { known, partial, node_bound, .. } = view;
        self.costs.clear();
        if self.teams.is_empty() || partial.unfinished & known.shareable == 0 {
            self.costs.extend(&self.ends);
            return self.best_split(view, |a, b| if a > b { a } else { b });
        }
        let mut rates = 0.0;
        for (&team, driving) in self.teams.iter().zip(self.driving.chunks(self.sets.len())) {
            let (row, rate) = (self.costs.len(), known.problem.teams[team].rate);
            self.costs
                .extend(driving.iter().map(|driving| rate * (node_bound.begins[team] + driving)));
            if !partial.must_drive_home(known, team) {
                // A team that stays unused may become available after the finish.
                self.costs[row] = self.costs[row].min(rate * node_bound.finish);
            }
            rates += rate;
        }
        let work: f64 =
            members(partial.unfinished).map(|spot| known.problem.spots[spot].work).sum();
        (work + self.best_split(view, |a, b| a + b)) / rates
    }

    /// The weighted wait and lateness of the unclaimed spots, and driving that is yet to be chosen.
    pub fn sum(&mut self, view: NodeView, weights: &Objective) -> f64 {
        let NodeView { known, tables, partial, .. } = view;
        self.costs.clear();
        for (row, team) in self.teams.clone().into_iter().enumerate() {
            let row = row * self.sets.len();
            if weights.lateness > 0.0 {
                self.work_out_lateness(view, team, row);
            }
            let leaves =
                known.problem.calendar.end(partial.leaves(known, &partial.teams()[team])).0;
            for (index, &set) in self.sets.iter().enumerate() {
                let driving = self.driving[row + index];
                let mut cost = if driving < NEVER { weights.travel * driving } else { NEVER };
                if weights.customer_wait > 0.0 && cost < NEVER {
                    let wait = view.over_depots(team, |from, _| tables.least_wait(team, from, set));
                    cost += weights.customer_wait * (leaves * tables.customers(set) + wait);
                }
                if weights.lateness > 0.0 {
                    cost += weights.lateness * self.scratch[0][index];
                }
                self.costs.push(cost);
            }
        }
        self.ticks += 3 * self.costs.len() as u64;
        self.best_split(view, |a, b| a + b)
    }

    /// Whichever spot of a set comes last, it is finished no sooner than the set's best route.
    fn work_out_lateness(&mut self, view: NodeView, team: usize, row: usize) {
        let NodeView { known, tables, partial, .. } = view;
        let (problem, lateness) = (known.problem, &mut self.scratch[0]);
        let leaves = partial.leaves(known, &partial.teams()[team]);
        lateness.clear();
        lateness.push(0.0);
        for (index, &set) in self.sets.iter().enumerate().skip(1) {
            let driving = view.over_depots(team, |from, _| tables.least_driving(from, set, None));
            let end = leaves + self.working[row + index] + driving;
            let with_last = |bit: usize| {
                let (spot, job) = (self.spots[bit], &problem.spots[self.spots[bit]]);
                let finish = problem.calendar.end(end.max(partial.soonest[spot]));
                lateness[index ^ 1 << bit] + job.deadline.lateness(finish)
            };
            let lasts = members(if end < NEVER { index as Set } else { 0 });
            lateness.push(least(lasts.map(with_last)));
        }
        self.ticks += (2 * self.spots.len() * self.sets.len()) as u64;
    }

    /// The least that the teams' `costs` come to, over all splits; 0 if it must stop.
    fn best_split(&mut self, view: NodeView, join: impl Fn(f64, f64) -> f64) -> f64 {
        let all = self.sets.len() - 1;
        let mut rows = self.costs.chunks(all + 1);
        let Some(last) = rows.next_back() else { return if all == 0 { 0.0 } else { NEVER } };
        let Some(first) = rows.next() else { return last[all] };
        let [so_far, next] = &mut self.scratch;
        so_far.clear();
        so_far.extend(first);
        for row in rows {
            next.clear();
            next.resize(all + 1, NEVER);
            for (taken, &cost) in so_far.iter().enumerate().filter(|(_, cost)| **cost < NEVER) {
                let (rest, mut part) = (all ^ taken, 0);
                self.ticks += 1 << rest.count_ones();
                if rest.count_ones() > 10 && (view.must_stop)() {
                    return 0.0;
                }
                loop {
                    let (joined, best) = (join(cost, row[part]), &mut next[taken | part]);
                    *best = if joined < *best { joined } else { *best };
                    part = part.wrapping_sub(rest) & rest;
                    if part == 0 {
                        break;
                    }
                }
            }
            std::mem::swap(so_far, next);
        }
        least(so_far.iter().zip(last.iter().rev()).map(|(&a, &b)| join(a, b)))
    }
}

impl NodeView<'_> {
    /// The least `cost(place, depot)` over where the team may go on from, and be based.
    #[inline]
    fn over_depots(&self, team: usize, cost: impl Fn(usize, usize) -> f64) -> f64 {
        let (problem, state) = (self.known.problem, &self.partial.teams()[team]);
        if !state.is_new() {
            return cost(state.place, state.depot);
        }
        let depots = problem.teams[team].depots.iter();
        least(depots.map(|&depot| cost(problem.start_place(team, depot), depot)))
    }
}
