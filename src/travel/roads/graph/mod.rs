//! The roads as a graph.
//!
//! An *edge* runs from junction to junction. A *lane* is an edge in one direction. A search moves
//! between *states*: a lane, with as much of how it was reached as the rules need. State `n` is
//! lane `n` with nothing to remember; copies of lanes follow, for the way through a restriction
//! and for the last stretch.

mod components;
mod edges;
mod links;
mod restrictions;
mod turns;

use serde::{Deserialize, Serialize};

pub use links::{Link, Links};

use super::extract::Extract;
use super::profile::SnapRule;
use super::{Cancelled, Point, Watch};

/// Whole milliseconds add up alike in any order, so a search and its reverse agree exactly.
pub type Millis = u32;
pub const NEVER: Millis = Millis::MAX;
pub const MILLIS_PER_MINUTE: f64 = 60_000.0;

/// A share of an edge's length, from 0 to `END`.
pub type Offset = u32;
pub const END: Offset = 1 << 24;

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Graph {
    pub edges: Vec<Edge>,
    points: Vec<Point>,
    /// The lane of each state beyond the plain ones.
    pub copies: Vec<u32>,
    /// The states that may follow each state.
    pub turns: Links,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Edge {
    /// The first and the last.
    points: [u32; 2],
    pub junctions: [u32; 2],
    /// Along the edge and against it; `NEVER` where that is not allowed.
    pub millis: [Millis; 2],
    pub name: u32,
    pub snap_rule: SnapRule,
    /// Only for leaving the place of departure and for reaching the destination.
    pub is_last_stretch: bool,
    /// Whether it can be reached and left, and lies on no small island.
    pub is_connected: bool,
}

impl Graph {
    pub fn build(extract: &Extract, watch: Watch) -> Result<Self, Cancelled> {
        let step = |done| watch.step("Joining the roads", done, 3);
        step(0)?;
        let (mut graph, edges_of_ways) = edges::cut_at_junctions(extract);
        step(1)?;
        turns::add(&mut graph, extract, &edges_of_ways);
        step(2)?;
        components::mark_and_layer(&mut graph);
        turns::drop_useless_u_turns(&mut graph);
        step(3)?;
        Ok(graph)
    }

    pub fn lanes(&self) -> u32 {
        2 * self.edges.len() as u32
    }

    pub fn states(&self) -> u32 {
        self.lanes() + self.copies.len() as u32
    }

    pub fn lane_of(&self, state: u32) -> u32 {
        state.checked_sub(self.lanes()).map_or(state, |copy| self.copies[copy as usize])
    }

    pub fn edge_of(&self, lane: u32) -> &Edge {
        &self.edges[lane as usize / 2]
    }

    pub fn millis(&self, lane: u32) -> Millis {
        self.edge_of(lane).millis[lane as usize % 2]
    }

    /// The junction where the lane begins.
    fn tail(&self, lane: u32) -> u32 {
        self.edge_of(lane).junctions[lane as usize % 2]
    }

    fn head(&self, lane: u32) -> u32 {
        self.tail(lane ^ 1)
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    pub fn line(&self, edge: u32) -> &[Point] {
        let [first, last] = self.edges[edge as usize].points;
        &self.points[first as usize..=last as usize]
    }

    /// Each point of the edge with how far along it lies.
    pub fn marked_line(&self, edge: u32) -> Vec<(f64, Point)> {
        let line = self.line(edge);
        let mut marked = vec![(0.0, line[0])];
        let mut length = 0.0;
        for pair in line.windows(2) {
            length += pair[0].units_to(pair[1]).max(1e-3);
            marked.push((length, pair[1]));
        }
        marked.iter_mut().for_each(|(along, _)| *along = *along / length * f64::from(END));
        marked
    }

    /// The part of an edge from one offset to another, in that order and with both ends.
    pub fn part(&self, edge: u32, from: Offset, to: Offset) -> Vec<(f64, Point)> {
        let line = self.marked_line(edge);
        let (low, high) = (f64::from(from.min(to)), f64::from(from.max(to)));
        let mut part = vec![(low, point_at(&line, low))];
        part.extend(line.iter().filter(|(along, _)| low < *along && *along < high));
        part.push((high, point_at(&line, high)));
        if from > to {
            part.reverse();
        }
        part
    }
}

pub fn point_at(line: &[(f64, Point)], along: f64) -> Point {
    let next = line.partition_point(|(mark, _)| *mark < along).clamp(1, line.len() - 1);
    let ((from, a), (to, b)) = (line[next - 1], line[next]);
    a.toward(b, (along - from) / (to - from))
}

/// Where on its edge a lane is entered, and where it is left.
pub fn ends(lane: u32) -> [Offset; 2] {
    if lane.is_multiple_of(2) { [0, END] } else { [END, 0] }
}
