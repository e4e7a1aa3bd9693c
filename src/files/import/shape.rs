//! Points, lines and outlines, and the one point that stands for each.

use geo::{Centroid, Geometry, LineString};

/// East, then north.
pub type Point = [f64; 2];

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Point(Point),
    Lines(Vec<Vec<Point>>),
    /// Outer rings and holes alike: inside is what an odd number of them enclose.
    Rings(Vec<Vec<Point>>),
}

/// The pieces of one feature, gathered into a shape.
#[derive(Default)]
pub(super) struct Parts {
    pub points: Vec<Point>,
    pub lines: Vec<Vec<Point>>,
    pub rings: Vec<Vec<Point>>,
}

impl Parts {
    /// Prefers outlines to points, and points to lines. `None` if there is nothing.
    pub fn finish(mut self) -> Option<Shape> {
        self.rings.retain(|ring| !ring.is_empty());
        self.lines.retain(|line| !line.is_empty());
        match self.points.first() {
            _ if !self.rings.is_empty() => Some(Shape::Rings(self.rings)),
            Some(&point) => Some(Shape::Point(point)),
            None => (!self.lines.is_empty()).then_some(Shape::Lines(self.lines)),
        }
    }

    fn add(&mut self, geometry: Geometry) {
        let path = |line: &LineString| line.coords().map(|at| [at.x, at.y]).collect();
        match geometry {
            Geometry::Point(point) => self.points.push([point.x(), point.y()]),
            Geometry::Line(line) => self.lines.push(path(&line.into())),
            Geometry::LineString(line) => self.lines.push(path(&line)),
            Geometry::Polygon(polygon) => {
                self.rings.push(path(polygon.exterior()));
                self.rings.extend(polygon.interiors().iter().map(path));
            }
            Geometry::MultiPoint(all) => all.into_iter().for_each(|one| self.add(one.into())),
            Geometry::MultiLineString(all) => all.into_iter().for_each(|one| self.add(one.into())),
            Geometry::MultiPolygon(all) => all.into_iter().for_each(|one| self.add(one.into())),
            Geometry::GeometryCollection(all) => all.into_iter().for_each(|one| self.add(one)),
            Geometry::Rect(rect) => self.add(rect.to_polygon().into()),
            Geometry::Triangle(triangle) => self.add(triangle.to_polygon().into()),
        }
    }
}

impl Shape {
    pub(super) fn from_geometry(geometry: Geometry) -> Option<Self> {
        let mut parts = Parts::default();
        parts.add(geometry);
        parts.finish()
    }

    pub(super) fn is_outline(&self) -> bool {
        matches!(self, Self::Rings(_))
    }

    pub(super) fn corners(&self) -> Box<dyn Iterator<Item = Point> + '_> {
        match self {
            Self::Point(point) => Box::new(std::iter::once(*point)),
            Self::Lines(paths) | Self::Rings(paths) => Box::new(paths.iter().flatten().copied()),
        }
    }

    /// The point itself, the middle of the longest line, or a point inside the largest ring.
    pub fn point_on(&self) -> Point {
        let largest = |paths: &[Vec<Point>], size: fn(&[Point]) -> f64| {
            let path = paths.iter().max_by(|a, b| size(a).total_cmp(&size(b)));
            path.cloned().unwrap_or_default()
        };
        let point = match self {
            Self::Point(point) => Some(*point),
            Self::Lines(lines) => halfway(&largest(lines, length)),
            Self::Rings(rings) => inside(&largest(rings, area), rings),
        };
        point.or_else(|| self.corners().next()).unwrap_or([f64::NAN; 2])
    }

    /// One ring that encloses what this shape does. Further rings are joined on by a line
    /// there and back, which encloses nothing.
    pub(super) fn outline(&self) -> Option<Vec<Point>> {
        let Self::Rings(rings) = self else { return None };
        let open = rings.iter().map(|ring| match &ring[..] {
            [first, .., last] if first == last => &ring[..ring.len() - 1],
            ring => ring,
        });
        let mut rings = open.filter(|ring| ring.len() >= 3);
        let mut outline = rings.next()?.to_vec();
        for ring in rings {
            outline.push(outline[0]);
            outline.extend(ring.iter().chain(&ring[..1]));
        }
        Some(outline)
    }
}

fn distance(from: Point, to: Point) -> f64 {
    (to[0] - from[0]).hypot(to[1] - from[1])
}

fn length(line: &[Point]) -> f64 {
    line.windows(2).map(|pair| distance(pair[0], pair[1])).sum()
}

fn edges(ring: &[Point]) -> impl Iterator<Item = (&Point, &Point)> {
    ring.iter().zip(ring.iter().cycle().skip(1))
}

fn area(ring: &[Point]) -> f64 {
    edges(ring).map(|(a, b)| (b[0] - a[0]) * (b[1] + a[1])).sum::<f64>().abs() / 2.0
}

fn halfway(line: &[Point]) -> Option<Point> {
    let mut left = length(line) / 2.0;
    line.windows(2).find_map(|pair| {
        let step = distance(pair[0], pair[1]);
        let share = left / step;
        left -= step;
        (share <= 1.0).then(|| [0, 1].map(|i| pair[0][i] + share * (pair[1][i] - pair[0][i])))
    })
}

/// The ring's centre if that is inside, and else the middle of the widest stretch at its height.
/// A scan line copes with the self-crossing rings that real layers hold.
fn inside(ring: &[Point], rings: &[Vec<Point>]) -> Option<Point> {
    let (x, y) = geo::Polygon::new(ring.to_vec().into(), Vec::new()).centroid()?.x_y();
    let mut crossings: Vec<f64> = (rings.iter().flat_map(|ring| edges(ring)))
        .filter(|(a, b)| (a[1] > y) != (b[1] > y))
        .map(|(a, b)| a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1]))
        .collect();
    crossings.sort_by(f64::total_cmp);
    let (stretches, _) = crossings.as_chunks::<2>();
    if stretches.iter().any(|[west, east]| *west < x && x < *east) {
        return Some([x, y]);
    }
    let [west, east] = stretches.iter().max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))?;
    Some([(west + east) / 2.0, y])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Position;

    fn square(from: f64, to: f64) -> Vec<Point> {
        vec![[from, from], [to, from], [to, to], [from, to], [from, from]]
    }

    #[test]
    fn the_point_avoids_a_hole_and_halves_a_line() {
        assert_eq!(Shape::Rings(vec![square(0., 10.)]).point_on(), [5., 5.]);
        assert_eq!(Shape::Rings(vec![square(0., 10.), square(4., 9.)]).point_on(), [2., 5.]);
        assert_eq!(Shape::Lines(vec![vec![[0., 0.], [6., 0.], [6., 2.]]]).point_on(), [4., 0.]);
        assert_eq!(Shape::Rings(vec![vec![[3., 3.]; 4]]).point_on(), [3., 3.]);
    }

    #[test]
    fn a_joined_outline_keeps_islands_and_holes() {
        let shape = Shape::Rings(vec![square(0., 10.), square(4., 6.), square(20., 30.)]);
        let at = |[x, y]: Point| Position::Plane { x, y };
        let outline: Vec<_> = shape.outline().unwrap().into_iter().map(at).collect();
        let held = [[1., 2.], [5., 5.5], [14., 15.], [25., 22.]].map(|p| at(p).is_inside(&outline));
        assert_eq!(held, [true, false, false, true]);
    }
}
