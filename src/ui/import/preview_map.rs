//! A small map of the scenario as the import would leave it.

use std::collections::HashSet;

use egui::{Align2, Color32, Painter, Pos2, Rect, Shape, StrokeKind, Ui, Vec2, vec2};

use crate::model::Position;
use crate::ui::map::Atlas;
use crate::ui::theme::{self, Palette};
use crate::workspace::Revision;
use crate::workspace::importing::{Mark, Preview};
use crate::workspace::world::{Point, bounds, point_of};

const MARGIN: f32 = 22.0;
const MOST_CITIES: usize = 7;
/// As a share of the world's width.
const SPAN_AROUND_A_POINT: f64 = 0.001;
const LEGEND: [(Mark, &str); 4] = [
    (Mark::New, "New"),
    (Mark::Changed, "Changed"),
    (Mark::Gone, "Gone"),
    (Mark::Same, "Unchanged"),
];

pub fn colour_of(mark: Mark, palette: &Palette) -> Color32 {
    match mark {
        Mark::Same => palette.map_outline,
        Mark::New => palette.accent,
        Mark::Changed => palette.under_repair,
        Mark::Gone => palette.damaged,
    }
}

/// What is worked out once per preview and size.
#[derive(Default)]
pub struct PreviewMap {
    is_for: Option<(Revision, Rect)>,
    fit: Option<Fit>,
    shapes: Vec<(Mark, Vec<Pos2>)>,
}

#[derive(Clone, Copy)]
struct Fit {
    rect: Rect,
    centre: Point,
    scale: f64,
}

impl Fit {
    fn around(points: impl Iterator<Item = Point>, rect: Rect) -> Option<Self> {
        let [low, high] = bounds(points)?;
        let scale = |axis: usize| {
            let span = if low == high { SPAN_AROUND_A_POINT } else { high[axis] - low[axis] };
            f64::from(rect.size()[axis] - 2.0 * MARGIN).max(1.0) / span
        };
        let centre = [0, 1].map(|axis| low[axis].midpoint(high[axis]));
        Some(Self { rect, centre, scale: scale(0).min(scale(1)) })
    }

    fn pixel(&self, point: Point) -> Pos2 {
        let [x, y] = [0, 1].map(|axis| ((point[axis] - self.centre[axis]) * self.scale) as f32);
        self.rect.center() + vec2(x, y)
    }
}

impl PreviewMap {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        palette: &Palette,
        preview: &Preview,
        pointed: Option<Position>,
    ) {
        let (rect, painter) = (ui.max_rect(), ui.painter_at(ui.max_rect()));
        if self.is_for.replace((preview.revision, rect)) != Some((preview.revision, rect)) {
            self.lay_out(preview, rect);
        }
        painter.rect(rect, 0, palette.map, palette.hairline(), StrokeKind::Inside);
        let Some(fit) = self.fit else {
            let (text, font) = ("No positions to show", theme::regular(theme::BODY));
            painter.text(rect.center(), Align2::CENTER_CENTER, text, font, palette.weak_text);
            return;
        };
        let is_globe = preview.shapes.iter().take(1).any(|(_, shape)| !shape[0].is_planar());
        let atlas = Atlas::get(ui.ctx()).filter(|_| is_globe);
        atlas.inspect(|atlas| coasts(&painter, palette, atlas, fit));
        let radius = if self.shapes.len() > 300 { 1.8 } else { 3.0 };
        painter.extend(self.shapes.iter().map(|(mark, pixels)| match pixels[..] {
            [only] => Shape::circle_filled(only, radius, colour_of(*mark, palette)),
            _ => Shape::closed_line(pixels.clone(), (1.0, colour_of(*mark, palette))),
        }));
        atlas.inspect(|atlas| cities(&painter, palette, atlas, fit));
        if let Some(at) = pointed {
            painter.circle_stroke(fit.pixel(point_of(at)), 6.0, (2.0, palette.text));
        }
        self.legend(&painter, palette, rect);
    }

    /// Keeps one dot per pixel or so, however many rows there are.
    fn lay_out(&mut self, preview: &Preview, rect: Rect) {
        let positions = preview.shapes.iter().flat_map(|(_, shape)| shape);
        self.fit = Fit::around(positions.map(|&at| point_of(at)), rect);
        self.shapes.clear();
        let (Some(fit), mut taken) = (self.fit, HashSet::new()) else { return };
        for (mark, shape) in &preview.shapes {
            let mut pixels: Vec<Pos2> = shape.iter().map(|&at| fit.pixel(point_of(at))).collect();
            // The open scenario may hold positions that are not finite.
            pixels.retain(|pixel| pixel.is_finite());
            pixels.dedup_by(|a, b| a.distance(*b) < 2.0);
            let Some(first) = pixels.first() else { continue };
            let cell = (first.x as i32 / 2, first.y as i32 / 2);
            if pixels.len() > 1 || taken.insert((*mark, cell)) {
                self.shapes.push((*mark, pixels));
            }
        }
    }

    fn legend(&self, painter: &Painter, palette: &Palette, rect: Rect) {
        let is_there = |mark| self.shapes.iter().any(|(own, _)| *own == mark);
        if self.shapes.iter().all(|(mark, _)| *mark == Mark::New) {
            return;
        }
        let strip = rect.with_min_y(rect.bottom() - 20.0).shrink(1.0);
        painter.rect_filled(strip, 0, palette.map);
        let mut at = rect.left_bottom() + vec2(12.0, -10.0);
        for (mark, name) in LEGEND.into_iter().filter(|&(mark, _)| is_there(mark)) {
            painter.circle_filled(at, 3.0, colour_of(mark, palette));
            let (start, font) = (at + vec2(7.0, 0.0), theme::regular(theme::SMALL));
            at.x =
                painter.text(start, Align2::LEFT_CENTER, name, font, palette.text).right() + 14.0;
        }
    }
}

fn coasts(painter: &Painter, palette: &Palette, atlas: &Atlas, fit: Fit) {
    /// Closer than this, the outlines are too coarse to trust.
    const CLOSEST_ZOOM: f64 = 11.0;
    let zoom = (fit.scale / 256.0).log2();
    for piece in atlas.outlines(zoom).iter().filter(|_| zoom < CLOSEST_ZOOM) {
        let [min, max] = piece.bounds.map(|corner| fit.pixel(corner));
        if fit.rect.intersects(Rect { min, max }) {
            let pixels = piece.points.iter().map(|&point| fit.pixel(point)).collect();
            painter.line(pixels, (1.0, palette.map_outline));
        }
    }
}

/// The largest in sight, or else the nearest, which tells a planner whether the place is right.
fn cities(painter: &Painter, palette: &Palette, atlas: &Atlas, fit: Fit) {
    let room = fit.rect.with_max_y(fit.rect.bottom() - MARGIN);
    let label = |at: Pos2, align: Align2, text: String, taken: &mut Vec<Rect>| {
        let galley = painter.layout_no_wrap(text, theme::regular(theme::SMALL), palette.text);
        let place = align.anchor_size(at, galley.size());
        if room.contains_rect(place) && !taken.iter().any(|it| it.intersects(place)) {
            painter.rect_filled(place.expand2(vec2(2.0, 0.0)), 3, palette.map.gamma_multiply(0.8));
            painter.galley(place.min, galley, palette.text);
            taken.push(place.expand(18.0));
        }
    };
    let pixels = atlas.cities.iter().map(|city| (fit.pixel(city.point), city));
    let mut taken = Vec::new();
    for (at, city) in pixels.clone().filter(|(at, _)| fit.rect.contains(*at)).take(40) {
        if taken.len() < MOST_CITIES {
            label(at, Align2::CENTER_CENTER, city.name.clone(), &mut taken);
        }
    }
    let distance = |at: &Pos2| at.distance_sq(fit.rect.center());
    if taken.is_empty()
        && let Some((_, city)) = pixels.min_by(|(a, _), (b, _)| distance(a).total_cmp(&distance(b)))
    {
        let text = format!("Nearest city: {}, {}", city.name, city.country);
        label(fit.rect.min + Vec2::splat(6.0), Align2::LEFT_TOP, text, &mut taken);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_position_that_is_not_finite_does_not_spoil_the_fit() {
        let rect = Rect::from_min_size(Pos2::ZERO, Vec2::splat(100.0 + 2.0 * MARGIN));
        let points = [[0.25, 0.25], [f64::INFINITY, 0.5], [0.75, 0.75]];
        let fit = Fit::around(points.into_iter(), rect).unwrap();
        assert_eq!(fit.pixel(points[0]), Pos2::new(MARGIN, MARGIN));
    }
}
