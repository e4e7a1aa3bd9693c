//! "How sure is this?": keeps the replays of the plan on screen up to date while they are wanted.

use std::sync::atomic::Ordering;

use super::{Revision, TaskKind, Workspace};
use crate::evaluate::{RiskSummary, Spread};

pub struct RiskAnalysis {
    pub is_wanted: bool,
    pub spread: Spread,
    begun_for: Option<(Revision, Spread)>,
    latest: Option<((Revision, Spread), RiskSummary)>,
}

impl Default for RiskAnalysis {
    fn default() -> Self {
        let spread = Spread { repairs: 0.3, drives: 0.15 };
        Self { is_wanted: false, spread, begun_for: None, latest: None }
    }
}

impl Workspace {
    /// `None` until the replays of this very plan and spread are through.
    pub fn risk(&self) -> Option<&RiskSummary> {
        let (question, risk) = self.risk.latest.as_ref().filter(|_| self.risk.is_wanted)?;
        (*question == (self.shown().current_plan()?.revision, self.risk.spread)).then_some(risk)
    }

    /// Replays wait for a search to end, since each new plan would restart them.
    pub(super) fn keep_risk_fresh(&mut self) {
        let plan = self.shown().current_plan().filter(|plan| plan.schedule.is_valid());
        let Some(plan) = plan.filter(|_| self.risk.is_wanted && !self.is_solving()).cloned() else {
            return;
        };
        let question = (plan.revision, self.risk.spread);
        if self.risk.begun_for.replace(question) == Some(question) {
            return;
        }
        self.tasks.start(TaskKind::Replay, "Replaying the plan", move |reporter| {
            let must_stop = || reporter.stop.load(Ordering::Relaxed);
            let risk = RiskSummary::of(&plan.problem, &plan.schedule, question.1, &must_stop);
            reporter
                .send(move |workspace| workspace.risk.latest = risk.map(|risk| (question, risk)));
            Ok(())
        });
    }
}
