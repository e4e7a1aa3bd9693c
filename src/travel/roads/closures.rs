//! The parts of the roads that a closure covers.

use super::geometry::{envelope, km_between};
use super::graph::{END, Offset};
use super::{Point, RoadNetwork};
use crate::model::{Closure, Position};

/// A closure's point that is farther than this from every road is a mistake.
pub const REACH_KM: f64 = 0.1;

/// A part of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EdgeRange {
    pub edge: u32,
    pub from: Offset,
    pub to: Offset,
}

/// The road under the pointer.
#[derive(Clone, Debug, PartialEq)]
pub struct NearestRoad {
    /// The point on it, to use as a closure's `at`.
    pub at: Position,
    pub km_away: f64,
    /// Empty if it has none.
    pub name: String,
    /// From junction to junction: what a closure there would hit.
    pub line: Vec<Point>,
}

impl RoadNetwork {
    /// Of all roads and ferries, open or not. `None` only for a position that is not on the globe.
    pub fn nearest_road(&self, to: Position) -> Option<NearestRoad> {
        let to = Point::of(to)?;
        let found = self.nearest(to, |_, along| vec![along])?;
        Some(NearestRoad {
            at: found.point.position(),
            km_away: km_between(to, found.point),
            name: self.basemap().name(self.graph.edges[found.edge as usize].name).to_owned(),
            line: self.graph.line(found.edge).to_vec(),
        })
    }

    /// The pieces of road that the closure closes or slows.
    pub fn closure_lines(&self, closure: &Closure) -> Vec<Vec<Point>> {
        let line = |EdgeRange { edge, from, to }| {
            self.graph.part(edge, from, to).into_iter().map(|(_, point)| point).collect()
        };
        self.closure_ranges(closure).into_iter().map(line).collect()
    }

    pub(super) fn closure_ranges(&self, closure: &Closure) -> Vec<EdgeRange> {
        if let Some(at) = closure.at.and_then(Point::of) {
            let found = self.nearest(at, |_, along| vec![along]);
            let near = found.filter(|found| km_between(at, found.point) <= REACH_KM);
            return Vec::from_iter(near.map(|found| EdgeRange {
                edge: found.edge,
                from: 0,
                to: END,
            }));
        }
        let zone: Option<Vec<Point>> = closure.zone.iter().map(|&at| Point::of(at)).collect();
        let Some(zone) = zone.filter(|corners| corners.len() > 2) else {
            return Vec::new();
        };
        let near = self.edge_index.locate_in_envelope_intersecting(envelope(&zone));
        near.flat_map(|entry| self.ranges_inside(entry.data, &zone)).collect()
    }

    fn ranges_inside(&self, edge: u32, zone: &[Point]) -> Vec<EdgeRange> {
        let mut inside: Vec<EdgeRange> = Vec::new();
        for pair in self.graph.marked_line(edge).windows(2) {
            let ((start, a), (end, b)) = (pair[0], pair[1]);
            let mut shares = vec![0.0, 1.0];
            shares.extend(sides(zone).filter_map(|side| crossing((a, b), side)));
            shares.sort_by(f64::total_cmp);
            for part in shares.windows(2) {
                if !holds(zone, a.toward(b, part[0].midpoint(part[1]))) {
                    continue;
                }
                // Odd offsets are reserved for cuts.
                let [from, to] =
                    [0, 1].map(|i| (start + (end - start) * part[i]).round() as Offset & !1);
                match inside.last_mut() {
                    Some(last) if last.to + 2 >= from => last.to = to,
                    _ => inside.push(EdgeRange { edge, from, to }),
                }
            }
        }
        inside.retain(|range| range.from < range.to);
        inside
    }
}

fn sides(zone: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    zone.iter().copied().zip(zone.iter().copied().cycle().skip(1))
}

/// How far from `a` toward `b` the two segments cross.
fn crossing((a, b): (Point, Point), (c, d): (Point, Point)) -> Option<f64> {
    let cross = |[x1, y1]: [f64; 2], [x2, y2]: [f64; 2]| x1 * y2 - y1 * x2;
    let (road, side, between) = (a.offset_to(b), c.offset_to(d), a.offset_to(c));
    let shares = [side, road].map(|other| cross(between, other) / cross(road, side));
    shares.iter().all(|share| (0.0..=1.0).contains(share)).then_some(shares[0])
}

/// By the even-odd rule, on the map as it is drawn.
fn holds(zone: &[Point], point: Point) -> bool {
    let passes_east = |&(a, b): &(Point, Point)| {
        let ([x1, y1], [x2, y2]) = (point.offset_to(a), point.offset_to(b));
        (y1 > 0.0) != (y2 > 0.0) && x1 - y1 * (x2 - x1) / (y2 - y1) > 0.0
    };
    sides(zone).filter(passes_east).count() % 2 == 1
}
