//! One team's route, laid out to be timed again with one more visit.

use crate::evaluate::incremental::Around;
use crate::model::Minutes;
use crate::rules::{self, Commute, Deadline, Solo, Time, Whereabouts, later, positive};
use crate::solver::anneal::linked::insertion::UnassignedVisit;
use crate::solver::anneal::linked::state::{NONE, State};
use crate::solver::anneal::parameters::PARAMETERS;

/// A visit of the route, with all that timing it again needs.
#[derive(Clone, Copy)]
pub struct Stop {
    pub node: usize,
    pub spot: usize,
    /// From the spot before it.
    pub drive: Minutes,
    pub follows_rest: bool,
    way_home: Minutes,
    allowed: Time,
    minutes: Minutes,
    /// A repair that others share is not finished sooner for this team being through.
    earliest_finish: Time,
    finish: Time,
    pub after: Whereabouts,
    driven: Minutes,
    customers: f64,
    /// Those who wait for other teams now, and from when they would wait for this one.
    next_customers: (f64, Time),
    deadline: Deadline,
    /// The customers of this stop and all later ones.
    pub customers_behind: f64,
}

pub struct Route<'r, 'a> {
    pub state: &'r State<'a>,
    pub team: usize,
    depot: usize,
    commutes: Around<'r>,
    pub stops: &'r [Stop],
    pub cost_of_end: f64,
}

pub fn list_stops(state: &State, team: usize, stops: &mut Vec<Stop>) {
    stops.clear();
    let (mut here, depot) =
        (state.nodes[team].place, state.problem.depot_place(state.depot_of(team)));
    for node in state.route(team) {
        let spot = state.nodes[node].site;
        let (site, (after, minutes)) = (&state.sites[spot], state.shifts.stay(node));
        let is_alone = site.first_visit == node && state.nodes[node].sibling == NONE;
        let follows_rest = stops.last().is_some_and(|last| last.after.shift != after.shift);
        stops.push(Stop {
            follows_rest,
            node,
            spot,
            drive: state.drives.between(std::mem::replace(&mut here, spot), spot),
            way_home: state.drives.around(depot).from(spot),
            allowed: state.allowed(team, spot, site.ready),
            minutes,
            earliest_finish: if is_alone { Time::START } else { site.clock },
            finish: site.clock,
            after,
            driven: state.nodes[node].leg,
            customers: state.critical_customers(spot),
            next_customers: state.next_customers(spot, team),
            deadline: state.problem.spots[spot].deadline,
            customers_behind: 0.0,
        });
    }
    let mut behind = 0.0;
    for stop in stops.iter_mut().rev() {
        behind += stop.customers;
        stop.customers_behind = behind;
    }
}

impl<'r, 'a> Route<'r, 'a> {
    /// With where the team sets off. An idle one that may choose is based nearest to the `spot`.
    pub fn without_stops(state: &'r State<'a>, team: usize, spot: usize) -> (Self, Whereabouts) {
        let (problem, is_idle) = (state.problem, !state.is_visit(state.nodes[team].next));
        let number = match is_idle && state.chooses_depot(team) {
            true => state.neighbourhood.nearest_depot[spot],
            false => state.depot_of(team),
        };
        let depot = problem.depot_place(number);
        let commutes = state.drives.around(depot);
        let mut route = Self { state, team, depot, commutes, stops: &[], cost_of_end: 0.0 };
        if problem.drives_home(team, false) || !is_idle {
            route.cost_of_end = route.cost_of_ending(Time(state.end(team)));
        }
        (route, problem.first_whereabouts(team, number))
    }

    fn commute(&self, spot: usize, way_home: Minutes) -> Commute<'_> {
        let shifts = &self.state.problem.teams[self.team].shifts;
        Commute { shifts, depot: self.depot, spot, way_home }
    }

    /// Nothing, if teams stay out at the end.
    #[inline(always)]
    pub fn way_home(&self, place: usize) -> Minutes {
        if self.state.problem.returns() { self.commutes.from(place) } else { 0.0 }
    }

    /// So many minutes of work at a spot that is a `drive` away, with every road open.
    #[inline(always)]
    fn visit(
        &self,
        (from, drive): (Whereabouts, Minutes),
        commute: &Commute,
        (allowed, minutes): (Time, Minutes),
    ) -> Option<Solo> {
        let problem = self.state.problem;
        if !problem.rests {
            let worked = |time| commute.shifts.worked(time);
            let start = later(worked(from.free) + drive, worked(allowed));
            let finish = later(commute.shifts.end(start + minutes), later(from.free, allowed));
            let after = Whereabouts { place: commute.spot, free: finish, ..from };
            return Some(Solo { start: commute.shifts.end(start), after, driven: drive });
        }
        let stint = rules::least_stint(problem.scenario.rules.min_stint, minutes, 1.0);
        // All drives to and from the depot lie together in memory.
        let arrival = &mut |from, to, depart: Time| match (from == self.depot, to == self.depot) {
            (true, _) => depart + self.commutes.to(to),
            (_, true) => depart + self.commutes.from(from),
            _ => depart + drive,
        };
        commute.solo((from, drive), (allowed, stint), minutes, arrival)
    }

    /// The visit to be placed, and what its finish costs.
    #[inline(always)]
    pub fn new_visit(
        &self,
        unassigned: &UnassignedVisit,
        from: Whereabouts,
    ) -> Option<(Solo, f64)> {
        let (state, spot) = (self.state, unassigned.spot);
        let (problem, costs, site) = (state.problem, &state.costs, &state.sites[spot]);
        let (job, rate) = (&problem.spots[spot], problem.teams[self.team].rate);
        let commute = self.commute(spot, self.commutes.from(spot));
        let way = (from, state.drives.around(spot).from(from.place));
        let allowed = state.allowed(self.team, spot, site.ready);
        let mut minutes = job.work / (rate + unassigned.crew.rate);
        let mut visit = self.visit(way, &commute, (allowed, minutes))?;
        if unassigned.has_team {
            minutes = self.minutes_of_helper(spot, visit.start);
            let min_help = problem.scenario.rules.min_help;
            rules::helps_enough(min_help, minutes, rate, unassigned.crew.rate).then_some(())?;
            visit = self.visit(way, &commute, (allowed, minutes))?;
        }
        let finish = visit.after.free;
        let estimate = unassigned.cost_at(state.supply.is_used(), costs, job, finish)
            - unassigned.cost_now
            + unassigned.delay_cost * positive(finish.0 - unassigned.needed_by);
        Some((visit, estimate))
    }

    /// What is left for a team that joins then, with those who are on shift.
    fn minutes_of_helper(&self, spot: usize, start: Time) -> Minutes {
        let (state, site) = (self.state, &self.state.sites[spot]);
        let (teams, first) = (&state.problem.teams, Time(site.start));
        let placeholders = state.mean_rate * (site.unassigned - 1) as f64;
        let mut left = state.problem.spots[spot].work - placeholders * positive(start - first);
        let mut rate = placeholders + teams[self.team].rate;
        for mate in state.visits_to(spot).map(|visit| &teams[state.nodes[visit].team]) {
            left -= mate.rate * mate.shifts.between(first, start);
            rate += if mate.shifts.shift_after(start).opens <= start { mate.rate } else { 0.0 };
        }
        left / rate
    }

    /// Adds what becomes of the stops from `index` on. It gives up at the `bar`.
    #[inline(always)]
    pub fn with_rest(&self, index: usize, at: Whereabouts, estimate: f64, bar: f64) -> f64 {
        let costs = &self.state.costs;
        match costs.wait + costs.lateness + costs.unrestored > 0.0 {
            true => self.time_rest::<true>(index, at, estimate, bar),
            false => self.time_rest::<false>(index, at, estimate, bar),
        }
    }

    #[inline(never)]
    fn time_rest<const TIMES_SPOTS: bool>(
        &self,
        index: usize,
        mut at: Whereabouts,
        mut estimate: f64,
        bar: f64,
    ) -> f64 {
        let (state, costs) = (self.state, &self.state.costs);
        let has_limits = costs.lateness + costs.unrestored > 0.0;
        let is_plain = state.problem.rests && !state.neighbourhood.may_wait;
        for (count, stop) in self.stops[index..].iter().enumerate() {
            if TIMES_SPOTS && estimate >= bar {
                return f64::INFINITY;
            }
            let drive = match count {
                0 => state.drives.between(at.place, stop.spot),
                _ => stop.drive,
            };
            let commute = self.commute(stop.spot, stop.way_home);
            // Most stops only pass the delay on.
            if !TIMES_SPOTS
                && is_plain
                && rules::has_time(at.free, drive + stop.minutes, commute.last_moment(at.shift))
            {
                (at.place, at.free) = (stop.spot, at.free + (drive + stop.minutes));
                estimate += costs.travel * (drive - stop.driven);
                continue;
            }
            let Some(visit) = self.visit((at, drive), &commute, (stop.allowed, stop.minutes))
            else {
                return f64::INFINITY;
            };
            at = visit.after;
            let finish = later(at.free, stop.earliest_finish);
            let (delay, (next_customers, from)) = (finish - stop.finish, stop.next_customers);
            estimate += costs.travel * (visit.driven - stop.driven);
            if TIMES_SPOTS {
                estimate += costs.wait
                    * (stop.customers * delay + next_customers * positive(finish - from));
            }
            if TIMES_SPOTS && has_limits {
                let cost = |finish| {
                    costs.lateness * stop.deadline.lateness(finish)
                        + costs.unrestored * costs.past_aim_90(stop.customers, finish)
                };
                estimate += cost(finish) - cost(stop.finish);
            }
            if delay.abs() < rules::TOLERANCE {
                return estimate;
            }
            if stop.earliest_finish > at.free {
                at = stop.after;
            }
            if count >= PARAMETERS.shifts.most_stops_timed {
                return estimate + self.beyond(stop, finish);
            }
        }
        let problem = state.problem;
        let home = self.way_home(at.place);
        let end = match problem.rests {
            true => at.free + home,
            false => Time(problem.teams[self.team].calendar.after(at.free.0, home)),
        };
        estimate
            + costs.travel * (home - state.nodes[state.tail(self.team)].leg)
            + (self.cost_of_ending(end) - self.cost_of_end)
    }

    /// A guess for a long route: all after this stop is late by as many working minutes as it is.
    fn beyond(&self, stop: &Stop, finish: Time) -> f64 {
        let (state, shifts) = (self.state, &self.state.problem.teams[self.team].shifts);
        let (end, delay) = (state.end(self.team), shifts.between(stop.finish, finish));
        let pace = (Time(end) - stop.finish) / shifts.between(stop.finish, Time(end)).max(1.0);
        state.costs.wait * (stop.customers_behind - stop.customers) * delay * pace.max(1.0)
            + (self.cost_of_ending(Time(shifts.after(end, delay))) - self.cost_of_end)
    }

    #[inline(always)]
    pub fn cost_of_ending(&self, end: Time) -> f64 {
        let (state, costs, team) = (self.state, &self.state.costs, self.team);
        let violation = costs.violation * state.overstay(team, end);
        match costs.busy + costs.overshoot > 0.0 {
            true => {
                violation
                    + costs.of_team(team, state.busy(team, end.0), state.end_to_aim(team, end.0))
            }
            false => violation,
        }
    }
}
