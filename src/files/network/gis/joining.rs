//! Line ends that touch become one bus.

use std::collections::HashMap;

use rstar::primitives::GeomWithData;
use rstar::{PointDistance, RTree};

use crate::model::{Bus, Graph};
use crate::network::in_space;

/// Far more than any tolerance gives that is smaller than the lines.
const MOST_PAIRS: usize = 5_000_000;

/// Gives the graph its buses and each line its ends. `None` if the tolerance is far too large.
pub fn join(graph: &mut Graph, tolerance_km: f64) -> Option<()> {
    let (mut points, mut numbers) = (Vec::new(), HashMap::new());
    for line in &mut graph.lines {
        line.ends = [line.path[0], line.path[line.path.len() - 1]].map(|at| {
            *numbers.entry(at.xy().map(f64::to_bits)).or_insert_with(|| {
                points.push(at);
                points.len() - 1
            })
        });
    }
    let indexed =
        points.iter().zip(0..).map(|(&at, number)| GeomWithData::new(in_space(at), number));
    let tree: RTree<GeomWithData<[f64; 3], usize>> = RTree::bulk_load(indexed.collect());
    let mut pairs = Vec::new();
    for point in &tree {
        let near = tree.locate_within_distance(*point.geom(), tolerance_km.powi(2));
        let near = near.filter(|other| other.data > point.data);
        pairs.extend(near.map(|it| (it.distance_2(point.geom()).to_bits(), point.data, it.data)));
        (pairs.len() <= MOST_PAIRS).then_some(())?;
    }
    pairs.sort_unstable();
    let mut groups = Groups::new(points.len(), graph);
    pairs.into_iter().for_each(|(_, one, other)| groups.unite(one, other));
    let mut buses = HashMap::new();
    for line in &mut graph.lines {
        for (end, word) in line.ends.iter_mut().zip(["start", "end"]) {
            let at = Some(points[*end]);
            *end = *buses.entry(groups.root(*end)).or_insert_with(|| {
                graph.buses.push(Bus {
                    name: format!("{}-{word}", line.name),
                    at,
                    ..Bus::default()
                });
                graph.buses.len() - 1
            });
        }
    }
    Some(())
}

/// Union-find that never unites the two ends of a line, or supply would pass around a switch
/// that is shorter than the tolerance.
struct Groups {
    parents: Vec<usize>,
    /// For each root, the far ends of the group's lines.
    far_ends: Vec<Vec<usize>>,
}

impl Groups {
    fn new(points: usize, graph: &Graph) -> Self {
        let mut far_ends = vec![Vec::new(); points];
        for &[from, to] in graph.lines.iter().map(|line| &line.ends) {
            far_ends[from].push(to);
            far_ends[to].push(from);
        }
        Self { parents: (0..points).collect(), far_ends }
    }

    fn root(&self, mut point: usize) -> usize {
        while self.parents[point] != point {
            point = self.parents[point];
        }
        point
    }

    fn unite(&mut self, one: usize, other: usize) {
        let mut roots = [self.root(one), self.root(other)];
        roots.sort_by_key(|&root| self.far_ends[root].len());
        let [small, large] = roots;
        if small != large && self.far_ends[small].iter().all(|&end| self.root(end) != large) {
            self.parents[small] = large;
            let moved = std::mem::take(&mut self.far_ends[small]);
            self.far_ends[large].extend(moved);
        }
    }
}
