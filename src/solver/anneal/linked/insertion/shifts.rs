//! Estimates an insertion where teams keep their own hours or rest at their depots.
//!
//! A minute's delay may cost a night there, or nothing, so no slope describes the rest of a route.
//! Each place is priced by timing that rest again, with the other teams as they are.

use super::{Candidates, UnassignedVisit};
use crate::evaluate::incremental::Around;
use crate::model::Minutes;
use crate::rules::{self, Commute, Deadline, Solo, Time, Whereabouts, later, positive, sooner};
use crate::solver::anneal::linked::state::{NONE, State};
use crate::solver::anneal::parameters::PARAMETERS;

/// A visit of the route, with all that timing it again needs.
#[derive(Clone, Copy)]
pub struct Stop {
    node: usize,
    spot: usize,
    /// From the spot before it.
    drive: Minutes,
    way_home: Minutes,
    allowed: Time,
    minutes: Minutes,
    /// A repair that others share is not finished sooner for this team being through.
    earliest_finish: Time,
    finish: Time,
    after: Whereabouts,
    driven: Minutes,
    customers: f64,
    /// Those who wait for other teams now, and from when they would wait for this one.
    next_customers: (f64, Time),
    deadline: Deadline,
    /// The customers of this stop and all later ones.
    customers_behind: f64,
}

struct Route<'r, 'a> {
    state: &'r State<'a>,
    team: usize,
    depot: usize,
    commutes: Around<'r>,
    stops: &'r [Stop],
    cost_of_end: f64,
}

/// Offers every place in the team's route to the candidates. `stops` is a buffer.
#[inline(never)]
pub fn offer_places(
    state: &State,
    unassigned: &UnassignedVisit,
    team: usize,
    (candidates, stops): (&mut Candidates, &mut Vec<Stop>),
) {
    let (problem, costs, spot) = (state.problem, &state.costs, unassigned.spot);
    list_stops(state, team, stops);
    let depot = match stops.is_empty() && state.chooses_depot(team) {
        true => state.neighbourhood.nearest_depot[spot],
        false => state.depot_of(team),
    };
    let place = problem.depot_place(depot);
    let mut route = Route {
        state,
        team,
        depot: place,
        commutes: state.drives.around(place),
        stops,
        cost_of_end: 0.0,
    };
    if !stops.is_empty() || problem.drives_home(team, false) {
        route.cost_of_end = route.cost_of_ending(Time(state.end(team)));
    }
    let (drives, margin) = (state.drives.around(spot), costs.unit);
    let slope = costs.slope_at(state.end_to_aim(team, state.end(team)));
    let minutes = match unassigned.has_team {
        true => 0.0,
        false => problem.spots[spot].work / (problem.teams[team].rate + unassigned.crew.rate),
    };
    let is_outside = |spot: usize| problem.barriers.before(team, spot).is_some();
    let has_area = problem.barriers.of_team[team].is_some();
    let first = stops.iter().take_while(|stop| state.nodes[stop.node].is_fixed).count();
    for index in (first..=stops.len()).rev() {
        let (previous, next) = (index.checked_sub(1).map(|it| &stops[it]), stops.get(index));
        if has_area {
            // A team would wait outside its area for a spot that is later in its own route.
            match is_outside(spot) {
                true if next.is_some_and(|next| !is_outside(next.spot)) => return,
                false if previous.is_some_and(|previous| is_outside(previous.spot)) => continue,
                _ => {}
            }
        }
        let from = previous.map_or_else(|| problem.first_whereabouts(team, depot), |it| it.after);
        let Some((visit, mut estimate)) = route.new_visit(unassigned, from) else { continue };
        let after = previous.map_or(team, |previous| previous.node);
        if costs.change > 0.0 {
            let (previous, next) = (&state.nodes[after], &state.nodes[state.nodes[after].next]);
            estimate += costs.change
                * (state.change(team, previous.site, spot) + state.change(team, spot, next.site)
                    - f64::from(next.change));
        }
        let bar = candidates.bar().min(candidates.least() + margin);
        let floor = next.map_or(0.0, |next| {
            let detour = visit.driven + drives.to(next.spot) - next.driven;
            let delay = positive(minutes + sooner(detour, drives.to(next.spot)) - 20.0);
            (slope + costs.wait * next.customers_behind) * delay
        });
        if estimate + floor < bar {
            candidates.offer(route.with_rest(index, visit.after, estimate, bar), after);
        }
    }
}

fn list_stops(state: &State, team: usize, stops: &mut Vec<Stop>) {
    stops.clear();
    let (mut here, depot) =
        (state.nodes[team].place, state.problem.depot_place(state.depot_of(team)));
    for node in state.route(team) {
        let spot = state.nodes[node].site;
        let (site, (after, minutes)) = (&state.sites[spot], state.shifts.stay(node));
        let is_alone = site.first_visit == node && state.nodes[node].sibling == NONE;
        stops.push(Stop {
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

impl Route<'_, '_> {
    fn commute(&self, spot: usize, way_home: Minutes) -> Commute<'_> {
        let shifts = &self.state.problem.teams[self.team].shifts;
        Commute { shifts, depot: self.depot, spot, way_home }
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

    /// The visit to be placed, and what it costs by itself.
    #[inline(always)]
    fn new_visit(&self, unassigned: &UnassignedVisit, from: Whereabouts) -> Option<(Solo, f64)> {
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
            + costs.travel * visit.driven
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
    fn with_rest(&self, index: usize, mut at: Whereabouts, mut estimate: f64, bar: f64) -> f64 {
        let (state, costs) = (self.state, &self.state.costs);
        let has_limits = costs.lateness + costs.unrestored > 0.0;
        for (count, stop) in self.stops[index..].iter().enumerate() {
            if estimate >= bar {
                return f64::INFINITY;
            }
            let drive = match count {
                0 => state.drives.between(at.place, stop.spot),
                _ => stop.drive,
            };
            let commute = self.commute(stop.spot, stop.way_home);
            let Some(visit) = self.visit((at, drive), &commute, (stop.allowed, stop.minutes))
            else {
                return f64::INFINITY;
            };
            at = visit.after;
            let finish = later(at.free, stop.earliest_finish);
            let (delay, (next_customers, from)) = (finish - stop.finish, stop.next_customers);
            estimate += costs.travel * (visit.driven - stop.driven)
                + costs.wait * (stop.customers * delay + next_customers * positive(finish - from));
            if has_limits {
                let cost = |finish| {
                    costs.lateness * stop.deadline.lateness(finish)
                        + costs.unrestored * costs.past_aim_90(stop.customers, finish)
                };
                estimate += cost(finish) - cost(stop.finish);
            }
            if delay.abs() < rules::TOLERANCE {
                return estimate;
            }
            if finish > at.free {
                at = stop.after;
            }
            if count == PARAMETERS.rebuild.most_stops_timed {
                return estimate + self.beyond(stop, finish);
            }
        }
        let problem = state.problem;
        let home = if problem.returns() { self.commutes.from(at.place) } else { 0.0 };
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
    fn cost_of_ending(&self, end: Time) -> f64 {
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
