//! Closed and slow roads on the map, and the clicks that make and pick them.

use egui::{Color32, Painter, Pos2, Rect, Response, Stroke, Vec2, vec2};

use super::camera::{Point, bounds, point_of, position_of};
use super::canvas::{Canvas, along};
use super::picking::Picker;
use super::places::{draw_glow, draw_outline};
use super::scene::AreaShape;
use crate::model::{Closure, Position};
use crate::travel::roads::RoadNetwork;
use crate::ui::theme::{self, Palette};
use crate::ui::view::View;
use crate::workspace::roads::{add_closure, change_closure, closures_of};

pub const SIGN_RADIUS: f32 = 7.5;
/// How near a road, in pixels, a click must be.
const ROAD_REACH: f64 = 16.0;

pub struct ClosureShape {
    /// The road that a closure at a point hits.
    pub road: Vec<Point>,
    pub zone: AreaShape,
    /// Where its sign stands.
    pub sign: Option<Point>,
}

impl ClosureShape {
    pub fn of(closure: &Closure, network: Option<&RoadNetwork>) -> Self {
        let zone = AreaShape::of(&closure.zone);
        let lines = network.filter(|_| closure.at.is_some()).map(|on| on.closure_lines(closure));
        let road = lines.iter().flatten().flatten().map(|point| point.mercator()).collect();
        // The middle of the largest trapezoid lies inside even a concave zone.
        let size = |[a, b, c, d]: &&[Point; 4]| (b[0] - a[0] + c[0] - d[0]) * (c[1] - b[1]);
        let largest = zone.trapezoids.iter().max_by(|a, b| size(a).total_cmp(&size(b)));
        let middle = largest.map(|trapezoid| {
            [0, 1].map(|axis| trapezoid.iter().map(|corner| corner[axis]).sum::<f64>() / 4.0)
        });
        Self { sign: closure.at.map(point_of).or(middle), road, zone }
    }

    pub fn bounds(&self) -> Option<[Point; 2]> {
        bounds(self.zone.outline.iter().copied().chain(self.sign))
    }
}

pub fn colour(palette: &Palette, is_slow: bool) -> Color32 {
    if is_slow { palette.under_repair } else { palette.damaged }
}

/// "No entry" for a closed road, and a warning triangle for a slow one.
pub fn draw_sign(painter: &Painter, palette: &Palette, at: Pos2, radius: f32, is_slow: bool) {
    let (fill, halo) = (colour(palette, is_slow), Stroke::new(1.5, palette.panel));
    let bar = if is_slow {
        let corners = [vec2(0.0, -1.25), vec2(1.2, 0.85), vec2(-1.2, 0.85)];
        let triangle = corners.map(|corner| at + corner * radius).to_vec();
        painter.add(egui::Shape::convex_polygon(triangle, fill, halo));
        vec2(0.24, 0.8)
    } else {
        painter.circle(at, radius, fill, halo);
        vec2(1.15, 0.34)
    };
    painter.rect_filled(Rect::from_center_size(at, bar * radius), 0, palette.ink_on(fill));
}

/// What lies under the routes.
pub fn draw_roads(canvas: &Canvas, view: &View, shapes: &[ClosureShape]) {
    let selected = view.workspace.selected_closure().map(|(index, _)| index);
    for (index, (closure, shape)) in closures_of(view.scenario).iter().zip(shapes).enumerate() {
        let (colour, stands_out) =
            (colour(view.palette, closure.slowdown.is_some()), selected == Some(index));
        draw_outline(canvas, &shape.zone, (colour, 0.16), stands_out);
        let road = canvas.pixels(&shape.road);
        canvas.line(road.clone(), Stroke::new(if stands_out { 7.0 } else { 5.0 }, colour));
        canvas.dashed(&road, Stroke::new(2.0, view.palette.panel));
    }
}

pub fn draw_signs(canvas: &mut Canvas, view: &View, shapes: &[ClosureShape]) {
    let selected = view.workspace.selected_closure().map(|(index, _)| index);
    for (index, (closure, shape)) in closures_of(view.scenario).iter().zip(shapes).enumerate() {
        let at = shape.sign.map(|sign| canvas.camera.to_screen(sign));
        let Some(at) = at.filter(|&at| canvas.shows(at)) else { continue };
        if selected == Some(index) {
            draw_glow(canvas, at, SIGN_RADIUS * 1.9, true);
        }
        draw_sign(&canvas.painter, canvas.palette, at, SIGN_RADIUS, closure.slowdown.is_some());
        canvas.occupy(Rect::from_center_size(at, Vec2::splat(SIGN_RADIUS * 2.0)));
    }
}

pub fn draw_names(canvas: &mut Canvas, view: &View, shapes: &[ClosureShape]) {
    for (closure, shape) in closures_of(view.scenario).iter().zip(shapes) {
        if let Some(sign) = shape.sign.filter(|_| !closure.name.is_empty()) {
            let (at, font) = (canvas.camera.to_screen(sign), theme::regular(theme::SMALL));
            canvas.label(at, SIGN_RADIUS, &closure.name, font, canvas.palette.weak_text);
        }
    }
}

/// What a click here would close.
fn closure_at(picker: Picker, pixel: Pos2) -> Option<(Closure, ClosureShape)> {
    let (network, camera) = (picker.view.workspace.network()?, picker.camera);
    let road = network.nearest_road(camera.position_at(pixel))?;
    let at = Some(position_of(point_of(road.at), false));
    let closure = Closure { name: road.name, at, ..Closure::default() };
    let shape = ClosureShape::of(&closure, Some(network));
    (road.km_away <= camera.km_per_pixel() * ROAD_REACH).then_some((closure, shape))
}

/// Shows what a click would close, and its name.
pub fn preview(canvas: &Canvas, picker: Picker, response: &Response) {
    let Some((closure, shape)) = response.hover_pos().and_then(|pixel| closure_at(picker, pixel))
    else {
        return;
    };
    let (road, accent) = (canvas.pixels(&shape.road), canvas.palette.accent);
    for (end, _) in [0.0, 1.0].into_iter().filter_map(|share| along(&road, share)) {
        canvas.painter.circle_filled(end, 4.0, accent);
    }
    canvas.line(road, Stroke::new(5.0, accent));
    if !closure.name.is_empty() {
        response.clone().on_hover_text_at_pointer(closure.name);
    }
}

/// A road that already has a closure gets no second one: the click selects that.
pub fn close_road(picker: Picker, pixel: Pos2) {
    let Some((closure, shape)) = closure_at(picker, pixel) else { return };
    match picker.scene.closures.iter().position(|other| other.road == shape.road) {
        Some(index) => select(picker.view, index),
        None => add(picker.view, closure),
    }
}

pub fn add_zone(view: &View, zone: Vec<Position>) {
    add(view, Closure { zone, ..Closure::default() });
}

fn add(view: &View, closure: Closure) {
    view.edit(add_closure(closure));
    select(view, closures_of(view.scenario).len());
}

pub fn select(view: &View, index: usize) {
    view.change(move |workspace| workspace.select_closure(index));
}

/// It takes the new road's name, unless the planner has given it one. Off the roads it stays.
pub fn move_to(picker: Picker, index: usize, pixel: Pos2) {
    let (view, old) = (picker.view, closures_of(picker.view.scenario).get(index));
    let Some((old, (new, _))) = old.zip(closure_at(picker, pixel)) else { return };
    let old_road = view.workspace.network().zip(old.at).and_then(|(on, at)| on.nearest_road(at));
    let is_named = old_road.is_none_or(|road| road.name != old.name);
    let name = if is_named { old.name.clone() } else { new.name };
    view.edit(change_closure(index, "Move closure", Closure { name, at: new.at, ..old.clone() }));
}
