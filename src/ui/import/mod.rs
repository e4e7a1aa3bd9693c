//! Bringing in a damage list: the preview, the columns and what changes.

use egui::{Context, KeyboardShortcut};

use super::app::App;
use crate::workspace::Workspace;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ImportCommand {
    File,
    Paste,
    Template,
}

impl ImportCommand {
    pub fn name(self) -> &'static str {
        match self {
            Self::File => "Import…",
            Self::Paste => "Paste rows from a spreadsheet",
            Self::Template => "Save a template spreadsheet…",
        }
    }

    pub fn shortcut(self) -> Option<KeyboardShortcut> {
        None
    }

    pub fn is_enabled(self, _workspace: &Workspace) -> bool {
        false
    }

    pub fn run(self, _app: &mut App, _ctx: &Context) {}
}

/// The import under way, if there is one.
#[derive(Default)]
pub struct Importer {}

impl Importer {
    /// While it is, the window's shortcuts and dropped files are ignored.
    pub fn is_open(&self) -> bool {
        false
    }

    /// Called in every frame.
    pub fn show(&mut self, _ctx: &Context, _view: &super::view::View) {}
}

/// Takes a dropped file unless it is a scenario, and returns whether it did.
pub fn take_dropped(_app: &mut App, _ctx: &Context, _path: &std::path::Path) -> bool {
    false
}
