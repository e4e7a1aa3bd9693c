//! One ant's plan, built link by link. Times are in working minutes.

use rand::RngExt;

use super::roads::Roads;
use super::trails::{Link, Trails};
use super::unordered_spots;
use crate::model::Minutes;
use crate::problem::{Problem, Route};
use crate::rules::{solo_finish, start_time};
use crate::solver::published::run::Random;
use crate::solver::published::{NEVER, lowest};

/// β: how much more a link's length counts than its pheromone.
const SHORTNESS: i32 = 5;
/// Keeps the appeal of a link without length finite.
const SHORTEST: Minutes = 1e-3;

/// The buffers that all ants share.
pub struct AntBuffers<'a> {
    roads: Roads<'a>,
    /// For each open spot, no less than its appeal.
    appeals: Vec<f64>,
}

impl<'a> AntBuffers<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self { roads: Roads::new(problem), appeals: Vec::new() }
    }
}

#[derive(Clone)]
pub struct Ant<'a> {
    problem: &'a Problem,
    pub routes: Vec<Route>,
    free_at: Vec<Minutes>,
    /// Teams that have nowhere to go until another road opens.
    is_stuck: Vec<bool>,
    /// Of each spot; infinite while it has no team.
    finish: Vec<Minutes>,
    unordered: Vec<usize>,
    open: Vec<usize>,
}

impl<'a> Ant<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut ant = Self {
            problem,
            routes: problem.idle_routes(),
            free_at: vec![0.0; problem.teams.len()],
            is_stuck: vec![false; problem.teams.len()],
            finish: vec![NEVER; problem.spots.len()],
            unordered: unordered_spots(problem),
            open: Vec::new(),
        };
        ant.reset();
        ant
    }

    pub fn reset(&mut self) {
        for (team, crew) in self.problem.teams.iter().enumerate() {
            self.routes[team].spots.clear();
            self.free_at[team] = crew.available_from_worked;
        }
        self.is_stuck.fill(false);
        self.finish.fill(NEVER);
        self.open.clone_from(&self.unordered);
    }

    /// Sends the team that is free first to its next spot. `None` once no team can go on.
    pub fn step(
        &mut self,
        buffers: &mut AntBuffers,
        trails: &Trails,
        greed: f64,
        random: &mut Random,
    ) -> Option<Link> {
        loop {
            let able = self.problem.teams().filter(|&team| !self.is_stuck[team]);
            let team = lowest(able, |&team| self.free_at[team])?;
            let next = match self.problem.teams[team].fixed.get(self.routes[team].spots.len()) {
                Some(&spot) => Some((spot, self.start(&mut buffers.roads, team, spot))),
                None => self.choose(team, buffers, trails, random.random_bool(greed), random),
            };
            match next.filter(|&(_, start)| start < NEVER) {
                Some((spot, start)) => return Some(self.send(&buffers.roads, team, spot, start)),
                None => self.is_stuck[team] = true,
            }
        }
    }

    fn link(&self, roads: &Roads, team: usize, spot: usize) -> Link {
        let route = &self.routes[team];
        (roads.before(team, route, route.spots.len(), spot), spot)
    }

    /// When the team could start at the spot; never, if unplanned blockages cut it off.
    pub fn start(&self, roads: &mut Roads, team: usize, spot: usize) -> Minutes {
        let arrival = roads.arrival(self.link(roads, team, spot), self.free_at[team], &self.finish);
        start_time(arrival, self.problem.spots[spot].not_before_worked, None)
    }

    /// Rules (5.1) and (5.2): takes a spot out of the open ones, and returns it with its start.
    ///
    /// Links are first rated as if every road were open, and only a chosen one is searched. Turning
    /// it down by as much as it was overrated leaves the odds exactly those of the paper.
    fn choose(
        &mut self,
        team: usize,
        AntBuffers { roads, appeals }: &mut AntBuffers,
        trails: &Trails,
        is_greedy: bool,
        random: &mut Random,
    ) -> Option<(usize, Minutes)> {
        let (problem, now) = (self.problem, self.free_at[team]);
        let appeal =
            |link, start: Minutes| trails.on(link) / (start - now).max(SHORTEST).powi(SHORTNESS);
        appeals.clear();
        appeals.extend(self.open.iter().map(|&spot| {
            let link = self.link(roads, team, spot);
            let soonest =
                problem.spots[spot].not_before_worked.max(now + problem.least_travel(link.0, spot));
            if problem.may_take(team, spot) { appeal(link, soonest) } else { 0.0 }
        }));
        loop {
            let index = if is_greedy { strongest(appeals) } else { drawn(appeals, random) }?;
            let spot = self.open[index];
            let start = self.start(roads, team, spot);
            let real = appeal(self.link(roads, team, spot), start);
            let supposed = std::mem::replace(&mut appeals[index], real);
            if real >= supposed || !is_greedy && random.random::<f64>() * supposed < real {
                return Some((self.open.swap_remove(index), start));
            }
        }
    }

    pub fn send(&mut self, roads: &Roads, team: usize, spot: usize, start: Minutes) -> Link {
        let (problem, link) = (self.problem, self.link(roads, team, spot));
        let alone = solo_finish(start, problem.spots[spot].work, problem.teams[team].rate);
        // Only orders put several teams on a spot. Its finish is then no later than this.
        self.finish[spot] = self.finish[spot].min(alone);
        self.free_at[team] = self.finish[spot].max(start);
        self.routes[team].depot = roads.depot(team, &self.routes[team], spot);
        self.routes[team].spots.push(spot);
        if problem.blockages.is_some() && problem.spots[spot].blocks_road {
            self.is_stuck.fill(false);
        }
        link
    }
}

fn strongest(appeals: &[f64]) -> Option<usize> {
    lowest(0..appeals.len(), |&index| -appeals[index]).filter(|&index| appeals[index] > 0.0)
}

fn drawn(appeals: &[f64], random: &mut Random) -> Option<usize> {
    let mut left = random.random::<f64>() * appeals.iter().sum::<f64>();
    let is_hit = |appeal: &f64| {
        left -= appeal;
        left < 0.0
    };
    appeals.iter().position(is_hit).or_else(|| strongest(appeals))
}
