//! Opening and saving, each as a background task.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::samples::Sample;
use super::{Document, Notice, TaskKind, Workspace};
use crate::files::{
    FileError, Fingerprint, Inputs, is_same_file, read_scenario, scenario_text, write_atomically,
};
use crate::model::{Diagnostic, Network};

/// Where the next document comes from.
#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    Blank {
        planar: bool,
    },
    Sample(Sample),
    File(PathBuf),
    /// An empty scenario on a network that has been read.
    Network(Box<Network>),
    /// The folder of work that an earlier window left unsaved.
    LeftWork(PathBuf),
}

/// The state of the document's files.
#[derive(Default)]
pub struct Storage {
    /// What it held when it was opened or last saved.
    pub(super) fingerprint: Option<Fingerprint>,
    /// The files that have been imported since the document was opened.
    pub(super) imported: Vec<PathBuf>,
    /// Set by a save that held back, for the window to take.
    pub changed_file: Option<ChangedFile>,
}

/// The document's file, which no longer holds what this window last saw in it.
#[derive(Clone)]
pub struct ChangedFile {
    pub path: PathBuf,
    pub written: Option<SystemTime>,
    fingerprint: Fingerprint,
}

impl Workspace {
    /// Replaces the document, saved or not. If the new one cannot be read, the old one stays.
    pub fn open(&mut self, source: Source) {
        match source {
            Source::Blank { planar } => self.replace_document(Document::blank(planar)),
            Source::Sample(sample) => self.open_sample(sample),
            Source::File(path) => self.open_file(absolute(path)),
            Source::Network(network) => self.replace_document(Document::on_network(*network)),
            Source::LeftWork(folder) => self.restore(folder),
        }
    }

    fn open_sample(&mut self, sample: Sample) {
        self.tasks.start(TaskKind::Open, "Opening the sample", move |reporter| {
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
        self.tasks.start(TaskKind::Open, format!("Opening {}", name_of(&path)), move |reporter| {
            // Taken first, so that a change in between leads to a question and not to a loss.
            let fingerprint = Fingerprint::of_file(&path);
            let scenario = read_scenario(&path).map_err(diagnostic_of("open"))?;
            let document = Document::new(scenario, Some(path.clone()));
            reporter.send(move |workspace| {
                if workspace.document.revision() != revision {
                    let problem = format!("You edited while {} was loading.", name_of(&path));
                    return workspace.fail(Diagnostic::new(problem, "Save, and open it again."));
                }
                workspace.replace_document(document);
                workspace.storage.fingerprint = fingerprint;
                workspace.preferences.remember(path);
            });
            Ok(())
        });
    }

    /// Must not be called while a save is running, or the older might land last.
    pub fn save(&mut self, path: PathBuf) {
        self.save_over(absolute(path), self.storage.fingerprint);
    }

    /// It holds back again if the file has changed once more since the planner was asked.
    pub fn overwrite(&mut self, changed: ChangedFile) {
        self.save_over(changed.path, Some(changed.fingerprint));
    }

    /// The files that the document comes from, which no export may replace.
    pub(super) fn inputs(&self) -> Inputs {
        self.inputs_with(self.document.path())
    }

    fn inputs_with(&self, own_file: Option<&Path>) -> Inputs {
        let inputs = Inputs::of_scenario(own_file, self.document.scenario());
        self.storage.imported.iter().fold(inputs, |inputs, path| inputs.with_import(path))
    }

    fn save_over(&mut self, path: PathBuf, known: Option<Fingerprint>) {
        let document = &self.document;
        let (saved, stamp, identity) = (document.as_saved(), document.stamp(), document.identity());
        let (own_file, inputs) = (document.path().map(Path::to_owned), self.inputs_with(None));
        self.tasks.start(TaskKind::Save, format!("Saving {}", name_of(&path)), move |reporter| {
            inputs.protect_from(&path).map_err(diagnostic_of("save"))?;
            // For any other file, choosing it has asked about replacing it.
            let is_own = own_file.is_some_and(|own| is_same_file(&own, &path));
            let text = scenario_text(&path, &saved()).map_err(diagnostic_of("save"))?;
            let ours = Fingerprint::of(text.as_bytes());
            let found = is_own.then(|| Fingerprint::of_file(&path)).flatten();
            if let Some(fingerprint) = found.filter(|&it| Some(it) != known && it != ours) {
                let written = path.metadata().and_then(|file| file.modified()).ok();
                let changed = ChangedFile { path, written, fingerprint };
                reporter.send(|workspace| workspace.storage.changed_file = Some(changed));
                return Ok(());
            }
            write_atomically(&path, text.as_bytes()).map_err(|mut error| {
                error.message +=
                    " Your work is still here, and File › Save as can put it elsewhere.";
                diagnostic_of("save")(error)
            })?;
            reporter.send(move |workspace| {
                workspace.notice = Some(Notice::Done(format!("Saved {}", name_of(&path))));
                workspace.preferences.remember(path.clone());
                if workspace.document.identity() == identity {
                    workspace.document.mark_saved(path, stamp);
                    workspace.storage.fingerprint = Some(ours);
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

pub(super) fn diagnostic_of(verb: &str) -> impl Fn(FileError) -> Diagnostic {
    move |error| {
        Diagnostic::new(format!("Could not {verb} {}.", name_of(&error.path)), error.message)
    }
}
