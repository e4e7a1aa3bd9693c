//! The one list of commands behind menus, buttons and shortcuts.

use egui::{Context, Key, KeyboardShortcut, Modifiers};

use super::import::ImportCommand;
use super::map::Tool;
use super::roads::{self, RoadCommand};
use super::scaling::Resize;
use super::timeline::TimelineCommand;
use crate::model::what_if::Question;
use crate::workspace::samples::Sample;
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
    Export,
    Quit,
    Undo,
    Redo,
    Delete,
    SelectAll,
    Deselect,
    UseTool(Tool),
    AddTeam,
    RemoveTeam,
    ShowAll,
    ZoomIn,
    ZoomOut,
    GoTo,
    OnlineMap,
    TileAddress,
    UseTheme(ThemeChoice),
    Solve,
    SolveAfresh,
    Stop,
    Play,
    SetNow,
    HandOut,
    EndOperation,
    Timeline(TimelineCommand),
    WhatIf(Question),
    Settings,
    Weights,
    Advanced,
    Resize(Resize),
    FocusMap,
    Palette,
    Shortcuts,
    About,
}

pub enum MenuEntry {
    Command(Command),
    Submenu(&'static str, &'static [Command]),
    RecentFiles,
    Separator,
}

use Command as C;
use MenuEntry::{Command as Entry, RecentFiles, Separator, Submenu};

const SAMPLES: [Command; 4] = {
    let [tutorial, town, storm, earthquake] = Sample::ALL;
    [C::OpenSample(tutorial), C::OpenSample(town), C::OpenSample(storm), C::OpenSample(earthquake)]
};

const TOOLS: [Command; Tool::ALL.len()] = {
    let (mut commands, mut index) = ([C::Deselect; Tool::ALL.len()], 0);
    while index < commands.len() {
        commands[index] = C::UseTool(Tool::ALL[index]);
        index += 1;
    }
    commands
};

const THEMES: [Command; 3] = [
    C::UseTheme(ThemeChoice::System),
    C::UseTheme(ThemeChoice::Light),
    C::UseTheme(ThemeChoice::Dark),
];

/// Every command is in here; its shortcut works because it is.
pub const MENUS: &[(&str, &[MenuEntry])] = &[
    (
        "File",
        &[
            Entry(C::New),
            Entry(C::NewOnGrid),
            Entry(C::Open),
            RecentFiles,
            Submenu("Open a sample", &SAMPLES),
            Entry(C::RestoreWork),
            Separator,
            Entry(C::Import(ImportCommand::File)),
            Entry(C::Import(ImportCommand::Paste)),
            Entry(C::Import(ImportCommand::Template)),
            Submenu("Roads and basemap", roads::MENU),
            Separator,
            Entry(C::Save),
            Entry(C::SaveAs),
            Entry(C::Export),
            Separator,
            Entry(C::Quit),
        ],
    ),
    (
        "Edit",
        &[
            Entry(C::Undo),
            Entry(C::Redo),
            Separator,
            Entry(C::SelectAll),
            Entry(C::Deselect),
            Entry(C::Delete),
            Separator,
            Submenu("Tool", &TOOLS),
            Separator,
            Entry(C::AddTeam),
            Entry(C::RemoveTeam),
            Separator,
            Entry(C::Timeline(TimelineCommand::VisitEarlier)),
            Entry(C::Timeline(TimelineCommand::VisitLater)),
        ],
    ),
    (
        "View",
        &[
            Entry(C::ShowAll),
            Entry(C::ZoomIn),
            Entry(C::ZoomOut),
            Entry(C::GoTo),
            Entry(C::FocusMap),
            Separator,
            Entry(C::OnlineMap),
            Entry(C::TileAddress),
            Separator,
            Submenu("Theme", &THEMES),
            Submenu(
                "Size",
                &[C::Resize(Resize::Larger), C::Resize(Resize::Smaller), C::Resize(Resize::Usual)],
            ),
        ],
    ),
    (
        "Plan",
        &[
            Entry(C::Solve),
            Entry(C::SolveAfresh),
            Entry(C::Stop),
            Entry(C::Play),
            Separator,
            Entry(C::SetNow),
            Entry(C::HandOut),
            Entry(C::EndOperation),
            Separator,
            Entry(C::Timeline(TimelineCommand::Chain)),
            Entry(C::Timeline(TimelineCommand::HowSure)),
            Entry(C::WhatIf(Question::Teams)),
            Entry(C::WhatIf(Question::Variants)),
            Entry(C::WhatIf(Question::TradeOff)),
            Separator,
            Entry(C::Settings),
            Entry(C::Weights),
            Entry(C::Advanced),
            Entry(C::Timeline(TimelineCommand::Race)),
        ],
    ),
    ("Help", &[Entry(C::Palette), Entry(C::Shortcuts), Entry(C::About)]),
];

impl Command {
    pub fn all() -> impl Iterator<Item = Self> {
        Self::in_menus().map(|(_, command)| command)
    }

    /// Each with the title of its menu or submenu.
    pub fn in_menus() -> impl Iterator<Item = (&'static str, Self)> {
        let entries = MENUS
            .iter()
            .flat_map(|&(menu, entries)| entries.iter().map(move |entry| (menu, entry)));
        let groups = entries.map(|(menu, entry)| match entry {
            Entry(command) => (menu, std::slice::from_ref(command)),
            Submenu(title, commands) => (*title, *commands),
            RecentFiles | Separator => (menu, &[][..]),
        });
        groups.flat_map(|(title, commands)| commands.iter().map(move |&command| (title, command)))
    }

    /// What else a planner may type to find it.
    pub fn other_words(self) -> &'static str {
        match self {
            Self::Export => "print pdf csv excel spreadsheet gpx geojson sheets report hand out",
            Self::Import(_) => "csv excel spreadsheet shapefile kml geojson damage list",
            Self::Solve => "optimise optimize plan run replan re-plan",
            Self::GoTo => "find search town city place coordinates",
            Self::AddTeam | Self::RemoveTeam => "crew",
            Self::UseTool(Tool::Spot) => "add damage outage job",
            Self::UseTool(Tool::Depot) => "add base yard",
            Self::UseTool(Tool::Arrow) => "precedence order before after wait",
            Self::UseTool(Tool::Area) => "district responsibility",
            Self::WhatIf(_) => "what if compare crews count",
            Self::Timeline(TimelineCommand::Chain) => "critical path chain why",
            Self::Timeline(TimelineCommand::HowSure) => "risk uncertainty confidence spread",
            Self::Settings => "working hours speed start time zone rules",
            Self::Advanced => "method seed threads",
            Self::Resize(_) => "font zoom scale bigger",
            Self::Shortcuts => "shortcuts keyboard",
            _ => "",
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::New => "New",
            Self::NewOnGrid => "New on a plain grid",
            Self::Open => "Open…",
            Self::OpenSample(sample) => sample.name(),
            Self::RestoreWork => "Restore unsaved work…",
            Self::Save => "Save",
            Self::SaveAs => "Save as…",
            Self::Export => "Export…",
            Self::Import(command) => command.name(),
            Self::Roads(command) => command.name(),
            Self::Timeline(command) => command.name(),
            Self::Quit => "Quit",
            Self::Undo => "Undo",
            Self::Redo => "Redo",
            Self::Delete => "Delete",
            Self::SelectAll => "Select all spots",
            Self::Deselect => "Select nothing",
            Self::UseTool(tool) => tool.command_name(),
            Self::AddTeam => "Add a team",
            Self::RemoveTeam => "Remove the last team",
            Self::ShowAll => "Show everything",
            Self::ZoomIn => "Zoom in",
            Self::ZoomOut => "Zoom out",
            Self::GoTo => "Go to…",
            Self::OnlineMap => "Online map",
            Self::TileAddress => "Online map address…",
            Self::UseTheme(ThemeChoice::System) => "As the system",
            Self::UseTheme(ThemeChoice::Light) => "Light",
            Self::UseTheme(ThemeChoice::Dark) => "Dark",
            Self::Solve => "Solve",
            Self::SolveAfresh => "Solve from scratch",
            Self::Stop => "Stop",
            Self::Play => "Play or pause",
            Self::SetNow => "Set now…",
            Self::HandOut => "Hand out",
            Self::EndOperation => "End the operation…",
            Self::WhatIf(Question::Teams) => "How many teams do we need?",
            Self::WhatIf(Question::Variants) => "Compare variants",
            Self::WhatIf(Question::TradeOff) => "Trade finish against hours out",
            Self::Settings => "Scenario settings",
            Self::Weights => "Custom weights…",
            Self::Advanced => "Advanced…",
            Self::Resize(resize) => resize.name(),
            Self::FocusMap => "Work on the map by keys",
            Self::Palette => "Find a command…",
            Self::Shortcuts => "Keys and mouse",
            Self::About => "About Relight",
        }
    }

    /// The name, with what it would act on.
    pub fn label(self, workspace: &Workspace) -> String {
        let revisions = workspace.document.operation().map(|operation| operation.revisions.len());
        let step = match self {
            Self::Solve if revisions.is_some() => return "Re-plan".into(),
            Self::SolveAfresh if revisions.is_some() => return "Re-plan without the draft".into(),
            Self::HandOut => {
                return revisions.map_or(self.name().into(), |last| {
                    format!("Hand out as revision {}", last + 1)
                });
            }
            Self::Undo => workspace.document.undo_label(),
            Self::Redo => workspace.document.redo_label(),
            _ => None,
        };
        step.map_or(self.name().into(), |step| format!("{} {}", self.name(), step.to_lowercase()))
    }

    pub fn shortcut(self) -> Option<KeyboardShortcut> {
        let (plain, command) = (Modifiers::NONE, Modifiers::COMMAND);
        let (modifiers, key) = match self {
            Self::Import(command) => return command.shortcut(),
            Self::Roads(command) => return command.shortcut(),
            Self::Timeline(command) => return command.shortcut(),
            Self::New => (command, Key::N),
            Self::Open => (command, Key::O),
            Self::Save => (command, Key::S),
            Self::SaveAs => (command | Modifiers::SHIFT, Key::S),
            Self::Export => (command, Key::E),
            Self::Quit => (command, Key::Q),
            Self::Undo => (command, Key::Z),
            Self::Redo => (command | Modifiers::SHIFT, Key::Z),
            Self::Delete => (plain, Key::Delete),
            Self::SelectAll => (command, Key::A),
            Self::Deselect => (plain, Key::Escape),
            Self::UseTool(tool) => (plain, tool.key()),
            Self::AddTeam => (plain, Key::T),
            Self::ShowAll => (plain, Key::F),
            Self::ZoomIn => (plain, Key::Plus),
            Self::ZoomOut => (plain, Key::Minus),
            Self::GoTo => (command, Key::G),
            Self::Solve => (plain, Key::F5),
            Self::Stop => (Modifiers::SHIFT, Key::F5),
            Self::Play => (plain, Key::Space),
            Self::SetNow => (plain, Key::N),
            Self::Resize(resize) => return Some(resize.shortcut()),
            Self::FocusMap => (plain, Key::M),
            Self::Palette => (command, Key::K),
            Self::Shortcuts => (plain, Key::F1),
            _ => return None,
        };
        Some(KeyboardShortcut::new(modifiers, key))
    }

    /// What other programs and keyboards have taught the hands.
    fn second_shortcut(self) -> Option<KeyboardShortcut> {
        match self {
            Self::Redo => Some(KeyboardShortcut::new(Modifiers::COMMAND, Key::Y)),
            Self::Palette => {
                Some(KeyboardShortcut::new(Modifiers::COMMAND | Modifiers::SHIFT, Key::P))
            }
            Self::Resize(Resize::Larger) => {
                Some(KeyboardShortcut::new(Modifiers::COMMAND, Key::Equals))
            }
            Self::ZoomIn => Some(KeyboardShortcut::new(Modifiers::NONE, Key::Equals)),
            Self::Delete if cfg!(target_os = "macos") => {
                Some(KeyboardShortcut::new(Modifiers::NONE, Key::Backspace))
            }
            _ => None,
        }
    }

    pub fn is_enabled(self, workspace: &Workspace) -> bool {
        let (document, scenario) = (&workspace.document, workspace.document.scenario());
        match self {
            Self::Undo => document.undo_label().is_some(),
            Self::Redo => document.redo_label().is_some(),
            Self::RemoveTeam => scenario.present_teams().next().is_some(),
            Self::Delete => {
                !workspace.selection.items().is_empty() || workspace.selected_closure().is_some()
            }
            Self::Play => workspace.shown().plan().is_some(),
            Self::Solve | Self::SolveAfresh => {
                !workspace.is_solving() && !scenario.spots.is_empty()
            }
            Self::Stop => workspace.is_solving(),
            Self::SetNow => document.operation().is_some() || document.current_plan().is_some(),
            Self::HandOut => workspace.can_hand_out(),
            Self::EndOperation => document.operation().is_some(),
            Self::Import(command) => command.is_enabled(workspace),
            Self::Roads(command) => command.is_enabled(workspace),
            Self::Timeline(command) => command.is_enabled(workspace),
            Self::OnlineMap => !document.is_planar(),
            _ => true,
        }
    }

    /// Whether it would change the scenario or the plan, which a what-if on screen hides.
    pub fn changes_the_document(self) -> bool {
        match self {
            Self::UseTool(tool) => tool != Tool::Select,
            Self::Delete | Self::AddTeam | Self::RemoveTeam | Self::Weights => true,
            Self::Solve | Self::SolveAfresh => true,
            Self::SetNow | Self::HandOut | Self::EndOperation => true,
            _ => false,
        }
    }

    /// Whether it stands for a choice that is now in force.
    pub fn is_on(self, workspace: &Workspace, tool: Tool) -> bool {
        match self {
            Self::UseTool(own) => own == tool,
            Self::Timeline(command) => command.is_on(workspace),
            Self::UseTheme(theme) => theme == workspace.preferences.theme,
            Self::OnlineMap => workspace.preferences.online_map,
            _ => false,
        }
    }

    /// Takes the pressed shortcuts out of the input, but leaves a text field its own keys.
    pub fn take_pressed(ctx: &Context, is_typing: bool) -> Vec<Self> {
        let has_focus = ctx.memory(|memory| memory.focused().is_some());
        let is_free = |command: Self, keys: KeyboardShortcut| match command {
            Self::Solve | Self::Stop | Self::Shortcuts => true,
            Self::Undo | Self::Redo | Self::SelectAll => !is_typing,
            // Space presses the focused control.
            Self::Play => !has_focus,
            _ => !is_typing || keys.modifiers.command,
        };
        let bound = Self::all().flat_map(|command| {
            let shortcuts = command.shortcut().into_iter().chain(command.second_shortcut());
            shortcuts.map(move |keys| (command, keys))
        });
        let mut bound: Vec<_> = bound.filter(|&(command, keys)| is_free(command, keys)).collect();
        // A shortcut without Shift also matches with it.
        bound.sort_by_key(|(_, keys)| !keys.modifiers.shift);
        let mut pressed = Vec::new();
        for (command, keys) in bound {
            let times = ctx
                .input_mut(|input| input.count_and_consume_key(keys.modifiers, keys.logical_key));
            pressed.extend(std::iter::repeat_n(command, times));
        }
        pressed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_commands_share_a_shortcut() {
        let shortcuts = |command: Command| [command.shortcut(), command.second_shortcut()];
        let all: Vec<_> = Command::all().flat_map(shortcuts).flatten().collect();
        for (index, keys) in all.iter().enumerate() {
            assert!(!all[..index].contains(keys), "{keys:?}");
        }
    }
}
