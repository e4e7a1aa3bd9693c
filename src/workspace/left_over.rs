//! Work that the teams' shifts have no time for, and planning without it.

use std::collections::BTreeSet;
use std::time::Duration;

use crossbeam_channel::{Receiver, RecvTimeoutError};

use super::task::Reporter;
use super::values::count_text;
use super::{Edit, Listed, Notice, Revision, Workspace};
use crate::model::{Diagnostic, DiagnosticKind, Item};
use crate::problem::Problem;
use crate::solver;

/// A search may go on for minutes without any plan. After this long, the planner is told why.
const PATIENCE: Duration = Duration::from_secs(3);

/// How far the search is that has found no plan.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    Running,
    Ended,
    Stopped,
}

#[derive(Default)]
pub struct LeftOver {
    /// What the latest search had no time for, and the substance that it searched.
    found: Option<(Revision, Diagnostic)>,
    /// What the planner has just put on hold, and the revision that this gave.
    held: Option<(Revision, BTreeSet<Item>)>,
}

/// Tells what is left over so far, unless the search sends a plan or ends first.
pub(super) fn tell_early(
    problem: &Problem,
    substance: Revision,
    plans: &Receiver<()>,
    reporter: &Reporter,
) {
    if problem.scenario.teams.iter().any(|team| team.available_until.is_some())
        && plans.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout)
    {
        let error = solver::left_over(problem, &reporter.stop);
        let is_due = plans.try_recv().is_err_and(|cause| cause.is_empty());
        if let Some(error) = error.filter(|it| is_due && it.kind == DiagnosticKind::LeftOver) {
            reporter.send(move |it| it.take_left_over(error, substance, Stage::Running));
        }
    }
}

/// The spots among the error's items.
pub fn spots_of(diagnostic: &Diagnostic) -> impl Iterator<Item = &Item> {
    diagnostic.items.iter().filter(|item| matches!(item, Item::Spot(_)))
}

impl Workspace {
    /// All that is left over, as one error: what is too far for any shift, or else what the latest
    /// search could not fit in before the teams leave.
    pub fn left_over(&self) -> Option<Diagnostic> {
        let too_far = self.diagnostics().iter().filter(|it| it.kind == DiagnosticKind::LeftOver);
        match too_far.collect::<Vec<_>>()[..] {
            [] => {
                let (substance, found) = self.left_over.found.as_ref()?;
                (*substance == self.document.substance()).then(|| found.clone())
            }
            [only] => Some(only.clone()),
            ref all => {
                let spots = count_text(all.len(), "spot");
                let problem = format!("{spots} cannot be reached and worked on within one shift.");
                let items = all.iter().flat_map(|it| it.items.clone());
                Some(Diagnostic::new(problem, &all[0].remedy).at(items).of_kind(all[0].kind))
            }
        }
    }

    /// Takes in what a search has no time for.
    pub(super) fn take_left_over(
        &mut self,
        mut diagnostic: Diagnostic,
        substance: Revision,
        stage: Stage,
    ) {
        if substance != self.document.substance() {
            return;
        }
        if diagnostic.items.iter().any(|item| matches!(item, Item::Team(_))) {
            // The window lists them by name.
            let spots = count_text(spots_of(&diagnostic).count(), "spot");
            diagnostic.problem = match stage {
                Stage::Running => format!(
                    "So far, no plan does all the work before the teams leave: {spots} left over. The search goes on."
                ),
                _ => format!(
                    "No plan was found that does all the work before the teams leave: {spots} left over."
                ),
            };
            self.left_over.found = Some((substance, diagnostic.clone()));
        }
        let is_latest_step = |(revision, _): &(Revision, _)| *revision == self.document.revision();
        match self.left_over.held.take().filter(is_latest_step).filter(|_| stage != Stage::Stopped)
        {
            // The rest does not fit either. The same undo step takes these in too.
            Some((_, held)) if spots_of(&diagnostic).any(|spot| !held.contains(spot)) => {
                self.document.undo();
                self.hold_and_solve(spots_of(&diagnostic).cloned().chain(held).collect());
            }
            _ => self.fail(self.left_over().unwrap_or(diagnostic)),
        }
    }

    /// For when a search begins, or has found a plan after all.
    pub(super) fn forget_left_over(&mut self) {
        self.left_over = LeftOver::default();
        self.notice
            .take_if(|it| matches!(it, Notice::Failed(it) if it.kind == DiagnosticKind::LeftOver));
    }

    /// Puts what is left over on hold and plans the rest, as one undo step.
    pub fn hold_left_over(&mut self) {
        if self.preview.is_some() {
            self.refuse_to_edit_preview();
        } else if let Some(left_over) = self.left_over() {
            self.hold_and_solve(spots_of(&left_over).cloned().collect());
        }
    }

    fn hold_and_solve(&mut self, spots: BTreeSet<Item>) {
        let (count, chosen) = (count_text(spots.len(), "spot"), spots.clone());
        let before = self.document.revision();
        self.apply(Edit::new(format!("Put {count} on hold"), move |scenario| {
            scenario.spots.iter_mut().for_each(|it| it.on_hold |= chosen.contains(&it.item()));
        }));
        if self.document.revision() != before {
            self.solve_within_last_step();
            self.left_over.held = Some((self.document.revision(), spots));
            self.notice = Some(Notice::Done(format!("Put {count} on hold")));
        }
    }
}
