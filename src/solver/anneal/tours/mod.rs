//! The search for routes that never wait, where a change is costed without timing any visit.

mod splice;
mod state;
mod strings;

use splice::Splice;
use state::State;
use strings::Strings;

use super::cost::CostEvaluator;
use super::neighbourhood::Neighbourhood;
use super::parameters::PARAMETERS;
use super::rng::Rng;
use super::search_state::SearchState;
use super::subproblem::Subproblem;
use crate::model::Score;
use crate::problem::Feature;
use crate::problem::Route;
use crate::rules::later;

/// With these, the objective depends on nothing but each route's total length.
pub const SUPPORTS: &[Feature] = {
    use Feature::*;
    &[MissingWays, Skills, UnequalRates, WorkingHours, TravelGoal]
};

pub struct Tours<'a> {
    state: State<'a>,
    strings: Strings,
    splice: Splice,
}

impl<'a> Tours<'a> {
    pub fn new(neighbourhood: &'a Neighbourhood<'a>) -> Self {
        let state = State::new(neighbourhood);
        Self { strings: Strings::new(&state), splice: Splice::default(), state }
    }
}

/// Any spot, but often one of a team that ends late.
fn pick_spot(state: &State, rng: &mut Rng) -> usize {
    let any = state.subproblem.any_spot(rng);
    if state.costs.overshoot == 0.0 || !rng.chance(PARAMETERS.strings.late_team_chance) {
        return any;
    }
    let is_late = |team: usize| {
        state.loads[team].visits > 0 && state.end(team, &state.loads[team]) > state.costs.aim
    };
    let late = state.subproblem.some_team(rng, is_late);
    late.map_or(any, |team| state.rows[team][rng.below(state.loads[team].visits)].spot)
}

impl SearchState for Tours<'_> {
    fn load(&mut self, routes: &[Route]) {
        for (team, route) in routes.iter().enumerate() {
            self.state.set_route(team, route.spots.iter().copied());
        }
    }

    fn confine(&mut self, subproblem: Subproblem) {
        self.state.subproblem = subproblem;
    }

    fn write_route(&self, team: usize, route: &mut Route) {
        self.state.write_route(team, route);
    }

    fn set_costs(&mut self, costs: &CostEvaluator, urgency: &[f64]) {
        let state = &mut self.state;
        state.costs.adopt(costs, urgency);
        for team in 0..state.teams() {
            state.team_costs[team] = state.cost_of(team, &state.loads[team]);
        }
    }

    fn ends(&self, ends: &mut [f64]) {
        ends.iter_mut()
            .enumerate()
            .for_each(|(team, end)| *end = self.state.end(team, &self.state.loads[team]));
    }

    fn step(&mut self, rng: &mut Rng, temperature: f64) -> bool {
        if rng.chance(PARAMETERS.splice.chance) {
            return (0..PARAMETERS.splice.tries)
                .any(|_| self.splice.step(&mut self.state, rng, temperature));
        }
        let allowance = rng.allowance(temperature);
        self.strings.step(&mut self.state, rng, allowance)
    }

    fn score(&mut self, record: &Score) -> Option<Score> {
        let (state, problem) = (&self.state, self.state.neighbourhood.problem);
        let ends = state.loads.iter().enumerate().map(|(team, load)| state.end(team, load));
        let (end, travel) =
            (ends.fold(0.0, later), state.loads.iter().map(|load| load.driving).sum());
        // Customer wait is not known here, so a tie is left to the tie-breaks that follow.
        let score = Score {
            finish: problem.calendar.end(end).0,
            customer_wait: f64::MAX,
            travel,
            ..Score::default()
        };
        Some(score.weighted(&problem.scenario.objective))
            .filter(|score| end < state.neighbourhood.drives.no_way && !record.beats(score))
    }

    fn save(&mut self, routes: &mut [Route]) {
        self.state.save(routes);
    }

    fn evaluations(&self) -> u64 {
        self.state.evaluations
    }
}
