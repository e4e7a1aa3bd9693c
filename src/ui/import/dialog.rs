//! The frame of the preview: settings on the left, the map and findings above the table.

use egui::{Context, Id, Key, Label, Modal, Rect, RichText, ScrollArea, Ui, UiBuilder, Vec2, vec2};

use super::findings::Findings;
use super::grid::Grid;
use super::preview_map::PreviewMap;
use super::{questions, settings, teams};
use crate::files::import::Kind;
use crate::model::Network;
use crate::ui::theme::{self, CONTROL_HEIGHT, GAP};
use crate::ui::view::{Action, View};
use crate::ui::widgets::{primary_button, row_with_end, strong};
use crate::ui::{icons, network};
use crate::workspace::importing::{Draft, Preview};
use crate::workspace::values::count_text;
use crate::workspace::{Notice, Source, TaskKind, Workspace};

const LARGEST: Vec2 = vec2(1560.0, 920.0);
const AROUND: Vec2 = vec2(88.0, 72.0);
const SETTINGS_WIDTH: f32 = 292.0;
const GUTTER: f32 = 2.0 * GAP;

#[derive(Default)]
pub struct ImportDialog {
    grid: Grid,
    preview_map: PreviewMap,
    findings: Findings,
    /// Escape has already ended the typing by the time that a frame sees it.
    was_typing: bool,
    has_had_focus: bool,
}

impl ImportDialog {
    pub fn show(&mut self, ctx: &Context, view: &View, draft: &Draft) {
        let size = (ctx.content_rect().size() - AROUND).clamp(vec2(760.0, 400.0), LARGEST);
        let modal = Modal::new(Id::unique("import")).frame(view.palette.card_frame(16));
        let response = modal.show(ctx, |ui| {
            let (_, whole) = ui.allocate_space(size);
            let (head, rest) = whole.split_top_bottom_at_y(whole.top() + CONTROL_HEIGHT + GAP);
            let (body, foot) = rest.split_top_bottom_at_y(rest.bottom() - CONTROL_HEIGHT);
            let body = body.with_max_y(body.bottom() - 1.5 * GAP);
            let (left, right) = body.split_left_right_at_x(body.left() + SETTINGS_WIDTH);
            let title = strong(format!("Import {}", draft.origin.name()), theme::TITLE);
            pane(ui, "title", head).add(Label::new(title).truncate());
            ScrollArea::vertical().auto_shrink(false).show(&mut pane(ui, "settings", left), |ui| {
                ui.set_width(SETTINGS_WIDTH - 1.5 * GAP);
                settings::show(ui, view, draft);
            });
            self.contents(
                &mut pane(ui, "contents", right.with_min_x(right.left() + GAP)),
                view,
                draft,
            );
            self.foot(&mut pane(ui, "foot", foot), view, draft);
        });
        // A stray click beside it must not throw away the planner's work on the columns.
        let listens = response.is_top_modal && !response.any_popup_open && !self.was_typing;
        if listens && ctx.input(|input| input.key_pressed(Key::Escape)) {
            view.change(Workspace::cancel_import);
        }
        self.was_typing = ctx.text_edit_focused();
    }

    fn contents(&mut self, ui: &mut Ui, view: &View, draft: &Draft) {
        let part = draft.preview.parts[draft.choices.shown].as_ref();
        questions::show(ui, view, part);
        let room = ui.available_rect_before_wrap();
        let (top, bottom) = room.split_top_bottom_at_fraction(0.46);
        let team_list = part.map(|part| &part.reading).filter(|it| it.kind == Kind::Teams);
        let (map, mut beside) =
            top.split_left_right_at_fraction(if team_list.is_some() { 0.54 } else { 0.46 });
        beside.min.x += GUTTER;
        let pointed = part.and_then(|part| {
            let entries = &part.reading.entries;
            let found = entries.binary_search_by_key(&self.grid.pointed_row()?, |it| it.row);
            entries[found.ok()?].at
        });
        let (map, preview) = (&mut pane(ui, "map", map), &draft.preview);
        match team_list {
            Some(reading) => teams::show(map, &preview.scenario, &reading.entries),
            None => self.preview_map.show(map, view.palette, preview, pointed),
        }
        let picked = part.and_then(|part| {
            self.findings.show(&mut pane(ui, "findings", beside), view, draft, part)
        });
        let bottom = bottom.with_min_y(bottom.top() + 1.5 * GAP);
        self.grid.show(&mut pane(ui, "table", bottom), view, draft, picked);
    }

    fn foot(&mut self, ui: &mut Ui, view: &View, draft: &Draft) {
        let has_failed = matches!(view.workspace.notice, Some(Notice::Failed(_)));
        let is_ready = draft.preview.obstacle.is_none() && !has_failed;
        let buttons = |ui: &mut Ui| {
            let button = ui.add_enabled(is_ready, primary_button(view.palette, "Import"));
            if is_ready && !ui.is_sizing_pass() && !std::mem::replace(&mut self.has_had_focus, true)
            {
                button.request_focus();
            }
            if button.clicked() {
                view.change(Workspace::confirm_import);
                if draft.choices.into_new {
                    view.emit(Action::Open(Source::Blank { planar: false }));
                }
            }
            if ui.button("Cancel").clicked() {
                view.change(Workspace::cancel_import);
            }
            if let Some(file) = draft.file_of_lines()
                && ui.button("Open as the supply network…").clicked()
            {
                let network = Network::new(file);
                view.change(Workspace::cancel_import);
                view.steer(|app| network::confirm(app, network));
            }
            if view.workspace.tasks.is_running(TaskKind::Import) {
                ui.spinner().accessible_name("Updating the preview");
            }
        };
        row_with_end(ui, |ui| summary(ui, view, &draft.preview), buttons);
    }
}

fn pane(ui: &mut Ui, name: &str, rect: Rect) -> Ui {
    let mut pane = ui.new_child(UiBuilder::new().id_salt(name).max_rect(rect));
    pane.shrink_clip_rect(rect.expand(2.0));
    pane
}

fn summary(ui: &mut Ui, view: &View, preview: &Preview) {
    let warn = |ui: &mut Ui, text: &str| {
        let text = RichText::new(format!("{}  {text}", icons::WARNING));
        ui.add(Label::new(text.color(view.palette.warning)).truncate());
    };
    if let Some(obstacle) = &preview.obstacle {
        return warn(ui, obstacle);
    }
    ui.add(Label::new(strong(preview.contents(), theme::BODY)).truncate());
    if let Some(differences) = preview.differences() {
        ui.add_space(GAP);
        ui.add(Label::new(differences).truncate());
    }
    for (count, what) in [(preview.bad_rows(), "left out"), (preview.rows_to_check(), "to check")] {
        if count > 0 {
            ui.add_space(GAP);
            warn(ui, &format!("{} {what}", count_text(count, "row")));
        }
    }
}
