//! What every method needs around its search: chance, limits, and a place to hand in plans.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use crate::model::Score;
use crate::problem::{Problem, Route};
use crate::solver::incumbent::Incumbent;
use crate::solver::{Settings, construct};

/// Named, so that a seed means the same everywhere.
pub type Random = Xoshiro256PlusPlus;

pub struct Run<'a, 'b> {
    pub random: Random,
    incumbent: &'a mut Incumbent<'b>,
    iterations_left: Option<u64>,
    has_limit: bool,
    /// As the method scores it, which may be without what the past adds in a re-plan.
    best: Option<Score>,
}

impl<'a, 'b> Run<'a, 'b> {
    pub fn new(settings: &Settings, incumbent: &'a mut Incumbent<'b>) -> Self {
        Self {
            random: Random::seed_from_u64(settings.seed),
            incumbent,
            best: None,
            iterations_left: settings.iterations,
            has_limit: settings.iterations.is_some() || settings.deadline.is_some(),
        }
    }

    pub fn must_stop(&mut self) -> bool {
        self.incumbent.report_news();
        self.incumbent.must_stop() || self.incumbent.is_proven()
    }

    /// Counts one of the paper's iterations, if the limits allow another.
    pub fn next_iteration(&mut self) -> bool {
        let goes_on = self.goes_on();
        self.iterations_left = self.iterations_left.map(|left| left.saturating_sub(1));
        goes_on
    }

    /// Whether to begin again where the paper would end: only a limit that is not yet reached
    /// asks for that.
    pub fn restarts(&mut self) -> bool {
        self.has_limit && self.goes_on()
    }

    fn goes_on(&mut self) -> bool {
        self.iterations_left != Some(0) && !self.must_stop()
    }

    pub fn count(&mut self, evaluations: usize) {
        self.incumbent.evaluations += evaluations as u64;
    }

    pub fn has_plan(&self) -> bool {
        self.incumbent.is_valid()
    }

    /// `routes` is called only for a score that would be the best so far.
    pub fn offer(&mut self, score: &Score, routes: impl FnOnce() -> Vec<Route>) {
        if self.best.is_none_or(|best| score.beats(&best)) {
            self.incumbent.offer(&routes(), score);
            self.best = self.has_plan().then_some(*score);
        }
    }

    /// Routes to start from, if a method's own first routes ran into a missing way. No paper
    /// provides for that.
    pub fn rescue(&self, problem: &Problem) -> Option<Vec<Route>> {
        (!self.has_plan()).then(|| construct::first_routes(problem, None))
    }
}
