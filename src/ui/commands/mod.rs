//! The one list of commands behind menus, buttons and shortcuts, and when each applies.

mod keys;
mod menus;
mod words;

pub use keys::TypeAhead;
pub use menus::{MENUS, MenuEntry};

use super::import::ImportCommand;
use super::map::Tool;
use super::network::NetworkCommand;
use super::panels::TableTab;
use super::roads::RoadCommand;
use super::scaling::Resize;
use super::timeline::TimelineCommand;
use crate::model::what_if::Question;
use crate::workspace::operation::Call;
use crate::workspace::samples::Sample;
use crate::workspace::supply::is_gis;
use crate::workspace::{ThemeChoice, Workspace};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    New,
    NewOnGrid,
    Open,
    OpenSample(Sample),
    RestoreWork,
    Save,
    SaveAs,
    Import(ImportCommand),
    Roads(RoadCommand),
    Network(NetworkCommand),
    Export,
    ExportChanges,
    ExportModel,
    Quit,
    Undo,
    Redo,
    Delete,
    SelectAll,
    Deselect,
    UseTool(Tool),
    AddTeam,
    RemoveTeam,
    AddSection,
    ShowTable(TableTab),
    ShowAll,
    ZoomIn,
    ZoomOut,
    GoTo,
    Routes,
    OnlineMap,
    TileAddress,
    UseTheme(ThemeChoice),
    Solve,
    SolveAfresh,
    Stop,
    Play,
    SetNow,
    Report(Call),
    HandOut,
    EndOperation,
    Timeline(TimelineCommand),
    WhatIf(Question),
    Settings,
    Weights,
    Advanced,
    Resize(Resize),
    FocusMap,
    FocusMenus,
    NextPanel,
    Palette,
    Shortcuts,
    LogFiles,
    About,
}

impl Command {
    pub fn is_enabled(self, workspace: &Workspace) -> bool {
        let (document, scenario) = (&workspace.document, workspace.document.scenario());
        match self {
            Self::Undo => document.undo_label().is_some(),
            Self::Redo => document.redo_label().is_some(),
            Self::RemoveTeam => scenario.present_teams().next().is_some(),
            Self::Delete => {
                let is_own = |item| document.index().of_item(item).is_some();
                workspace.selection.items().iter().any(is_own)
                    || workspace.selected_closure().is_some()
            }
            Self::Play => workspace.shown().plan().is_some(),
            Self::Solve | Self::SolveAfresh => {
                !workspace.is_solving() && !scenario.spots.is_empty()
            }
            Self::Stop => workspace.is_solving(),
            Self::ExportModel => !scenario.spots.is_empty(),
            Self::SetNow => document.operation().is_some() || document.current_plan().is_some(),
            Self::Report(call) => workspace.report_of(call).is_some(),
            Self::ExportChanges => {
                document.operation().is_some()
                    && workspace.preview.is_none()
                    && document.current_plan().is_some()
            }
            Self::HandOut => workspace.can_hand_out(),
            Self::EndOperation => document.operation().is_some(),
            Self::Import(command) => command.is_enabled(workspace),
            Self::Roads(command) => command.is_enabled(workspace),
            Self::Timeline(command) => command.is_enabled(workspace),
            Self::Network(command) => command.is_enabled(workspace),
            Self::UseTool(Tool::Source) => scenario.network.as_ref().is_some_and(is_gis),
            Self::OnlineMap => !document.is_planar(),
            _ => true,
        }
    }

    /// Whether it would change the scenario or the plan, which a what-if on screen hides.
    pub fn changes_the_document(self) -> bool {
        match self {
            Self::UseTool(tool) => tool != Tool::Select,
            Self::Delete | Self::AddSection | Self::AddTeam | Self::RemoveTeam | Self::Weights => {
                true
            }
            Self::Solve | Self::SolveAfresh => true,
            Self::SetNow | Self::Report(_) | Self::HandOut | Self::EndOperation => true,
            _ => false,
        }
    }

    /// Whether it stands for a choice that is now in force.
    pub fn is_on(self, workspace: &Workspace, tool: Tool) -> bool {
        match self {
            Self::UseTool(own) => own == tool,
            Self::Timeline(command) => command.is_on(workspace),
            Self::UseTheme(theme) => theme == workspace.preferences.theme,
            Self::Routes => workspace.shows_routes,
            Self::OnlineMap => workspace.preferences.online_map,
            _ => false,
        }
    }
}
