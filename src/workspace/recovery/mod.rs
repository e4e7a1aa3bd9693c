//! Keeps a copy of unsaved work, and brings back what an earlier window left behind.

mod autosave;
mod slot;
#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use autosave::{Autosaver, Event, Request};
pub use slot::LeftWork;
use slot::{Label, Slot};

use super::document::Stamp;
use super::storage::diagnostic_of;
use super::{Document, Notice, Preferences, TaskKind, Waker, Workspace};
use crate::files::FileError;
use crate::model::Diagnostic;

/// An edit clears the warning that autosave fails, so it comes back after this long.
const REMINDER: Duration = Duration::from_secs(300);

#[derive(Default)]
pub struct Recovery {
    /// What the latest scan found, the latest work first.
    pub left: Vec<LeftWork>,
    /// Set once `left` is worth showing, for the window to take.
    pub wants_offering: bool,
    /// `None` where there is no folder for it, and once the planner has quit.
    autosaver: Option<Autosaver>,
    /// What the copy holds, if there is one.
    kept: Option<Stamp>,
    is_paused: bool,
    must_retry: bool,
    warned_at: Option<Instant>,
    /// Whether the planner asked for the scan, and so gets an answer even if nothing is found.
    was_asked: bool,
}

impl Recovery {
    pub(super) fn new(preferences: &Preferences, waker: Waker) -> Self {
        let autosaver =
            preferences.recovery_folder.clone().map(|root| Autosaver::start(root, waker));
        let recovery = Self { autosaver, ..Self::default() };
        recovery.request(Request::Scan);
        recovery
    }

    fn request(&self, request: Request) {
        if let Some(autosaver) = &self.autosaver {
            autosaver.request(request);
        }
    }
}

impl Workspace {
    pub(super) fn keep_autosaved(&mut self) {
        let events =
            self.recovery.autosaver.iter().flat_map(|autosaver| autosaver.events.try_iter());
        for event in events.collect::<Vec<_>>() {
            match event {
                Event::Written(Ok(())) => self.recovery.warned_at = None,
                Event::Written(Err(error)) => self.note_failed_autosave(&error),
                Event::PauseOver => self.recovery.is_paused = false,
                Event::Found(left) => self.take_found(left),
            }
        }
        if !(self.recovery.is_paused && self.document.has_unsaved_work()) {
            self.autosave();
        }
    }

    /// Brings the copy up to date, or removes it if nothing is unsaved.
    pub fn autosave(&mut self) {
        let (document, recovery) = (&self.document, &mut self.recovery);
        let wanted = document.has_unsaved_work().then(|| document.stamp());
        let must_retry = std::mem::take(&mut recovery.must_retry);
        if recovery.autosaver.is_none() || (recovery.kept == wanted && !must_retry) {
            return;
        }
        recovery.kept = wanted;
        if wanted.is_none() {
            return recovery.request(Request::Clear);
        }
        let label = Label {
            title: document.title(),
            // JSON cannot hold any other name. Such work comes back as never saved.
            file: document.path().filter(|path| path.to_str().is_some()).map(PathBuf::from),
            fingerprint: self.storage.fingerprint,
            spots: document.scenario().spots.len(),
            teams: document.scenario().teams.len(),
            has_plan: document.plan().is_some(),
        };
        recovery.is_paused = true;
        recovery.request(Request::Write(label, Box::new(document.as_saved())));
    }

    /// For when the planner quits, having saved or chosen not to.
    pub fn end_autosave(&mut self) {
        self.recovery.request(Request::Clear);
        self.recovery.autosaver = None;
    }

    fn note_failed_autosave(&mut self, error: &FileError) {
        self.recovery.must_retry = true;
        let is_due = self.recovery.warned_at.is_none_or(|then| then.elapsed() > REMINDER);
        // A failed save on the same full disk matters more.
        if is_due && !matches!(self.notice, Some(Notice::Failed(_))) {
            self.recovery.warned_at = Some(Instant::now());
            let problem = "Autosave is not working, so save your work often.";
            self.fail(Diagnostic::new(problem, error.to_string()));
        }
    }

    pub fn look_for_left_work(&mut self) {
        self.recovery.was_asked = true;
        match &self.recovery.autosaver {
            Some(autosaver) => autosaver.request(Request::Scan),
            None => self.take_found(Vec::new()),
        }
    }

    fn take_found(&mut self, left: Vec<LeftWork>) {
        if std::mem::take(&mut self.recovery.was_asked) && left.is_empty() {
            self.notice = Some(Notice::Done("There is no unsaved work to restore.".into()));
        }
        (self.recovery.wants_offering, self.recovery.left) = (!left.is_empty(), left);
    }

    /// Opens left work as unsaved changes to its file.
    pub(super) fn restore(&mut self, folder: PathBuf) {
        let revision = self.document.revision();
        self.tasks.start(TaskKind::Open, "Restoring your work", move |reporter| {
            let slot = Slot::claim(&folder)?;
            let (label, scenario) = slot.read().map_err(diagnostic_of("restore"))?;
            let document = Document::new(scenario, label.file).unsaved();
            reporter.send(move |workspace| {
                if workspace.document.revision() != revision {
                    let problem = "You edited while the work was being restored.";
                    return workspace.fail(Diagnostic::new(problem, "Save, and restore it again."));
                }
                workspace.recovery.request(Request::Adopt(slot));
                workspace.recovery.kept = Some(document.stamp());
                workspace.replace_document(document);
                workspace.storage.fingerprint = label.fingerprint;
                workspace.notice = Some(Notice::Done("Restored. It is not saved yet.".into()));
            });
            Ok(())
        });
    }

    pub fn delete_left_work(&mut self, folder: PathBuf) {
        self.recovery.left.retain(|work| work.folder != folder);
        self.tasks.start(TaskKind::DeleteLeftWork, "Deleting", move |_| {
            Slot::claim(&folder).map(Slot::delete)
        });
    }
}
