//! Cutting ways into edges.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Edge, Graph, MILLIS_PER_MINUTE, Millis, NEVER};
use crate::travel::roads::Point;
use crate::travel::roads::extract::{Extract, Way};
use crate::travel::roads::profile::{Access, Road};

/// Only of the ways that restrictions name.
pub type EdgesOfWays = FxHashMap<i64, Range<u32>>;

pub fn cut_at_junctions(extract: &Extract) -> (Graph, EdgesOfWays) {
    let named = (extract.restrictions.iter())
        .flat_map(|rule| rule.from.iter().chain(&rule.via_ways).chain(&rule.to));
    let mut edges_of_ways: EdgesOfWays = named.map(|&id| (id, 0..0)).collect();
    let (mut graph, is_junction) = (Graph::default(), junctions(extract));
    for (way, road) in roads(extract) {
        let first = graph.edges.len() as u32;
        add_way(&mut graph, extract, (way, road), &is_junction);
        edges_of_ways.entry(way.id).and_modify(|edges| *edges = first..graph.edges.len() as u32);
    }
    (graph, edges_of_ways)
}

fn roads(extract: &Extract) -> impl Iterator<Item = (&Way, Road)> {
    extract.ways.iter().filter_map(|way| Some((way, way.road?)))
}

fn junctions(extract: &Extract) -> Vec<bool> {
    let mut is_junction = vec![false; extract.points.len()];
    let mut is_used = is_junction.clone();
    for piece in roads(extract).flat_map(|(way, _)| extract.pieces(way)) {
        for &node in piece {
            is_junction[node as usize] |= std::mem::replace(&mut is_used[node as usize], true);
        }
        is_junction[piece[0] as usize] = true;
        is_junction[piece[piece.len() - 1] as usize] = true;
    }
    extract.barriers.keys().for_each(|&node| is_junction[node as usize] = true);
    is_junction
}

fn add_way(graph: &mut Graph, extract: &Extract, (way, road): (&Way, Road), is_junction: &[bool]) {
    let timetabled_kmh = road.minutes.map(|minutes| {
        let line: Vec<_> = extract.line(extract.nodes(way)).collect();
        metres(&line).max(1.0) / 1000.0 / f64::from(minutes) * 60.0
    });
    let is_gate = |node: &u32| extract.barriers.get(node) == Some(&Access::LastStretch);
    for piece in extract.pieces(way) {
        let offset = graph.points.len();
        graph.points.extend(extract.line(piece));
        let mut from = 0;
        for to in (1..piece.len()).filter(|&index| is_junction[piece[index] as usize]) {
            let km = metres(&graph.points[offset + from..=offset + to]) / 1000.0;
            let millis = |kmh: f32| {
                let minutes = km / timetabled_kmh.unwrap_or(kmh.into()) * 60.0;
                ((minutes * MILLIS_PER_MINUTE).round() as Millis).clamp(1, NEVER - 1)
            };
            let junctions = [piece[from], piece[to]];
            graph.edges.push(Edge {
                points: [from, to].map(|index| (offset + index) as u32),
                junctions,
                millis: road.kmh.map(|kmh| kmh.map_or(NEVER, millis)),
                name: way.name,
                snap_rule: road.snap_rule,
                is_last_stretch: road.is_last_stretch || junctions.iter().any(is_gate),
                is_connected: false,
            });
            from = to;
        }
    }
}

pub fn metres(line: &[Point]) -> f64 {
    line.windows(2).map(|pair| pair[0].metres_to(pair[1])).sum()
}
