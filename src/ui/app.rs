//! One frame: take in the tasks' results, lay out the views, then carry out their actions.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use egui::{CentralPanel, Context, Panel, ThemePreference, Ui, ViewportCommand};

use super::banner::{self, Picking};
use super::commands::{Command, TypeAhead};
use super::dialogs::{Departure, Dialog, ExportChoice};
use super::import::Importer;
use super::map::MapView;
use super::panels::{self, Tables};
use super::theme::{self, Palette};
use super::timeline::{Timeline, mark_staging_bases};
use super::view::{Action, View};
use super::widgets::focus::{Focus, Pane};
use crate::workspace::{Preferences, Revision, Source, TaskKind, ThemeChoice, Workspace};

pub struct App {
    pub workspace: Workspace,
    pub map: MapView,
    pub timeline: Timeline,
    pub importer: Importer,
    pub tables: Tables,
    pub dialog: Option<Dialog>,
    /// What was last exported.
    pub export_choice: ExportChoice,
    /// Set while the planner is picking a place for a variant.
    pub picking: Option<Picking>,
    /// Whether to try the system's file dialog before asking for a typed path.
    pub has_system_dialogs: bool,
    /// Where the planner is going once the save under way has succeeded.
    pub leaving: Option<Departure>,
    /// A save that waits for the one under way.
    pub next_save: Option<std::path::PathBuf>,
    pub may_close: bool,
    /// Set by a signal: the window is to close without asking, and keep unsaved work.
    pub must_close: Arc<AtomicBool>,
    /// Escape has already ended the typing by the time that a frame sees it.
    was_typing: bool,
    type_ahead: TypeAhead,
    pub focus: Focus,
    /// The document, if it had no plan in the last frame.
    unplanned: Option<Revision>,
    banner_seen_at: Option<f64>,
    window_title: String,
}

impl App {
    pub fn new(ctx: &Context, preferences: Preferences, source: Source) -> Self {
        theme::install(ctx);
        // A field must hand in its text before a drag elsewhere changes the selection.
        ctx.options_mut(|options| {
            options.input_options.surrender_focus_on = egui::SurrenderFocusOn::Presses;
            options.fallback_theme = egui::Theme::Light;
            options.zoom_with_keyboard = false;
        });
        let window = ctx.clone();
        let mut workspace = Workspace::new(preferences, Arc::new(move || window.request_repaint()));
        workspace.open(source);
        Self {
            workspace,
            map: MapView::default(),
            timeline: Timeline::default(),
            importer: Importer::default(),
            tables: Tables::default(),
            dialog: None,
            export_choice: ExportChoice::default(),
            picking: None,
            has_system_dialogs: true,
            leaving: None,
            next_save: None,
            may_close: false,
            must_close: Arc::default(),
            was_typing: false,
            type_ahead: TypeAhead::default(),
            focus: Focus::default(),
            unplanned: None,
            banner_seen_at: None,
            window_title: String::new(),
        }
    }

    fn lay_out(&mut self, ui: &mut Ui, requests: Vec<Action>) -> Vec<Action> {
        let mut view = View::new(&self.workspace, Palette::of(ui.ctx()), self.map.tool());
        requests.into_iter().for_each(|action| view.emit(action));
        let (palette, size) = (view.palette, ui.available_size());
        // The menu bar speaks of the file, which a what-if is no part of.
        let shown = std::mem::replace(&mut view.document, &self.workspace.document);
        Panel::top("menu")
            .frame(palette.bar_frame(2))
            .show_separator_line(false)
            .show(ui, |ui| self.focus.pane(ui, Pane::Menus, |ui| panels::menu_bar(ui, &view)));
        view.document = shown;
        let preview = self.workspace.preview.as_ref();

        let has_banner = preview.is_some() || self.picking.is_some();
        if has_banner {
            self.banner_seen_at = Some(ui.input(|input| input.time));
        }
        let fill = if has_banner { palette.warning_fill } else { palette.chrome };
        let tools = |ui: &mut Ui| match (self.picking, preview) {
            (Some(picking), _) => banner::picking(ui, &view, picking),
            (None, Some(preview)) => {
                banner::preview(ui, &view, preview, self.timeline.shows_what_if())
            }
            (None, None) => {
                banner::outlast_double_click(ui, self.banner_seen_at);
                panels::toolbar(ui, &view);
            }
        };
        Panel::top("tools")
            .frame(palette.bar_frame(6).fill(fill))
            .show(ui, |ui| self.focus.pane(ui, Pane::Tools, tools));
        if let Some(operation) = self.workspace.document.operation() {
            Panel::top("operation")
                .frame(palette.bar_frame(4))
                .show(ui, |ui| panels::operation_bar(ui, &view, operation));
        }
        Panel::bottom("status")
            .frame(palette.bar_frame(2))
            .show(ui, |ui| panels::status_bar(ui, &view, self.map.pointer()));
        Panel::right("details")
            .frame(palette.panel_frame())
            .default_size(296.0)
            .size_range(280.0..=(size.x * 0.35).max(296.0))
            .show(ui, |ui| self.focus.pane(ui, Pane::Details, |ui| panels::details(ui, &view)));
        let timeline = self.timeline.panel(&view, size.y);
        timeline
            .frame(palette.panel_frame())
            .show(ui, |ui| self.focus.pane(ui, Pane::Timeline, |ui| self.timeline.show(ui, &view)));
        Panel::left("tables")
            .frame(palette.panel_frame())
            .default_size((size.x * 0.27).clamp(310.0, 460.0))
            .size_range(280.0..=(size.x * 0.45).max(310.0))
            .show(ui, |ui| self.focus.pane(ui, Pane::Tables, |ui| self.tables.show(ui, &view)));
        let map = ui.available_rect_before_wrap();
        let wants_map = self.focus.is_wanted_in(Pane::Map);
        CentralPanel::no_frame().show(ui, |ui| {
            self.focus.pane(ui, Pane::Map, |ui| self.map.show(ui, &view, wants_map))
        });
        if preview.is_some() {
            banner::frame_map(ui, &view, map);
        } else if self.timeline.shows_what_if() {
            mark_staging_bases(&ui.painter_at(map), &view, |at| self.map.pixel_of(at));
        }
        if let Some((picking, at)) = self.picking.zip(self.map.pointer()) {
            picking.follow_pointer(ui, &view, at);
        }
        self.importer.show(ui.ctx(), &view);
        if let Some(dialog) = &mut self.dialog {
            dialog.show(ui.ctx(), &view);
        }
        view.into_actions()
    }

    /// What the keyboard, dropped files and the window's close button ask for.
    fn outside_requests(&mut self, ctx: &Context) -> Vec<Action> {
        let mut requests = Vec::new();
        let is_free = self.dialog.is_none() && !self.importer.is_open();
        self.type_ahead.keep_up(ctx, is_free && !egui::Popup::is_any_open(ctx));
        if is_free {
            if !egui::Popup::is_any_open(ctx) {
                let ends_typing =
                    self.was_typing && ctx.input(|input| input.key_pressed(egui::Key::Escape));
                let pressed = Command::take_pressed(ctx, ends_typing || ctx.text_edit_focused());
                requests.extend(pressed.into_iter().map(Action::Command));
            }
            let dropped =
                ctx.input(|input| Some(input.raw.dropped_files.first()?.path().to_owned()));
            requests.extend(dropped.map(Action::Drop));
        }
        if ctx.input(|input| input.viewport().close_requested()) && !self.may_close {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            requests.push(Action::Command(Command::Quit));
        }
        if !requests.is_empty() && ctx.text_edit_focused() {
            // So that the field being typed in hands in its text first.
            ctx.memory_mut(|memory| memory.stop_text_input());
        }
        requests
    }

    fn update_window(&mut self, ctx: &Context) {
        super::scaling::keep_up(ctx, &self.workspace.preferences);
        ctx.set_theme(match self.workspace.preferences.theme {
            ThemeChoice::System => ThemePreference::System,
            ThemeChoice::Light => ThemePreference::Light,
            ThemeChoice::Dark => ThemePreference::Dark,
        });
        let document = &self.workspace.document;
        let mark = if document.has_unsaved_work() { "*" } else { "" };
        let title = format!("{mark}{} - Relight", document.title());
        if title != self.window_title {
            ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.window_title = title;
        }
    }

    /// The timeline takes its room from the map then, which would cut off some of the routes.
    fn show_first_plan(&mut self) {
        let document = &self.workspace.document;
        if document.plan().is_none() {
            self.unplanned = Some(document.identity());
        } else if self.unplanned.take() == Some(document.identity()) {
            self.map.show_all();
        }
    }

    /// Also runs while the window is minimised, when it may still be told to close.
    pub fn think(&mut self, ctx: &Context) {
        self.workspace.poll();
        self.ask_pending_questions();
        self.follow_up_saving(ctx);
        self.close_if_signalled(ctx);
        let is_closing = ctx.input(|input| input.viewport().close_requested());
        let workspace = &self.workspace;
        let has_work = workspace.document.has_unsaved_work()
            || workspace.is_exporting()
            || workspace.tasks.is_running(TaskKind::Save);
        if is_closing && !self.may_close && has_work {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            ctx.send_viewport_cmd(ViewportCommand::Minimized(false));
        }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let ctx = &ui.ctx().clone();
        self.update_window(ctx);
        // Or the first frame in another theme would be half in the old one.
        ui.reset_style();
        self.show_first_plan();
        let requests = self.outside_requests(ctx);
        let actions = self.lay_out(ui, requests);

        self.was_typing = ctx.text_edit_focused();
        let hover_before = self.workspace.hover.take();
        let changes_anything = actions.iter().any(|action| !matches!(action, Action::Hover(_)));
        for action in actions {
            self.perform(ctx, action);
        }
        self.focus.end_frame(ctx);
        self.follow_up_dialog(ctx);
        if self.dialog.as_ref().is_some_and(|dialog| dialog.is_new) {
            self.type_ahead.hold(ctx);
        }
        if changes_anything || self.workspace.hover != hover_before {
            ctx.request_repaint();
        }
    }
}

impl eframe::App for App {
    /// It shows between panels whose edges fall inside a pixel.
    fn clear_color(&self, visuals: &egui::Visuals) -> [f32; 4] {
        visuals.panel_fill.to_normalized_gamma_f32()
    }
    fn logic(&mut self, ctx: &Context, _: &mut eframe::Frame) {
        self.think(ctx);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}
