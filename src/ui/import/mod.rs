//! Bringing in a damage list: the preview, the columns and what changes.

mod controls;
mod dialog;
mod findings;
mod grid;
mod preview_map;
mod questions;
mod read_options;
mod settings;
mod teams;

use std::path::Path;

use egui::{Context, Event, Key, KeyboardShortcut, Modifiers, ViewportCommand};

use super::app::App;
use super::dialogs::FileRequest;
use super::view::{Action, View};
use crate::files::ending;
use crate::files::import::ReadOptions;
use crate::model::Diagnostic;
use crate::workspace::importing::{FollowUp, Origin};
use crate::workspace::{Source, Workspace};
use dialog::ImportDialog;

const LISTS: &[(&str, &[&str])] = &[(
    "Spreadsheets, feeds and GIS files",
    &[
        "csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "json", "jsonl", "geojson", "kml",
        "kmz", "gpx", "shp", "zip", "gz",
    ],
)];
const TEMPLATES: &[(&str, &[&str])] = &[("Excel workbook", &["xlsx"]), ("CSV table", &["csv"])];
/// An empty clipboard gives no answer at all.
const FRAMES_FOR_THE_CLIPBOARD: u8 = 4;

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
        let key = match self {
            Self::File => Key::I,
            Self::Paste => Key::V,
            Self::Template => return None,
        };
        Some(KeyboardShortcut::new(Modifiers::COMMAND, key))
    }

    pub fn is_enabled(self, workspace: &Workspace) -> bool {
        workspace.import.draft.is_none()
    }

    pub fn run(self, app: &mut App, ctx: &Context) {
        match self {
            Self::File => {
                app.choose_file(
                    ctx,
                    FileRequest::to_read("Import a list", LISTS),
                    |app, _, path| {
                        app.workspace.begin_import(Origin::File(path), ReadOptions::default());
                    },
                );
            }
            Self::Paste => {
                app.importer.paste_due_in = Some(FRAMES_FOR_THE_CLIPBOARD);
                ctx.send_viewport_cmd(ViewportCommand::RequestPaste);
            }
            Self::Template => {
                let request = FileRequest::to_write("Save a template spreadsheet", TEMPLATES);
                app.choose_file(ctx, request, |app, _, path| app.workspace.save_template(path));
            }
        }
    }
}

/// The import under way, if there is one.
#[derive(Default)]
pub struct Importer {
    dialog: Option<ImportDialog>,
    /// In frames.
    paste_due_in: Option<u8>,
}

impl Importer {
    /// While it is, the window's shortcuts and dropped files are ignored.
    pub fn is_open(&self) -> bool {
        self.dialog.is_some()
    }

    /// Called in every frame, after the map has seen the scenario.
    pub fn show(&mut self, ctx: &Context, view: &View) {
        let import = &view.workspace.import;
        if import.follow_up.is_some() {
            view.emit(Action::Steer(Box::new(follow_up)));
        }
        let Some(draft) = &import.draft else {
            self.dialog = None;
            return self.take_paste(ctx, view);
        };
        if view.workspace.import_lags() {
            view.change(Workspace::preview_import);
        }
        self.dialog.get_or_insert_default().show(ctx, view, draft);
    }

    fn take_paste(&mut self, ctx: &Context, view: &View) {
        let pasted = ctx.input(|input| {
            input.events.iter().find_map(|event| match event {
                Event::Paste(text) => Some(Origin::Pasted(text.as_str().into())),
                _ => None,
            })
        });
        match (pasted, self.paste_due_in.take()) {
            (Some(_), _) if ctx.text_edit_focused() => {}
            (Some(rows), _) => view.emit(Action::Steer(Box::new(|app, _| {
                if app.dialog.is_none() {
                    app.workspace.begin_import(rows, ReadOptions::default());
                }
            }))),
            (None, Some(0)) => view.fail(Diagnostic::new(
                "There is no text to paste.",
                "Copy the rows in the spreadsheet first, with their headers.",
            )),
            (None, Some(frames)) => {
                self.paste_due_in = Some(frames - 1);
                ctx.request_repaint();
            }
            (None, None) => {}
        }
    }
}

fn follow_up(app: &mut App, ctx: &Context) {
    match app.workspace.import.follow_up.take() {
        Some(FollowUp::Open(path)) => app.perform(ctx, Action::Open(Source::File(path))),
        Some(FollowUp::ShowNewPlaces) => app.map.show_all(),
        None => {}
    }
}

/// Takes a dropped file unless its name shows it to be a scenario, and returns whether it did.
pub fn take_dropped(app: &mut App, _: &Context, path: &Path) -> bool {
    let is_list = !matches!(ending(path).as_str(), "" | "ron");
    if is_list {
        app.workspace.begin_import(Origin::Dropped(path.to_owned()), ReadOptions::default());
    }
    is_list
}
