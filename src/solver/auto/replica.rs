//! One plan under annealing, and the best that it has lately been.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::dice::Dice;
use super::goal::Goal;
use super::guide::Guide;
use super::terrain::Terrain;
use super::territory::Territory;
use super::urgency;
use super::walk::Walk;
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
pub struct Lap<'a> {
    pub goal: Goal,
    pub heat: f64,
    pub steps: u64,
    pub until: Option<Instant>,
    pub stop: &'a AtomicBool,
}

pub struct Replica<'a> {
    terrain: &'a Terrain<'a>,
    walk: Box<dyn Walk + 'a>,
    dice: Dice,
    ends: Vec<f64>,
    urgency: Vec<f64>,
    /// The best since `load`; the aims are set by it.
    yardstick: Score,
    /// Until then, the yardstick is the score of an unfinished plan.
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
    pub fn new(terrain: &'a Terrain<'a>, walk: Box<dyn Walk + 'a>, dice: Dice) -> Self {
        let routes = terrain.problem.idle_routes();
        Self {
            terrain,
            walk,
            dice,
            ends: vec![0.0; routes.len()],
            urgency: vec![1.0; routes.len()],
            yardstick: NO_SCORE,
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
        (self.yardstick, self.record) = (score, NO_SCORE);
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
        self.walk.load(routes);
        self.walk.ends(&mut self.ends);
        self.is_stuck = !self.ends.iter().all(|end| end.is_finite());
    }

    pub fn confine(&mut self, territory: Territory) {
        self.is_idle = territory.spots.is_empty();
        self.walk.confine(territory);
    }

    pub fn write_route(&self, team: usize, route: &mut Route) {
        self.walk.write_route(team, route);
    }

    /// Lets go of the record, so that selection follows where the walk is now.
    pub fn forget(&mut self) {
        self.record = NO_SCORE;
    }

    pub fn evaluations(&self) -> u64 {
        self.walk.evaluations()
    }

    pub fn run(&mut self, lap: &Lap) {
        // Setting a guide goes through every spot, so large plans take it less often.
        let between_guides = 8 + self.terrain.problem.spots.len() as u64 / 8;
        let (mut temperature, mut guided_by) = (0.0, NO_SCORE);
        for step in 0..if self.is_idle || self.is_stuck { 0 } else { lap.steps } {
            let is_due = step % (8 * between_guides) == 0;
            if is_due || (step % between_guides == 0 && guided_by != self.yardstick) {
                (temperature, guided_by) = (self.renew_guide(lap, is_due), self.yardstick);
            }
            self.steps += 1;
            if self.walk.step(&mut self.dice, temperature) {
                self.note_record();
            }
            if step % 16 == 15
                && (lap.stop.load(Ordering::Relaxed)
                    || lap.until.is_some_and(|until| Instant::now() >= until))
            {
                break;
            }
        }
    }

    /// Returns the temperature.
    fn renew_guide(&mut self, lap: &Lap, presses: bool) -> f64 {
        self.walk.ends(&mut self.ends);
        let guide = Guide::new(self.terrain, &lap.goal, &self.yardstick, &self.ends, lap.heat);
        if presses {
            urgency::press(&mut self.urgency, &self.ends, guide.aim);
        }
        self.walk.set_guide(&guide, &self.urgency);
        self.note_record();
        lap.heat * guide.unit
    }

    fn note_record(&mut self) {
        let Some(score) = self.walk.score(&self.record) else { return };
        if self.terrain.problem.stability.is_none() && !score.beats(&self.record) {
            return;
        }
        if score.beats(&self.record) {
            self.record = score;
            self.walk.save(&mut self.routes);
        }
        // The aims ignore the price of moves, or they could never pass through a loss to a gain.
        let weights = &self.terrain.problem.scenario.objective;
        if score.weighted(weights).beats(&self.yardstick.weighted(weights)) || !self.has_been_valid
        {
            (self.yardstick, self.has_been_valid) = (score, true);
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
