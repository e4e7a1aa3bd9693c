//! A supply network as the map draws and picks it, worked out once for each reading of its file.

use std::sync::Arc;

use crate::model::{Graph, Position, Spot};
use crate::network::{LineIndex, Snap, km_between};
use crate::workspace::world::{Line, Point, bounds, point_of, position_of};

pub struct SupplyMap {
    pub graph: Arc<Graph>,
    /// Those of the graph's lines that have a position, with their numbers, in rising order.
    pub lines: Vec<(usize, Line)>,
    pub sources: Vec<Point>,
    pub bounds: Option<[Point; 2]>,
    index: LineIndex,
}

impl SupplyMap {
    pub fn of(graph: Arc<Graph>) -> Self {
        let placed = graph.lines.iter().enumerate().filter(|(_, line)| line.path.len() > 1);
        let lines: Vec<_> =
            placed.map(|(number, it)| (number, Line::through(it.path.iter().copied()))).collect();
        let sources = graph.buses.iter().filter(|bus| bus.is_source);
        Self {
            bounds: bounds(lines.iter().flat_map(|(_, line)| line.bounds)),
            sources: sources.filter_map(|bus| bus.at.map(point_of)).collect(),
            index: LineIndex::new(&graph),
            lines,
            graph,
        }
    }

    /// `None` if nothing in it has a position.
    pub fn is_planar(&self) -> Option<bool> {
        self.graph.unit.map(|unit| unit.km().is_some())
    }

    pub fn shape_of(&self, line: usize) -> Option<&Line> {
        Some(&self.lines[self.lines.binary_search_by_key(&line, |it| it.0).ok()?].1)
    }

    /// From west to east and from north to south.
    pub fn size_km(&self) -> Option<[f64; 2]> {
        let ([low, high], planar) = (self.bounds?, self.is_planar()?);
        let km = |corner| km_between(position_of(low, planar), position_of(corner, planar));
        Some([km([high[0], low[1]]), km([low[0], high[1]])])
    }

    /// The nearest point of a line within reach, rounded like any position from the map.
    pub fn snap(&self, at: Position, reach_km: f64) -> Option<Snap> {
        let snap = self.index.nearest(at).filter(|snap| snap.km <= reach_km)?;
        Some(Snap { at: position_of(point_of(snap.at), at.is_planar()), ..snap })
    }

    /// Puts a spot that was dropped on the map onto the line within reach, or takes it off its old
    /// one. A spot keeps a line that the map cannot show, and stays off the lines if it is meant to.
    pub fn attach(&self, spot: &mut Spot, reach_km: f64) {
        let is_drawn = |name: &String| self.graph.find_line(name).and_then(|it| self.shape_of(it));
        if spot.on.as_ref().is_some_and(|name| is_drawn(name).is_none()) {
            return;
        }
        let snap = self.snap(spot.at, reach_km);
        spot.on = snap.map(|snap| self.graph.lines[snap.line].name.clone());
        spot.at = snap.map_or(spot.at, |snap| snap.at);
    }
}
