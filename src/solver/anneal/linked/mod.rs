//! The search for the whole model, in which routes depend on each other's times.

mod delay_cost;
mod exchange;
mod insertion;
mod rebuild;
mod ruin;
mod state;

use rebuild::Rebuild;
use ruin::Ruin;
use state::{NONE, State};

use super::cost::CostEvaluator;
use super::neighbourhood::Neighbourhood;
use super::parameters::PARAMETERS;
use super::rng::Rng;
use super::search_state::SearchState;
use super::subproblem::Subproblem;
use crate::model::Score;
use crate::problem::Route;
use crate::rules::Restoration;

pub struct Linked<'a> {
    state: State<'a>,
    ruin: Ruin,
    rebuild: Rebuild,
    restorations: Vec<Restoration>,
}

impl<'a> Linked<'a> {
    pub fn new(neighbourhood: &'a Neighbourhood<'a>) -> Self {
        let state = State::new(neighbourhood);
        let restorations = Vec::with_capacity(state.spots);
        Self { ruin: Ruin::new(&state), rebuild: Rebuild::new(&state), state, restorations }
    }
}

impl SearchState for Linked<'_> {
    fn load(&mut self, routes: &[Route]) {
        self.state.load(routes);
    }

    fn confine(&mut self, subproblem: Subproblem) {
        self.state.subproblem = subproblem;
    }

    fn write_route(&self, team: usize, route: &mut Route) {
        self.state.write_route(team, route);
    }

    fn set_costs(&mut self, costs: &CostEvaluator, urgency: &[f64]) {
        self.state.costs.adopt(costs, urgency);
        self.state.recount();
    }

    fn ends(&self, ends: &mut [f64]) {
        for (team, end) in ends.iter_mut().enumerate() {
            *end = self.state.end_to_aim(team, self.state.end(team));
        }
    }

    fn step(&mut self, rng: &mut Rng, temperature: f64) -> bool {
        let state = &mut self.state;
        let (mark, before) = (state.mark(), state.cost());
        let limit = before + rng.allowance(temperature);
        let is_kept = if rng.chance(PARAMETERS.exchange.chance) {
            // Gains may come to light after losses, so only a loss far over the limit ends it early.
            let hopeless = limit + PARAMETERS.exchange.hopeless_loss * state.costs.unit;
            exchange::propose(state, rng)
                && state.propagate(hopeless, NONE)
                && state.cost() <= limit
        } else {
            self.ruin.apply(state, rng);
            state.propagate(f64::INFINITY, NONE)
                && self.rebuild.run(state, &mut self.ruin, rng, limit)
        };
        if is_kept {
            state.commit();
        } else {
            state.roll_back(&mark);
        }
        is_kept
    }

    fn score(&mut self, record: &Score) -> Option<Score> {
        self.state.score(record, &mut self.restorations)
    }

    fn save(&mut self, routes: &mut [Route]) {
        self.state.save(routes);
    }

    fn evaluations(&self) -> u64 {
        self.state.evaluations
    }
}
