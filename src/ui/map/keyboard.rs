//! The map by keyboard: while it has the focus, the arrow keys move it under a crosshair.

use egui::{EventFilter, Key, Response, Stroke, StrokeKind, Vec2};

use super::canvas::Canvas;
use crate::ui::theme;

const STEP: f32 = 40.0;
/// With Shift.
const FINE_STEP: f32 = 5.0;
const HINT: &str =
    "Arrow keys move the map, Shift in small steps. Enter clicks here. Esc leaves the map.";

/// How far the keys pan the map in this frame.
pub fn pan(response: &Response) -> Vec2 {
    if !response.has_focus() {
        return Vec2::ZERO;
    }
    let arrows =
        EventFilter { horizontal_arrows: true, vertical_arrows: true, ..EventFilter::default() };
    response.ctx.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
    response.ctx.input(|input| {
        let net = |toward, away| input.num_presses(toward) as f32 - input.num_presses(away) as f32;
        let step = if input.modifiers.shift { FINE_STEP } else { STEP };
        Vec2::new(net(Key::ArrowLeft, Key::ArrowRight), net(Key::ArrowUp, Key::ArrowDown)) * step
    })
}

pub fn clicks(response: &Response) -> bool {
    response.has_focus() && response.ctx.input(|input| input.key_pressed(Key::Enter))
}

pub fn draw_crosshair(canvas: &Canvas) {
    let (painter, palette, view) = (&canvas.painter, canvas.palette, canvas.camera.rect);
    painter.rect_stroke(view, 0, (2.0, palette.accent), StrokeKind::Inside);
    for stroke in [Stroke::new(4.0, palette.panel), Stroke::new(2.0, palette.accent)] {
        for arm in [Vec2::UP, Vec2::RIGHT, Vec2::DOWN, Vec2::LEFT] {
            painter.line_segment([view.center() + arm * 5.0, view.center() + arm * 17.0], stroke);
        }
    }
    let hint = painter.layout(
        HINT.into(),
        theme::regular(theme::SMALL),
        palette.on_accent,
        view.width() - 24.0,
    );
    let place =
        egui::Align2::CENTER_BOTTOM.anchor_size(view.center_bottom() - Vec2::Y * 36.0, hint.size());
    painter.rect_filled(place.expand2(Vec2::new(6.0, 3.0)), 4, palette.accent);
    painter.galley(place.min, hint, palette.on_accent);
}
