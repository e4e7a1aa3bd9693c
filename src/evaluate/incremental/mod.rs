//! The incremental evaluator: routes as linked visits, of which an edit re-times only what it
//! changes. A journal can take any edit back. Times are in the teams' common working minutes,
//! which are those of the clock where teams keep their own hours or rest at their depots.
//!
//! Nodes `0..teams` are the routes' heads, the next `teams` their tails, and the rest visits.
//! Sites carry the times: spots first, then the heads, the tails and the area barriers.

mod blocked;
mod drive_table;
mod edits;
mod shifts;
mod supply;
mod team_set;
mod timing;

pub use drive_table::{Around, DriveTable};
use shifts::ShiftState;
use supply::SupplyState;
pub use team_set::TeamSet;

use crate::model::{Minutes, Score};
use crate::problem::{Problem, Route};
use crate::rules::{Restoration, Time, later};
use crate::travel::WayFinder;

pub const NONE: usize = usize::MAX;

#[derive(Clone, Copy, Debug, Default)]
pub struct Node {
    pub site: usize,
    /// `NONE` for the tail of a team that stays out.
    pub place: usize,
    pub team: usize,
    pub previous: usize,
    pub next: usize,
    /// The next visit to the same spot, or the next unused node.
    pub sibling: usize,
    /// The drive here, and those home and back for this visit.
    pub leg: Minutes,
    /// A bit for each blocking spot on that drive, by its number modulo 64.
    pub via: u64,
    /// In moves, how far the visit departs from an earlier plan.
    pub change: f32,
    /// The visit stays where it is, and nothing comes before it.
    pub is_fixed: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Site {
    /// In working minutes. At a tail, the team's end, or 0 if it is unused.
    pub finish: Minutes,
    pub clock: Time,
    /// When the arrows allow a start.
    pub ready: Minutes,
    /// When the first team starts.
    pub start: Minutes,
    /// When the road is taken to open. It stands still while the spot has unassigned visits.
    pub opens: Minutes,
    /// Minutes by which its teams break rule 5. At a tail, those by which the team breaks rule 8.
    pub violation: Minutes,
    pub first_visit: usize,
    /// Visits that were taken out and have no team yet. Placeholders do their share from the first
    /// start on, so the spot still holds up its followers and assigning a visit never gains.
    pub unassigned: usize,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    pub busy: Minutes,
    pub overshoot: Minutes,
    pub travel: Minutes,
    pub wait: f64,
    pub lateness: f64,
    pub unrestored: Minutes,
    pub violation: Minutes,
    pub changes: f64,
}

/// What a search makes of the times.
pub trait Costs {
    /// The end after which a team overshoots.
    fn aim(&self) -> Minutes;

    /// A team's term of [`Totals::overshoot`].
    fn overshoot(&self, team: usize, end: Minutes) -> Minutes;

    /// The term of [`Totals::unrestored`] for customers who are back then; `None` if that does not
    /// count.
    fn unrestored(&self, customers: f64, back: Time) -> Option<Minutes>;

    fn total(&self, totals: &Totals) -> f64;
}

/// A point in the journal to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    nodes: usize,
    sites: usize,
    items: usize,
    whereabouts: usize,
    totals: Totals,
    unused: usize,
}

pub struct Incremental<'a, C> {
    pub problem: &'a Problem,
    pub drives: &'a DriveTable<'a>,
    pub costs: C,
    /// The rate of a placeholder.
    pub mean_rate: f64,
    /// Visits that a plan may hold.
    capacity: usize,
    pub spots: usize,
    pub teams: usize,
    pub nodes: Vec<Node>,
    pub sites: Vec<Site>,
    pub supply: SupplyState,
    pub shifts: ShiftState<'a>,
    pub totals: Totals,
    pub evaluations: u64,
    /// Sites whose times are out of date, each with its old finish.
    stale: Vec<(Minutes, usize)>,
    is_stale: Vec<bool>,
    finder: WayFinder,
    teams_at_barrier: Vec<Vec<usize>>,
    unused: usize,
    old_nodes: Vec<(usize, Node)>,
    old_sites: Vec<(usize, Site)>,
    unsaved: TeamSet,
}

impl<'a, C: Costs> Incremental<'a, C> {
    pub fn new(problem: &'a Problem, drives: &'a DriveTable<'a>, costs: C) -> Self {
        let (spots, teams) = (problem.spots.len(), problem.teams.len());
        let mut teams_at_barrier = vec![Vec::new(); problem.barriers.spots.len()];
        for (team, barrier) in problem.barriers.of_team.iter().enumerate() {
            barrier.iter().for_each(|&barrier| teams_at_barrier[barrier].push(team));
        }
        let sites = spots + 2 * teams + teams_at_barrier.len();
        Self {
            problem,
            drives,
            costs,
            mean_rate: problem.mean_rate(),
            capacity: problem.most_teams().iter().sum::<usize>().min(4 * spots + 40 * teams),
            spots,
            teams,
            nodes: Vec::new(),
            sites: vec![Site::default(); sites],
            supply: SupplyState::default(),
            shifts: ShiftState::default(),
            totals: Totals::default(),
            evaluations: 0,
            stale: Vec::with_capacity(sites),
            is_stale: vec![false; sites],
            finder: WayFinder::new(problem.travel.places()),
            teams_at_barrier,
            unused: NONE,
            old_nodes: Vec::new(),
            old_sites: Vec::new(),
            unsaved: TeamSet::new(teams),
        }
    }

    #[inline]
    pub fn tail(&self, team: usize) -> usize {
        self.teams + team
    }

    #[inline]
    pub fn is_visit(&self, node: usize) -> bool {
        node >= 2 * self.teams
    }

    #[inline]
    pub fn end(&self, team: usize) -> Minutes {
        self.sites[self.spots + self.tail(team)].finish
    }

    #[inline]
    pub fn barrier_site(&self, barrier: usize) -> usize {
        self.spots + 2 * self.teams + barrier
    }

    /// When the team leaves this node.
    #[inline]
    pub fn finish_at(&self, node: usize) -> Minutes {
        self.sites[self.nodes[node].site].finish
    }

    #[inline]
    pub fn visits_to(&self, spot: usize) -> impl Iterator<Item = usize> {
        let some = |node: usize| (node != NONE).then_some(node);
        std::iter::successors(some(self.sites[spot].first_visit), move |&node| {
            some(self.nodes[node].sibling)
        })
    }

    pub fn route(&self, team: usize) -> impl Iterator<Item = usize> {
        let after = |node: usize| Some(self.nodes[node].next).filter(|&next| self.is_visit(next));
        std::iter::successors(after(team), move |&node| after(node))
    }

    /// Whether the team that the spot is pinned to, if any, is there.
    #[inline]
    pub fn keeps_pin(&self, spot: usize) -> bool {
        let pinned = self.problem.spots[spot].pinned;
        pinned.is_none_or(|team| self.visits_to(spot).any(|visit| self.nodes[visit].team == team))
    }

    #[inline]
    pub fn chooses_depot(&self, team: usize) -> bool {
        self.problem.teams[team].depots.len() > 1
    }

    pub fn has_unused_node(&self) -> bool {
        self.unused != NONE
    }

    #[inline]
    pub fn cost(&self) -> f64 {
        self.costs.total(&self.totals)
    }

    /// The score, if the plan is valid. It lacks `restored_90` where that cannot help it beat
    /// `record`. `restorations` is a buffer.
    pub fn score(&self, record: &Score, restorations: &mut Vec<Restoration>) -> Option<Score> {
        let (problem, totals) = (self.problem, &self.totals);
        // A violation is a minute at least; what is less is rounding in the running sum.
        if totals.violation > timing::LEAST_VIOLATION / 2.0 {
            return None;
        }
        let end = (0..self.teams).map(|team| self.end(team)).fold(0.0, later);
        let mut score = Score {
            finish: problem.calendar.end(end).0,
            customer_wait: totals.wait,
            travel: totals.travel,
            lateness: totals.lateness,
            ..Score::default()
        };
        let changes = problem.stability.as_ref().map_or(0.0, |it| it.price * totals.changes);
        let total = |score| {
            let total = problem.total(score);
            Score { objective: total.objective + changes, ..total }
        };
        let counts_90 = problem.scenario.objective.restored_90 > 0.0;
        if counts_90 && (changes > 0.0 || !record.beats(&total(score))) {
            problem.supply.restorations(|spot| self.sites[spot].clock, restorations);
            score.restored_90 = problem.restored_90(restorations).0;
        }
        Some(total(score))
    }

    /// Writes the routes that changed since the last call.
    pub fn save(&mut self, routes: &mut [Route]) {
        self.unsaved.members().iter().for_each(|&team| self.write_route(team, &mut routes[team]));
        self.unsaved.clear();
    }

    #[inline(always)]
    pub fn depot_of(&self, team: usize) -> usize {
        match self.problem.teams[team].depots[..] {
            [own] => own,
            _ => self.nodes[team].place - self.spots,
        }
    }

    pub fn write_route(&self, team: usize, route: &mut Route) {
        route.depot = self.depot_of(team);
        route.spots.clear();
        route.spots.extend(self.route(team).map(|node| self.nodes[node].site));
    }
}
