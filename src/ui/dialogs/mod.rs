//! Questions that need an answer before work goes on. One is open at a time.

mod changed_file;
mod export;
mod exporting;
mod file_chooser;
mod forms;
mod go_to;
mod left_work;
mod log_files;
mod operation;
mod palette;
mod shortcuts;
mod what_if;

use std::path::PathBuf;

use egui::{Align, Context, Id, Label, Layout, Modal, Ui};

pub use export::ExportChoice;
pub use file_chooser::{FileChooser, FileRequest, WithFile};
pub use forms::{Form, explain};

use super::app::App;
use super::network::NetworkDialog;
use super::theme::{self, CONTROL_HEIGHT};
use super::view::View;
use super::widgets::{primary_button, strong, warning_box};
use crate::workspace::{ChangedFile, Notice, Source, Workspace};

const WIDTH: f32 = 440.0;

/// A step that would drop the open document.
#[derive(Clone)]
pub enum Departure {
    Open(Source),
    Quit,
}

pub enum Answer {
    Cancel,
    /// Goes on leaving, which may still ask about unsaved work.
    Leave(Departure),
    Discard(Departure),
    SaveFirst(Departure),
    /// Under another name.
    SaveElsewhereFirst(Departure),
    File(PathBuf, WithFile),
    Export(ExportChoice),

    /// Runs once the dialog has closed, so it may open another.
    Then(FollowUp),
}

type FollowUp = Box<dyn FnOnce(&mut App, &Context)>;

enum Question {
    Unsaved(Departure),
    Exporting(Departure),
    File(FileChooser),
    GoTo(go_to::GoTo),
    Network(Box<NetworkDialog>),
    Export(ExportChoice),
    Form(Form),
    Palette(palette::Palette),
    ChangedFile(ChangedFile),
    LeftWork(left_work::Offer),
    SetNow(operation::SetNow),
    EndOperation,
}

pub struct Dialog {
    question: Question,
    answer: Option<Answer>,
    /// Whether it has not been laid out yet.
    pub is_new: bool,
}

impl Dialog {
    pub fn unsaved(departure: Departure) -> Self {
        Self::asking(Question::Unsaved(departure))
    }

    pub fn exporting(departure: Departure) -> Self {
        Self::asking(Question::Exporting(departure))
    }

    pub fn file(chooser: FileChooser) -> Self {
        Self::asking(Question::File(chooser))
    }

    pub fn export(choice: ExportChoice) -> Self {
        Self::asking(Question::Export(choice))
    }

    pub fn network(dialog: NetworkDialog) -> Self {
        Self::asking(Question::Network(Box::new(dialog)))
    }

    pub fn is_about_a_network(&self) -> bool {
        matches!(self.question, Question::Network(_))
    }

    pub fn go_to() -> Self {
        Self::asking(Question::GoTo(go_to::GoTo::default()))
    }

    pub fn palette() -> Self {
        Self::asking(Question::Palette(palette::Palette::default()))
    }

    pub fn form(form: Form) -> Self {
        Self::asking(Question::Form(form))
    }

    pub fn changed_file(changed: ChangedFile) -> Self {
        Self::asking(Question::ChangedFile(changed))
    }

    pub fn left_work() -> Self {
        Self::asking(Question::LeftWork(left_work::Offer::default()))
    }

    pub fn set_now(workspace: &Workspace) -> Self {
        Self::asking(Question::SetNow(operation::SetNow::new(workspace)))
    }

    pub fn end_operation() -> Self {
        Self::asking(Question::EndOperation)
    }

    fn asking(question: Question) -> Self {
        Self { question, answer: None, is_new: true }
    }

    pub fn take_answer(&mut self) -> Option<Answer> {
        self.answer.take()
    }

    pub fn show(&mut self, ctx: &Context, view: &View) {
        self.is_new = false;
        let title = match &self.question {
            Question::Unsaved(_) => "Save your changes?",
            Question::Exporting(_) => exporting::TITLE,
            Question::File(chooser) => chooser.title(),
            Question::GoTo(_) => "Go to",
            Question::Network(_) => "Supply network",
            Question::Export(_) => "Export",
            Question::Form(form) => form.title(),
            Question::Palette(_) => "Find a command",
            Question::ChangedFile(_) => changed_file::TITLE,
            Question::LeftWork(_) => left_work::TITLE,
            Question::SetNow(_) => "Set now",
            Question::EndOperation => "End the operation?",
        };
        let modal = Modal::new(Id::unique(("dialog", title))).frame(view.palette.card_frame(20));
        let response = modal.show(ctx, |ui| {
            let is_sheet = matches!(self.question, Question::Form(Form::Shortcuts));
            ui.set_width(if is_sheet { shortcuts::WIDTH } else { WIDTH });
            ui.label(strong(title, theme::TITLE));
            ui.add_space(theme::GAP);
            match &mut self.question {
                Question::Unsaved(departure) => ask_about_unsaved(ui, view, departure),
                Question::Exporting(departure) => exporting::show(ui, view, departure),
                Question::File(chooser) => chooser.show(ui, view),
                Question::GoTo(search) => search.show(ui, view),
                Question::Network(dialog) => dialog.show(ui, view),
                Question::Export(choice) => choice.show(ui, view),
                Question::Form(form) => form.show(ui, view),
                Question::Palette(palette) => palette.show(ui, view),
                Question::ChangedFile(changed) => changed_file::show(ui, view, changed),
                Question::LeftWork(offer) => offer.show(ui, view),
                Question::SetNow(now) => now.show(ui, view),
                Question::EndOperation => operation::ask_to_end(ui, view),
            }
        });
        let is_dismissed = response.should_close();
        self.answer = response.inner.or(is_dismissed.then_some(Answer::Cancel));
    }
}

/// The row of buttons at a dialog's foot, from right to left.
pub fn buttons<R>(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> R) -> R {
    ui.add_space(theme::GAP * 1.5);
    let size = egui::vec2(ui.available_width(), CONTROL_HEIGHT);
    ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), add).inner
}

/// A dialog covers the map, where failures are otherwise shown.
pub fn show_failure(ui: &mut Ui, view: &View) {
    if let Some(Notice::Failed(diagnostic)) = &view.workspace.notice {
        warning_box(ui, &diagnostic.to_string());
    }
}

fn ask_about_unsaved(ui: &mut Ui, view: &View, departure: &Departure) -> Option<Answer> {
    let text = format!("“{}” has changes that are not saved.", view.document.title());
    ui.add(Label::new(text).wrap());
    show_failure(ui, view);
    buttons(ui, |ui| {
        let save = ui.add(primary_button(view.palette, "Save"));
        if ui.memory(|memory| memory.focused().is_none()) {
            save.request_focus();
        }
        let (cancel, discard) = (ui.button("Cancel"), ui.button("Don't save"));
        let has_failed = matches!(view.workspace.notice, Some(Notice::Failed(_)))
            && view.document.path().is_some();
        let is_elsewhere = has_failed && ui.button("Save as…").clicked();
        (save.clicked().then(|| Answer::SaveFirst(departure.clone())))
            .or(is_elsewhere.then(|| Answer::SaveElsewhereFirst(departure.clone())))
            .or(discard.clicked().then(|| Answer::Discard(departure.clone())))
            .or(cancel.clicked().then_some(Answer::Cancel))
    })
}
