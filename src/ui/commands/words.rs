//! What each command is called.

use super::Command;
use crate::model::what_if::Question;
use crate::ui::map::Tool;
use crate::ui::panels::TableTab;
use crate::ui::roads::RoadCommand;
use crate::ui::timeline::TimelineCommand;
use crate::workspace::operation::Call;
use crate::workspace::{ThemeChoice, Workspace};

impl Command {
    /// What to do while it is disabled, where that is not plain to see.
    pub fn remedy(self) -> Option<&'static str> {
        use TimelineCommand::{Chain, HowSure, Race, Show, VisitEarlier, VisitLater};
        Some(match self {
            Self::Solve | Self::SolveAfresh | Self::Timeline(Race) => {
                "This needs a spot to repair, and no search running."
            }
            Self::Network(_) => "Open a supply network first.",
            Self::UseTool(Tool::Source) => {
                "Only a GIS layer needs this: a model names its sources."
            }
            Self::ExportModel => "Place a spot first.",
            Self::Play | Self::Timeline(Chain | HowSure) => "Solve first.",
            Self::SetNow => "Once there is a plan, set now to follow it and re-plan.",
            Self::Report(_) => "Set now, then select an unfinished spot or its team.",
            Self::ExportChanges | Self::Timeline(Show(_)) => "Set now and re-plan first.",
            Self::Timeline(
                TimelineCommand::AllDays | TimelineCommand::PreviousDay | TimelineCommand::NextDay,
            ) => "This needs a plan of several days.",
            Self::HandOut => "There is no new, complete plan to hand out.",
            Self::Timeline(VisitEarlier | VisitLater) => "Select a spot that can move that way.",
            Self::OnlineMap
            | Self::Roads(RoadCommand::Load | RoadCommand::ChooseFile | RoadCommand::LoadBasemap) => {
                "This needs places with latitude and longitude."
            }
            _ => return None,
        })
    }
    /// What else a planner may type to find it.
    pub fn other_words(self) -> &'static str {
        match self {
            Self::Export => "print pdf csv excel spreadsheet gpx geojson sheets report hand out",
            Self::Import(_) => "csv excel spreadsheet shapefile kml geojson damage list",
            Self::ExportChanges => "print pdf crews revision hand out",
            Self::Report(_) => "news progress late delay done",
            Self::Solve => "optimise optimize plan run replan re-plan",
            Self::GoTo => "find search town city place coordinates",
            Self::AddTeam | Self::RemoveTeam => "crew",
            Self::UseTool(Tool::Spot) => "add damage outage job",
            Self::UseTool(Tool::Depot) => "add base yard",
            Self::UseTool(Tool::Arrow) => "precedence order before after wait",
            Self::UseTool(Tool::Feed) => "arrow supply upstream downstream fed by",
            Self::UseTool(Tool::Site) => "add hospital pumping station priority customer deadline",
            Self::UseTool(Tool::Area) => "district responsibility",
            Self::Network(_) => "feeder opendss epanet gis lines pipes grid unit tie",
            Self::ExportModel => "lp mip milp",
            Self::SetNow => "start operation report delay progress news clock",
            Self::ShowTable(_) | Self::Timeline(TimelineCommand::Show(_)) => "tab",
            Self::WhatIf(Question::TradeOff) => "what if compare trade-off",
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
            Self::ExportChanges => "Export the changed sheets…",
            Self::ExportModel => "Export the model for other solvers…",
            Self::ShowTable(TableTab::Spots) => "Show the spots",
            Self::ShowTable(TableTab::Teams) => "Show the teams",
            Self::ShowTable(TableTab::Depots) => "Show the depots",
            Self::ShowTable(TableTab::Areas) => "Show the areas",
            Self::ShowTable(TableTab::Sections) => "Show the sections",
            Self::AddSection => "Add a section",
            Self::Import(command) => command.name(),
            Self::Roads(command) => command.name(),
            Self::Network(command) => command.name(),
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
            Self::Routes => "Routes",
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
            Self::Report(Call::Started) => "Work has started now",
            Self::Report(Call::Finished) => "Work is finished now",
            Self::Report(Call::Delayed) => "Delay by 30 minutes",
            Self::Report(Call::LateOnTheRoad) => "Team is 30 minutes late on the road",
            Self::HandOut => "Hand out",
            Self::EndOperation => "End the operation…",
            Self::WhatIf(Question::Teams) => "How many teams do we need?",
            Self::WhatIf(Question::Variants) => "Compare variants",
            Self::WhatIf(Question::TradeOff) => "Finish sooner, or fewer hours out?",
            Self::Settings => "Scenario settings",
            Self::Weights => "Custom weights…",
            Self::Advanced => "Advanced…",
            Self::Resize(resize) => resize.name(),
            Self::FocusMap => "Work on the map by keys",
            Self::FocusMenus => "Go to the menus",
            Self::NextPanel => "Go to the next panel",
            Self::Palette => "Find a command…",
            Self::Shortcuts => "Keys and mouse",
            Self::LogFiles => "Log and crash report…",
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
            Self::Timeline(TimelineCommand::Day(day))
                if let Some(plan) = workspace.shown().plan() =>
            {
                return plan.clock.day_text(day);
            }
            Self::Undo => workspace.document.undo_label(),
            Self::Redo => workspace.document.redo_label(),
            _ => None,
        };
        step.map_or(self.name().into(), |step| format!("{} {}", self.name(), step.to_lowercase()))
    }
}
