//! Points in the Web Mercator plane, where angles are true and so "nearest" means what it says.

use std::f64::consts::TAU;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use serde::{Deserialize, Serialize};

use crate::model::{EARTH_RADIUS_KM, Position};

/// Units around the equator. One is under a centimetre.
pub const WORLD: f64 = (1_u64 << 32) as f64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Point {
    x: i32,
    y: i32,
}

impl Point {
    /// `None` unless it is on the globe.
    pub fn of(position: Position) -> Option<Self> {
        let [lon, lat] = position.xy();
        let north = lat.to_radians().tan().asinh() / TAU;
        position.is_on_globe().then(|| Self::from_xy([lon / 360.0 * WORLD, north * WORLD]))
    }

    pub(super) fn from_xy([x, y]: [f64; 2]) -> Self {
        Self { x: x.round() as i32, y: y.round() as i32 }
    }

    pub(super) fn xy(self) -> [f64; 2] {
        [self.x.into(), self.y.into()]
    }

    pub fn position(self) -> Position {
        let [x, y] = self.xy();
        Position::Globe {
            lat: (y / WORLD * TAU).sinh().atan().to_degrees(),
            lon: x / WORLD * 360.0,
        }
    }

    /// As map tiles count: from 0 to 1 eastward and southward.
    pub fn mercator(self) -> [f64; 2] {
        let [x, y] = self.xy();
        [0.5 + x / WORLD, 0.5 - y / WORLD]
    }

    pub(super) fn metres_per_unit(self) -> f64 {
        EARTH_RADIUS_KM * 1000.0 * TAU / WORLD / (f64::from(self.y) / WORLD * TAU).cosh()
    }

    pub(super) fn units_to(self, other: Self) -> f64 {
        let [dx, dy] = self.offset_to(other);
        (dx * dx + dy * dy).sqrt()
    }

    /// For neighbours on a road; `km_between` holds at any distance.
    pub(super) fn metres_to(self, other: Self) -> f64 {
        self.units_to(other) * self.toward(other, 0.5).metres_per_unit()
    }

    pub(super) fn offset_to(self, other: Self) -> [f64; 2] {
        [f64::from(other.x) - f64::from(self.x), f64::from(other.y) - f64::from(self.y)]
    }

    pub(super) fn toward(self, other: Self, share: f64) -> Self {
        let ([x, y], [dx, dy]) = (self.xy(), self.offset_to(other));
        Self::from_xy([x + dx * share, y + dy * share])
    }

    /// How far from `a` toward `b` the segment is nearest to this point, from 0 to 1.
    pub(super) fn share_along(self, a: Self, b: Self) -> f64 {
        let ([dx, dy], [px, py]) = (a.offset_to(b), a.offset_to(self));
        ((px * dx + py * dy) / (dx * dx + dy * dy).max(1.0)).clamp(0.0, 1.0)
    }

    /// Sorting by this keeps neighbours on the map close in memory.
    pub(super) fn z_order(self) -> u64 {
        let spread = |value: i32| {
            let bits = u64::from(value.cast_unsigned() >> 10);
            (0..22).fold(0, |spread, bit| spread | (bits >> bit & 1) << (2 * bit))
        };
        spread(self.x) | spread(self.y) << 1
    }
}

/// By haversine.
pub fn km_between(a: Point, b: Point) -> f64 {
    let [[lon1, lat1], [lon2, lat2]] = [a, b].map(|at| at.position().xy().map(f64::to_radians));
    let half = |angle: f64| (angle / 2.0).sin().powi(2);
    let chord = (half(lat2 - lat1) + lat1.cos() * lat2.cos() * half(lon2 - lon1)).sqrt();
    2.0 * EARTH_RADIUS_KM * chord.min(1.0).asin()
}

pub type Envelope = AABB<[f64; 2]>;

pub fn envelope(points: &[Point]) -> Envelope {
    let (mut low, mut high) = ([f64::MAX; 2], [f64::MIN; 2]);
    for [x, y] in points.iter().map(|point| point.xy()) {
        (low, high) = ([low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]);
    }
    AABB::from_corners(low, high)
}

/// Numbered lines, found by their bounding boxes.
pub type Index = RTree<GeomWithData<Rectangle<[f64; 2]>, u32>>;

pub fn index<'a>(lines: impl Iterator<Item = (u32, &'a [Point])>) -> Index {
    let entry = |(number, line)| GeomWithData::new(Rectangle::from_aabb(envelope(line)), number);
    RTree::bulk_load(lines.map(entry).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_survive_to_a_centimetre_and_lengths_agree_with_haversine() {
        for (lat, lon) in [(0.0, 0.0), (57.7, 11.97), (-43.5, 172.6), (71.0, -156.8)] {
            let point = Point::of(Position::Globe { lat, lon }).unwrap();
            let [x, y] = point.position().xy();
            assert!((x - lon).abs() < 1e-7 && (y - lat).abs() < 1e-7);
            let near = Point::of(Position::Globe { lat: lat + 0.01, lon: lon + 0.01 }).unwrap();
            assert!((point.metres_to(near) - 1000.0 * km_between(point, near)).abs() < 0.01);
        }
        assert_eq!(Point::of(Position::Globe { lat: f64::NAN, lon: 0.0 }), None);
    }
}
