//! Opening and saving, each as a background job.

use std::path::{Path, PathBuf};

use super::samples::Sample;
use super::{Document, JobKind, Notice, Workspace};
use crate::files::{FileError, read_scenario, write_scenario};
use crate::model::{Fault, Scenario};

/// Where the next document comes from.
#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    Blank { planar: bool },
    Sample(Sample),
    File(PathBuf),
}

impl Workspace {
    /// Replaces the document, saved or not. If the new one cannot be read, the old one stays.
    pub fn open(&mut self, source: Source) {
        match source {
            Source::Blank { planar } => self.replace_document(Document::blank(planar)),
            Source::Sample(sample) => self.open_sample(sample),
            Source::File(path) => self.open_file(absolute(path)),
        }
    }

    fn open_sample(&mut self, sample: Sample) {
        self.jobs.start(JobKind::Open, "Opening the sample", move |reporter| {
            let document = Document::new(sample.scenario()?, None);
            reporter.send(move |workspace| {
                workspace.replace_document(document);
                // The tutorial's first step is to press Solve.
                if sample != Sample::Tutorial {
                    workspace.solve();
                }
            });
            Ok(())
        });
    }

    fn open_file(&mut self, path: PathBuf) {
        let revision = self.document.revision();
        self.jobs.start(JobKind::Open, format!("Opening {}", name_of(&path)), move |reporter| {
            let scenario = read_scenario(&path).map_err(fault_of("open"))?;
            let document = Document::new(scenario, Some(path.clone()));
            reporter.send(move |workspace| {
                if workspace.document.revision() != revision {
                    let problem = format!("You edited while {} was loading.", name_of(&path));
                    return workspace.fail(Fault::new(problem, "Save, and open it again."));
                }
                workspace.replace_document(document);
                workspace.preferences.remember(path);
            });
            Ok(())
        });
    }

    /// Must not be called while a save is running, or the older might land last.
    pub fn save(&mut self, path: PathBuf) {
        let (document, path) = (&self.document, absolute(path));
        let (scenario, plan) = (document.scenario().clone(), document.plan_by_ids());
        let (stamp, identity) = (document.stamp(), document.identity());
        let answers = document.answers().clone();
        let is_current = document.current_plan().is_some();
        self.jobs.start(JobKind::Save, format!("Saving {}", name_of(&path)), move |reporter| {
            let plan = plan();
            let plan_out_of_date = plan.is_some() && !is_current;
            let saved = Scenario { plan, plan_out_of_date, ..answers.put_into(&scenario) };
            write_scenario(&path, &saved).map_err(fault_of("save"))?;
            reporter.send(move |workspace| {
                workspace.notice = Some(Notice::Done(format!("Saved {}", name_of(&path))));
                workspace.preferences.remember(path.clone());
                if workspace.document.identity() == identity {
                    workspace.document.mark_saved(path, stamp);
                }
            });
            Ok(())
        });
    }
}

fn absolute(path: PathBuf) -> PathBuf {
    std::path::absolute(&path).unwrap_or(path)
}

pub(super) fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

pub(super) fn fault_of(verb: &str) -> impl Fn(FileError) -> Fault {
    move |error| Fault::new(format!("Could not {verb} {}.", name_of(&error.path)), error.message)
}
