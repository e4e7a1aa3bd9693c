//! Work that runs off the window's thread, with progress and Cancel.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender};

use super::Workspace;
use crate::model::Diagnostic;

/// Wakes the window from another thread.
pub type Waker = Arc<dyn Fn() + Send + Sync>;
pub(super) type Update = Box<dyn FnOnce(&mut Workspace) + Send>;

/// At most one task of a kind runs: a new one cancels the old.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TaskKind {
    Open,
    Save,
    Export,
    Check,
    Solve,
    Race,
    /// Puts a plan that was changed by hand on screen.
    Overrule,
    Replay,
    /// Plans by the dispatch rule, for comparison.
    Baseline,
    Compare,
    SuggestBase,
    /// Finds the rows of the comparisons that are out of date.
    CheckRows,
    Preview,
    Roads,
    Basemap,
    /// Reads a supply network.
    Network,
    Import,
    FreezeTravel,
    DeleteLeftWork,
}

impl TaskKind {
    /// A cancelled save or deletion might still happen, and a check would only start again.
    pub fn can_be_cancelled(self) -> bool {
        !matches!(
            self,
            Self::Save
                | Self::DeleteLeftWork
                | Self::Check
                | Self::CheckRows
                | Self::Overrule
                | Self::Replay
                | Self::Baseline
        )
    }

    /// The others follow every edit, and would fill the log.
    fn is_logged(self) -> bool {
        !matches!(self, Self::Check | Self::CheckRows | Self::Roads | Self::Replay | Self::Baseline)
    }
}

enum Message {
    Progress(String),
    Update(Update),
    Finished,
}

pub struct Task {
    pub kind: TaskKind,
    /// What it is doing now, such as "Saving town.ron".
    pub progress: String,
    started: Instant,
    stop: Arc<AtomicBool>,
    messages: Receiver<Message>,
}

impl Task {
    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    pub fn is_stopping(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    /// Asks it to end soon. What it sends until then still lands.
    pub fn stop(&self) {
        self.stop.store(true, Ordering::Relaxed);
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        self.stop();
    }
}

/// The worker's end of a task.
pub struct Reporter {
    /// Set when the task is stopped or cancelled.
    pub stop: Arc<AtomicBool>,
    sender: Sender<Message>,
    waker: Waker,
}

impl Reporter {
    /// Runs `update` on the window's thread, unless the task is cancelled first.
    pub fn send(&self, update: impl FnOnce(&mut Workspace) + Send + 'static) {
        self.post(Message::Update(Box::new(update)));
    }

    pub fn progress(&self, doing: impl Into<String>) {
        self.post(Message::Progress(doing.into()));
    }

    fn post(&self, message: Message) {
        if self.sender.send(message).is_ok() {
            (self.waker)();
        }
    }
}

pub struct Tasks {
    running: Vec<Task>,
    waker: Waker,
}

impl Tasks {
    pub fn new(waker: Waker) -> Self {
        Self { running: Vec::new(), waker }
    }

    /// Runs `work` on a thread of its own. If it fails or panics, the planner is told.
    pub fn start(
        &mut self,
        kind: TaskKind,
        doing: impl Into<String>,
        work: impl FnOnce(&Reporter) -> Result<(), Diagnostic> + Send + 'static,
    ) {
        self.cancel(kind);
        let (sender, messages) = crossbeam_channel::unbounded();
        let (stop, progress) = (Arc::new(AtomicBool::new(false)), doing.into());
        let reporter = Reporter { stop: stop.clone(), sender, waker: self.waker.clone() };
        if kind.is_logged() {
            log::info!("{kind:?}: {progress}");
        }
        let crash = Diagnostic::new(
            format!("{progress} failed through a fault in Relight."),
            "Your scenario is unharmed. Save it, and report this with the file and the log, which \
             Help › Log and crash report locates.",
        );
        std::thread::spawn(move || {
            if let Err(diagnostic) =
                catch_unwind(AssertUnwindSafe(|| work(&reporter))).unwrap_or(Err(crash))
            {
                reporter.send(|workspace| workspace.fail(diagnostic));
            }
            reporter.post(Message::Finished);
        });
        self.running.push(Task { kind, progress, started: Instant::now(), stop, messages });
    }

    pub fn get(&self, kind: TaskKind) -> Option<&Task> {
        self.running.iter().find(|task| task.kind == kind)
    }

    pub fn is_running(&self, kind: TaskKind) -> bool {
        self.get(kind).is_some()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Task> {
        self.running.iter()
    }

    /// Stops the task and drops whatever it has yet to deliver.
    /// An export is only asked to stop, because the files that it still writes must be reported.
    pub fn cancel(&mut self, kind: TaskKind) {
        match kind {
            TaskKind::Export => self.get(kind).into_iter().for_each(Task::stop),
            _ => self.abandon(kind),
        }
    }

    /// Like [`Self::cancel`], but does not wait even for an export.
    pub fn abandon(&mut self, kind: TaskKind) {
        self.running.retain(|task| task.kind != kind);
    }

    /// Saves and exports run to their end, so that a failure is still reported.
    pub fn cancel_all_but_writes(&mut self) {
        self.running.retain(|task| matches!(task.kind, TaskKind::Save | TaskKind::Export));
    }

    pub(super) fn take_updates(&mut self) -> Vec<Update> {
        let mut updates = Vec::new();
        self.running.retain_mut(|task| {
            while let Ok(message) = task.messages.try_recv() {
                match message {
                    Message::Progress(doing) => task.progress = doing,
                    Message::Update(update) => updates.push(update),
                    Message::Finished => return false,
                }
            }
            true
        });
        updates
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workspace::{Notice, Preferences};

    fn workspace() -> Workspace {
        Workspace::new(Preferences::default(), Arc::new(|| {}))
    }

    #[test]
    fn a_cancelled_task_delivers_nothing() {
        let (mut workspace, (sent, was_sent)) = (workspace(), crossbeam_channel::bounded(1));
        workspace.tasks.start(TaskKind::Open, "Opening", move |reporter| {
            reporter.send(|workspace| workspace.cursor = Some(1.0));
            sent.send(()).unwrap();
            Ok(())
        });
        was_sent.recv().unwrap();
        workspace.tasks.cancel(TaskKind::Open);
        workspace.poll();
        assert_eq!(workspace.cursor, None);
    }

    #[test]
    fn a_panic_becomes_a_notice() {
        let mut workspace = workspace();
        workspace.tasks.start(TaskKind::Export, "Exporting", |_| panic!("on purpose"));
        while workspace.tasks.is_running(TaskKind::Export) {
            workspace.poll();
            std::thread::yield_now();
        }
        let Some(Notice::Failed(diagnostic)) = workspace.notice else { panic!("no notice") };
        assert!(diagnostic.problem.starts_with("Exporting failed"), "{diagnostic}");
    }
}
