//! Looking at one row of a comparison in place of the document, and adopting it.

use super::comparing::first_diagnostic;
use super::roads::watched;
use super::{Document, Notice, TaskKind, Workspace};
use crate::model::what_if::{Change, Question, Row};
use crate::model::{Diagnostic, Item};
use crate::what_if::open;

pub struct Preview {
    pub question: Question,
    pub name: String,
    pub changes: Vec<Change>,
    /// Never edited and never saved.
    document: Document,
}

impl Preview {
    /// Whether the scenario has changed since the row was worked out.
    pub fn is_out_of_date(&self) -> bool {
        self.document.current_plan().is_none()
    }
}

impl Workspace {
    /// What the views show: the what-if that is being looked at, or else the document.
    pub fn shown(&self) -> &Document {
        self.preview.as_ref().map_or(&self.document, |preview| &preview.document)
    }

    pub fn open_preview(&mut self, question: Question, row: Row) {
        let (scenario, identity) = (self.document.scenario().clone(), self.document.identity());
        let router = self.roads.router.clone();
        self.tasks.start(TaskKind::Preview, "Opening the what-if", move |reporter| {
            let opened = open(&scenario, &row).map_err(first_diagnostic)?;
            let document = watched(reporter, |watch| {
                Document::for_preview(identity, opened, &router.fork(), watch)
            });
            if document.plan().is_none() {
                let problem =
                    format!("“{}” does not work with the scenario as it now is.", row.name);
                return Err(Diagnostic::new(problem, "Compare again to see why."));
            }
            let preview = Preview { question, name: row.name, changes: row.changes, document };
            reporter.send(|workspace| {
                (workspace.preview, workspace.notice) = (Some(preview), None);
                workspace.drop_unknown_from_selection();
            });
            Ok(())
        });
    }

    pub fn close_preview(&mut self) {
        self.tasks.cancel(TaskKind::Preview);
        if self.preview.take().is_some() {
            self.notice.take_if(|notice| *notice == Notice::Failed(refusal()));
        }
        self.drop_unknown_from_selection();
    }

    /// Makes the what-if's changes and its plan the document's own, as one undo step.
    pub fn adopt_preview(&mut self) {
        let Some(preview) = self.preview.take_if(|preview| !preview.is_out_of_date()) else {
            return;
        };
        self.document.adopt("Adopt what-if".into(), preview.document);
        self.after_change();
        self.notice = Some(Notice::Done("Adopted. Undo brings back the plan before.".into()));
    }

    pub fn refuse_to_edit_preview(&mut self) {
        self.fail(refusal());
    }

    pub(super) fn drop_unknown_from_selection(&mut self) {
        let shown = self.preview.as_ref().map_or(&self.document, |preview| &preview.document);
        let outage = self.supply.outage.as_ref();
        let is_derived = |item: &Item| outage.is_some_and(|it| it.is_derived(item));
        self.selection.retain(|item| shown.index().of_item(item).is_some() || is_derived(item));
    }
}

fn refusal() -> Diagnostic {
    Diagnostic::new(
        "A what-if cannot be changed.",
        "Go back to your plan, or adopt this one first.",
    )
}
