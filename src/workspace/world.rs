//! The flat world that the map shows.

use std::f64::consts::{PI, TAU};

use super::values::rounded;
use crate::model::{EARTH_RADIUS_KM, Position};

/// The Web Mercator square runs from 0 to 1, east and south. A plane is laid out at the scale of
/// its equator, so that zoom levels mean about the same on both.
pub type Point = [f64; 2];

pub const WORLD_KM: f64 = TAU * EARTH_RADIUS_KM;
const COARSE_POINTS: usize = 16;
const MOST_LATITUDE: f64 = 85.0511;

pub fn point_of(position: Position) -> Point {
    match position {
        Position::Plane { x, y } => [0.5 + x / WORLD_KM, 0.5 - y / WORLD_KM],
        Position::Globe { lat, lon } => {
            let north = lat.clamp(-MOST_LATITUDE, MOST_LATITUDE).to_radians().tan().asinh();
            [0.5 + lon / 360.0, 0.5 - north / TAU]
        }
    }
}

/// To a tenth of a metre, which keeps saved files readable.
pub fn position_of([east, south]: Point, planar: bool) -> Position {
    if planar {
        let (x, y) = ((east - 0.5) * WORLD_KM, (0.5 - south) * WORLD_KM);
        return Position::Plane { x: rounded(x, 4), y: rounded(y, 4) };
    }
    let lat = (PI - south * TAU).sinh().atan().to_degrees();
    let lon = ((east - 0.5) * 360.0).clamp(-180.0, 180.0);
    Position::Globe { lat: rounded(lat, 6), lon: rounded(lon, 6) }
}

/// The north-west and south-east corners around some points.
pub fn bounds(points: impl IntoIterator<Item = Point>) -> Option<[Point; 2]> {
    let finite = points.into_iter().filter(|point| point.iter().all(|part| part.is_finite()));
    finite.map(|point| [point, point]).reduce(|[low, high], [[x, y], _]| {
        [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]]
    })
}

/// A line that can be drawn with as few points as a zoom level needs.
pub struct Line {
    pub bounds: [Point; 2],
    /// Each with how far the line would stray without it, after Douglas and Peucker.
    points: Vec<(Point, f64)>,
    /// Those of a long line that weigh over `coarse_above`. From afar, no others need be read.
    coarse: Vec<(Point, f64)>,
    coarse_above: f64,
}

impl Line {
    pub fn through(positions: impl Iterator<Item = Position>) -> Self {
        let mut points: Vec<_> = positions.map(|at| (point_of(at), f64::INFINITY)).collect();
        let mut spans = vec![(0, points.len().saturating_sub(1), f64::INFINITY)];
        while let Some((first, last, most)) = spans.pop() {
            let strays = (first + 1..last)
                .map(|at| (stray(points[at].0, [points[first].0, points[last].0]), at));
            if let Some((stray, at)) = strays.max_by(|a, b| a.0.total_cmp(&b.0)) {
                points[at].1 = stray.min(most);
                spans.extend([(first, at, points[at].1), (at, last, points[at].1)]);
            }
        }
        let mut weights: Vec<f64> = points.iter().map(|point| point.1).collect();
        weights.sort_unstable_by(|a, b| b.total_cmp(a));
        let coarse_above = weights.get(COARSE_POINTS).copied().unwrap_or(f64::INFINITY);
        let coarse = points.iter().copied().filter(|point| point.1 > coarse_above).collect();
        let bounds = bounds(points.iter().map(|point| point.0)).unwrap_or_default();
        Self { bounds, points, coarse, coarse_above }
    }

    /// The points that keep it within `tolerance` of its whole course, its ends among them.
    pub fn points(&self, tolerance: f64) -> impl Iterator<Item = Point> {
        let points = if tolerance >= self.coarse_above { &self.coarse } else { &self.points };
        points.iter().filter(move |point| point.1 > tolerance).map(|point| point.0)
    }

    /// The point on it that is nearest to `at`.
    pub fn nearest_to(&self, at: Point) -> Option<Point> {
        let segments = self.points.windows(2).map(|pair| [pair[0].0, pair[1].0]);
        segments.min_by(|&a, &b| stray(at, a).total_cmp(&stray(at, b))).map(|it| foot(at, it))
    }
}

/// The nearest point on a segment.
fn foot([x, y]: Point, [from, to]: [Point; 2]) -> Point {
    let ([x, y], [across, down]) = ([x - from[0], y - from[1]], [to[0] - from[0], to[1] - from[1]]);
    let share = (x * across + y * down) / (across * across + down * down).max(f64::MIN_POSITIVE);
    let share = share.clamp(0.0, 1.0);
    [from[0] + share * across, from[1] + share * down]
}

/// The distance from a segment.
fn stray(at: Point, segment: [Point; 2]) -> f64 {
    let [x, y] = foot(at, segment);
    ((at[0] - x).powi(2) + (at[1] - y).powi(2)).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_loses_its_kinks_before_its_corners_and_never_its_ends() {
        let corners = [[0.0, 0.0], [5.0, 0.1], [10.0, 0.0], [10.0, 8.0], [0.0, 0.0]];
        let line = Line::through(corners.into_iter().map(|[x, y]| Position::Plane { x, y }));
        let kept = [0.01, 1.0, 100.0].map(|km| line.points(km / WORLD_KM).count());
        assert_eq!(kept, [5, 4, 2]);
        let zigzag = (0..100).map(|x| Position::Plane {
            x: x.into(),
            y: if x == 50 { 9.0 } else { f64::from(x % 2) / 100.0 },
        });
        let long = Line::through(zigzag);
        assert_eq!([0.001, 2.0].map(|km| long.points(km / WORLD_KM).count()), [100, 5]);
    }
}
