//! Which line is nearest to a position, and where a line is.

use std::collections::VecDeque;

use rstar::primitives::{GeomWithData, Line as Segment};
use rstar::{PointDistance, RTree};

use crate::model::{EARTH_RADIUS_KM, Graph, Position};

/// A spot this near to a line breaks it.
pub const REACH_KM: f64 = 0.1;

/// Lines that differ by less than a millimetre are equally near.
const TIE_KM: f64 = 1e-6;

/// With the rank of its line among equally near ones, and the line.
type RankedSegment = GeomWithData<Segment<[f64; 3]>, (u8, usize)>;

/// The lines that have a position, without the devices.
pub struct LineIndex {
    segments: RTree<RankedSegment>,
    is_planar: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Snap {
    pub line: usize,
    /// The nearest point on it.
    pub at: Position,
    pub km: f64,
}

impl LineIndex {
    pub fn new(graph: &Graph) -> Self {
        let lines = graph.lines.iter().enumerate().filter(|(_, line)| !line.is_device);
        let segments = lines.flat_map(|(number, line)| {
            line.path.windows(2).map(move |ends| {
                // A switch is often drawn as a point, and a tie over another line.
                let rank = 2 * u8::from(line.is_open) + u8::from(ends[0] == ends[1]);
                GeomWithData::new(
                    Segment::new(in_space(ends[0]), in_space(ends[1])),
                    (rank, number),
                )
            })
        });
        let is_planar = graph.unit.is_some_and(|unit| unit.km().is_some());
        Self { segments: RTree::bulk_load(segments.collect()), is_planar }
    }

    /// The nearest line within [`REACH_KM`].
    pub fn snap(&self, at: Position) -> Option<Snap> {
        self.nearest(at).filter(|snap| snap.km <= REACH_KM)
    }

    /// A line comes once for each of its segments that is so near.
    pub fn lines_within(&self, at: Position, km: f64) -> impl Iterator<Item = usize> {
        self.segments.locate_within_distance(in_space(at), km * km).map(|segment| segment.data.1)
    }

    /// `None` if the network is not on the same map.
    pub fn nearest(&self, at: Position) -> Option<Snap> {
        let point = in_space(at);
        if at.is_planar() != self.is_planar || !point.iter().all(|value| value.abs() < 1e12) {
            return None;
        }
        let mut near = self.segments.nearest_neighbor_iter(point).peekable();
        let km = near.peek()?.distance_2(&point).sqrt();
        let ties = near.take_while(|other| other.distance_2(&point).sqrt() <= km + TIE_KM);
        let best = ties.min_by_key(|segment| segment.data)?;
        let at = on_map(best.geom().nearest_point(&point), self.is_planar);
        Some(Snap { line: best.data.1, at, km })
    }
}

/// Kilometres in three dimensions, where neither the poles nor the date line are special.
pub fn in_space(at: Position) -> [f64; 3] {
    match at {
        Position::Plane { x, y } => [x, y, 0.0],
        Position::Globe { lat, lon } => {
            let (lat, lon) = (lat.to_radians(), lon.to_radians());
            [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()].map(|it| it * EARTH_RADIUS_KM)
        }
    }
}

fn on_map([x, y, z]: [f64; 3], is_planar: bool) -> Position {
    // More digits would only be noise in a file.
    let tidy = |value: f64| (value * 1e9).round() / 1e9;
    let [lat, lon] = [z.atan2(x.hypot(y)), y.atan2(x)].map(|angle| tidy(angle.to_degrees()));
    if is_planar {
        Position::Plane { x: tidy(x), y: tidy(y) }
    } else {
        Position::Globe { lat, lon }
    }
}

pub fn km_between(one: Position, other: Position) -> f64 {
    in_space(one).distance_2(&in_space(other)).sqrt()
}

/// Halfway along the line. If it has no position, that of the nearest bus along the lines that
/// has one, and `false`.
pub fn position_of(graph: &Graph, line: usize) -> Option<(Position, bool)> {
    let line = &graph.lines[line];
    if let Some(middle) = middle_of(&line.path) {
        return Some((middle, true));
    }
    let mut neighbours = vec![Vec::new(); graph.buses.len()];
    for &[from, to] in graph.lines.iter().map(|line| &line.ends) {
        neighbours[from].push(to);
        neighbours[to].push(from);
    }
    let mut queue = VecDeque::from(line.ends);
    while let Some(bus) = queue.pop_front() {
        if let Some(at) = graph.buses[bus].at {
            return Some((at, false));
        }
        queue.extend(std::mem::take(&mut neighbours[bus]));
    }
    None
}

pub fn middle_of(path: &[Position]) -> Option<Position> {
    let lengths = || path.windows(2).map(|ends| (ends, km_between(ends[0], ends[1])));
    let mut left = lengths().map(|(_, km)| km).sum::<f64>() / 2.0;
    for (ends, km) in lengths() {
        if left < km {
            let (from, to) = (in_space(ends[0]), in_space(ends[1]));
            let point = [0, 1, 2].map(|axis| from[axis] + (to[axis] - from[axis]) * left / km);
            return Some(on_map(point, ends[0].is_planar()));
        }
        left -= km;
    }
    path.first().copied()
}
