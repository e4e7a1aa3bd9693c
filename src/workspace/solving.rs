//! Runs the solver in the background and takes in its plans as they improve.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use super::left_over::{Stage, tell_early};
use super::operation::forecast;
use super::roads::watched;
use super::{Revision, ShownPlan, TaskKind, Workspace};
use crate::model::{Diagnostic, DiagnosticKind};
use crate::solver::{self, Method, Settings, Solution};

/// How to search, and how the latest search went.
pub struct SearchSession {
    pub settings: Settings,
    pub points: Vec<SearchPoint>,
    /// How long the earlier searches that this one continues have run.
    pub earlier_seconds: f64,
    substance: Option<Revision>,
    /// The label of the undo step that the search adds with its first plan that differs.
    pending_step: Option<&'static str>,
}

#[derive(Clone, Copy, Debug)]
pub struct SearchPoint {
    pub seconds: f64,
    pub objective: f64,
    pub lower_bound: f64,
    pub evaluations: u64,
}

impl Default for SearchSession {
    fn default() -> Self {
        let usual = Settings::default();
        // One core is left for the window.
        let settings = Settings { threads: usual.threads.saturating_sub(1).max(1), ..usual };
        Self {
            settings,
            points: Vec::new(),
            earlier_seconds: 0.0,
            substance: None,
            pending_step: None,
        }
    }
}

impl SearchSession {
    pub(super) fn is_for(&self, substance: Revision) -> bool {
        self.substance == Some(substance)
    }

    pub(super) fn forget(&mut self) {
        (self.points, self.substance) = (Vec::new(), None);
    }
}

impl Workspace {
    pub fn is_solving(&self) -> bool {
        self.tasks.get(TaskKind::Solve).is_some_and(|task| !task.is_stopping())
    }

    /// The best plan so far stays, and a last improvement may still land.
    pub fn stop_solving(&self) {
        self.tasks.get(TaskKind::Solve).inspect(|task| task.stop());
    }

    /// Searches on from the plan on screen.
    pub fn solve(&mut self) {
        self.start_search(true);
    }

    pub fn solve_afresh(&mut self) {
        self.start_search(false);
    }

    /// For the search that belongs to the edit just made, and is undone with it.
    pub(super) fn solve_within_last_step(&mut self) {
        self.solve();
        self.search.pending_step = None;
    }

    fn start_search(&mut self, continues: bool) {
        if self.road_file_diagnostic().is_some() {
            self.check_again();
        }
        let substance = self.document.substance();
        if !(continues && self.search.is_for(substance)) {
            self.search.forget();
        }
        (self.search.substance, self.notice) = (Some(substance), None);
        self.forget_left_over();
        self.search.pending_step = self.undo_step_of_search(continues);
        let earlier_seconds = self.search.points.last().map_or(0.0, |point| point.seconds);
        self.search.earlier_seconds = earlier_seconds;
        let mut settings = self.search.settings.clone();
        // The same seed would only repeat the search that has just ended.
        settings.seed = settings.seed.wrapping_add(self.search.points.len() as u64);
        let known_bound = self.document.lower_bound();
        let (problem, old_plan) = (self.problem_with_progress(), self.document.plan_by_ids());
        let orders = forecast::orders(&self.document);
        self.tasks.start(TaskKind::Solve, "Working out driving times", move |reporter| {
            let fail = |diagnostic: Diagnostic| {
                if diagnostic.kind != DiagnosticKind::LeftOver {
                    return Err(diagnostic);
                }
                let stage = if reporter.stop.load(Ordering::Relaxed) {
                    Stage::Stopped
                } else {
                    Stage::Ended
                };
                reporter.send(move |it| it.take_left_over(diagnostic, substance, stage));
                Ok(())
            };
            let problem = match watched(reporter, problem) {
                Err(_) if reporter.stop.load(Ordering::Relaxed) => return Ok(()),
                Err(diagnostic) => return fail(diagnostic),
                Ok(problem) => problem,
            };
            let routes = || orders(&problem).or_else(|| Some(problem.routes_of(&old_plan()?).0));
            let start = continues.then(routes).flatten();
            reporter.progress("Searching for better plans");
            let began = Instant::now();
            let deliver = |solution: &Solution| {
                let lower_bound = solution.lower_bound.max(known_bound);
                let schedule = solution.schedule.clone();
                let point = SearchPoint {
                    seconds: earlier_seconds + began.elapsed().as_secs_f64(),
                    objective: schedule.score.objective,
                    lower_bound,
                    evaluations: solution.evaluations,
                };
                let plan = ShownPlan::new(problem.clone(), schedule, lower_bound, Some(substance));
                reporter.send(move |workspace| workspace.take_plan(plan, point));
            };
            let stop = &reporter.stop;
            let best = std::thread::scope(|scope| {
                let (sender, plans) = crossbeam_channel::bounded(1);
                let problem = &*problem;
                scope.spawn(move || tell_early(problem, substance, &plans, reporter));
                solver::solve(problem, start.as_deref(), &settings, stop, &mut |solution| {
                    let _ = sender.try_send(());
                    deliver(solution);
                })
            });
            best.map(|best| deliver(&best)).or_else(fail)
        });
    }

    /// A search needs no step of its own for a first plan, or where it only carries a plan over an
    /// edit: undoing that edit brings the old plan back.
    fn undo_step_of_search(&self, continues: bool) -> Option<&'static str> {
        let document = &self.document;
        let keeps_routes = continues && self.search.settings.method == Method::Auto;
        if document.operation().is_some() {
            Some("Re-plan")
        } else if !document.holds_a_plan()
            || (keeps_routes && document.undoing_edits_restores_plan())
        {
            None
        } else {
            Some(if continues { "Solve" } else { "Solve from scratch" })
        }
    }

    fn take_plan(&mut self, plan: ShownPlan, point: SearchPoint) {
        if plan.substance != Some(self.document.substance()) {
            return;
        }
        self.forget_left_over();
        self.search.points.push(point);
        let same = self.document.current_plan().filter(|shown| shown.schedule == plan.schedule);
        if let Some(label) = self.search.pending_step.take_if(|_| same.is_none()) {
            self.document.change_plan(label, Arc::new(plan));
        } else if same.is_none_or(|shown| shown.lower_bound != plan.lower_bound) {
            self.document.set_plan(Arc::new(plan));
        }
    }
}
