//! Handing a plan out as the next revision, which the teams then follow.

use std::sync::Arc;

use crate::model::{Operation, Plan, Scenario};
use crate::workspace::{Edit, Revision, Workspace};

/// A plan that is about to become a revision.
#[derive(Clone)]
pub struct HandOut {
    plan: Arc<Plan>,
    /// From 1.
    number: usize,
    /// The substance of the document that the plan is for.
    substance: Revision,
}

impl HandOut {
    pub fn apply_to(self, scenario: &mut Scenario) {
        if let Some(operation) = &mut scenario.operation {
            operation.revisions.push(self.plan.clone());
            operation.followed = self.plan;
        }
    }
}

impl Workspace {
    /// Whether the plan on screen is sound and differs from the last one that was handed out.
    pub fn can_hand_out(&self) -> bool {
        let is_new = |it: &Operation| it.revisions.is_empty() || !self.tracking.changes.is_empty();
        self.document.operation().is_some_and(is_new)
            && self.document.current_plan().is_some_and(|plan| plan.schedule.is_valid())
    }

    /// Gives the plan on screen the next number, if it needs one. The teams follow it from now on.
    pub fn hand_out(&mut self) {
        if let Some(hand_out) = self.prepare_hand_out() {
            self.apply_hand_out(hand_out);
        }
    }

    /// `None` if the plan on screen needs no new number.
    pub(in crate::workspace) fn prepare_hand_out(&mut self) -> Option<HandOut> {
        self.keep_compared();
        let shown = self.document.current_plan().filter(|_| self.can_hand_out())?;
        Some(HandOut {
            plan: Arc::new(shown.to_plan()),
            number: self.document.operation()?.revisions.len() + 1,
            substance: self.document.substance(),
        })
    }

    /// For a plan that has been exported. Fails with a warning if it no longer fits the document.
    pub(in crate::workspace) fn record_hand_out(
        &mut self,
        hand_out: HandOut,
    ) -> Result<(), String> {
        let number = hand_out.number;
        let recorded = self.document.operation().and_then(|it| it.revisions.get(number - 1));
        if hand_out.substance == self.document.substance() {
            self.apply_hand_out(hand_out);
        } else if recorded.is_none_or(|plan| plan.routes != hand_out.plan.routes) {
            return Err(format!(
                "The scenario changed during the export, so these sheets are not on record as \
                 revision {number}. Export again before you hand them out."
            ));
        }
        Ok(())
    }

    fn apply_hand_out(&mut self, hand_out: HandOut) {
        self.apply(Edit::new("Hand out", |scenario| hand_out.apply_to(scenario)));
        self.announce_revision();
    }
}
