//! Times on the clock, for teams that keep their own hours or rest at their depots.
//!
//! A visit then passes on more than the spot's finish: where its team is, and in which shift.

use super::timing::INSTANT;
use super::{Costs, Incremental, NONE, Node};
use crate::model::Minutes;
use crate::problem::Problem;
use crate::rules::{
    self, Commute, Commuter, Member, Shift, Solo, Spell, Stay, Time, Whereabouts, later, sooner,
};

#[derive(Default)]
pub struct ShiftState<'a> {
    /// For each node, its team once it is through there. Empty where all teams pause together.
    after: Vec<Whereabouts>,
    /// For each visit, the minutes that its team works there.
    worked: Vec<Minutes>,
    pub(super) journal: Vec<(usize, Whereabouts, Minutes)>,
    /// The teams of the spot that is being timed, with their nodes and their drives so far.
    crew: Vec<Commuter<'a>>,
    arrivals: Vec<(usize, Spell, Minutes)>,
}

impl ShiftState<'_> {
    #[inline(always)]
    pub fn is_used(&self) -> bool {
        !self.after.is_empty()
    }

    pub(super) fn reset(&mut self, problem: &Problem, nodes: usize) {
        self.after.clear();
        if problem.is_on_the_clock() {
            self.after.resize(nodes, Whereabouts { free: Time::NEVER, ..Whereabouts::default() });
            self.worked.resize(nodes, 0.0);
        }
    }

    pub(super) fn roll_back(&mut self, length: usize) {
        for (node, after, worked) in self.journal.drain(length..).rev() {
            (self.after[node], self.worked[node]) = (after, worked);
        }
    }

    #[inline(always)]
    pub fn stay(&self, visit: usize) -> (Whereabouts, Minutes) {
        (self.after[visit], self.worked[visit])
    }

    /// Returns whether that is a change.
    #[inline]
    fn set(&mut self, node: usize, new: Whereabouts, worked: Minutes) -> bool {
        let old = std::mem::replace(&mut self.after[node], new);
        self.journal.push((node, old, std::mem::replace(&mut self.worked[node], worked)));
        old != new
    }
}

impl<'a, C: Costs> Incremental<'a, C> {
    pub(super) fn place_head(&mut self, team: usize, depot: usize) {
        if self.shifts.is_used() {
            self.shifts.set(team, self.problem.first_whereabouts(team, depot), 0.0);
        }
    }

    /// For a new visit, until it is timed.
    #[inline(always)]
    pub(super) fn place_visit(&mut self, visit: usize) {
        if self.shifts.is_used() {
            let (place, free) = (self.nodes[visit].place, Time(self.finish_at(visit)));
            self.shifts.set(visit, Whereabouts { place, free, shift: ENDLESS }, 0.0);
        }
    }

    /// Every night of a route depends on its depot.
    pub(super) fn mark_route_stale(&mut self, team: usize) {
        let mut node = team;
        while node != self.tail(team) {
            node = self.nodes[node].next;
            self.mark_stale(self.nodes[node].site);
        }
    }

    #[inline(always)]
    fn commute(&self, team: usize, spot: usize) -> Commute<'a> {
        let depot = self.problem.depot_place(self.depot_of(team));
        let way_home = self.drives.around(depot).from(spot);
        Commute { shifts: &self.problem.teams[team].shifts, depot, spot, way_home }
    }

    /// Rule 3, through the blockages as they open now. A missing way takes `no_way`.
    #[inline(always)]
    fn arrivals(&mut self, team: usize) -> impl FnMut(usize, usize, Time) -> Time {
        let (problem, drives, sites, finder) =
            (self.problem, self.drives, &self.sites, &mut self.finder);
        let is_plain = problem.blockages.is_none() && problem.rests;
        #[inline(always)]
        move |from, to, depart| {
            if is_plain {
                return depart + drives.between(from, to);
            }
            let way = problem.way(team, (from, to), depart);
            sooner(way.arrival(finder, |spot| Time(sites[spot].opens)), depart + drives.no_way)
        }
    }

    /// When rule 4 lets the team start, apart from its arrival.
    #[inline(always)]
    pub fn allowed(&self, team: usize, spot: usize, ready: Minutes) -> Time {
        let barrier = self.problem.barriers.before(team, spot);
        let own_area = barrier.map(|barrier| self.sites[self.barrier_site(barrier)].finish);
        Time(rules::start_time(0.0, ready, own_area))
    }

    /// The team's first spell at its spot, and its driving until then. A team that never gets
    /// there is taken to be there after a drive of `no_way`.
    #[inline(always)]
    fn first_spell(&mut self, visit: usize, commute: &Commute, ready: Minutes) -> (Spell, Minutes) {
        let (problem, Node { team, previous, .. }) = (self.problem, self.nodes[visit]);
        let (from, allowed) =
            (self.shifts.after[previous], self.allowed(team, commute.spot, ready));
        let found = if problem.rests {
            let way = problem.approach((team, commute), from, allowed, &mut self.arrivals(team));
            way.map(|way| (way.spell, way.driven(from)))
        } else {
            let arrive = self.arrivals(team)(from.place, commute.spot, from.free);
            let spell = commute.spell(later(arrive, allowed), ENDLESS);
            self.driving(team, from.free, arrive).map(|minutes| (spell, minutes))
        };
        let latest = later(from.free, allowed) + self.drives.no_way;
        let found = found.filter(|(spell, _)| spell.from < latest);
        found.unwrap_or_else(|| (commute.spell(latest, ENDLESS), self.drives.no_way))
    }

    /// `None` if there is no way.
    fn driving(&self, team: usize, depart: Time, arrive: Time) -> Option<Minutes> {
        (arrive < depart + self.drives.no_way)
            .then(|| self.problem.teams[team].calendar.between(depart, arrive))
    }

    /// The first start, the finish, and the minutes by which rule 5 is broken.
    #[inline(never)]
    pub(super) fn repair_in_shifts(
        &mut self,
        spot: usize,
        ready: Minutes,
    ) -> (Minutes, Minutes, Minutes) {
        let (problem, visit) = (self.problem, self.sites[spot].first_visit);
        let Node { team, previous, sibling, .. } = self.nodes[visit];
        if sibling != NONE || self.sites[spot].unassigned > 0 {
            return self.shared_in_shifts(spot, ready);
        }
        let (commute, rate) = (self.commute(team, spot), problem.teams[team].rate);
        if problem.rests && problem.blockages.is_none() && !problem.teams[team].is_at_work {
            let (from, minutes) = (self.shifts.after[previous], problem.spots[spot].work / rate);
            let way = (from, self.drives.between(from.place, spot));
            let wanted = (self.allowed(team, spot, ready), problem.least_stint(team, spot));
            let solo = commute.solo(way, wanted, minutes, &mut self.arrivals(team));
            let no_way = self.drives.no_way;
            if let Some(Solo { start, mut after, driven }) = solo.filter(|it| it.start.0 < no_way) {
                after.free = after.free + INSTANT;
                self.pass_team_on(visit, Stay { worked: minutes, driven, after });
                return (start.0, after.free.0, 0.0);
            }
        }
        let (spell, driven) = self.first_spell(visit, &commute, ready);
        let (finish, violation) = self.finish_of(spot, &mut [Commuter { commute, rate, spell }]);
        self.leave((visit, spell, driven), &commute, finish, violation > 0.0);
        (spell.from.0, finish.0, violation)
    }

    fn shared_in_shifts(&mut self, spot: usize, ready: Minutes) -> (Minutes, Minutes, Minutes) {
        let mut crew = std::mem::take(&mut self.shifts.crew);
        let mut arrivals = std::mem::take(&mut self.shifts.arrivals);
        let (mut visit, mut first) = (self.sites[spot].first_visit, Time::NEVER);
        while visit != NONE {
            let team = self.nodes[visit].team;
            let (commute, rate) = (self.commute(team, spot), self.problem.teams[team].rate);
            let (spell, driven) = self.first_spell(visit, &commute, ready);
            crew.push(Commuter { commute, rate, spell });
            arrivals.push((visit, spell, driven));
            (visit, first) = (self.nodes[visit].sibling, sooner(first, spell.from));
        }
        if let placeholders @ 1.. = self.sites[spot].unassigned {
            // The common calendar has no breaks here.
            let commute = Commute { shifts: &self.problem.calendar, ..crew[0].commute };
            let rate = self.mean_rate * placeholders as f64;
            crew.push(Commuter { commute, rate, spell: commute.spell(first, ENDLESS) });
        }
        let (finish, mut violation) = self.finish_of(spot, &mut crew);
        let is_under_way = |&(visit, spell, _): &(usize, Spell, Minutes)| {
            self.problem.goes_on_with(self.nodes[visit].team, spot, || spell.shift)
        };
        let (is_endless, is_judged) =
            (violation > 0.0, finish.is_finite() && !arrivals.iter().all(is_under_way));
        let crew_rate = crew.iter().map(|member| member.rate).sum();
        for (arrival, member) in arrivals.drain(..).zip(crew.drain(..)) {
            let worked = self.leave(arrival, &member.commute, finish, is_endless);
            if is_judged {
                let worked = worked + self.problem.worked_before(self.nodes[arrival.0].team, spot);
                violation += self.lack_of_help(worked, member.rate, crew_rate);
            }
        }
        (self.shifts.crew, self.shifts.arrivals) = (crew, arrivals);
        (first.0, finish.0, violation)
    }

    /// With a violation of `no_way` if the crew would never be through.
    #[inline(always)]
    fn finish_of(&mut self, spot: usize, crew: &mut [Commuter]) -> (Time, Minutes) {
        let work = self.problem.spots[spot].work;
        let last_start = crew.iter().map(|member| member.spell.from).fold(Time::START, later);
        let finish = if self.problem.rests {
            let finish = rules::finish_with_rests(work, crew, &mut self.arrivals(0));
            later(finish, self.problem.earliest_finish)
        } else {
            rules::repair_finish(work, crew.iter().map(pausing))
        };
        match finish.is_finite() || !last_start.is_finite() {
            true => (finish + INSTANT, 0.0),
            false => (last_start + self.drives.no_way, self.drives.no_way),
        }
    }

    /// Returns the minutes that the team worked.
    #[inline(always)]
    fn leave(
        &mut self,
        (visit, spell, driven): (usize, Spell, Minutes),
        commute: &Commute,
        finish: Time,
        is_endless: bool,
    ) -> Minutes {
        let team = self.nodes[visit].team;
        let stay = if self.problem.rests && finish.is_finite() && !is_endless {
            commute.stay(spell, finish, &mut self.arrivals(team), |_| ())
        } else {
            let worked = self.problem.teams[team].calendar.between(spell.from, finish);
            let after = Whereabouts { place: commute.spot, free: finish, shift: ENDLESS };
            Stay { worked, driven: 0.0, after }
        };
        self.pass_team_on(visit, Stay { driven: driven + stay.driven, ..stay });
        stay.worked
    }

    /// Here the stay holds all the driving for the visit.
    #[inline(always)]
    fn pass_team_on(&mut self, visit: usize, stay: Stay) {
        let Node { next, leg: old_leg, .. } = self.nodes[visit];
        let leg = sooner(stay.driven, self.drives.no_way);
        if leg != old_leg {
            self.edit_node(visit);
            self.set_leg(visit, leg);
        }
        if self.shifts.set(visit, stay.after, stay.worked) {
            self.mark_stale(self.nodes[next].site);
        }
    }

    /// An end before the aim is as far from it as the team has working minutes left until then. So
    /// a team whose last shift closes sooner is pressed like the others.
    #[inline(always)]
    pub fn end_to_aim(&self, team: usize, end: Minutes) -> Minutes {
        let (aim, data) = (self.costs.aim(), &self.problem.teams[team]);
        match self.shifts.is_used() && 0.0 < end && end < aim {
            true => aim - data.shifts.between(Time(end), sooner(Time(aim), data.available_until)),
            false => end,
        }
    }

    /// When a used team is through, which it is not before its last repair is finished.
    pub(super) fn end_in_shifts(&mut self, team: usize) -> Minutes {
        let tail = self.tail(team);
        let Node { previous, place, .. } = self.nodes[tail];
        let from = self.shifts.after[previous];
        if place == NONE || !from.free.is_finite() {
            return self.finish_at(previous);
        }
        let home = match from.place == place {
            true => from.free,
            false => self.arrivals(team)(from.place, place, from.free),
        };
        let leg = self.driving(team, from.free, home).unwrap_or(self.drives.no_way);
        self.edit_node(tail);
        self.set_leg(tail, leg);
        home.0
    }

    /// Marks the visits with a drive that may change now that a road opens at another time.
    pub(super) fn reroute_in_shifts(&mut self, spot: usize, opened: Minutes) {
        let opens = self.sites[spot].opens;
        let (from, to) = (Time(sooner(opens, opened)), Time(later(opens, opened)));
        for team in 0..self.teams {
            let (mut node, tail) = (team, self.tail(team));
            // A drive that sets off once the road is open either way stays as it is.
            while node != tail && self.shifts.after[node].free < to {
                node = self.nodes[node].next;
                if node == tail
                    || self.shifts.after[node].free >= from
                    || self.nodes[node].leg >= self.drives.no_way
                {
                    self.mark_stale(self.nodes[node].site);
                }
            }
        }
    }
}

const ENDLESS: Shift = Shift { opens: Time::START, closes: Time::NEVER };

fn pausing<'a>(member: &Commuter<'a>) -> Member<'a> {
    Member { start: member.spell.from, rate: member.rate, calendar: member.commute.shifts }
}
