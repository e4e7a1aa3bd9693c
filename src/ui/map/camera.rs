//! Between the flat world and the screen.

use std::f64::consts::{PI, TAU};

use egui::{Pos2, Rect, Vec2, pos2};

use crate::model::Position;
use crate::workspace::world::WORLD_KM;
pub use crate::workspace::world::{Point, bounds, point_of, position_of};

const WORLD_PIXELS_AT_ZOOM_0: f64 = 256.0;
const CLOSEST_ZOOM: f64 = 20.0;
/// For a scenario that is all in one place.
const CLOSEST_FITTING_ZOOM: f64 = 16.0;
const FITTING_MARGIN: Vec2 = Vec2::new(70.0, 32.0);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub rect: Rect,
    pub planar: bool,
    centre: Point,
    /// Pixels across the world.
    scale: f64,
}

impl Camera {
    pub fn new(planar: bool) -> Self {
        let mut camera = Self { rect: Rect::ZERO, planar, centre: [0.5; 2], scale: 1.0 };
        match planar {
            true => camera.look_at([0.5, 0.5], 12.0),
            false => camera.look_at([0.5, 0.38], 2.0),
        }
        camera
    }

    pub fn centre(&self) -> Point {
        self.centre
    }

    pub fn zoom(&self) -> f64 {
        (self.scale / WORLD_PIXELS_AT_ZOOM_0).log2()
    }

    pub fn to_screen(self, [x, y]: Point) -> Pos2 {
        let (middle, [centre_x, centre_y]) = (self.rect.center(), self.centre);
        pos2(
            middle.x + ((x - centre_x) * self.scale) as f32,
            middle.y + ((y - centre_y) * self.scale) as f32,
        )
    }

    pub fn to_world(self, pixel: Pos2) -> Point {
        let offset = pixel - self.rect.center();
        let [x, y] = self.centre;
        [x + f64::from(offset.x) / self.scale, y + f64::from(offset.y) / self.scale]
    }

    pub fn position_at(&self, pixel: Pos2) -> Position {
        position_of(self.to_world(pixel), self.planar)
    }

    pub fn sees(&self, [low, high]: [Point; 2]) -> bool {
        self.rect.intersects(Rect { min: self.to_screen(low), max: self.to_screen(high) })
    }

    /// The length in the world of so many pixels.
    pub fn length_of(&self, pixels: f32) -> f64 {
        f64::from(pixels) / self.scale
    }

    pub fn pixels_across(&self, length: f64) -> f32 {
        (length * self.scale) as f32
    }

    /// At the middle of the view.
    pub fn km_per_pixel(&self) -> f64 {
        let stretch = if self.planar { 1.0 } else { (PI - self.centre[1] * TAU).cosh() };
        WORLD_KM / stretch / self.scale
    }

    pub fn look_at(&mut self, centre: Point, zoom: f64) {
        let furthest = if self.planar { -16.0 } else { 1.0 };
        self.scale = WORLD_PIXELS_AT_ZOOM_0 * zoom.clamp(furthest, CLOSEST_ZOOM).exp2();
        self.centre = if self.planar { centre } else { centre.map(|part| part.clamp(0.0, 1.0)) };
    }

    pub fn pan(&mut self, pixels: Vec2) {
        self.look_at(self.to_world(self.rect.center() - pixels), self.zoom());
    }

    /// What is under `pixel` stays there.
    pub fn zoom_about(&mut self, pixel: Pos2, levels: f64) {
        self.look_at(self.to_world(pixel), self.zoom() + levels);
        self.pan(pixel - self.rect.center());
    }

    pub fn fit(&mut self, [low, high]: [Point; 2]) {
        let room = (self.rect.size() - FITTING_MARGIN * 2.0).max(Vec2::splat(40.0));
        let across = f64::from(room.x) / (high[0] - low[0]);
        let scale = across.min(f64::from(room.y) / (high[1] - low[1]));
        let zoom = (scale / WORLD_PIXELS_AT_ZOOM_0).log2().min(CLOSEST_FITTING_ZOOM);
        self.look_at([low[0].midpoint(high[0]), low[1].midpoint(high[1])], zoom);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_come_back_from_the_screen() {
        let positions = [
            Position::Globe { lat: 57.70716, lon: 11.96679 },
            Position::Globe { lat: -43.5, lon: -179.25 },
            Position::Plane { x: -665.208, y: 25_000.5 },
        ];
        for position in positions {
            let mut camera = Camera::new(position.is_planar());
            camera.rect = Rect::from_min_max(pos2(300.0, 70.0), pos2(980.0, 500.0));
            camera.look_at(point_of(position), 17.0);
            camera.pan(egui::vec2(120.0, -45.0));
            let pixel = camera.to_screen(point_of(position));
            assert_eq!(camera.position_at(pixel), position);
            camera.zoom_about(pixel, -2.5);
            assert!(camera.to_screen(point_of(position)).distance(pixel) < 0.01);
        }
    }
}
