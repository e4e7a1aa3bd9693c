//! A supply network as the map draws and picks it, worked out once for each reading of its file.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::model::{Graph, Position, Spot};
use crate::network::{LineIndex, Snap, km_between};
use crate::workspace::world::{Line, Point, bounds, point_of, position_of};

/// As a share of the reach.
const AS_NEAR: f64 = 0.15;

pub struct SupplyMap {
    pub graph: Arc<Graph>,
    /// Those of the graph's lines that have a position, with their numbers, in rising order.
    pub lines: Vec<(usize, Line)>,
    pub sources: Vec<Point>,
    pub bounds: Option<[Point; 2]>,
    index: LineIndex,
    /// For each line, the customers on it and beyond it.
    carried: Vec<f64>,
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
            carried: carried_by_lines(&graph),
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

    /// The nearest point of a line within reach. Of lines that are about as near, it takes the one
    /// with the most customers: from afar, a click on a main is as near to a service line.
    pub fn snap(&self, at: Position, reach_km: f64) -> Option<Snap> {
        let nearest = self.index.nearest(at).filter(|snap| snap.km <= reach_km)?;
        let rivals = self.index.lines_within(at, nearest.km + reach_km * AS_NEAR);
        let larger =
            |best: usize, it: usize| if self.carried[it] > self.carried[best] { it } else { best };
        // An open line carries nothing, and must still be possible to pick.
        let is_open = self.graph.lines[nearest.line].is_open;
        let line = if is_open { nearest.line } else { rivals.fold(nearest.line, larger) };
        let point = self.shape_of(line)?.nearest_to(point_of(at))?;
        Some(Snap { line, at: position_of(point, at.is_planar()), km: nearest.km })
    }

    /// An open line within reach, even if another is nearer. A switch is often only a point.
    pub fn open_line_near(&self, at: Position, reach_km: f64) -> Option<usize> {
        self.index.lines_within(at, reach_km).find(|&line| self.graph.lines[line].is_open)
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

/// Along the tree of fewest lines from the sources. It only ranks lines under the pointer.
fn carried_by_lines(graph: &Graph) -> Vec<f64> {
    let mut lines_at = vec![Vec::new(); graph.buses.len()];
    for (number, line) in graph.lines.iter().enumerate().filter(|(_, line)| !line.is_open) {
        lines_at[line.ends[0]].push((number, line.ends[1]));
        lines_at[line.ends[1]].push((number, line.ends[0]));
    }
    let mut is_reached: Vec<bool> = graph.buses.iter().map(|bus| bus.is_source).collect();
    let mut queue: VecDeque<_> = (0..is_reached.len()).filter(|&bus| is_reached[bus]).collect();
    let mut tree = Vec::new();
    while let Some(bus) = queue.pop_front() {
        for &(line, next) in &lines_at[bus] {
            if !std::mem::replace(&mut is_reached[next], true) {
                tree.push((bus, line, next));
                queue.push_back(next);
            }
        }
    }
    let mut beyond: Vec<f64> = graph.buses.iter().map(|bus| bus.customers).collect();
    let mut carried: Vec<f64> = graph.lines.iter().map(|line| line.customers).collect();
    for (from, line, to) in tree.into_iter().rev() {
        carried[line] += beyond[to];
        beyond[from] += carried[line];
    }
    carried
}
