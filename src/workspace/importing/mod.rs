//! The import under way: its file, its columns and what it would change.

mod draft;
mod preview;

use std::path::PathBuf;
use std::sync::Arc;

pub use draft::{Choices, Draft, Origin};
pub use preview::{Mark, Part, Preview};

use super::{Document, Edit, Notice, Revision, TaskKind, Workspace};
use crate::files::import::{Memory, ReadOptions, is_scenario, write_template};
use crate::model::{Diagnostic, Scenario};

pub struct Import {
    pub draft: Option<Draft>,
    /// Where confirmed mappings are kept.
    pub memory: Option<PathBuf>,
    pub follow_up: Option<FollowUp>,
}

/// What is left for the window to do.
pub enum FollowUp {
    /// The dropped file turned out to be a scenario.
    Open(PathBuf),
    ShowNewPlaces,
}

impl Default for Import {
    fn default() -> Self {
        let memory = if cfg!(test) { None } else { Memory::usual_path() };
        Self { draft: None, memory, follow_up: None }
    }
}

/// The open scenario at the moment that a task starts.
struct Base {
    scenario: Arc<Scenario>,
    revision: Revision,
    identity: Revision,
    has_file: bool,
}

impl Base {
    fn of(document: &Document) -> Self {
        Self {
            scenario: document.scenario().clone(),
            revision: document.revision(),
            identity: document.identity(),
            has_file: document.path().is_some(),
        }
    }
}

impl Workspace {
    /// Reads the rows and makes a draft of them. If they cannot be read, an earlier draft stays.
    pub fn begin_import(&mut self, origin: Origin, options: ReadOptions) {
        let (base, memory) = (Base::of(&self.document), self.import.memory.clone());
        self.notice = None;
        self.tasks.start(TaskKind::Import, format!("Reading {}", origin.name()), move |reporter| {
            if let Origin::Dropped(path) = &origin
                && is_scenario(path)
            {
                let follow_up = FollowUp::Open(path.clone());
                reporter.send(|workspace| workspace.import.follow_up = Some(follow_up));
                return Ok(());
            }
            let memory = memory.as_deref().map(Memory::load).unwrap_or_default();
            let draft = Draft::read(origin, options, &memory, &base)?;
            reporter.send(|workspace| workspace.import.draft = Some(draft));
            Ok(())
        });
    }

    /// Changes the draft's choices. Its preview follows.
    pub fn revise_import(&mut self, change: impl FnOnce(&mut Choices)) {
        let Some(draft) = &mut self.import.draft else { return };
        change(&mut draft.choices);
        draft.is_confirmed = false;
        self.notice = None;
        self.preview_import();
    }

    /// Whether the scenario has changed under the preview, which [`Self::preview_import`] mends.
    pub fn import_lags(&self) -> bool {
        let lags = |draft: &Draft| draft.base_revision != self.document.revision();
        self.import.draft.as_ref().is_some_and(lags)
    }

    pub fn preview_import(&mut self) {
        let Some(draft) = &mut self.import.draft else { return };
        let base = Base::of(&self.document);
        if base.identity != draft.base_identity && draft.is_confirmed {
            // This is the new scenario that it has been waiting for.
            draft.choices.into_new = false;
        }
        (draft.base_revision, draft.base_identity) = (base.revision, base.identity);
        draft.is_stale = true;
        let (origin, tables) = (draft.origin.clone(), draft.tables.clone());
        let mut choices = draft.choices.clone();
        self.tasks.start(TaskKind::Import, "Previewing the import", move |reporter| {
            choices.guess_where_asked(&tables, &base.scenario);
            let preview = Arc::new(Preview::of(&origin, &tables, &choices, &base));
            reporter.send(move |workspace| {
                if let Some(draft) = &mut workspace.import.draft {
                    (draft.choices, draft.preview, draft.is_stale) = (choices, preview, false);
                    draft.is_confirmed &= draft.preview.obstacle.is_none();
                }
                workspace.land_import();
            });
            Ok(())
        });
    }

    /// The rows come in as soon as the preview is up to date and their scenario is open.
    pub fn confirm_import(&mut self) {
        if let Some(draft) = &mut self.import.draft {
            draft.is_confirmed = true;
        }
        self.land_import();
    }

    pub fn cancel_import(&mut self) {
        self.tasks.cancel(TaskKind::Import);
        (self.import.draft, self.notice) = (None, None);
    }

    pub fn save_template(&mut self, path: PathBuf) {
        let inputs = self.inputs();
        self.tasks.start(TaskKind::Import, "Saving the template", move |reporter| {
            (inputs.protect_from(&path).and_then(|()| write_template(&path)))
                .map_err(|error| Diagnostic::new("Could not save the template.", error.message))?;
            let text = format!("Saved {}. Fill it in, then import it.", Origin::File(path).name());
            reporter.send(|workspace| workspace.notice = Some(Notice::Done(text)));
            Ok(())
        });
    }

    fn land_import(&mut self) {
        let lags = self.import_lags();
        let is_due = |draft: &mut Draft| {
            let is_settled = !(lags || draft.is_stale || draft.choices.into_new);
            draft.is_confirmed && is_settled && draft.preview.obstacle.is_none()
        };
        let Some(draft) = self.import.draft.take_if(is_due) else { return };
        let preview = draft.preview.clone();
        let edit = Edit::new("Import", move |scenario| scenario.clone_from(&preview.scenario));
        self.apply(Edit { affects_plan: draft.preview.changes_anything, ..edit });
        if let Some(Notice::Failed(_)) = self.notice {
            return;
        }
        self.notice = Some(Notice::Done(draft.preview.outcome()));
        self.storage.imported.extend(draft.origin.path().map(PathBuf::from));
        if draft.preview.has_new_places() {
            self.import.follow_up = Some(FollowUp::ShowNewPlaces);
        }
        self.remember_mappings(draft);
    }

    fn remember_mappings(&mut self, draft: Draft) {
        let Some(path) = self.import.memory.clone() else { return };
        self.tasks.start(TaskKind::Import, "Remembering the columns", move |_| {
            let mut memory = Memory::load(&path);
            for (table, sheet) in draft.tables.iter().zip(&draft.choices.sheets) {
                if sheet.is_wanted {
                    memory.remember(table, &sheet.mapping);
                }
            }
            memory.save(&path).map_err(|error| Diagnostic::new("The rows are in.", error.message))
        });
    }
}
