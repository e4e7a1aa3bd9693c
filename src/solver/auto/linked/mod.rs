//! The search for the whole model, in which routes depend on each other's times.

mod blocked;
mod exchange;
mod rebuild;
mod ruin;
mod state;
mod survey;
mod timing;

use rebuild::Rebuild;
use ruin::Ruin;
use state::{NONE, State};

use super::dice::Dice;
use super::guide::{Guide, greater};
use super::terrain::Terrain;
use super::territory::Territory;
use super::walk::Walk;
use crate::model::{Minutes, Score};
use crate::problem::Route;

const EXCHANGE_CHANCE: f64 = 0.55;
/// In `Guide::unit`s.
const HOPELESS_LOSS: f64 = 30.0;

pub struct Linked<'a> {
    state: State<'a>,
    ruin: Ruin,
    rebuild: Rebuild,
    restorations: Vec<(Minutes, f64)>,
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
        self.state.guide.adopt(guide, urgency);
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
            let hopeless = limit + HOPELESS_LOSS * state.guide.unit;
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
        let (state, totals) = (&self.state, &self.state.totals);
        let (problem, weights) = (state.terrain.problem, &state.terrain.problem.scenario.objective);
        if totals.breach > 5e-3 {
            return None;
        }
        let finish =
            problem.calendar.end((0..state.teams).map(|team| state.end(team)).fold(0.0, greater));
        let mut score = Score {
            finish,
            customer_wait: totals.wait,
            travel: totals.travel,
            lateness: totals.lateness,
            ..Score::default()
        };
        let changes =
            problem.stability.as_ref().map_or(0.0, |stability| stability.price * totals.changes);
        let total = |score| {
            let total = problem.total(score);
            Score { objective: total.objective + changes, ..total }
        };
        if weights.restored_90 > 0.0 && (changes > 0.0 || !record.beats(&total(score))) {
            self.restorations.clear();
            self.restorations.extend(
                problem
                    .spots
                    .iter()
                    .zip(&state.sites)
                    .map(|(job, site)| (site.clock, job.customers)),
            );
            score.restored_90 = problem.restored_90(&mut self.restorations);
        }
        Some(total(score))
    }

    fn save(&mut self, routes: &mut [Route]) {
        self.state.save(routes);
    }

    fn evaluations(&self) -> u64 {
        self.state.evaluations
    }
}
