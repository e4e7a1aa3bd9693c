//! Exporting the plan and the comparisons, as a background task.

use std::path::{Path, PathBuf};

use super::storage::{diagnostic_of, name_of};
use super::values::count_text;
use super::{Notice, TaskKind, Workspace};
use crate::evaluate::Schedule;
use crate::files::export::{
    Exported, Options, Paper, export_comparison, export_model, export_with,
};
use crate::model::Diagnostic;

impl Workspace {
    /// Writes the current plan in the form that the file name's ending asks for. In an operation
    /// that hands it out.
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
        self.hand_out();
        // The plan's own problem may carry names that have since been changed.
        let problem = self.problem_for_task();
        let (edited, answers) = (self.document.scenario().clone(), self.document.answers().clone());
        self.tasks.start(TaskKind::Export, doing(&path), move |reporter| {
            let (problem, scenario) = (problem()?, answers.put_into(&edited));
            let schedule = Schedule::of(&problem, &problem.routes_of(&plan.to_plan()).0);
            let exported =
                export_with(&path, &scenario, &problem, &schedule, &options, &reporter.stop);
            let notice = notice_of(exported.map_err(diagnostic_of("export"))?);
            reporter.send(|workspace| workspace.notice = Some(notice));
            Ok(())
        });
    }

    /// Writes the scenario as a model for outside solvers, which needs no plan.
    pub fn export_model(&mut self, path: PathBuf) {
        let problem = self.problem_for_task();
        self.tasks.start(TaskKind::Export, doing(&path), move |reporter| {
            let exported = export_model(&path, &*problem()?, &reporter.stop);
            let notice = notice_of(exported.map_err(diagnostic_of("export"))?);
            reporter.send(|workspace| workspace.notice = Some(notice));
            Ok(())
        });
    }

    pub fn export_comparison(&mut self, path: PathBuf, paper: Paper) {
        let (edited, answers) = (self.document.scenario().clone(), self.document.answers().clone());
        self.tasks.start(TaskKind::Export, doing(&path), move |reporter| {
            let exported = export_comparison(&path, &answers.put_into(&edited), paper);
            let notice = notice_of(exported.map_err(diagnostic_of("export"))?);
            reporter.send(|workspace| workspace.notice = Some(notice));
            Ok(())
        });
    }
}

fn doing(path: &Path) -> String {
    format!("Exporting {}", name_of(path))
}

/// Warnings must stay until they are read.
fn notice_of(Exported { files, warnings }: Exported) -> Notice {
    let done = match &files[..] {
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
