//! What lies under the scenario without a network: a grid, or countries and cities.

use egui::{Rect, Stroke, Vec2};

use super::atlas::Atlas;
use super::camera::point_of;
use super::canvas::Canvas;
use crate::model::Position;
use crate::ui::theme;

/// Closer than this, the outlines are too coarse to trust, and fade.
const LAST_EXACT_ZOOM: f64 = 10.0;
const PIXELS_PER_CITY: f32 = 16_000.0;

/// The greatest of 1, 2, 5, 10, 20, … that is no more than `most`.
pub fn round_step_down(most: f64) -> f64 {
    let power = 10f64.powf(most.log10().floor());
    [5.0, 2.0].into_iter().map(|factor| factor * power).find(|&step| step <= most).unwrap_or(power)
}

/// Grid lines at round kilometres on a plane, and at round degrees on the globe.
pub fn grid(canvas: &Canvas) {
    let (camera, rect) = (canvas.camera, canvas.camera.rect);
    let [low, high] =
        [rect.left_bottom(), rect.right_top()].map(|corner| camera.position_at(corner).xy());
    let stroke = Stroke::new(1.0, canvas.palette.map_grid);
    for axis in 0..2 {
        let per_pixel = (high[axis] - low[axis]) / f64::from(rect.size()[axis]);
        let step = round_step_down(per_pixel * 130.0);
        let first = (low[axis] / step).ceil();
        let values = (0..100).map(|line| (first + f64::from(line)) * step);
        for value in values.take_while(|&value| value <= high[axis]) {
            let pixel = camera.to_screen(point_of(match camera.planar {
                true => Position::Plane { x: value, y: value },
                false => Position::Globe { lat: value, lon: value },
            }));
            match axis {
                0 => canvas.painter.vline(pixel.x, rect.y_range(), stroke),
                _ => canvas.painter.hline(rect.x_range(), pixel.y, stroke),
            };
        }
    }
}

pub fn outlines(canvas: &Canvas, atlas: &Atlas) {
    let zoom = canvas.camera.zoom();
    let strength = (1.0 - (zoom - LAST_EXACT_ZOOM) * 0.4).clamp(0.25, 1.0) as f32;
    let stroke = Stroke::new(1.0, canvas.palette.map_outline.gamma_multiply(strength));
    for piece in atlas.outlines(zoom).iter().filter(|piece| canvas.camera.sees(piece.bounds)) {
        canvas.line(canvas.pixels(&piece.points), stroke);
    }
}

/// The largest cities in sight, where the scenario has left room.
pub fn cities(canvas: &mut Canvas, atlas: &Atlas) {
    let (camera, colour) = (canvas.camera, canvas.palette.weak_text.gamma_multiply(0.8));
    let [low, high] = [camera.rect.min, camera.rect.max].map(|corner| camera.to_world(corner));
    let in_sight = atlas.cities.iter().filter(|city| {
        let [x, y] = city.point;
        x > low[0] && x < high[0] && y > low[1] && y < high[1]
    });
    let mut left = (camera.rect.area() / PIXELS_PER_CITY) as usize;
    for city in in_sight.take(left * 6) {
        let at = camera.to_screen(city.point);
        if left > 0
            && canvas.is_free(Rect::from_center_size(at, Vec2::splat(28.0)))
            && canvas.label(at, 0.0, &city.name, theme::regular(theme::SMALL), colour)
        {
            canvas.painter.circle_stroke(at, 2.0, (1.0, colour));
            left -= 1;
        }
    }
}
