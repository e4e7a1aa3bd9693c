//! Estimates an insertion where teams keep their own hours or rest at their depots.
//!
//! A minute's delay may cost a night there, or nothing, so no slope describes the rest of a route.
//! Each place is priced by timing that rest again, with the other teams as they are.

mod route;

pub use route::Stop;
use route::{Route, list_stops};

use super::{Candidates, UnassignedVisit};
use crate::model::Minutes;
use crate::rules::{Time, later, positive};
use crate::solver::anneal::linked::state::State;
use crate::solver::anneal::parameters::PARAMETERS;

/// Offers every place in the team's route to the candidates. `stops` is a buffer.
#[inline(never)]
pub fn offer_places(
    state: &State,
    unassigned: &UnassignedVisit,
    team: usize,
    (candidates, stops): (&mut Candidates, &mut Vec<Stop>),
) {
    let (problem, costs, spot) = (state.problem, &state.costs, unassigned.spot);
    let (mut route, start) = Route::without_stops(state, team, spot);
    let floor = Floor::of(&route, unassigned);
    let margin = PARAMETERS.shifts.margin * costs.unit;
    let bar = |candidates: &Candidates| candidates.bar().min(candidates.least() + margin);
    if floor.at(0.0, 0.0) >= bar(candidates) {
        return;
    }
    list_stops(state, team, stops);
    route.stops = stops;
    let drives = state.drives.around(spot);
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
        let from = previous.map_or(start, |previous| previous.after);
        let detour = match next {
            // One that follows a night may not be reached from the stop before it.
            Some(next) if next.follows_rest => 0.0,
            Some(next) => drives.from(from.place) + drives.to(next.spot) - next.drive,
            None => drives.from(from.place) + route.way_home(spot) - route.way_home(from.place),
        };
        let floor = floor.at(detour, next.map_or(0.0, |next| next.customers_behind));
        let bar = bar(candidates);
        let Some((visit, mut estimate)) =
            (floor < bar).then(|| route.new_visit(unassigned, from)).flatten()
        else {
            continue;
        };
        let after = previous.map_or(team, |previous| previous.node);
        if costs.change > 0.0 {
            let (previous, next) = (&state.nodes[after], &state.nodes[state.nodes[after].next]);
            estimate += costs.change
                * (state.change(team, previous.site, spot) + state.change(team, spot, next.site)
                    - f64::from(next.change));
        }
        if estimate + floor < bar {
            estimate += costs.travel * visit.driven;
            candidates.offer(route.with_rest(index, visit.after, estimate, bar), after);
        }
    }
}

/// What a place costs the rest of its route at the least, near enough to skip most places.
struct Floor {
    /// The delay without a detour, its cost, and that of each minute of detour.
    minutes: Minutes,
    cost: f64,
    slope: f64,
    wait: f64,
}

impl Floor {
    fn of(route: &Route, unassigned: &UnassignedVisit) -> Self {
        let (state, costs, data) =
            (route.state, &route.state.costs, &route.state.problem.teams[route.team]);
        if unassigned.has_team {
            // A helper may well save more than it costs.
            return Self { minutes: 0.0, cost: -f64::MAX, slope: 0.0, wait: 0.0 };
        }
        // The nights may fall so that the route is delayed by less than the work and the detour.
        let relief = PARAMETERS.shifts.relief * state.neighbourhood.detour;
        let work = state.problem.spots[unassigned.spot].work;
        let minutes = work / (data.rate + unassigned.crew.rate) - relief;
        let mut floor =
            Self { minutes, cost: -costs.travel * relief, slope: costs.travel, wait: costs.wait };
        // Waiting would soak the delay up.
        if minutes > 0.0 && !state.neighbourhood.may_wait {
            let end =
                data.shifts.after(later(state.end(route.team), data.available_from.0), minutes);
            floor.cost += route.cost_of_ending(Time(end)) - route.cost_of_end;
            floor.slope += costs.slope_at(state.end_to_aim(route.team, end));
        }
        floor
    }

    #[inline(always)]
    fn at(&self, detour: Minutes, customers_behind: f64) -> f64 {
        self.cost
            + self.slope * detour
            + self.wait * customers_behind * positive(self.minutes + detour)
    }
}
