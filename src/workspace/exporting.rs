//! Exporting the plan and the comparisons, one background task after another.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::operation::HandOut;
use super::storage::{diagnostic_of, name_of};
use super::values::count_text;
use super::{Notice, TaskKind, Workspace};
use crate::evaluate::Schedule;
use crate::files::export::{
    Exported, Options, Paper, destinations, export_comparison, export_model, export_with,
};
use crate::model::{Diagnostic, Scenario};
use crate::travel::roads::Watch;

type Write = Box<dyn FnOnce(&Path, &AtomicBool) -> Result<Exported, Diagnostic> + Send>;

/// It holds the document as it was when the planner asked for the export.
pub(super) struct QueuedExport {
    path: PathBuf,
    write: Write,
    /// Recorded in the document once the files are written.
    hand_out: Option<HandOut>,
}

pub(super) type ExportQueue = VecDeque<QueuedExport>;

impl Workspace {
    /// Writes the current plan in the form that the file name's ending asks for. In an operation,
    /// a successful export hands the plan out.
    pub fn export(&mut self, path: PathBuf, options: Options) {
        let Some(plan) = self.document.current_plan().cloned() else {
            return self
                .fail(Diagnostic::new("There is no up-to-date plan to export.", "Solve first."));
        };
        if !plan.schedule.is_valid() {
            return self.fail(Diagnostic::new(
                "The plan does not cover the latest news.",
                "Re-plan first.",
            ));
        }
        let (hand_out, router) = (self.prepare_hand_out(), self.roads.router.clone());
        // The plan's own problem may carry names that have since been changed.
        let (problem, pending) = (self.problem_for_task(), hand_out.clone());
        let (edited, answers) = (self.document.scenario().clone(), self.document.answers().clone());
        let files = destinations(&path, &edited, &options);
        let write: Write = Box::new(move |path, stop| {
            // The sheets must show the revision number that the document gets afterwards.
            let (edited, problem) = match pending {
                Some(hand_out) => {
                    let mut numbered = Scenario::clone(&edited);
                    hand_out.apply_to(&mut numbered);
                    let numbered = Arc::new(numbered);
                    let problem = router.problem(numbered.clone(), Watch::none());
                    (numbered, problem.map_err(super::checking::first_diagnostic)?)
                }
                None => (edited, problem()?),
            };
            let schedule = Schedule::of(&problem, &problem.routes_of(&plan.to_plan()).0);
            export_with(path, &answers.put_into(&edited), &problem, &schedule, &options, stop)
                .map_err(diagnostic_of("export"))
        });
        self.queue_export(&files, QueuedExport { path, write, hand_out });
    }

    /// Writes the scenario as a model for outside solvers, which needs no plan.
    pub fn export_model(&mut self, path: PathBuf) {
        let problem = self.problem_for_task();
        let write: Write = Box::new(|path, stop| {
            export_model(path, &*problem()?, stop).map_err(diagnostic_of("export"))
        });
        self.queue_export(&[&path], QueuedExport { path: path.clone(), write, hand_out: None });
    }

    pub fn export_comparison(&mut self, path: PathBuf, paper: Paper) {
        let (edited, answers) = (self.document.scenario().clone(), self.document.answers().clone());
        let write: Write = Box::new(move |path, _| {
            export_comparison(path, &answers.put_into(&edited), paper)
                .map_err(diagnostic_of("export"))
        });
        self.queue_export(&[&path], QueuedExport { path: path.clone(), write, hand_out: None });
    }

    pub fn is_exporting(&self) -> bool {
        self.tasks.is_running(TaskKind::Export) || !self.exports.is_empty()
    }

    /// Drops the queued exports, and asks the running one to stop.
    pub fn stop_exporting(&mut self) {
        self.exports.clear();
        self.tasks.cancel(TaskKind::Export);
    }

    fn queue_export(&mut self, files: &[impl AsRef<Path>], export: QueuedExport) {
        let inputs = self.inputs();
        if let Err(error) = files.iter().try_for_each(|file| inputs.protect_from(file.as_ref())) {
            return self.fail(diagnostic_of("export")(error));
        }
        if !self.is_exporting() {
            self.notice = None;
        }
        self.exports.push_back(export);
        self.start_next_export();
    }

    pub(super) fn start_next_export(&mut self) {
        if self.tasks.is_running(TaskKind::Export) {
            return;
        }
        let Some(QueuedExport { path, write, hand_out }) = self.exports.pop_front() else { return };
        self.tasks.start(
            TaskKind::Export,
            format!("Exporting {}", name_of(&path)),
            move |reporter| {
                let outcome = write(&path, &reporter.stop);
                reporter.send(|workspace| workspace.finish_export(outcome, hand_out));
                Ok(())
            },
        );
    }

    fn finish_export(&mut self, outcome: Result<Exported, Diagnostic>, hand_out: Option<HandOut>) {
        let earlier = self.notice.take();
        let notice = outcome.map_or_else(Notice::Failed, |mut exported| {
            if let Some(hand_out) = hand_out.filter(|_| !exported.files.is_empty()) {
                exported.warnings.extend(self.record_hand_out(hand_out).err());
            }
            notice_of(exported)
        });
        if let Notice::Failed(diagnostic) = &notice {
            log::warn!("{diagnostic}");
        }
        // The failure of an earlier export in the queue must stay until it is read.
        self.notice = Some(match (earlier, notice) {
            (Some(Notice::Failed(first)), Notice::Failed(second)) => Notice::Failed(
                Diagnostic::new(first.problem, format!("{}\n{second}", first.remedy)),
            ),
            (Some(failure @ Notice::Failed(_)), Notice::Done(_)) => failure,
            (_, notice) => notice,
        });
    }
}

/// Warnings must stay until they are read.
fn notice_of(Exported { files, warnings }: Exported) -> Notice {
    let done = match &files[..] {
        [] => "The export ended before it wrote a file".to_owned(),
        [only] => format!("Exported {}", name_of(only)),
        files => format!("Exported {}", count_text(files.len(), "file")),
    };
    match warnings.len() {
        0 => Notice::Done(done),
        count => {
            let headline = format!("{done}, with {}.", count_text(count, "warning"));
            Notice::Failed(Diagnostic::new(headline, warnings.join("\n")))
        }
    }
}
