//! Carries out actions and commands, and guards unsaved work.

use std::path::PathBuf;

use egui::{Context, ViewportCommand};

use super::app::App;
use super::commands::Command;
use super::dialogs::{Answer, Departure, Dialog, ExportChoice, FileChooser, FileRequest, Form};
use super::view::Action;
use super::widgets::focus::Pane;
use super::{import, network, roads};
use crate::workspace::{Listed, Notice, Source, TaskKind, edits};

const SCENARIO_FILES: &[(&str, &[&str])] = &[("Relight scenario", &["ron", "json"])];

impl App {
    pub fn perform(&mut self, ctx: &Context, action: Action) {
        let is_previewing = self.workspace.preview.is_some();
        match action {
            Action::Edit(_) if is_previewing => self.workspace.refuse_to_edit_preview(),
            Action::Command(command) if is_previewing && command.changes_the_document() => {
                self.workspace.refuse_to_edit_preview();
            }
            Action::Command(command) if command.is_enabled(&self.workspace) => {
                self.run(ctx, command)
            }
            Action::Command(_) => {}
            Action::Edit(edit) => self.workspace.apply(edit),
            Action::Ask(edit) => self.workspace.ask(edit),
            Action::Select(items) => self.workspace.selection.set(items),
            Action::Hover(item) => self.workspace.hover = Some(item),
            Action::Open(source) => self.ask_to_leave(ctx, Departure::Open(source)),
            Action::Change(change) => change(&mut self.workspace),
            Action::Steer(steer) => steer(self, ctx),
            Action::Drop(path) => {
                self.workspace.close_preview();
                if !network::take_dropped(self, &path)
                    && !roads::take_dropped(self, ctx, &path)
                    && !import::take_dropped(self, ctx, &path)
                {
                    self.perform(ctx, Action::Open(Source::File(path)));
                }
            }
        }
    }

    fn run(&mut self, ctx: &Context, command: Command) {
        let workspace = &mut self.workspace;
        if matches!(
            command,
            Command::Import(_)
                | Command::Roads(_)
                | Command::Network(_)
                | Command::Export
                | Command::ExportModel
        ) {
            // Their dialogs must show the document that they act on.
            workspace.close_preview();
        }
        match command {
            Command::New | Command::NewOnGrid => {
                let planar = command == Command::NewOnGrid;
                self.perform(ctx, Action::Open(Source::Blank { planar }));
            }
            Command::Open => self.choose_scenario(ctx),
            Command::OpenSample(sample) => self.perform(ctx, Action::Open(Source::Sample(sample))),
            Command::RestoreWork => workspace.look_for_left_work(),
            Command::Import(command) => command.run(self, ctx),
            Command::Roads(command) => command.run(self, ctx),
            Command::Network(command) => command.run(self, ctx),
            Command::Timeline(command) => command.run(self),
            Command::Save => self.save(ctx),
            Command::SaveAs => self.save_as(ctx),
            Command::Export => self.ask_what_to_export(self.export_choice.clone()),
            Command::ExportChanges => self.export_changes(),
            Command::ExportModel => self.export_model(ctx),
            Command::Quit => self.ask_to_leave(ctx, Departure::Quit),
            Command::Undo | Command::Delete if self.map.take_back_corner() => {}
            Command::Undo => workspace.undo(),
            Command::Redo => workspace.redo(),
            Command::Delete if workspace.selected_closure().is_some() => {
                roads::RoadCommand::RemoveClosure.run(self, ctx)
            }
            Command::Delete => workspace.apply(edits::delete(workspace.selection.items().clone())),
            Command::SelectAll => {
                workspace
                    .selection
                    .set(workspace.document.scenario().spots.iter().map(Listed::item));
            }
            Command::Deselect
                if workspace.notice.take_if(|it| matches!(it, Notice::Failed(_))).is_some() => {}
            Command::Deselect if self.picking.take().is_some() || self.map.back_out() => {}
            Command::Deselect
                if workspace.selection.items().is_empty()
                    && workspace.selected_line().is_none() =>
            {
                workspace.close_preview()
            }
            Command::Deselect | Command::Settings => workspace.selection.set([]),
            Command::UseTool(tool) => {
                self.picking = None;
                self.map.use_tool(tool);
            }
            Command::AddTeam => workspace.apply(edits::add_team()),
            Command::RemoveTeam => workspace.apply(edits::remove_last_team()),
            Command::AddSection => {
                workspace.apply(edits::add_section(workspace.selection.items().clone()))
            }
            Command::ShowTable(table) => self.tables.chosen = table,
            Command::ShowAll => self.map.show_all(),
            Command::ZoomIn => self.map.zoom_by(1.0),
            Command::ZoomOut => self.map.zoom_by(-1.0),
            Command::GoTo => self.dialog = Some(Dialog::go_to()),
            Command::Routes => workspace.shows_routes ^= true,
            Command::OnlineMap => workspace.preferences.change(|own| own.online_map ^= true),
            Command::TileAddress => self.dialog = Some(Dialog::form(Form::TileAddress)),
            Command::UseTheme(theme) => workspace.preferences.change(|own| own.theme = theme),
            Command::Solve => {
                self.timeline.leave_what_if();
                workspace.solve()
            }
            Command::SolveAfresh => workspace.solve_afresh(),
            Command::Stop => workspace.stop_solving(),
            Command::Play => self.timeline.toggle_playing(workspace),
            Command::SetNow => self.dialog = Some(Dialog::set_now(workspace)),
            Command::Report(call) => {
                workspace.report_of(call).into_iter().for_each(|edit| workspace.apply(edit))
            }
            Command::HandOut => workspace.hand_out(),
            Command::EndOperation => self.dialog = Some(Dialog::end_operation()),
            Command::WhatIf(question) => self.timeline.show_what_if(question),
            Command::Weights => self.dialog = Some(Dialog::form(Form::Weights)),
            Command::Advanced => self.dialog = Some(Dialog::form(Form::Advanced)),
            Command::Resize(resize) => {
                if !resize.apply(ctx, &mut workspace.preferences) {
                    workspace.notice = Some(Notice::Done("Make the window larger first.".into()));
                }
            }
            Command::FocusMap => self.focus.go_to(Pane::Map),
            Command::FocusMenus => self.focus.go_to(Pane::Menus),
            Command::NextPanel => self.focus.go_on(),
            Command::Palette => self.dialog = Some(Dialog::palette()),
            Command::Shortcuts => self.dialog = Some(Dialog::form(Form::Shortcuts)),
            Command::LogFiles => self.dialog = Some(Dialog::form(Form::LogFiles)),
            Command::About => self.dialog = Some(Dialog::form(Form::About)),
        }
    }

    /// Acts on the open dialog's answer, once it has one.
    pub fn follow_up_dialog(&mut self, ctx: &Context) {
        let Some(answer) = self.dialog.as_mut().and_then(Dialog::take_answer) else { return };
        if self.dialog.take().is_some_and(|dialog| dialog.is_about_a_network()) {
            self.workspace.drop_network_draft();
        }
        ctx.request_repaint();
        match answer {
            Answer::Cancel => self.leaving = None,
            Answer::Leave(departure) => self.ask_to_leave(ctx, departure),
            Answer::Discard(departure) => self.leave(ctx, departure),
            Answer::SaveFirst(departure) => self.save_first(ctx, departure, Self::save),
            Answer::SaveElsewhereFirst(departure) => self.save_first(ctx, departure, Self::save_as),
            Answer::File(path, then) => then(self, ctx, path),
            Answer::Then(then) => then(self, ctx),
            Answer::Export(choice) => self.export(ctx, choice),
        }
    }

    /// Starts a save that had to wait, or the departure that waited for one.
    pub fn follow_up_saving(&mut self, ctx: &Context) {
        if self.workspace.tasks.is_running(TaskKind::Save) || self.dialog.is_some() {
            return;
        }
        if let Some(path) = self.next_save.take() {
            self.workspace.save(path);
        } else if let Some(departure) = self.leaving.take() {
            self.ask_to_leave(ctx, departure);
        }
    }

    fn ask_to_leave(&mut self, ctx: &Context, departure: Departure) {
        if self.workspace.tasks.is_running(TaskKind::Save) {
            self.leaving = Some(departure);
        } else if self.workspace.is_exporting() {
            self.dialog = Some(Dialog::exporting(departure));
        } else if self.workspace.document.has_unsaved_work() {
            self.dialog = Some(Dialog::unsaved(departure));
        } else {
            self.leave(ctx, departure);
        }
    }

    fn leave(&mut self, ctx: &Context, departure: Departure) {
        self.picking = None;
        match departure {
            Departure::Open(source) => self.workspace.open(source),
            Departure::Quit => {
                self.may_close = true;
                self.workspace.end_autosave();
                ctx.send_viewport_cmd(ViewportCommand::Close);
            }
        }
    }

    fn save_first(&mut self, ctx: &Context, departure: Departure, save: fn(&mut Self, &Context)) {
        // A search that went on would make the saved plan stale at once.
        self.workspace.tasks.cancel(TaskKind::Solve);
        self.leaving = Some(departure);
        save(self, ctx);
    }

    fn save(&mut self, ctx: &Context) {
        match self.workspace.document.path() {
            Some(path) => self.save_to(path.to_owned()),
            None => self.save_as(ctx),
        }
    }

    fn save_to(&mut self, path: PathBuf) {
        if self.workspace.tasks.is_running(TaskKind::Save) {
            self.next_save = Some(path);
        } else {
            self.workspace.save(path);
        }
    }

    fn save_as(&mut self, ctx: &Context) {
        let request = FileRequest::to_write("Save the scenario", SCENARIO_FILES);
        self.choose_file(ctx, request, |app, _, path| app.save_to(path));
    }

    fn choose_scenario(&mut self, ctx: &Context) {
        let request = FileRequest::to_read("Open a scenario", SCENARIO_FILES);
        self.choose_file(ctx, request, |app, ctx, path| {
            app.perform(ctx, Action::Open(Source::File(path)));
        });
    }

    /// The search ends, so that what is written is the plan that the choices were made for.
    fn ask_what_to_export(&mut self, choice: ExportChoice) {
        if self.workspace.document.current_plan().is_some() {
            self.workspace.tasks.cancel(TaskKind::Solve);
        }
        self.dialog = Some(Dialog::export(choice));
    }

    fn export_changes(&mut self) {
        match self.timeline.show_changes(&self.workspace.document).to_vec() {
            teams if teams.is_empty() => {
                self.workspace.notice = Some(Notice::Done("No team's sheet has changed.".into()))
            }
            teams => self.ask_what_to_export(self.export_choice.clone().of_sheets(teams)),
        }
    }

    fn export(&mut self, ctx: &Context, choice: ExportChoice) {
        self.export_choice = choice.for_next_time();
        self.choose_file(ctx, choice.request(&self.workspace), move |app, _, path| {
            choice.export(&mut app.workspace, path);
        });
    }

    fn export_model(&mut self, ctx: &Context) {
        let request = FileRequest::to_write("Export the model", &[("LP model", &["lp"])]);
        self.choose_file(ctx, request, |app, _, path| app.workspace.export_model(path));
    }

    /// Asks for a file, and calls `then` with it unless the planner cancels.
    pub fn choose_file(
        &mut self,
        ctx: &Context,
        request: FileRequest,
        then: impl FnOnce(&mut Self, &Context, PathBuf) + 'static,
    ) {
        let mut chooser = FileChooser::new(request, &self.workspace, Box::new(then));
        if self.has_system_dialogs {
            chooser.ask_the_system(ctx);
        }
        self.dialog = Some(Dialog::file(chooser));
    }
}
