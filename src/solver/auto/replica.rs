//! One plan under annealing, and the best that it has lately been.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::dice::Dice;
use super::goal::Goal;
use super::guide::Guide;
use super::terrain::Terrain;
use super::walk::Walk;
use crate::model::Score;
use crate::schedule::Route;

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
    /// The best since `load`; the aims are set by it.
    yardstick: Score,
    /// Until then, the yardstick is the score of an unfinished plan.
    has_been_valid: bool,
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
            yardstick: NO_SCORE,
            has_been_valid: false,
            record: NO_SCORE,
            routes,
            steps: 0,
        }
    }

    pub fn load(&mut self, routes: &[Route], score: Score) {
        self.walk.load(routes);
        (self.yardstick, self.record) = (score, NO_SCORE);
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
        let between_guides = 16 + self.terrain.problem.jobs.len() as u64 / 8;
        let (mut temperature, mut next_guide, mut guide_is_old) = (0.0, 0, true);
        for step in 0..lap.steps {
            if guide_is_old && step >= next_guide {
                self.walk.ends(&mut self.ends);
                let guide =
                    Guide::new(self.terrain, &lap.goal, &self.yardstick, &self.ends, lap.heat);
                self.walk.set_guide(&guide);
                (temperature, next_guide, guide_is_old) =
                    (lap.heat * guide.unit, step + between_guides, false);
                self.note_record();
            }
            self.steps += 1;
            if self.walk.step(&mut self.dice, temperature) {
                guide_is_old |= self.note_record();
            }
            if step % 16 == 15
                && (lap.stop.load(Ordering::Relaxed)
                    || lap.until.is_some_and(|until| Instant::now() >= until))
            {
                break;
            }
        }
    }

    /// Returns whether the yardstick moved.
    fn note_record(&mut self) -> bool {
        let Some(score) = self.walk.score(&self.record).filter(|score| score.beats(&self.record))
        else {
            return false;
        };
        self.record = score;
        self.walk.save(&mut self.routes);
        let moves = score.beats(&self.yardstick) || !self.has_been_valid;
        if moves {
            (self.yardstick, self.has_been_valid) = (score, true);
        }
        moves
    }
}
