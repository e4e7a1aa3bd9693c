//! Road maps and basemaps: loading them, saying where to get one, and putting their errors right.

mod remedies;

use std::path::Path;

use egui::{Context, KeyboardShortcut, Label, Ui};

pub use remedies::{diagnostic_box, has_remedies, remedies, remedy_for_many};

use super::app::App;
use super::commands::Command;
use super::dialogs::FileRequest;
use super::theme;
use super::view::{Action, View};
use super::widgets::{command_button, icon_button, primary_button, row_with_end, strong, weak};
use crate::workspace::Workspace;
use crate::workspace::roads::{remove_closure, set_basemap};

const ROAD_FILES: &[(&str, &[&str])] = &[("OpenStreetMap extract", &["pbf", "osm", "gz"])];
const BASEMAP_FILES: &[(&str, &[&str])] = &[("PMTiles basemap", &["pmtiles"])];
const SOURCES: [(&str, &str); 2] = [
    ("download.geofabrik.de", "Whole countries and states"),
    ("extract.bbbike.org", "Any area that you draw"),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RoadCommand {
    /// Says what a road map is and where to get one, and leads on to `ChooseFile`.
    Load,
    ChooseFile,
    LoadBasemap,
    RemoveBasemap,
    RemoveClosure,
}

pub const MENU: &[Command] = &[
    Command::Roads(RoadCommand::Load),
    Command::Roads(RoadCommand::LoadBasemap),
    Command::Roads(RoadCommand::RemoveBasemap),
];

impl RoadCommand {
    pub fn name(self) -> &'static str {
        match self {
            Self::Load => "Load a road map…",
            Self::ChooseFile => "Choose the file…",
            Self::LoadBasemap => "Load a PMTiles basemap…",
            Self::RemoveBasemap => "Remove the basemap",
            Self::RemoveClosure => "Remove the closure",
        }
    }

    pub fn shortcut(self) -> Option<KeyboardShortcut> {
        None
    }

    pub fn is_enabled(self, workspace: &Workspace) -> bool {
        match self {
            Self::Load | Self::ChooseFile | Self::LoadBasemap => !workspace.document.is_planar(),
            Self::RemoveBasemap => workspace.document.scenario().basemap.is_some(),
            Self::RemoveClosure => {
                workspace.preview.is_none() && workspace.selected_closure().is_some()
            }
        }
    }

    pub fn run(self, app: &mut App, ctx: &Context) {
        match self {
            Self::Load => app.map.offers_road_map = true,
            Self::ChooseFile => {
                app.map.offers_road_map = false;
                let request = FileRequest::to_read("Load a road map", ROAD_FILES);
                app.choose_file(ctx, request, |app, _, path| app.workspace.load_roads(path));
            }
            Self::LoadBasemap => {
                let request = FileRequest::to_read("Load a basemap", BASEMAP_FILES);
                app.choose_file(ctx, request, |app, _, path| app.workspace.load_basemap(path));
            }
            Self::RemoveBasemap => app.perform(ctx, Action::Edit(set_basemap(None))),
            Self::RemoveClosure => {
                if let Some((index, _)) = app.workspace.selected_closure() {
                    app.perform(ctx, Action::Edit(remove_closure(index)));
                }
            }
        }
    }
}

/// Takes a dropped file if it is a road map or a basemap, and returns whether it did.
pub fn take_dropped(app: &mut App, _: &Context, path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    if name.ends_with(".pmtiles") {
        app.workspace.load_basemap(path.to_owned());
    } else if [".pbf", ".osm", ".osm.gz", ".osm.bz2"].iter().any(|end| name.ends_with(end)) {
        app.map.offers_road_map = false;
        app.workspace.load_roads(path.to_owned());
    } else {
        return false;
    }
    true
}

/// What a road map is and where to get one. Returns whether it was closed.
pub fn offer(ui: &mut Ui, view: &View) -> bool {
    let mut is_closed = false;
    row_with_end(
        ui,
        |ui| drop(ui.label(strong("Load a road map", theme::TITLE))),
        |ui| is_closed = icon_button(ui, super::icons::CLOSE, "Close").clicked(),
    );
    let text = "One OpenStreetMap file gives real driving times and a street map, with no \
                internet. Get the .osm.pbf of your region, with a margin for detours. It is free at:";
    ui.add(Label::new(text).wrap());
    for (site, offers) in SOURCES {
        row_with_end(
            ui,
            |ui| drop(ui.hyperlink_to(site, format!("https://{site}"))),
            |ui| drop(ui.label(weak(offers))),
        );
    }
    ui.add_space(theme::GAP);
    let choose = Command::Roads(RoadCommand::ChooseFile);
    row_with_end(
        ui,
        |ui| drop(ui.label(weak("Or drop it on the window."))),
        |ui| drop(command_button(ui, view, primary_button(view.palette, choose.name()), choose)),
    );
    is_closed
}
