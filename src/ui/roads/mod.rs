//! Road maps and basemaps: loading them, and saying where to get one.

use egui::{Context, KeyboardShortcut};

use super::app::App;
use crate::workspace::Workspace;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RoadCommand {
    Load,
}

impl RoadCommand {
    pub fn name(self) -> &'static str {
        match self {
            Self::Load => "Load a road map…",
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

pub const MENU: &[super::commands::Command] = &[super::commands::Command::Roads(RoadCommand::Load)];

/// Takes a dropped file if it is a road map or a basemap, and returns whether it did.
pub fn take_dropped(_app: &mut App, _ctx: &Context, _path: &std::path::Path) -> bool {
    false
}
