//! Re-times only what an edit changes, by passing each change on to what depends on it.
//!
//! Every spot takes some time, so the times have one fixed point whatever the order of updates.
//! The order of the old finishes is nearly topological and reaches it in about one pass. Routes
//! that wait on each other have none: their times rise until the cost or the effort is too high.

use super::{Costs, Incremental, NONE, Node, Site, Totals};
use crate::model::Minutes;
use crate::problem::Route;
use crate::rules::{self, Crew, Deadline, Time, later, positive, sooner};

/// The least that a spot takes.
pub(super) const INSTANT: Minutes = 1e-9;
/// With no `min_help`, a helper must still come before the finish.
const LEAST_HELP: Minutes = 1e-4;
/// Added to every violation of rule 5, so that small ones do not linger.
pub const LEAST_VIOLATION: Minutes = 1.0;

impl<C: Costs> Incremental<'_, C> {
    pub fn load(&mut self, routes: &[Route]) {
        self.link(routes);
        self.supply.suspend();
        // Times fall from infinity, so each is worked out once its inputs are.
        while !self.stale.is_empty() {
            for (_, site) in std::mem::take(&mut self.stale) {
                self.is_stale[site] = false;
                self.retime(site);
            }
            self.commit();
        }
        self.load_supply();
        self.recount();
    }

    /// Sums the totals afresh, for new costs and to shed rounding errors.
    pub fn recount(&mut self) {
        self.totals = Totals::default();
        for spot in 0..self.spots {
            self.count_spot(spot, Time::START, self.sites[spot].clock);
            self.totals.violation += self.sites[spot].violation;
        }
        if self.supply.is_used() {
            self.recount_supply();
        }
        for team in 0..self.teams {
            self.count_end(team, 0.0, self.end(team));
            self.totals.violation += self.sites[self.spots + self.tail(team)].violation;
            let legs = self.route(team).chain([self.tail(team)]).map(|node| self.nodes[node].leg);
            let (travel, missing) = legs
                .fold((0.0, 0.0), |(sum, missing), leg| (sum + leg, missing + self.missing(leg)));
            self.totals.changes +=
                self.route(team).map(|node| f64::from(self.nodes[node].change)).sum::<f64>();
            self.totals.travel += travel;
            self.totals.violation += missing;
        }
        // What `count_spot` took off for a finish at 0.
        let spots = self.problem.spots.iter();
        self.totals.lateness += spots.map(|spot| spot.deadline.lateness(Time::START)).sum::<f64>();
    }

    /// Brings the times up to date. Gives up, leaving them for `roll_back`, once the cost passes
    /// `limit` or the spot `origin` turns out to wait for itself.
    pub fn propagate(&mut self, limit: f64, origin: usize) -> bool {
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
        let problem = self.problem;
        let (job, arrows, old) = (&problem.spots[spot], &problem.arrows[spot], self.sites[spot]);
        let ready = rules::ready_time(job.not_before_worked, arrows, |it| self.sites[it].finish);
        if problem.blockages.is_some() && !self.shifts.is_used() {
            self.find_ways_to(spot);
        }
        let alone = |start, rate| (start, rules::solo_finish(start, job.work, rate) + INSTANT, 0.0);
        let (start, finish, violation) = match old.first_visit {
            NONE => alone(ready, self.mean_rate * old.unassigned as f64),
            _ if self.shifts.is_used() => self.repair_in_shifts(spot, ready),
            visit if old.unassigned == 0 && self.nodes[visit].sibling == NONE => {
                alone(self.start_of(visit, ready), problem.teams[self.nodes[visit].team].rate)
            }
            _ => self.shared_repair(spot, ready),
        };
        let clock = problem.calendar.end(finish);
        let opens = if old.unassigned == 0 { finish } else { old.opens };
        *self.edit_site(spot) = Site { finish, clock, ready, start, opens, violation, ..old };
        self.totals.violation += violation - old.violation;
        if job.blocks_road && opens != old.opens && problem.blockages.is_some() {
            match self.shifts.is_used() {
                true => self.reroute_in_shifts(spot, old.opens),
                false => self.reroute_around(spot, old.opens),
            }
        }
        if finish != old.finish {
            self.count_spot(spot, old.clock, clock);
            if self.supply.is_used() {
                self.resupply(spot);
            }
            self.pass_on(spot, later(finish, old.finish));
        }
    }

    /// `latest` is the later of the old and the new finish: what starts after it is not affected.
    #[inline]
    fn pass_on(&mut self, spot: usize, latest: Minutes) {
        let problem = self.problem;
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

    #[inline(always)]
    pub fn start_of(&self, visit: usize, ready: Minutes) -> Minutes {
        let node = &self.nodes[visit];
        let barrier = self.problem.barriers.before(node.team, node.site);
        let own_area = barrier.map(|barrier| self.sites[self.barrier_site(barrier)].finish);
        rules::start_time(self.finish_at(node.previous) + node.leg, ready, own_area)
    }

    /// The first start, the finish, and the minutes by which rule 5 is broken. A team that comes
    /// too late holds the finish up, which keeps every time rising with those before it.
    fn shared_repair(&self, spot: usize, ready: Minutes) -> (Minutes, Minutes, Minutes) {
        let problem = self.problem;
        let member = |visit: usize| {
            (self.start_of(visit, ready), problem.teams[self.nodes[visit].team].rate)
        };
        let (mut first, mut last, mut crew) = (f64::INFINITY, 0.0, Crew::default());
        for (start, rate) in self.visits_to(spot).map(member) {
            (first, last, crew) =
                (sooner(first, start), later(last, start), crew.with(start, rate));
        }
        if last == f64::INFINITY {
            return (first, last, 0.0);
        }
        let crew = crew.with(first, self.mean_rate * self.sites[spot].unassigned as f64);
        let finish = later(crew.finish(problem.spots[spot].work), last) + INSTANT;
        if self.is_excused(spot) {
            return (first, finish, 0.0);
        }
        let violation =
            |(start, rate): (Minutes, f64)| self.lack_of_help(finish - start, rate, crew.rate);
        (first, finish, self.visits_to(spot).map(member).map(violation).sum())
    }

    /// Whether all its teams had set off before a re-plan.
    #[inline]
    fn is_excused(&self, spot: usize) -> bool {
        self.visits_to(spot).all(|visit| self.problem.has_begun(self.nodes[visit].team, spot))
    }

    /// The violation of a team that works for `stay` in a crew of this rate.
    #[inline(always)]
    pub(super) fn lack_of_help(&self, stay: Minutes, rate: f64, crew_rate: f64) -> Minutes {
        let min_help = later(self.problem.scenario.rules.min_help, LEAST_HELP);
        match rules::helps_enough(min_help, stay, rate, crew_rate - rate) {
            true => 0.0,
            false => rules::least_stay(min_help, rate, crew_rate - rate) - stay + LEAST_VIOLATION,
        }
    }

    #[inline]
    fn retime_end(&mut self, team: usize) {
        let tail = self.tail(team);
        let (last, old) = (self.nodes[tail].previous, self.end(team));
        if self.problem.blockages.is_some()
            && self.nodes[tail].place != NONE
            && !self.shifts.is_used()
        {
            self.find_way_to(tail);
        }
        let end = if last == team && !self.problem.drives_home(team, false) {
            0.0
        } else if self.shifts.is_used() {
            self.end_in_shifts(team)
        } else {
            self.finish_at(last) + self.nodes[tail].leg
        };
        self.edit_site(self.spots + tail).finish = end;
        if self.problem.teams[team].available_until.is_finite() {
            let end = self.problem.calendar.end(end);
            let violation = if last == team { 0.0 } else { self.overstay(team, end) };
            let site = &mut self.sites[self.spots + tail];
            self.totals.violation += violation - std::mem::replace(&mut site.violation, violation);
        }
        self.count_end(team, old, end);
    }

    fn retime_barrier(&mut self, barrier: usize) {
        let (barriers, site) = (&self.problem.barriers, self.barrier_site(barrier));
        let opens = rules::area_finished(&barriers.spots[barrier], |spot| self.sites[spot].finish);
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
    fn count_spot(&mut self, spot: usize, old: Time, new: Time) {
        let spot = &self.problem.spots[spot];
        self.count_deadline(spot.deadline, old, new);
        if !self.supply.is_used() {
            self.count_customers(spot.customers, old, new);
        }
    }

    #[inline(always)]
    pub(super) fn count_customers(&mut self, customers: f64, old: Time, new: Time) {
        self.totals.wait += customers * (new - old);
        if let [Some(old), Some(new)] =
            [old, new].map(|back| self.costs.unrestored(customers, back))
        {
            self.totals.unrestored += new - old;
        }
    }

    #[inline(always)]
    pub(super) fn count_deadline(&mut self, deadline: Deadline, old: Time, new: Time) {
        if deadline.due.is_finite() {
            self.totals.lateness += deadline.lateness(new) - deadline.lateness(old);
        }
    }

    /// The violation of a used team that ends then.
    #[inline(always)]
    pub fn overstay(&self, team: usize, end: Time) -> Minutes {
        self.problem.overstay(team, end).map_or(0.0, |by| by + LEAST_VIOLATION)
    }

    /// The working minutes for which a team that ends then is out.
    #[inline(always)]
    pub fn busy(&self, team: usize, end: Minutes) -> Minutes {
        let data = &self.problem.teams[team];
        match self.shifts.is_used() {
            true => data.shifts.between(data.available_from, Time(end)),
            false => positive(end - data.available_from_worked),
        }
    }

    #[inline]
    fn count_end(&mut self, team: usize, old: Minutes, new: Minutes) {
        self.totals.busy += self.busy(team, new) - self.busy(team, old);
        let [old, new] = [old, new].map(|end| self.end_to_aim(team, end));
        self.totals.overshoot += self.costs.overshoot(team, new) - self.costs.overshoot(team, old);
    }
}
