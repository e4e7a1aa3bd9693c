//! One plan under annealing, and the best that it has lately been.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::cost::CostEvaluator;
use super::goal::Goal;
use super::neighbourhood::Neighbourhood;
use super::rng::Rng;
use super::search_state::SearchState;
use super::subproblem::Subproblem;
use super::urgency;
use crate::model::Score;
use crate::problem::Route;

/// What any valid plan beats.
pub const NO_SCORE: Score = Score {
    objective: f64::MAX,
    finish: f64::MAX,
    customer_wait: f64::MAX,
    restored_90: f64::MAX,
    travel: f64::MAX,
    lateness: f64::MAX,
};

/// A stretch of search at one temperature.
#[derive(Clone, Copy)]
pub struct Epoch<'a> {
    pub goal: Goal,
    pub heat: f64,
    pub steps: u64,
    pub until: Option<Instant>,
    pub stop: &'a AtomicBool,
}

pub struct Replica<'a> {
    neighbourhood: &'a Neighbourhood<'a>,
    state: Box<dyn SearchState + 'a>,
    rng: Rng,
    ends: Vec<f64>,
    urgency: Vec<f64>,
    /// The best since `load`; the aims are set by it.
    reference: Score,
    /// Until then, the reference is the score of an unfinished plan.
    has_been_valid: bool,
    is_idle: bool,
    /// Its routes wait on each other, so that it has no times to go by.
    is_stuck: bool,
    /// The best since `forget`, and its routes.
    pub record: Score,
    pub routes: Vec<Route>,
    pub steps: u64,
}

impl<'a> Replica<'a> {
    pub fn new(
        neighbourhood: &'a Neighbourhood<'a>,
        state: Box<dyn SearchState + 'a>,
        rng: Rng,
    ) -> Self {
        let routes = neighbourhood.problem.idle_routes();
        Self {
            neighbourhood,
            state,
            rng,
            ends: vec![0.0; routes.len()],
            urgency: vec![1.0; routes.len()],
            reference: NO_SCORE,
            has_been_valid: false,
            is_idle: false,
            is_stuck: false,
            record: NO_SCORE,
            routes,
            steps: 0,
        }
    }

    pub fn load(&mut self, routes: &[Route], score: Score) {
        self.take_routes(routes);
        self.urgency.fill(1.0);
        (self.reference, self.record) = (score, NO_SCORE);
    }

    /// Goes on from other routes with the same aims. Returns false if they deadlock.
    pub fn resume(&mut self, routes: &[Route]) -> bool {
        self.take_routes(routes);
        if !self.is_stuck {
            self.note_record();
        }
        !self.is_stuck
    }

    fn take_routes(&mut self, routes: &[Route]) {
        self.state.load(routes);
        self.state.ends(&mut self.ends);
        self.is_stuck = !self.ends.iter().all(|end| end.is_finite());
    }

    pub fn confine(&mut self, subproblem: Subproblem) {
        self.is_idle = subproblem.spots.is_empty();
        self.state.confine(subproblem);
    }

    pub fn write_route(&self, team: usize, route: &mut Route) {
        self.state.write_route(team, route);
    }

    /// Lets go of the record, so that selection follows where the search state is now.
    pub fn forget(&mut self) {
        self.record = NO_SCORE;
    }

    pub fn evaluations(&self) -> u64 {
        self.state.evaluations()
    }

    pub fn run(&mut self, epoch: &Epoch) {
        // Setting new costs goes through every spot, so large plans take it less often.
        let between_renewals = 8 + self.neighbourhood.problem.spots.len() as u64 / 8;
        let (mut temperature, mut aimed_at) = (0.0, NO_SCORE);
        for step in 0..if self.is_idle || self.is_stuck { 0 } else { epoch.steps } {
            let is_due = step % (8 * between_renewals) == 0;
            if is_due || (step % between_renewals == 0 && aimed_at != self.reference) {
                (temperature, aimed_at) = (self.renew_costs(epoch, is_due), self.reference);
            }
            self.steps += 1;
            if self.state.step(&mut self.rng, temperature) {
                self.note_record();
            }
            if step % 16 == 15
                && (epoch.stop.load(Ordering::Relaxed)
                    || epoch.until.is_some_and(|until| Instant::now() >= until))
            {
                break;
            }
        }
    }

    /// Returns the temperature.
    fn renew_costs(&mut self, epoch: &Epoch, presses: bool) -> f64 {
        self.state.ends(&mut self.ends);
        let costs = CostEvaluator::new(
            self.neighbourhood,
            &epoch.goal,
            &self.reference,
            &self.ends,
            epoch.heat,
        );
        if presses {
            urgency::press(&mut self.urgency, &self.ends, costs.aim);
        }
        self.state.set_costs(&costs, &self.urgency);
        self.note_record();
        epoch.heat * costs.unit
    }

    fn note_record(&mut self) {
        let Some(score) = self.state.score(&self.record) else { return };
        if self.neighbourhood.problem.stability.is_none() && !score.beats(&self.record) {
            return;
        }
        if score.beats(&self.record) {
            self.record = score;
            self.state.save(&mut self.routes);
        }
        // The aims ignore the price of moves, or they could never pass through a loss to a gain.
        let weights = &self.neighbourhood.problem.scenario.objective;
        if score.weighted(weights).beats(&self.reference.weighted(weights)) || !self.has_been_valid
        {
            (self.reference, self.has_been_valid) = (score, true);
        }
    }
}

/// Gives each thread, this one included, `per_thread` of the replicas.
pub fn in_parallel(
    replicas: &mut [Replica],
    per_thread: usize,
    work: impl Fn(&mut [Replica]) + Sync,
) {
    std::thread::scope(|scope| {
        let mut shares = replicas.chunks_mut(per_thread);
        let own = shares.next();
        shares.for_each(|share| _ = scope.spawn(|| work(share)));
        own.map(&work)
    });
}
