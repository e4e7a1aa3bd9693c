//! What the plan on screen saves against today's practice, largest outage first.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Weak};

use super::{TaskKind, Workspace};
use crate::problem::Problem;
use crate::solver::{DispatchComparison, Saving};

/// The rule's plan is worked out once for each problem.
#[derive(Default)]
pub struct Baseline {
    problem: Weak<Problem>,
    /// `None` until it is worked out, and `Some(None)` if the rule finds no valid plan.
    comparison: Option<Option<DispatchComparison>>,
}

impl Workspace {
    /// `None` until it is known, and `Some(None)` if the rule finds no valid plan.
    pub fn saving(&self) -> Option<Option<Saving>> {
        let plan = self.shown().current_plan().filter(|plan| plan.schedule.is_valid())?;
        let is_own = self.baseline.problem.as_ptr() == Arc::as_ptr(&plan.problem);
        let comparison = self.baseline.comparison.as_ref().filter(|_| is_own)?;
        Some(comparison.as_ref().map(|rule| rule.saving(&plan.schedule)))
    }

    pub(super) fn keep_baseline_fresh(&mut self) {
        // A plan that still has its saved times knows only the drives that it makes.
        let plan = self.shown().current_plan().filter(|plan| !plan.is_as_saved());
        let Some(problem) = plan.map(|plan| plan.problem.clone()) else { return };
        if self.baseline.problem.as_ptr() == Arc::as_ptr(&problem) {
            return;
        }
        self.baseline = Baseline { problem: Arc::downgrade(&problem), comparison: None };
        self.tasks.start(TaskKind::Baseline, "Trying largest outage first", move |reporter| {
            let comparison =
                DispatchComparison::of(&problem, &|| reporter.stop.load(Ordering::Relaxed));
            reporter.send(|workspace| workspace.baseline.comparison = Some(comparison));
            Ok(())
        });
    }
}
