//! The search for the whole model, in which routes depend on each other's times.

mod exchange;
mod rebuild;
mod ruin;
mod state;
mod survey;

use rebuild::Rebuild;
use ruin::Ruin;
use state::{NONE, State};

use super::dice::Dice;
use super::guide::Guide;
use super::terrain::Terrain;
use super::territory::Territory;
use super::walk::Walk;
use crate::model::Score;
use crate::problem::Route;
use crate::rules::Restoration;

const EXCHANGE_CHANCE: f64 = 0.55;
/// In `Guide::unit`s.
const HOPELESS_LOSS: f64 = 30.0;

pub struct Linked<'a> {
    state: State<'a>,
    ruin: Ruin,
    rebuild: Rebuild,
    restorations: Vec<Restoration>,
}

impl<'a> Linked<'a> {
    pub fn new(terrain: &'a Terrain<'a>) -> Self {
        let state = State::new(terrain);
        let restorations = Vec::with_capacity(state.spots);
        Self { ruin: Ruin::new(&state), rebuild: Rebuild::new(&state), state, restorations }
    }
}

impl Walk for Linked<'_> {
    fn load(&mut self, routes: &[Route]) {
        self.state.load(routes);
    }

    fn confine(&mut self, territory: Territory) {
        self.state.territory = territory;
    }

    fn write_route(&self, team: usize, route: &mut Route) {
        self.state.write_route(team, route);
    }

    fn set_guide(&mut self, guide: &Guide, urgency: &[f64]) {
        self.state.costs.adopt(guide, urgency);
        self.state.recount();
    }

    fn ends(&self, ends: &mut [f64]) {
        ends.iter_mut().enumerate().for_each(|(team, end)| *end = self.state.end(team));
    }

    fn step(&mut self, dice: &mut Dice, temperature: f64) -> bool {
        let state = &mut self.state;
        let (mark, before) = (state.mark(), state.cost());
        let limit = before + dice.allowance(temperature);
        let is_kept = if dice.chance(EXCHANGE_CHANCE) {
            // Gains may come to light after losses, so only a loss far over the limit ends it early.
            let hopeless = limit + HOPELESS_LOSS * state.costs.unit;
            exchange::propose(state, dice) && state.settle(hopeless, NONE) && state.cost() <= limit
        } else {
            self.ruin.strike(state, dice);
            state.settle(f64::INFINITY, NONE)
                && self.rebuild.run(state, &mut self.ruin, dice, limit)
        };
        if is_kept {
            state.commit();
        } else {
            state.go_back(&mark);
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
