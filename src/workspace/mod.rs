//! The open document with its edits, undo, selection and background tasks. It knows no egui.

mod answers;
mod checking;
pub mod comparing;
mod days;
mod document;
pub mod edits;
mod exporting;
pub mod fields;
mod goal;
pub mod importing;
mod index;
pub mod left_over;
mod moments;
mod narrowing;
pub mod operation;
pub mod overruling;
mod plan;
mod preferences;
mod preview;
pub mod race;
pub mod recovery;
mod risk;
pub mod roads;
pub mod samples;
mod saving;
mod selection;
mod solving;
mod stints;
mod storage;
pub mod supply;
mod task;
#[cfg(test)]
mod tests;
pub mod values;
pub mod world;

use std::sync::atomic::{AtomicU64, Ordering};

pub use answers::Answers;
#[cfg(test)]
pub use days::tests::two_days;
pub use document::Document;
pub use edits::Edit;
pub use goal::{Goal, has_deadlines};
pub use index::{Index, Listed};
pub use plan::ShownPlan;
pub use preferences::{Preferences, ThemeChoice};
pub use preview::Preview;
pub use selection::Selection;
pub use solving::{SearchPoint, SearchSession};
pub use stints::{Activity, OffDuty, Stint, WorkedShift, breaks};
pub use storage::{ChangedFile, Source};
pub use task::{TaskKind, Tasks, Waker};

use crate::model::{Diagnostic, Item, Minutes};

/// Marks one state of something that changes. No two states in a process share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Revision(u64);

impl Revision {
    pub fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// Something to tell the planner.
#[derive(Clone, Debug, PartialEq)]
pub enum Notice {
    /// Goes away by itself.
    Done(String),
    /// Stays until it is dismissed or the next edit succeeds.
    Failed(Diagnostic),
}

pub struct Workspace {
    pub document: Document,
    pub selection: Selection,
    pub hover: Option<Item>,
    /// The moment that the map shows; with none it shows the whole plan.
    pub cursor: Option<Minutes>,
    chosen_day: Option<usize>,
    pub notice: Option<Notice>,
    pub tasks: Tasks,
    pub search: SearchSession,
    pub race: race::Race,
    pub risk: risk::RiskAnalysis,
    /// Whether the views pick out what sets the finish.
    pub shows_chain: bool,
    /// Whether the map draws the routes. Without them, the supply network is easier to read.
    pub shows_routes: bool,
    pub comparing: comparing::Comparing,
    /// The what-if that is on screen in place of the document.
    pub preview: Option<Preview>,
    pub import: importing::Import,
    pub roads: roads::Roads,
    pub preferences: Preferences,
    pub storage: storage::Storage,
    pub recovery: recovery::Recovery,
    baseline: saving::Baseline,
    supply: supply::SupplyState,
    exports: exporting::ExportQueue,
    check: checking::Check,
    left_over: left_over::LeftOver,
    tracking: operation::Tracking,
}

impl Workspace {
    /// Starts with an empty scenario. `waker` is called whenever [`Self::poll`] has work.
    pub fn new(preferences: Preferences, waker: Waker) -> Self {
        Self {
            document: Document::blank(false),
            selection: Selection::default(),
            hover: None,
            cursor: None,
            chosen_day: None,
            notice: None,
            storage: storage::Storage::default(),
            recovery: recovery::Recovery::new(&preferences, waker.clone()),
            tasks: Tasks::new(waker),
            search: SearchSession::default(),
            race: race::Race::default(),
            risk: risk::RiskAnalysis::default(),
            shows_chain: false,
            shows_routes: true,
            comparing: comparing::Comparing::default(),
            preview: None,
            import: importing::Import::default(),
            roads: roads::Roads::default(),
            preferences,
            baseline: saving::Baseline::default(),
            supply: supply::SupplyState::default(),
            exports: exporting::ExportQueue::new(),
            check: checking::Check::default(),
            left_over: left_over::LeftOver::default(),
            tracking: operation::Tracking::default(),
        }
    }

    /// Takes in what the background tasks have sent.
    pub fn poll(&mut self) {
        for update in self.tasks.take_updates() {
            update(self);
        }
        self.start_next_export();
        self.keep_tracking();
        self.keep_checked();
        self.keep_rows_checked();
        self.keep_risk_fresh();
        self.keep_baseline_fresh();
        self.keep_autosaved();
    }

    /// Makes the edit as one undo step, or says why it is refused.
    pub fn apply(&mut self, edit: Edit) {
        let before = self.document.scenario().clone();
        match self.document.apply(edit) {
            Ok(selection) => {
                let start = self.document.clock().local(0.0);
                let start = start.filter(|_| self.document.scenario().got_first_shift(&before));
                self.notice = start.map(|start| {
                    Notice::Done(format!(
                        "Shifts need a clock, so the plan now starts on {}. \
                         You can change that in the scenario's settings.",
                        start.strftime("%a %-d %b at %H:%M")
                    ))
                });
                if let Some(items) = selection {
                    self.selection.set(items);
                }
                self.after_change();
            }
            Err(refusal) => self.fail(refusal),
        }
    }

    pub fn undo(&mut self) {
        self.step_through_history("Undid", Document::undo);
    }

    pub fn redo(&mut self) {
        self.step_through_history("Redid", Document::redo);
    }

    fn step_through_history(&mut self, verb: &str, step: fn(&mut Document) -> Option<String>) {
        let revision = self.document.revision();
        self.notice =
            step(&mut self.document).map(|label| Notice::Done(format!("{verb}: {label}")));
        self.tracking = operation::Tracking::default();
        // The step was one of the plan alone.
        if self.notice.is_some() && self.document.revision() == revision {
            self.tasks.cancel(TaskKind::Solve);
            self.search.forget();
            self.check_again();
        }
        self.after_change();
    }

    pub fn fail(&mut self, diagnostic: Diagnostic) {
        log::warn!("{diagnostic}");
        self.notice = Some(Notice::Failed(diagnostic));
    }

    /// Puts another document in the place of this one, saved or not.
    pub fn replace_document(&mut self, document: Document) {
        self.tasks.cancel_all_but_writes();
        (self.document, self.preview) = (document, None);
        self.storage = storage::Storage::default();
        self.comparing.forget();
        self.race.forget();
        (self.shows_routes, self.chosen_day) = (true, None);
        self.selection.set([]);
        self.search.forget();
        (self.check, self.tracking, self.supply) = Default::default();
        (self.hover, self.cursor, self.notice) = (None, None, None);
    }

    fn after_change(&mut self) {
        self.close_preview();
        self.stop_comparing_if_overtaken();
        if !self.search.is_for(self.document.substance()) {
            self.tasks.cancel(TaskKind::Solve);
        }
    }
}
