//! The public face of the solver.

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::{Error, Plan, Scenario};
use crate::problem::Problem;
use crate::solver::{self, Settings, Solution};

const MOST_THREADS: usize = 256;

/// How to search. With no limit, it ends once the plan no longer improves.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Search {
    settings: Settings,
    time_limit: Option<Duration>,
}

impl Search {
    /// With no limit, seed 1, and one thread per core.
    pub fn new() -> Self {
        Self::default()
    }

    /// Wall time, with that for the driving times. The first plan is always finished.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Steps per thread. With the same seed and threads, one release then repeats its plan exactly.
    pub fn iterations(mut self, steps: u64) -> Self {
        self.settings.iterations = Some(steps);
        self
    }

    /// The seed of the search's random choices.
    pub fn seed(mut self, seed: u64) -> Self {
        self.settings.seed = seed;
        self
    }

    /// From 1 to 256; other numbers count as the nearest of those.
    pub fn threads(mut self, threads: usize) -> Self {
        self.settings.threads = threads.clamp(1, MOST_THREADS);
        self
    }

    /// The best plan that it finds. Fails with every error of the scenario, or if it finds none.
    pub fn solve(&self, scenario: &Scenario) -> Result<Plan, Error> {
        self.watch(scenario, &AtomicBool::new(false), |_| {})
    }

    /// Like [`solve`](Self::solve), but it ends soon after `stop` is set. `improved` is called on
    /// this thread with the first plan, and then with better ones some ten times a second at most.
    pub fn watch(
        &self,
        scenario: &Scenario,
        stop: &AtomicBool,
        mut improved: impl FnMut(Plan),
    ) -> Result<Plan, Error> {
        let deadline = self.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let settings = Settings { deadline, ..self.settings.clone() };
        let problem = Problem::new(scenario.0.clone()).map_err(Error::of)?;
        let plan = |solution: &Solution| Plan(solution.to_plan(&problem));
        let best = solver::solve(&problem, None, &settings, stop, &mut |news| improved(plan(news)));
        best.map(|best| plan(&best)).map_err(Error::of)
    }
}
