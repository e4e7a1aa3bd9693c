//! One plan under annealing, and the best that it has lately been.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::dice::Dice;
use super::guide::{Goal, Guide};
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
    /// The score that the aims are set by.
    yardstick: Score,
    /// The best since `forget`, and its routes.
    pub record: Score,
    pub routes: Vec<Route>,
    pub steps: u64,
}

impl<'a> Replica<'a> {
    pub fn new(terrain: &'a Terrain<'a>, walk: Box<dyn Walk + 'a>, dice: Dice) -> Self {
        let routes = terrain.problem.idle_routes();
        Self { terrain, walk, dice, yardstick: NO_SCORE, record: NO_SCORE, routes, steps: 0 }
    }

    pub fn load(&mut self, routes: &[Route], score: Score) {
        self.walk.load(routes);
        (self.yardstick, self.record) = (score, NO_SCORE);
    }

    /// Lets go of the record, so that aims and selection follow where the walk is now.
    pub fn forget(&mut self) {
        self.record = NO_SCORE;
    }

    pub fn evaluations(&self) -> u64 {
        self.walk.evaluations()
    }

    pub fn run(&mut self, lap: &Lap) {
        // Setting a guide takes about as long as one step for every 50 spots.
        let between_guides = 16 + self.terrain.problem.jobs.len() as u64 / 8;
        let (mut temperature, mut next_guide, mut guide_is_old) = (0.0, 0, true);
        for step in 0..lap.steps {
            if guide_is_old && step >= next_guide {
                let guide = Guide::new(self.terrain, &lap.goal, &self.yardstick, lap.heat);
                self.walk.set_guide(&guide);
                (temperature, next_guide, guide_is_old) =
                    (lap.heat * guide.unit, step + between_guides, false);
                self.note_record(&lap.goal);
            }
            self.steps += 1;
            if self.walk.step(&mut self.dice, temperature) {
                guide_is_old |= self.note_record(&lap.goal);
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
    fn note_record(&mut self, goal: &Goal) -> bool {
        let Some(score) = self.walk.score(&self.record).filter(|score| score.beats(&self.record))
        else {
            return false;
        };
        self.record = score;
        self.walk.save(&mut self.routes);
        // What is held stays at its best, however far the walk strays.
        let moves = !goal.holds_anything() || score.beats(&self.yardstick);
        if moves {
            self.yardstick = score;
        }
        moves
    }
}
