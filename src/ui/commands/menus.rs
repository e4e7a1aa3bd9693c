//! Where each command stands in the menus.

use super::Command;
use crate::model::what_if::Question;
use crate::ui::import::ImportCommand;
use crate::ui::map::Tool;
use crate::ui::panels::TableTab;
use crate::ui::scaling::Resize;
use crate::ui::timeline::{Tab, TimelineCommand};
use crate::ui::{network, roads};
use crate::workspace::ThemeChoice;
use crate::workspace::operation::Call;
use crate::workspace::samples::Sample;

pub enum MenuEntry {
    Command(Command),
    Submenu(&'static str, &'static [Command]),
    RecentFiles,
    /// These commands, and then one for each day of the plan.
    Days(&'static [Command]),
    Separator,
}

use Command as C;
use MenuEntry::{Command as Entry, Days, RecentFiles, Separator, Submenu};

const SAMPLES: [Command; 6] = {
    let [tutorial, town, storm, earthquake, feeder, week] = Sample::ALL;
    [
        C::OpenSample(tutorial),
        C::OpenSample(feeder),
        C::OpenSample(town),
        C::OpenSample(storm),
        C::OpenSample(week),
        C::OpenSample(earthquake),
    ]
};

const TOOLS: [Command; Tool::ALL.len()] = {
    let (mut commands, mut index) = ([C::Deselect; Tool::ALL.len()], 0);
    while index < commands.len() {
        commands[index] = C::UseTool(Tool::ALL[index]);
        index += 1;
    }
    commands
};

const TABLES: [Command; 5] = [
    C::ShowTable(TableTab::Spots),
    C::ShowTable(TableTab::Teams),
    C::ShowTable(TableTab::Depots),
    C::ShowTable(TableTab::Areas),
    C::ShowTable(TableTab::Sections),
];

const TABS: [Command; 5] = [
    C::Timeline(TimelineCommand::Show(Tab::Gantt)),
    C::Timeline(TimelineCommand::Show(Tab::Changes)),
    C::Timeline(TimelineCommand::Show(Tab::Restoration)),
    C::Timeline(TimelineCommand::Show(Tab::SearchProgress)),
    C::Timeline(TimelineCommand::Show(Tab::WhatIf)),
];

const DAYS: [Command; 3] = [
    C::Timeline(TimelineCommand::AllDays),
    C::Timeline(TimelineCommand::PreviousDay),
    C::Timeline(TimelineCommand::NextDay),
];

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
            Submenu("Supply network", network::MENU),
            Separator,
            Entry(C::Save),
            Entry(C::SaveAs),
            Entry(C::Export),
            Entry(C::ExportChanges),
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
            Entry(C::AddSection),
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
            Submenu("Keyboard", &[C::FocusMap, C::NextPanel, C::FocusMenus]),
            Separator,
            Submenu("Table", &TABLES),
            Submenu("Bottom panel", &TABS),
            Separator,
            Days(&DAYS),
            Entry(C::Routes),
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
            Submenu(
                "Report",
                &[
                    C::Report(Call::Started),
                    C::Report(Call::Finished),
                    C::Report(Call::Delayed),
                    C::Report(Call::LateOnTheRoad),
                ],
            ),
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
            Entry(C::ExportModel),
        ],
    ),
    ("Help", &[Entry(C::Palette), Entry(C::Shortcuts), Entry(C::LogFiles), Entry(C::About)]),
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
            Days(commands) => (menu, *commands),
            RecentFiles | Separator => (menu, &[][..]),
        });
        groups.flat_map(|(title, commands)| commands.iter().map(move |&command| (title, command)))
    }
}
