//! Re-times only what an edit changes, by passing each change on to what depends on it.
//!
//! Every spot takes some time, so the times have one fixed point whatever the order of updates.
//! The order of the old finishes is nearly topological and reaches it in about one pass. Routes
//! that wait on each other have none: their times rise until the cost or the effort is too high.

use super::state::{NONE, Node, Site, State, Totals};
use crate::model::Minutes;
use crate::problem::Route;
use crate::solver::auto::guide::{greater, lesser, positive};

/// The least that a spot takes.
const INSTANT: Minutes = 1e-9;
/// With no `min_help`, a helper must still come before the finish.
const LEAST_HELP: Minutes = 1e-4;
/// Added to every breach of rule 5, so that small ones do not linger.
const LEAST_BREACH: f64 = 1.0;

impl State<'_> {
    pub fn load(&mut self, routes: &[Route]) {
        self.link(routes);
        // Times fall from infinity, so each is worked out once its inputs are.
        while !self.stale.is_empty() {
            for (_, site) in std::mem::take(&mut self.stale) {
                self.is_stale[site] = false;
                self.retime(site);
            }
            self.commit();
        }
        self.recount();
    }

    /// Sums the totals afresh, for a new guide and to shed rounding errors.
    pub fn recount(&mut self) {
        self.totals = Totals::default();
        for spot in 0..self.spots {
            self.count_spot(spot, 0.0, self.sites[spot].clock);
            self.totals.breach += self.sites[spot].breach;
        }
        for team in 0..self.teams {
            self.count_end(team, 0.0, self.end(team));
            let legs = self.route(team).chain([self.tail(team)]).map(|node| self.nodes[node].leg);
            let (travel, missing) = legs
                .fold((0.0, 0.0), |(sum, missing), leg| (sum + leg, missing + self.missing(leg)));
            self.totals.changes +=
                self.route(team).map(|node| f64::from(self.nodes[node].change)).sum::<f64>();
            self.totals.travel += travel;
            self.totals.breach += missing;
        }
        // What `count_spot` took off for a finish at 0.
        let problem = self.terrain.problem;
        self.totals.lateness +=
            problem.spots.iter().map(|job| job.late_penalty * positive(-job.due)).sum::<f64>();
    }

    /// Brings the times up to date. Gives up, leaving them for `go_back`, once the cost passes
    /// `limit` or the spot `origin` turns out to wait for itself.
    pub fn settle(&mut self, limit: f64, origin: usize) -> bool {
        self.evaluations += 1;
        let mut effort = 3 * self.sites.len();
        let mut settled_origin = NONE;
        while let Some(site) = self.pop_stale(origin) {
            let old = self.sites[site].finish;
            self.retime(site);
            effort -= 1;
            if effort == 0
                || self.cost() > limit
                || (site == settled_origin && self.sites[site].finish > old)
            {
                return false;
            }
            settled_origin = origin;
        }
        true
    }

    #[inline]
    fn pop_stale(&mut self, first: usize) -> Option<usize> {
        let (mut least, mut at) = (self.stale.first()?.0, 0);
        for (index, &(finish, site)) in self.stale.iter().enumerate() {
            let finish = if site == first { -1.0 } else { finish };
            if finish < least {
                (least, at) = (finish, index);
            }
        }
        let (_, site) = self.stale.swap_remove(at);
        self.is_stale[site] = false;
        Some(site)
    }

    #[inline]
    fn retime(&mut self, site: usize) {
        if site < self.spots {
            self.retime_spot(site);
        } else if site < self.barrier_site(0) {
            self.retime_end(site - self.spots - self.teams);
        } else {
            self.retime_barrier(site - self.barrier_site(0));
        }
    }

    #[inline]
    fn retime_spot(&mut self, spot: usize) {
        let problem = self.terrain.problem;
        let (job, arrows, old) = (&problem.spots[spot], &problem.arrows[spot], self.sites[spot]);
        let mut ready = job.not_before;
        for &earlier in &arrows.after {
            ready = greater(ready, self.sites[earlier].finish);
        }
        if !arrows.after_any.is_empty() {
            let feeds = arrows.after_any.iter().map(|&feed| self.sites[feed].finish);
            ready = greater(ready, feeds.fold(f64::INFINITY, lesser));
        }
        if problem.blockages.is_some() {
            self.find_ways_to(spot);
        }
        let (start, finish, breach) = match old.first_visit {
            NONE => (
                ready,
                ready + job.work / (self.terrain.mean_rate * old.vacancies as f64) + INSTANT,
                0.0,
            ),
            visit if old.vacancies == 0 && self.nodes[visit].sibling == NONE => {
                let start = self.start_of(visit, ready);
                (
                    start,
                    start + (job.work / problem.teams[self.nodes[visit].team].rate + INSTANT),
                    0.0,
                )
            }
            _ => self.shared_repair(spot, ready),
        };
        let clock = problem.calendar.end(finish);
        let opens = if old.vacancies == 0 { finish } else { old.opens };
        *self.edit_site(spot) = Site { finish, clock, ready, start, opens, breach, ..old };
        self.totals.breach += breach - old.breach;
        if job.blocks_road && opens != old.opens && problem.blockages.is_some() {
            self.reroute_around(spot, old.opens);
        }
        if finish != old.finish {
            self.count_spot(spot, old.clock, clock);
            self.pass_on(spot, greater(finish, old.finish));
        }
    }

    /// `latest` is the later of the old and the new finish: what starts after it is not affected.
    #[inline]
    fn pass_on(&mut self, spot: usize, latest: Minutes) {
        let problem = self.terrain.problem;
        let mut visit = self.sites[spot].first_visit;
        while visit != NONE {
            let Node { next, sibling, .. } = self.nodes[visit];
            self.mark_stale(self.nodes[next].site);
            visit = sibling;
        }
        for follower in problem.arrows[spot].followers() {
            if latest >= self.sites[follower].ready {
                self.mark_stale(follower);
            }
        }
        for &barrier in &problem.barriers.held_by[spot] {
            if latest >= self.sites[self.barrier_site(barrier)].finish {
                self.mark_stale(self.barrier_site(barrier));
            }
        }
    }

    #[inline]
    pub fn start_of(&self, visit: usize, ready: Minutes) -> Minutes {
        let node = &self.nodes[visit];
        let start = greater(self.finish_at(node.previous) + node.leg, ready);
        match self.terrain.problem.barriers.before(node.team, node.site) {
            Some(barrier) => greater(start, self.sites[self.barrier_site(barrier)].finish),
            None => start,
        }
    }

    /// The first start, the finish, and the minutes by which rule 5 is broken. A team that comes
    /// too late holds the finish up, which keeps every time rising with those before it.
    fn shared_repair(&self, spot: usize, ready: Minutes) -> (Minutes, Minutes, Minutes) {
        let problem = self.terrain.problem;
        let member = |visit: usize| {
            (self.start_of(visit, ready), problem.teams[self.nodes[visit].team].rate)
        };
        let (mut first, mut last, mut rates, mut weighted) = (f64::INFINITY, 0.0, 0.0, 0.0);
        for (start, rate) in self.visits_to(spot).map(member) {
            (first, last) = (lesser(first, start), greater(last, start));
            (rates, weighted) = (rates + rate, weighted + rate * start);
        }
        if last == f64::INFINITY {
            return (first, last, 0.0);
        }
        let stand_ins = self.terrain.mean_rate * self.sites[spot].vacancies as f64;
        let together = rates + stand_ins;
        let finish =
            greater((problem.spots[spot].work + weighted + stand_ins * first) / together, last)
                + INSTANT;
        if self.visits_to(spot).all(|visit| problem.has_begun(self.nodes[visit].team, spot)) {
            return (first, finish, 0.0);
        }
        let min_help = greater(problem.scenario.rules.min_help, LEAST_HELP);
        let shortfall =
            |(start, rate): (Minutes, f64)| min_help * (together - rate) / rate - (finish - start);
        let shortfalls = self.visits_to(spot).map(member).map(shortfall);
        (
            first,
            finish,
            shortfalls
                .filter(|&minutes| minutes > 1e-7)
                .map(|minutes| minutes + LEAST_BREACH)
                .sum(),
        )
    }

    #[inline]
    fn retime_end(&mut self, team: usize) {
        let tail = self.tail(team);
        let (last, old) = (self.nodes[tail].previous, self.end(team));
        if self.terrain.problem.blockages.is_some() && self.nodes[tail].place != NONE {
            self.find_way_to(tail);
        }
        let problem = self.terrain.problem;
        let stays = last == team && !(problem.returns() && problem.teams[team].origin.is_some());
        let end = if stays { 0.0 } else { self.finish_at(last) + self.nodes[tail].leg };
        self.edit_site(self.spots + tail).finish = end;
        self.count_end(team, old, end);
    }

    fn retime_barrier(&mut self, barrier: usize) {
        let (barriers, site) = (&self.terrain.problem.barriers, self.barrier_site(barrier));
        let opens =
            barriers.spots[barrier].iter().map(|&spot| self.sites[spot].finish).fold(0.0, greater);
        if opens == self.sites[site].finish {
            return;
        }
        self.edit_site(site).finish = opens;
        for index in 0..self.teams_at_barrier[barrier].len() {
            let team = self.teams_at_barrier[barrier][index];
            let outside = self
                .route(team)
                .map(|visit| self.nodes[visit].site)
                .find(|&spot| barriers.before(team, spot).is_some());
            outside.into_iter().for_each(|spot| self.mark_stale(spot));
        }
    }

    #[inline]
    fn count_spot(&mut self, spot: usize, old: Minutes, new: Minutes) {
        let job = &self.terrain.problem.spots[spot];
        self.totals.wait += job.customers * (new - old);
        if job.due < f64::INFINITY {
            self.totals.lateness +=
                job.late_penalty * (positive(new - job.due) - positive(old - job.due));
        }
        if self.guide.unrestored > 0.0 {
            self.totals.unrestored +=
                self.guide.past_aim_90(job, new) - self.guide.past_aim_90(job, old);
        }
    }

    #[inline]
    fn count_end(&mut self, team: usize, old: Minutes, new: Minutes) {
        let from = self.terrain.problem.teams[team].available_from;
        self.totals.busy += positive(new - from) - positive(old - from);
        self.totals.overshoot += self.guide.past_aim(team, new) - self.guide.past_aim(team, old);
    }
}
