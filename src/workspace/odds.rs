//! "How sure is this?": keeps the replays of the plan on screen up to date while they are wanted.

use std::sync::atomic::Ordering;

use super::{Revision, TaskKind, Workspace};
use crate::evaluate::{RiskSummary, Spread};

pub struct Odds {
    pub is_wanted: bool,
    pub spread: Spread,
    begun_for: Option<(Revision, Spread)>,
    latest: Option<((Revision, Spread), RiskSummary)>,
}

impl Default for Odds {
    fn default() -> Self {
        let spread = Spread { repairs: 0.3, drives: 0.15 };
        Self { is_wanted: false, spread, begun_for: None, latest: None }
    }
}

impl Workspace {
    /// `None` until the replays of this very plan and spread are through.
    pub fn risk(&self) -> Option<&RiskSummary> {
        let (question, risk) = self.odds.latest.as_ref().filter(|_| self.odds.is_wanted)?;
        (*question == (self.shown().current_plan()?.revision, self.odds.spread)).then_some(risk)
    }

    /// It waits for a search to end, whose plans would outrun it.
    pub(super) fn keep_odds_fresh(&mut self) {
        let plan = self.shown().current_plan().filter(|plan| plan.schedule.is_valid());
        let Some(plan) = plan.filter(|_| self.odds.is_wanted && !self.is_solving()).cloned() else {
            return;
        };
        let question = (plan.revision, self.odds.spread);
        if self.odds.begun_for.replace(question) == Some(question) {
            return;
        }
        self.tasks.start(TaskKind::Replay, "Replaying the plan", move |reporter| {
            let must_stop = || reporter.stop.load(Ordering::Relaxed);
            let risk = RiskSummary::of(&plan.problem, &plan.schedule, question.1, &must_stop);
            reporter
                .send(move |workspace| workspace.odds.latest = risk.map(|risk| (question, risk)));
            Ok(())
        });
    }
}
