//! Opening a supply network, changing how it is read, and putting its errors right.

mod dialog;
mod gis;

use std::path::Path;

use egui::{Button, Context, Ui};

pub use dialog::NetworkDialog;

use super::app::App;
use super::commands::Command;
use super::dialogs::{Dialog, FileRequest};
use super::map::Tool;
use super::view::{Action, View};
use super::widgets::command_button;
use crate::model::{DiagnosticKind, Network};
use crate::workspace::supply::is_model;
use crate::workspace::{Workspace, edits};

const GIS_ENDINGS: &[&str] = &["geojson", "json", "shp", "zip", "kml", "kmz", "csv"];
const NETWORK_FILES: &[(&str, &[&str])] = &[
    ("Supply network", &["dss", "DSS", "inp", "geojson", "json", "shp", "zip", "kml", "kmz"]),
    ("OpenDSS model", &["dss", "DSS"]),
    ("EPANET model", &["inp"]),
    ("GIS layer of lines", GIS_ENDINGS),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NetworkCommand {
    Open,
    /// Keeps the settings and the switching, for a file that has moved.
    Locate,
    Settings,
    ReadAgain,
    Remove,
}

pub const MENU: &[Command] = &[
    Command::Network(NetworkCommand::Open),
    Command::Network(NetworkCommand::Settings),
    Command::UseTool(Tool::Source),
    Command::Network(NetworkCommand::ReadAgain),
    Command::Network(NetworkCommand::Locate),
    Command::Network(NetworkCommand::Remove),
];

impl NetworkCommand {
    pub fn name(self) -> &'static str {
        match self {
            Self::Open => "Open a supply network…",
            Self::Locate => "Find the network's file…",
            Self::Settings => "Network settings…",
            Self::ReadAgain => "Read the network again",
            Self::Remove => "Remove the network",
        }
    }

    pub fn is_enabled(self, workspace: &Workspace) -> bool {
        self == Self::Open || workspace.document.scenario().network.is_some()
    }

    pub fn run(self, app: &mut App, ctx: &Context) {
        let own = app.workspace.document.scenario().network.clone();
        match self {
            Self::Open | Self::Locate => {
                let settings = own.filter(|_| self == Self::Locate).unwrap_or_default();
                let request = FileRequest::to_read("Open a supply network", NETWORK_FILES);
                app.choose_file(ctx, request, move |app, _, file| {
                    confirm(app, Network { file, ..settings })
                });
            }
            Self::Settings => own.into_iter().for_each(|network| confirm(app, network)),
            Self::ReadAgain => app.workspace.read_network_again(),
            Self::Remove => app.perform(ctx, Action::Edit(edits::remove_network())),
        }
    }
}

/// Reads the network, and shows what it holds before the scenario takes it.
pub fn confirm(app: &mut App, mut network: Network) {
    if !crate::model::Roads::is_built_in(&network.file) {
        network.file = std::path::absolute(&network.file).unwrap_or(network.file);
    }
    app.workspace.drop_network_draft();
    app.workspace.draft_network(network.clone());
    app.dialog = Some(Dialog::network(NetworkDialog::new(network)));
}

/// Takes a dropped file if it is an OpenDSS or EPANET model, and returns whether it did.
pub fn take_dropped(app: &mut App, path: &Path) -> bool {
    if is_model(path) {
        confirm(app, Network::new(path));
    }
    is_model(path)
}

/// The buttons for an error or a warning about the network's file.
pub fn remedies(ui: &mut Ui, view: &View, kind: DiagnosticKind) {
    use NetworkCommand::{Locate, ReadAgain, Remove, Settings};
    let buttons: &[_] = match kind {
        DiagnosticKind::NetworkMissing => {
            &[("Find the file…", Locate), ("Try again", ReadAgain), ("Remove it", Remove)]
        }
        DiagnosticKind::NetworkUnreadable => {
            &[("Try again", ReadAgain), ("Settings…", Settings), ("Remove it", Remove)]
        }
        DiagnosticKind::NetworkUnitGuessed => &[("Confirm the unit…", Settings)],
        _ => &[],
    };
    for &(name, command) in buttons {
        command_button(ui, view, Button::new(name), Command::Network(command));
    }
}
