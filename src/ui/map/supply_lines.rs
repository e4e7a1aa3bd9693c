//! The supply network on the map: which lines are live, and which are out at the moment shown.

use egui::{Align2, Color32, Pos2, Stroke, Vec2};

use super::camera::point_of;
use super::canvas::{Canvas, along};
use super::hairlines::Hairlines;
use super::picking::Picker;
use crate::model::Minutes;
use crate::network::LineState;
use crate::ui::theme::{self, Palette};
use crate::ui::{icons, view::View};
use crate::workspace::Workspace;

/// In pixels, how far a simplified line may lie from the true one.
const DETAIL: f32 = 0.5;
const SELECTION_WIDTH: f32 = 7.0;

/// Each differs from the others in more than its colour.
#[derive(Clone, Copy, PartialEq)]
pub enum Look {
    /// Thin.
    Live,
    /// On a broad band.
    Out,
    /// Dashed, and an open line has a ring.
    Idle,
}

/// For each item of the outage, when the plan has it back; infinite if it does not.
pub fn backs(workspace: &Workspace) -> Vec<Minutes> {
    let Some(outage) = workspace.outage().filter(|it| it.network.is_some()) else {
        return Vec::new();
    };
    let plan = workspace.shown().plan();
    let back = |item| plan.and_then(|plan| plan.back(plan.supply_number(&outage.item(item))?));
    (0..outage.supply.items.len()).map(|item| back(item).unwrap_or(f64::INFINITY)).collect()
}

/// A network's lines as three meshes, however many they are.
struct Layers {
    selection: Hairlines,
    bands: Hairlines,
    cores: Hairlines,
}

impl Layers {
    fn new(canvas: &Canvas, lines: usize) -> Self {
        Self {
            selection: Hairlines::new(canvas, 0).of_width(SELECTION_WIDTH),
            bands: Hairlines::new(canvas, 0).of_width(4.5),
            cores: Hairlines::new(canvas, lines).of_width(1.3),
        }
    }

    fn add(&mut self, canvas: &Canvas, pixels: &[Pos2], look: Look) {
        let palette = canvas.palette;
        match look {
            Look::Live => self.cores.add_all(pixels, palette.supply),
            Look::Out => {
                self.bands.add_all(pixels, palette.damaged.lerp_to_gamma(palette.map, 0.62));
                self.cores.add_all(pixels, palette.damaged);
            }
            Look::Idle => canvas.dashed(pixels, Stroke::new(1.2, palette.weak_text)),
        }
    }

    fn draw(self, canvas: &Canvas) {
        [self.selection, self.bands, self.cores].into_iter().for_each(|layer| layer.draw(canvas));
    }
}

pub fn draw_sample(canvas: &Canvas, ends: [Pos2; 2], look: Look) {
    let mut layers = Layers::new(canvas, 1);
    layers.add(canvas, &ends, look);
    layers.draw(canvas);
    if look == Look::Idle {
        draw_gap(canvas, ends[0].lerp(ends[1], 0.5));
    }
}

fn draw_gap(canvas: &Canvas, at: Pos2) {
    canvas.painter.circle(at, 3.5, canvas.palette.panel, (1.4, canvas.palette.text));
}

/// `backs` come from [`backs`].
pub fn draw(canvas: &Canvas, view: &View, backs: &[Minutes]) {
    let (workspace, camera) = (view.workspace, canvas.camera);
    let Some(map) = workspace.supply_map() else { return };
    let outage = workspace.outage();
    let states = outage.and_then(|outage| outage.network.as_ref()).map(|network| &network.lines);
    let part =
        workspace.selection.only().and_then(|item| outage?.part_of(item)).unwrap_or_default();
    let (now, selected) = (view.moment().unwrap_or(f64::NEG_INFINITY), workspace.selected_line());
    let (mut layers, mut pixels, mut gaps) =
        (Layers::new(canvas, map.lines.len()), Vec::new(), Vec::new());
    let (tolerance, highlight) = (camera.length_of(DETAIL), highlight(view.palette));
    for (number, line) in map.lines.iter().filter(|(_, line)| camera.sees(line.bounds)) {
        pixels.clear();
        pixels.extend(line.points(tolerance).map(|point| camera.to_screen(point)));
        let state = states.map_or(LineState::Live, |states| states[*number]);
        let (look, is_in_part) = match state {
            LineState::Live => (Look::Live, false),
            LineState::Open | LineState::Dead => (Look::Idle, false),
            LineState::Out(item) => (
                if now < backs[item] { Look::Out } else { Look::Live },
                part.get(item) == Some(&true),
            ),
        };
        if is_in_part || selected == Some(*number) {
            layers.selection.add_all(&pixels, highlight);
        }
        layers.add(canvas, &pixels, look);
        gaps.extend((state == LineState::Open).then(|| along(&pixels, 0.5)).flatten());
    }
    layers.draw(canvas);
    gaps.into_iter().for_each(|(at, _)| draw_gap(canvas, at));
}

fn highlight(palette: &Palette) -> Color32 {
    palette.accent.lerp_to_gamma(palette.map, 0.35)
}

pub fn draw_sources(canvas: &mut Canvas, view: &View) {
    for &source in view.workspace.supply_map().iter().flat_map(|map| &map.sources) {
        let at = canvas.camera.to_screen(source);
        if canvas.shows(at) {
            draw_source(canvas, at, 9.0);
            canvas.occupy(egui::Rect::from_center_size(at, Vec2::splat(18.0)));
        }
    }
}

pub fn draw_source(canvas: &Canvas, at: Pos2, radius: f32) {
    let palette = canvas.palette;
    canvas.painter.circle(at, radius, palette.panel, (1.8, palette.supply));
    let font = theme::regular(radius * 1.4);
    canvas.painter.text(at, Align2::CENTER_CENTER, icons::NETWORK, font, palette.supply);
}

/// Shows the line that a spot would land on, if it were dropped here.
pub fn preview_snap(canvas: &Canvas, picker: Picker, pixel: Pos2) {
    let Some((map, snap)) = picker.view.workspace.supply_map().zip(picker.snap(pixel)) else {
        return;
    };
    let (camera, palette) = (canvas.camera, canvas.palette);
    let points = map.shape_of(snap.line).into_iter().flat_map(|line| line.points(0.0));
    canvas.line(
        points.map(|point| camera.to_screen(point)).collect(),
        Stroke::new(3.5, palette.accent),
    );
    let at = camera.to_screen(point_of(snap.at));
    canvas.painter.circle(at, 4.5, palette.panel, (2.0, palette.accent));
    let name = map.graph.lines[snap.line].name.clone();
    let galley = canvas.painter.layout_no_wrap(name, theme::regular(theme::SMALL), palette.text);
    let place = Align2::LEFT_BOTTOM.anchor_size(at + Vec2::new(12.0, -10.0), galley.size());
    canvas.painter.rect_filled(place.expand(2.0), 3, palette.panel);
    canvas.painter.galley(place.min, galley, palette.text);
}
