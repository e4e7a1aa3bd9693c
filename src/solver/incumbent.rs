//! The best plan so far. Nothing becomes it before the evaluator has timed it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::{Settings, Solution, construct};
use crate::evaluate::Schedule;
use crate::model::Score;
use crate::problem::{Problem, Route};

const BETWEEN_REPORTS: Duration = Duration::from_millis(100);
const LONGEST_BETWEEN_REPORTS: Duration = Duration::from_secs(3);

pub struct Incumbent<'a> {
    problem: &'a Problem,
    deadline: Option<Instant>,
    pub stop: &'a AtomicBool,
    pub evaluations: u64,
    /// Only until the first valid plan is found may these lack a way.
    routes: Vec<Route>,
    schedule: Schedule,
    /// What callers get instead, while a better plan is held back.
    presentable: Option<Schedule>,
    lower_bound: f64,
    /// A bound that leaves out the price of changing an earlier plan.
    plain_bound: f64,
    report: &'a mut dyn FnMut(&Solution),
    next_report: Instant,
    has_news: bool,
}

impl<'a> Incumbent<'a> {
    /// The best of `start`, `start` mended, and a fresh plan.
    pub fn first(
        problem: &'a Problem,
        start: Option<&[Route]>,
        settings: &Settings,
        stop: &'a AtomicBool,
        report: &'a mut dyn FnMut(&Solution),
    ) -> Self {
        let routes = construct::first_routes(problem, None);
        let mut incumbent = Self::holding(problem, routes, settings, stop, report);
        if let Some(start) = start.filter(|start| !incumbent.consider(start)) {
            let dispatched = construct::first_routes(problem, Some(start));
            incumbent.consider(&construct::with_helpers(problem, start, &dispatched));
            incumbent.consider(&dispatched);
        }
        incumbent.report_news();
        incumbent
    }

    /// Without a plan.
    pub fn empty(
        problem: &'a Problem,
        settings: &Settings,
        stop: &'a AtomicBool,
        report: &'a mut dyn FnMut(&Solution),
    ) -> Self {
        Self::holding(problem, problem.idle_routes(), settings, stop, report)
    }

    fn holding(
        problem: &'a Problem,
        routes: Vec<Route>,
        settings: &Settings,
        stop: &'a AtomicBool,
        report: &'a mut dyn FnMut(&Solution),
    ) -> Self {
        Self {
            problem,
            deadline: settings.deadline,
            stop,
            evaluations: 0,
            schedule: Schedule::of(problem, &routes),
            routes,
            presentable: None,
            lower_bound: 0.0,
            plain_bound: 0.0,
            report,
            next_report: Instant::now(),
            has_news: true,
        }
    }

    pub fn routes(&self) -> &[Route] {
        &self.routes
    }

    /// While there is no valid plan, the score of the part that gets done.
    pub fn score(&self) -> Score {
        self.schedule.score
    }

    pub fn is_valid(&self) -> bool {
        self.schedule.is_valid()
    }

    /// Whether the objective has met the bound.
    pub fn is_proven(&self) -> bool {
        self.is_valid() && self.score().objective <= self.lower_bound * (1.0 + 1e-9) + 1e-7
    }

    pub fn must_stop(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Takes routes that a search scores as `claimed`, if they really are better.
    pub fn offer(&mut self, routes: &[Route], claimed: &Score) {
        if !self.is_valid() || claimed.beats(&self.score()) {
            self.consider(routes);
        }
        self.report_news();
    }

    pub fn raise_plain_bound(&mut self, bound: f64) {
        self.plain_bound = bound;
        self.raise_bound(bound);
    }

    pub fn raise_bound(&mut self, bound: f64) {
        self.has_news |= bound > self.lower_bound;
        self.lower_bound = self.lower_bound.max(bound);
        self.report_news();
    }

    /// Returns whether the routes are valid.
    pub fn consider(&mut self, routes: &[Route]) -> bool {
        let schedule = Schedule::of(self.problem, routes);
        let is_valid = schedule.is_valid();
        if is_valid && (!self.is_valid() || schedule.score.beats(&self.score())) {
            (self.routes, self.schedule) = (routes.to_vec(), schedule);
            self.has_news |= self.presentable.is_none();
        }
        is_valid
    }

    /// Until [`Self::release`], callers go on getting the present plan.
    pub fn hold_back(&mut self) {
        self.presentable = self.is_valid().then(|| self.schedule.clone());
    }

    /// A caller who has stopped the search gets no half-finished plan.
    pub fn release(&mut self) {
        if !self.stop.load(Ordering::Relaxed) {
            self.has_news |= self.presentable.take().is_some_and(|held| held != self.schedule);
            self.report_news();
        }
    }

    /// Sends the latest report, once it is due.
    pub fn report_news(&mut self) {
        let began = Instant::now();
        let is_due = self.has_news && began >= self.next_report;
        if let Some(solution) = is_due.then(|| self.solution()).flatten() {
            (self.report)(&solution);
            self.next_report = Instant::now() + pause_after(began.elapsed());
            self.has_news = false;
        }
    }

    pub fn solution(&self) -> Option<Solution> {
        // Rounding may lift a tight bound a hair above the plan that meets it.
        let lower_bound = if self.is_proven() { self.score().objective } else { self.lower_bound };
        // The price of changes steers the search, but is no part of the plan's objective.
        let lower_bound =
            if self.problem.stability.is_some() { self.plain_bound } else { lower_bound };
        self.is_valid().then(|| Solution {
            schedule: self.presentable.as_ref().unwrap_or(&self.schedule).clone(),
            lower_bound,
            evaluations: self.evaluations,
        })
    }
}

/// The search stands still during a report, and tracing a large plan on roads is slow.
fn pause_after(report: Duration) -> Duration {
    (3 * report).clamp(BETWEEN_REPORTS, LONGEST_BETWEEN_REPORTS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slow_reports_come_less_often_but_keep_coming() {
        let pause = |millis| pause_after(Duration::from_millis(millis)).as_millis();
        assert_eq!([1, 200, 60_000].map(pause), [100, 600, 3000]);
    }
}
