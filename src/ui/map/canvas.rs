//! Drawing on the map: lines cut to the view, and labels that never pile up.

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Shape, Stroke, Vec2, vec2};

use super::camera::{Camera, Point};
use crate::ui::theme::Palette;

const CELL: f32 = 4.0;

pub struct Canvas {
    pub painter: Painter,
    pub camera: Camera,
    pub palette: &'static Palette,
    /// Which cells of the view hold a marker or a label, row by row.
    taken: Vec<bool>,
    columns: usize,
}

impl Canvas {
    pub fn new(painter: Painter, camera: Camera, palette: &'static Palette) -> Self {
        let cells = camera.rect.size().max(Vec2::ZERO) / CELL;
        let (columns, rows) = (cells.x as usize + 1, cells.y as usize + 1);
        Self { painter, camera, palette, taken: vec![false; columns * rows], columns }
    }

    pub fn shows(&self, pixel: Pos2) -> bool {
        self.camera.rect.expand(12.0).contains(pixel)
    }

    pub fn pixels(&self, points: &[Point]) -> Vec<Pos2> {
        points.iter().map(|&point| self.camera.to_screen(point)).collect()
    }

    fn cell_rows(
        &self,
        rect: Rect,
    ) -> impl Iterator<Item = std::ops::RangeInclusive<usize>> + use<> {
        let (view, columns) = (self.camera.rect, self.columns);
        let [low, high] = [rect.min, rect.max].map(|corner| (view.clamp(corner) - view.min) / CELL);
        (low.y as usize..=high.y as usize)
            .map(move |row| row * columns + low.x as usize..=row * columns + high.x as usize)
    }

    pub fn is_free(&self, rect: Rect) -> bool {
        self.cell_rows(rect).all(|cells| !self.taken[cells].contains(&true))
    }

    pub fn occupy(&mut self, rect: Rect) {
        self.cell_rows(rect).for_each(|cells| self.taken[cells].fill(true));
    }

    pub fn occupy_line(&mut self, pixels: Vec<Pos2>) {
        for pair in runs_within(pixels, self.camera.rect).iter().flat_map(|run| run.windows(2)) {
            let steps = (pair[0].distance(pair[1]) / (2.0 * CELL)).ceil();
            for step in 0..steps as u16 {
                self.occupy(Rect::from_pos(pair[0].lerp(pair[1], f32::from(step) / steps)));
            }
        }
    }

    /// Takes the room if it is free.
    pub fn claim(&mut self, rect: Rect) -> bool {
        let is_free = self.is_free(rect);
        if is_free {
            self.occupy(rect);
        }
        is_free
    }

    /// Writes beside a marker of this radius, on the first side that has room.
    pub fn label(
        &mut self,
        at: Pos2,
        radius: f32,
        text: &str,
        font: FontId,
        colour: Color32,
    ) -> bool {
        if !self.shows(at) {
            return false;
        }
        let galley = self.painter.layout_no_wrap(text.to_owned(), font, colour);
        let gap = radius + CELL + 1.0;
        let sides = [
            (Align2::LEFT_CENTER, vec2(gap, 0.0)),
            (Align2::RIGHT_CENTER, vec2(-gap, 0.0)),
            (Align2::CENTER_TOP, vec2(0.0, gap)),
            (Align2::CENTER_BOTTOM, vec2(0.0, -gap)),
        ];
        let mut places =
            sides.into_iter().map(|(side, offset)| side.anchor_size(at + offset, galley.size()));
        let view = self.camera.rect;
        let Some(place) = places.find(|&place| view.contains_rect(place) && self.is_free(place))
        else {
            return false;
        };
        self.occupy(place.expand(2.0));
        self.painter.rect_filled(
            place.expand2(vec2(2.0, 0.0)),
            3,
            self.palette.map.gamma_multiply(0.75),
        );
        self.painter.galley(place.min, galley, colour);
        true
    }

    pub fn line(&self, pixels: Vec<Pos2>, stroke: Stroke) {
        let runs = runs_within(pixels, self.camera.rect.expand(4.0));
        self.painter.extend(runs.into_iter().map(|run| Shape::line(run, stroke)));
    }

    /// Cut to the view first, or a close zoom would make millions of dashes.
    pub fn dashed(&self, pixels: &[Pos2], stroke: Stroke) {
        let runs = runs_within(pixels.to_vec(), self.camera.rect.expand(4.0));
        self.painter.extend(runs.iter().flat_map(|run| Shape::dashed_line(run, stroke, 5.0, 4.0)));
    }

    /// Keeps labels off an arrow's head, so that its direction shows.
    pub fn occupy_arrowhead(&mut self, ends: [Pos2; 2], inset: f32) {
        let head = ends[1] + (bend_of(ends) - ends[1]).normalized() * (inset + 4.0);
        if self.shows(head) {
            self.occupy(Rect::from_center_size(head, Vec2::splat(6.0)));
        }
    }

    /// A bowed arrow, so that it shows beside a route between the same two spots.
    pub fn arrow(&self, [from, to]: [Pos2; 2], inset: f32, stroke: Stroke, is_dashed: bool) {
        let length = from.distance(to);
        if length < 2.0 * inset + 6.0
            || !Rect::from_two_pos(from, to).expand(20.0).intersects(self.camera.rect)
        {
            return;
        }
        let bend = bend_of([from, to]);
        let [start, tip] = [from, to].map(|end| end + (bend - end).normalized() * inset);
        let along = |step: u8| {
            let share = f32::from(step) / 10.0;
            start.lerp(bend, share).lerp(bend.lerp(tip, share), share)
        };
        let curve: Vec<Pos2> = (0..=10).map(along).collect();
        if is_dashed {
            self.dashed(&curve, stroke)
        } else {
            self.line(curve, stroke)
        }
        let back = (bend - tip).normalized() * (5.0 + stroke.width);
        let barbs = [0.6, -0.6].map(|side| tip + back + back.rot90() * side);
        self.line(vec![barbs[0], tip, barbs[1]], stroke);
    }
}

fn bend_of([from, to]: [Pos2; 2]) -> Pos2 {
    from.lerp(to, 0.5) + (to - from).normalized().rot90() * (from.distance(to) * 0.2).min(36.0)
}

/// A filled triangle that points along `direction`.
pub fn arrowhead(painter: &Painter, tip: Pos2, direction: Vec2, size: f32, colour: Color32) {
    let back = direction.normalized() * -size;
    let corners = vec![tip, tip + back + back.rot90() * 0.55, tip + back - back.rot90() * 0.55];
    painter.add(Shape::convex_polygon(corners, colour, Stroke::NONE));
}

/// The parts of a line that lie in the rectangle, each with two points or more.
pub fn runs_within(pixels: Vec<Pos2>, rect: Rect) -> Vec<Vec<Pos2>> {
    if pixels.len() > 1 && pixels.iter().all(|&pixel| rect.contains(pixel)) {
        return vec![pixels];
    }
    let mut runs: Vec<Vec<Pos2>> = Vec::new();
    for [from, to] in pixels.windows(2).filter_map(|pair| clipped([pair[0], pair[1]], rect)) {
        match runs.last_mut().filter(|run| run.last() == Some(&from)) {
            Some(run) => run.push(to),
            None => runs.push(vec![from, to]),
        }
    }
    runs
}

/// The part of a segment that lies in the rectangle.
pub fn clipped([from, to]: [Pos2; 2], rect: Rect) -> Option<[Pos2; 2]> {
    let (mut enters, mut leaves) = (0.0f32, 1.0f32);
    for axis in 0..2 {
        let run = to[axis] - from[axis];
        let [low, high] = [rect.min, rect.max].map(|corner| corner[axis] - from[axis]);
        if run != 0.0 {
            enters = enters.max((low / run).min(high / run));
            leaves = leaves.min((low / run).max(high / run));
        } else if low > 0.0 || high < 0.0 {
            return None;
        }
    }
    let is_drawable = enters <= leaves && from.is_finite() && to.is_finite();
    is_drawable.then(|| [enters, leaves].map(|share| rect.clamp(from.lerp(to, share))))
}

pub fn length(pixels: &[Pos2]) -> f32 {
    pixels.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

/// The point at a share of a line's length, and the direction there.
pub fn along(pixels: &[Pos2], share: f32) -> Option<(Pos2, Vec2)> {
    let mut left = length(pixels) * share.clamp(0.0, 1.0);
    for pair in pixels.windows(2) {
        let step = pair[1] - pair[0];
        if left < step.length() {
            return Some((pair[0] + step.normalized() * left, step));
        }
        left -= step.length();
    }
    Some((*pixels.last()?, Vec2::X))
}

pub fn distance_to_segment(pixel: Pos2, [from, to]: [Pos2; 2]) -> f32 {
    let share = (pixel - from).dot(to - from) / from.distance_sq(to).max(1e-6);
    pixel.distance(from.lerp(to, share.clamp(0.0, 1.0)))
}

#[cfg(test)]
mod tests {
    use egui::pos2;

    use super::*;

    #[test]
    fn segments_are_cut_to_the_view() {
        let view = Rect::from_min_max(pos2(0.0, 0.0), pos2(8.0, 8.0));
        let across = clipped([pos2(-8.0, 4.0), pos2(24.0, 4.0)], view);
        assert_eq!(across, Some([pos2(0.0, 4.0), pos2(8.0, 4.0)]));
        assert_eq!(clipped([pos2(-8.0, 4.0), pos2(4.0, -8.0)], view), None);
        assert_eq!(clipped([pos2(f32::NAN, 4.0), pos2(4.0, 4.0)], view), None);
    }
}
