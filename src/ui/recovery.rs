//! Opens the dialogs about changed files and recovered work, and autosaves on an unplanned exit.

use super::app::App;
use super::dialogs::Dialog;

impl App {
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
