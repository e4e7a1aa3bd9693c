//! From positions to points on the page, north up and true to scale at the centre.

use crate::files::export::pdf::document::Orientation;
use crate::files::export::pdf::page::{Point, Rect};
use crate::model::{EARTH_RADIUS_KM, Position};

/// A single place is shown with this much around it.
const LEAST_SPAN_KM: f64 = 0.4;
const KM_PER_DEGREE: f64 = EARTH_RADIUS_KM * std::f64::consts::PI / 180.0;

/// The centre and size of the box around some positions.
pub struct Extent {
    centre: [f64; 2],
    km_per_unit: [f64; 2],
    is_planar: bool,
    pub km: [f64; 2],
}

impl Extent {
    pub fn of(positions: &[Position]) -> Self {
        let first = positions.first().copied().unwrap_or(Position::Plane { x: 0.0, y: 0.0 });
        let is_planar = first.is_planar();
        let mut extent =
            Self { centre: first.xy(), km_per_unit: [1.0; 2], is_planar, km: [0.0; 2] };
        let offsets: Vec<_> = positions.iter().map(|&at| extent.offset_km(at)).collect();
        for axis in 0..2 {
            let along = || offsets.iter().map(|offset| offset[axis]);
            let (low, high) = (along().fold(0.0, f64::min), along().fold(0.0, f64::max));
            extent.centre[axis] += low.midpoint(high);
            extent.km[axis] = high - low;
        }
        if !is_planar {
            let narrowing = extent.centre[1].to_radians().cos().max(0.01);
            extent.km_per_unit = [KM_PER_DEGREE * narrowing, KM_PER_DEGREE];
        }
        extent.km =
            [0, 1].map(|axis| (extent.km[axis] * extent.km_per_unit[axis]).max(LEAST_SPAN_KM));
        extent
    }

    /// Of the page that shows it largest.
    pub fn orientation(&self) -> Orientation {
        if self.km[0] > 1.25 * self.km[1] { Orientation::Landscape } else { Orientation::Portrait }
    }

    /// East and north of the centre, the short way round the globe.
    fn offset_km(&self, at: Position) -> [f64; 2] {
        let [east, north] = [0, 1].map(|axis| at.xy()[axis] - self.centre[axis]);
        let east = if self.is_planar { east } else { (east + 180.0).rem_euclid(360.0) - 180.0 };
        [east * self.km_per_unit[0], north * self.km_per_unit[1]]
    }
}

pub struct View {
    pub frame: Rect,
    pub points_per_km: f64,
    extent: Extent,
}

impl View {
    pub fn new(frame: Rect, extent: Extent) -> Self {
        let inner = frame.shrunk((0.16 * frame.height()).min(28.0));
        let points_per_km =
            (f64::from(inner.width()) / extent.km[0]).min(f64::from(inner.height()) / extent.km[1]);
        Self { frame, points_per_km, extent }
    }

    pub fn at(&self, position: Position) -> Point {
        let [east, north] =
            self.extent.offset_km(position).map(|km| (km * self.points_per_km) as f32);
        let [x, y] = self.frame.centre();
        [x + east, y - north]
    }

    /// South-west and north-east, on the globe.
    pub fn corners(&self) -> [Position; 2] {
        let Extent { centre, km_per_unit, .. } = self.extent;
        let half = [self.frame.width(), self.frame.height()]
            .map(|it| f64::from(it) / 2.0 / self.points_per_km);
        [-1.0, 1.0].map(|side| {
            let [lon, lat] =
                [0, 1].map(|axis| centre[axis] + side * half[axis] / km_per_unit[axis]);
            Position::Globe { lat, lon }
        })
    }

    /// The zoom of a web map with one pixel to the point.
    pub fn zoom(&self) -> f64 {
        (360.0 * self.extent.km_per_unit[0] * self.points_per_km / 256.0).log2()
    }

    /// Not if it lies wholly to one side of the frame.
    pub fn may_show(&self, line: &[Point]) -> bool {
        let Rect { left, top, right, bottom } = self.frame;
        [(0, left, right), (1, top, bottom)].into_iter().all(|(axis, low, high)| {
            line.iter().any(|at| at[axis] >= low) && line.iter().any(|at| at[axis] <= high)
        })
    }

    /// Leaves out the points that would make no difference in print.
    pub fn line(&self, positions: impl IntoIterator<Item = Position>) -> Vec<Point> {
        let (mut line, mut skipped) = (Vec::<Point>::new(), None);
        for point in positions.into_iter().map(|position| self.at(position)) {
            skipped = line.last().filter(|&&last| distance(last, point) < 1.0).map(|_| point);
            line.extend(skipped.is_none().then_some(point));
        }
        line.extend(skipped);
        line
    }
}

pub fn distance(from: Point, to: Point) -> f32 {
    (to[0] - from[0]).hypot(to[1] - from[1])
}

/// The mean of an outline's corners.
pub fn middle(outline: &[Point]) -> Option<Point> {
    let mean = |axis: usize| outline.iter().map(|at| at[axis]).sum::<f32>() / outline.len() as f32;
    (!outline.is_empty()).then(|| [0, 1].map(mean))
}

pub fn length(line: &[Point]) -> f32 {
    line.windows(2).map(|ends| distance(ends[0], ends[1])).sum()
}

/// The point at a share of a line's length, and the direction there.
pub fn along(line: &[Point], share: f32) -> Option<(Point, Point)> {
    let mut left = share * length(line);
    line.windows(2).find_map(|ends| {
        let (step, wanted) = (distance(ends[0], ends[1]), left);
        left -= step;
        let heading = [0, 1].map(|axis| (ends[1][axis] - ends[0][axis]) / step);
        (left < 0.0).then(|| ([0, 1].map(|axis| ends[0][axis] + heading[axis] * wanted), heading))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_island_across_the_date_line_keeps_its_size_and_sides() {
        let [west, east] = [179.9, -179.9].map(|lon| Position::Globe { lat: -16.8, lon });
        let view = View::new(Rect::new([0.0; 2], 456.0, 456.0), Extent::of(&[west, east]));
        assert!((view.extent.km[0] - 21.29).abs() < 0.01);
        assert_eq!([west, east].map(|at| view.at(at)[0].round()), [28.0, 428.0]);
    }
}
