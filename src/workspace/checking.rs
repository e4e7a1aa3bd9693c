//! Keeps the list of faults up to date without making an edit wait for it.

use std::sync::Arc;

use super::{JobKind, Revision, Workspace};
use crate::model::{Fault, Faults};
use crate::schedule::Problem;

type Verdict = Result<Arc<Problem>, Faults>;

#[derive(Default)]
pub struct Check {
    begun_for: Option<Revision>,
    latest: Option<(Revision, Verdict)>,
}

impl Workspace {
    /// The faults that the latest check found. They trail an edit by a moment.
    pub fn faults(&self) -> &[Fault] {
        match &self.check.latest {
            Some((_, Err(faults))) => &faults.0,
            _ => &[],
        }
    }

    /// Gives a job the document's problem, which it builds unless the check already has.
    pub fn problem_for_job(&self) -> impl FnOnce() -> Result<Arc<Problem>, Fault> + Send + use<> {
        let scenario = self.document.scenario().clone();
        let checked = self.check.latest.as_ref();
        let known = checked.filter(|(revision, _)| *revision == self.document.revision());
        let known = known.map(|(_, verdict)| verdict.clone());
        move || known.unwrap_or_else(|| Problem::new(scenario).map(Arc::new)).map_err(first_fault)
    }

    /// One check runs at a time, so that a burst of edits does not start a crowd of them.
    pub(super) fn keep_checked(&mut self) {
        let revision = self.document.revision();
        if self.check.begun_for == Some(revision) || self.jobs.is_running(JobKind::Check) {
            return;
        }
        self.check.begun_for = Some(revision);
        let (scenario, identity) = (self.document.scenario().clone(), self.document.identity());
        self.jobs.start(JobKind::Check, "Checking the scenario", move |reporter| {
            let verdict = Problem::new(scenario).map(Arc::new);
            reporter.send(move |workspace| {
                if workspace.document.identity() == identity {
                    workspace.check.latest = Some((revision, verdict));
                }
            });
            Ok(())
        });
    }
}

fn first_fault(Faults(faults): Faults) -> Fault {
    let count = faults.len();
    let mut first = faults.into_iter().next().unwrap_or_else(|| Fault::new("", ""));
    if count > 1 {
        first.remedy += &format!(" All {count} problems are listed at the bottom left.");
    }
    first
}
