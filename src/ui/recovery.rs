//! Opens the dialogs about changed files and recovered work, and autosaves on an unplanned exit.

use std::sync::atomic::Ordering;

use egui::{Context, ViewportCommand};

use super::app::App;
use super::dialogs::Dialog;
use crate::process::signals;
use crate::workspace::TaskKind;

impl App {
    pub fn closing_on_signals(self, ctx: &Context) -> Self {
        let (must_close, window) = (self.must_close.clone(), ctx.clone());
        signals::on_stop_request(move || {
            must_close.store(true, Ordering::Relaxed);
            window.request_repaint();
        });
        self
    }

    /// Nobody may be there to answer a question, so unsaved work is left for the next start to
    /// offer. Saves and exports finish first.
    pub fn close_if_signalled(&mut self, ctx: &Context) {
        if self.may_close || !self.must_close.load(Ordering::Relaxed) {
            return;
        }
        let workspace = &mut self.workspace;
        workspace.tasks.cancel(TaskKind::Solve);
        workspace.autosave();
        if !workspace.tasks.is_running(TaskKind::Save) && !workspace.is_exporting() {
            log::info!("Closing on a signal");
            self.may_close = true;
            ctx.send_viewport_cmd(ViewportCommand::Close);
        }
    }

    /// A question waits until the dialog that is open has been answered.
    pub fn ask_pending_questions(&mut self) {
        if self.dialog.is_some() {
            return;
        }
        if let Some(changed) = self.workspace.storage.changed_file.take() {
            self.next_save.take_if(|path| *path == changed.path);
            self.dialog = Some(Dialog::changed_file(changed));
        } else if std::mem::take(&mut self.workspace.recovery.wants_offering) {
            self.dialog = Some(Dialog::left_work());
        }
    }
}

impl Drop for App {
    /// Keeps the very last edits if the window ends unasked: by a panic, or with its display.
    fn drop(&mut self) {
        self.workspace.autosave();
    }
}
