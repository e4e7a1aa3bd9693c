//! What takes the toolbar's place while a what-if is on screen, or a place is being picked for one.

use egui::{Button, CursorIcon, Label, Rect, RichText, StrokeKind, Ui, vec2};

use super::app::App;
use super::map::Tool;
use super::view::View;
use super::widgets::{primary_button, row_with_end, strong};
use super::{icons, theme};
use crate::model::what_if::Change;
use crate::model::{Closure, Position};
use crate::network::km_between;
use crate::what_if::base_near;
use crate::workspace::comparing::add_change;
use crate::workspace::{Listed, Preview, Workspace};

/// The toolbar's height, so that nothing moves.
const HEIGHT: f32 = 28.0;
const DOUBLE_CLICK_SECONDS: f64 = 0.4;

pub fn preview(ui: &mut Ui, view: &View, preview: &Preview, shows_comparison: bool) {
    ui.spacing_mut().interact_size.y = HEIGHT;
    let remark = match preview.is_out_of_date() {
        true => "Out of date: the scenario has changed since. Compare again to adopt it.",
        false => "Your own plan is unchanged.",
    };
    let headline = format!("What-if: {}", preview.name);
    let words = |ui: &mut Ui| message(ui, view, &headline, remark);
    row_with_end(ui, words, |ui| {
        let back = primary_button(view.palette, "Back to my plan").min_size(vec2(0.0, HEIGHT));
        if ui.add(back).on_hover_text("Esc").clicked() {
            view.change(Workspace::close_preview);
        }
        let adopt = ui.add_enabled(!preview.is_out_of_date(), Button::new("Adopt as the plan"));
        let help =
            "Makes these changes to the scenario and takes over this plan. It can be undone.";
        if adopt.on_hover_text(help).clicked() {
            view.change(Workspace::adopt_preview);
        }
        let question = preview.question;
        if shows_comparison && ui.button("Show its timeline").clicked() {
            view.steer(|app| app.timeline.show_gantt());
        }
        if !shows_comparison && ui.button("Show the comparison").clicked() {
            view.steer(move |app| app.timeline.show_what_if(question));
        }
    });
}

/// Keeps a double click on one of the banner's buttons from pressing the toolbar's beneath it.
pub fn outlast_double_click(toolbar: &mut Ui, banner_seen_at: Option<f64>) {
    let now = toolbar.input(|input| input.time);
    if banner_seen_at.is_some_and(|then| now - then < DOUBLE_CLICK_SECONDS) {
        toolbar.visuals_mut().disabled_alpha = 1.0;
        toolbar.disable();
        toolbar.ctx().request_repaint();
    }
}

/// Frames the map, so that even a screenshot of a what-if is not taken for the plan.
pub fn frame_map(ui: &Ui, view: &View, map: Rect) {
    ui.painter().rect_stroke(map, 0, (3.0, view.palette.under_repair), StrokeKind::Inside);
}

pub fn picking(ui: &mut Ui, view: &View, picking: Picking) {
    ui.spacing_mut().interact_size.y = HEIGHT;
    let (headline, remark) = match picking.what {
        Picked::Road => (
            "Click the road that is cut.",
            "It closes from junction to junction, in the variant only.",
        ),
        Picked::StagingBase => ("Click where the staging base goes.", "It is in the variant only."),
    };
    let words = |ui: &mut Ui| message(ui, view, headline, remark);
    row_with_end(ui, words, |ui| {
        if ui.button("Cancel").clicked() {
            view.steer(|app| app.picking = None);
        }
    });
}

fn message(ui: &mut Ui, view: &View, headline: &str, remark: &str) {
    let colour = view.palette.warning;
    ui.label(RichText::new(icons::SWAP).size(theme::TITLE).color(colour));
    ui.add(Label::new(strong(headline, theme::TITLE).color(colour)).truncate());
    if ui.available_width() > 60.0 {
        ui.add(Label::new(RichText::new(remark).color(colour)).truncate());
    }
}

#[derive(Clone, Copy)]
pub enum Picked {
    Road,
    StagingBase,
}

/// The next click on the map adds a change to this variant, or with none to a new one.
#[derive(Clone, Copy)]
pub struct Picking {
    pub what: Picked,
    pub variant: Option<usize>,
}

impl Picking {
    pub fn begin(self, app: &mut App) {
        app.workspace.close_preview();
        app.map.use_tool(Tool::Select);
        (app.dialog, app.picking) = (None, Some(self));
    }

    /// For a pointer that is over the map.
    pub fn follow_pointer(self, ui: &Ui, view: &View, at: Position) {
        ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
        if !ui.input(|input| input.pointer.primary_clicked()) {
            return;
        }
        let change = match self.what {
            Picked::Road => Change::CloseRoad(closure_at(view, at)),
            Picked::StagingBase => Change::StagingBase(base_near(view.scenario, at)),
        };
        view.ask(add_change(self.variant, change));
        view.steer(|app| app.picking = None);
    }
}

fn closure_at(view: &View, at: Position) -> Closure {
    let spots = view.scenario.spots.iter();
    let nearest = spots.min_by(|a, b| km_between(a.at, at).total_cmp(&km_between(b.at, at)));
    let name = nearest.map_or_else(String::new, |spot| format!("road near {}", spot.title()));
    Closure { name, at: Some(at), ..Closure::default() }
}
