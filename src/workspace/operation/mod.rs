//! Running an operation: setting now, taking in news, and handing out revisions.
//!
//! `followed` changes only when now moves on or a plan is handed out. Until then every piece of
//! news can be taken back without a trace.

mod calls;
pub(super) mod forecast;
mod hand_out;
mod reports;
mod summary;
#[cfg(test)]
mod tests;
mod today;

use std::collections::HashSet;
use std::sync::Arc;

use jiff::tz::TimeZone;

pub use calls::Call;
pub(super) use hand_out::HandOut;
use reports::report;
pub use reports::{News, take_back};
pub use summary::{Deviation, OperationSummary};
pub use today::{ShortShift, shorten_shift, take_back_time_off};

use super::{Document, Edit, Notice, Revision, Workspace};
use crate::model::{Clock, Diagnostic, Minutes, Operation, Scenario, TeamChanges};

#[derive(Default)]
pub struct Tracking {
    /// The revisions of the scenario and of the plan that `changes` are for.
    compared: Option<(Revision, Revision)>,
    /// Of the plan on screen, since the last one that was handed out.
    changes: Vec<TeamChanges>,
    /// How many teams that one does not know.
    new_teams: usize,
    /// How much later all is restored than by that one.
    delay: Minutes,
    /// How many more customer-minutes out it has.
    added_wait: f64,
    /// Whether a re-plan or the planner has changed the routes, and not just the news.
    is_draft: bool,
    /// Where now goes once the forecast for the latest edit is in.
    next_now: Option<Minutes>,
}

impl Document {
    pub fn operation(&self) -> Option<&Operation> {
        self.scenario().operation.as_ref()
    }

    /// The time in the real world, to the minute, if it falls within the plan.
    pub fn real_time(&self) -> Option<Minutes> {
        let zone = self.scenario().time_zone.as_ref().and_then(|it| TimeZone::get(it.trim()).ok());
        let local = zone.unwrap_or_else(TimeZone::system).to_datetime(jiff::Timestamp::now());
        let minutes = self.clock().minutes_at(local)?.floor();
        (0.0..=self.plan()?.end()).contains(&minutes).then_some(minutes)
    }
}

impl Workspace {
    /// As the planner last set it.
    pub fn now(&self) -> Option<Minutes> {
        self.document.operation().map(|it| self.tracking.next_now.unwrap_or(it.now))
    }

    /// Starts the operation, or moves its now. Up to then, the teams follow the plan on screen.
    pub fn set_now(&mut self, now: Minutes) {
        if self.awaits_forecast() {
            self.tracking.next_now = Some(now);
            return;
        }
        self.keep_compared();
        let revisions =
            |document: &Document| document.operation().map_or(0, |it| it.revisions.len());
        let before = revisions(&self.document);
        match self.edit_of_now(now) {
            Ok(edit) => self.apply(edit),
            Err(refusal) => self.fail(refusal),
        }
        if revisions(&self.document) > before {
            self.announce_revision();
        }
    }

    fn edit_of_now(&self, now: Minutes) -> Result<Edit, Diagnostic> {
        let (document, operation) = (&self.document, self.document.operation());
        if let Some(operation) = operation.filter(|operation| now <= operation.now) {
            return move_back(document, operation, now);
        }
        let remedy = match operation {
            Some(_) if !self.diagnostics().is_empty() => {
                "First fix the problems at the bottom left."
            }
            Some(_) => "Re-plan first.",
            None => "Solve first.",
        };
        // A route that gets stuck is cut short, and would take the drive under way with it.
        let shown = document.current_plan().filter(|plan| !plan.gets_stuck()).ok_or_else(|| {
            Diagnostic::new("There is no plan that the teams can follow until then.", remedy)
        })?;
        let has_new_orders = self.tracking.changes.iter().any(TeamChanges::has_new_orders);
        let is_revision = operation.is_none() || (has_new_orders && shown.schedule.is_valid());
        let plan = Arc::new(forecast::to_follow(shown));
        let label = if operation.is_some() { "Move now" } else { "Set now" };
        Ok(Edit::new(label, move |scenario| {
            scenario.follow(plan.clone(), now).revisions.extend(is_revision.then_some(plan));
        }))
    }

    fn announce_revision(&mut self) {
        let number = self.document.operation().map_or(0, |operation| operation.revisions.len());
        self.notice = Some(Notice::Done(format!("The teams now follow revision {number}")));
    }

    pub fn end_operation(&mut self) {
        self.apply(Edit::new("End the operation", |scenario| scenario.operation = None));
    }

    /// Whether the plan on screen is about to be timed for the latest edit.
    pub fn awaits_forecast(&self) -> bool {
        self.document.operation().is_some()
            && self.document.current_plan().is_none()
            && self.is_checking()
    }

    pub(super) fn keep_tracking(&mut self) {
        if !self.awaits_forecast()
            && let Some(now) = self.tracking.next_now.take()
            && self.document.operation().is_some()
        {
            self.set_now(now);
        }
        self.keep_compared();
    }

    fn keep_compared(&mut self) {
        let (document, tracking) = (&self.document, &mut self.tracking);
        let Some((operation, plan)) = document.operation().zip(document.current_plan()) else {
            return;
        };
        let state = (document.revision(), plan.revision);
        if tracking.compared.replace(state) != Some(state) {
            let last = operation.revisions.last().unwrap_or(&operation.followed);
            tracking.changes = plan.to_plan().changes_since(last);
            tracking.delay = plan.all_restored - plan.all_restored_by(last);
            tracking.added_wait = plan.schedule.score.customer_wait - last.score.customer_wait;
            tracking.is_draft = forecast::is_draft(plan);
            let known: HashSet<_> = last.routes.iter().map(|route| &route.team).collect();
            let present = document.scenario().present_teams();
            tracking.new_teams = present.filter(|team| !known.contains(&team.id)).count();
        }
    }
}

fn change(label: &str, change: impl FnOnce(&mut Operation) + Send + 'static) -> Edit {
    Edit::new(label, |scenario| scenario.operation.as_mut().map_or((), change))
}

fn move_back(document: &Document, operation: &Operation, now: Minutes) -> Result<Edit, Diagnostic> {
    let reported = operation.reports.iter().flat_map(|report| {
        [report.start, report.finish, report.estimate.map(|estimate| estimate.at)]
    });
    let earliest = reported.chain([operation.followed.now]).flatten().fold(0.0, f64::max);
    if now < earliest {
        let earliest = document.clock().text(earliest);
        return Err(Diagnostic::new(
            format!("Now cannot go back beyond {earliest}: what happened until then is on record."),
            "Undo takes back any step.",
        ));
    }
    Ok(change("Move now", move |operation| operation.now = now))
}

/// Refuses an edit that would give the past other clock times.
pub(super) fn check_start_unchanged(before: &Scenario, after: &Scenario) -> Result<(), Diagnostic> {
    let start = |scenario| Clock::of(scenario).ok()?.local(0.0);
    let is_running = before.operation.is_some() && after.operation.is_some();
    if is_running && start(before).is_some_and(|first| start(after) != Some(first)) {
        return Err(Diagnostic::new(
            "The start cannot change during an operation: all that has happened would move with it.",
            "Change Now instead, or end the operation first.",
        ));
    }
    Ok(())
}
