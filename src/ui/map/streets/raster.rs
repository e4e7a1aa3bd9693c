//! Paints lines and polygons into a picture, which costs a frame the same whatever is in it.

use std::ops::Range;

use egui::{Color32, ColorImage, Pos2, pos2};

use crate::ui::map::canvas::distance_to_segment;

pub struct Raster {
    pub image: ColorImage,
    /// For each pixel, the last layer to touch it and how much of it that covers. Within a layer
    /// the greatest cover counts, so that lines do not darken where they meet.
    covers: Vec<[u8; 2]>,
    layer: u8,
    colour: Color32,
}

impl Raster {
    pub fn new(size: [usize; 2]) -> Self {
        let (image, covers) =
            (ColorImage::filled(size, Color32::TRANSPARENT), vec![[0; 2]; size[0] * size[1]]);
        Self { image, covers, layer: 0, colour: Color32::TRANSPARENT }
    }

    pub fn begin_layer(&mut self, colour: Color32) {
        (self.layer, self.colour) = (self.layer + 1, colour);
    }

    /// With round ends and soft edges. A line under a pixel wide is fainter instead.
    pub fn segment(&mut self, ends @ [from, to]: [Pos2; 2], width: f32) {
        let (reach, most) = (width.max(1.0) / 2.0 + 0.5, width.min(1.0));
        for row in self.between(1, from.y.min(to.y) - reach, from.y.max(to.y) + reach) {
            let y = row as f32 + 0.5;
            let [a, b] = match from.y == to.y {
                true => [from.x, to.x],
                false => [x_at(ends, y - reach), x_at(ends, y + reach)],
            };
            for column in self.between(0, a.min(b) - reach, a.max(b) + reach) {
                let distance = distance_to_segment(pos2(column as f32 + 0.5, y), ends);
                self.cover(column, row, (reach - distance).min(1.0) * most);
            }
        }
    }

    /// With hard edges, so that neighbours leave no seam.
    pub fn triangle(&mut self, mut corners: [Pos2; 3]) {
        corners.sort_by(|a, b| a.y.total_cmp(&b.y));
        let [top, middle, bottom] = corners;
        for row in self.between(1, top.y, bottom.y) {
            let y = row as f32 + 0.5;
            let short_side = if y < middle.y { [top, middle] } else { [middle, bottom] };
            let [a, b] = [x_at([top, bottom], y), x_at(short_side, y)];
            self.between(0, a.min(b), a.max(b)).for_each(|column| self.cover(column, row, 1.0));
        }
    }

    /// Fills what these sides enclose, by the even-odd rule and with hard edges.
    pub fn polygon(&mut self, sides: impl Iterator<Item = [Pos2; 2]>) {
        let mut crossings = Vec::new();
        for side @ [from, to] in sides {
            // A row through a corner must cross only one of the two sides that pass through it.
            let row = |y: f32| ((y - 0.5).ceil() as usize).min(self.image.size[1]);
            let rows = row(from.y.min(to.y))..row(from.y.max(to.y));
            crossings.extend(rows.map(|row| (row, x_at(side, row as f32 + 0.5))));
        }
        crossings.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        for &[(row, left), (_, right)] in crossings.as_chunks().0 {
            self.between(0, left, right).for_each(|column| self.cover(column, row, 1.0));
        }
    }

    /// The columns or rows whose middles lie from `low` to `high`.
    fn between(&self, axis: usize, low: f32, high: f32) -> Range<usize> {
        (low - 0.5).ceil() as usize..((high + 0.5) as usize).min(self.image.size[axis])
    }

    fn cover(&mut self, column: usize, row: usize, share: f32) {
        let (pixel, new) = (row * self.image.size[0] + column, (share * 255.0) as u8);
        let [layer, known] = self.covers[pixel];
        let old = if layer == self.layer { known } else { 0 };
        if new > old {
            self.covers[pixel] = [self.layer, new];
            let (below, added) =
                (&mut self.image.pixels[pixel], f32::from(new - old) / f32::from(255 - old));
            *below = if new == 255 { self.colour } else { below.lerp_to_gamma(self.colour, added) };
        }
    }
}

/// Beyond the segment's ends, that of the nearer end.
fn x_at([from, to]: [Pos2; 2], y: f32) -> f32 {
    from.x + (to.x - from.x) * ((y - from.y) / (to.y - from.y)).clamp(0.0, 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn area(paint: impl FnOnce(&mut Raster)) -> f32 {
        let mut raster = Raster::new([40, 40]);
        raster.begin_layer(Color32::RED);
        paint(&mut raster);
        raster.image.pixels.iter().map(|pixel| f32::from(pixel.a()) / 255.0).sum()
    }

    #[test]
    fn a_line_covers_its_area_once_however_often_it_is_drawn() {
        for to in [pos2(35.0, 5.0), pos2(5.0, 35.0), pos2(23.0, 29.0)] {
            let twice =
                area(|raster| (0..2).for_each(|_| raster.segment([pos2(5.0, 5.0), to], 2.0)));
            assert!((twice - (60.0 + std::f32::consts::PI)).abs() < 2.0, "{to}: {twice}");
        }
    }

    #[test]
    fn a_polygon_leaves_out_its_hole_and_what_lies_past_the_edges() {
        let square = |low: f32, high: f32| {
            let corners = [pos2(low, low), pos2(high, low), pos2(high, high), pos2(low, high)];
            [0, 1, 2, 3].map(|side| [corners[side], corners[(side + 1) % 4]])
        };
        let sides = square(-5.0, 30.0).into_iter().chain(square(10.0, 20.0));
        assert_eq!(area(|raster| raster.polygon(sides)), 900.0 - 100.0);
    }

    #[test]
    fn two_triangles_that_reach_past_the_edges_leave_no_seam() {
        let [a, b] = [pos2(-10.0, -7.0), pos2(90.0, 61.0)];
        let halves = [[a, pos2(b.x, a.y), b], [a, pos2(a.x, b.y), b]];
        assert_eq!(
            area(|raster| halves.into_iter().for_each(|half| raster.triangle(half))),
            1600.0
        );
    }
}
