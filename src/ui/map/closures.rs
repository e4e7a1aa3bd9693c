//! Draws closed and slow roads on the map.

use egui::{Color32, Painter, Pos2, Rect, Stroke, Vec2, vec2};

use super::canvas::Canvas;
use super::places::{draw_glow, draw_outline};
use super::shapes::ClosureShape;
use crate::ui::theme::{self, Palette};
use crate::ui::view::View;
use crate::workspace::roads::closures_of;

pub const SIGN_RADIUS: f32 = 7.5;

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
