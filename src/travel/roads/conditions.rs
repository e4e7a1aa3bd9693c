//! The state of the roads in one scenario: what is closed, slow or cut.

use super::closures::EdgeRange;
use super::graph::{END, Graph, Millis, NEVER, Offset};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Obstacle {
    /// Has no length where a blocking spot cuts the road.
    pub range: EdgeRange,
    /// `None` if nobody gets through.
    pub slowdown: Option<f64>,
}

/// Sorted, so that equal conditions compare equal.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Conditions(Vec<Obstacle>);

impl Conditions {
    pub fn add(&mut self, obstacles: impl IntoIterator<Item = Obstacle>) {
        self.0.extend(obstacles);
        self.0.sort_by_key(|Obstacle { range, .. }| (range.edge, range.from, range.to));
    }

    fn on(&self, edge: u32) -> &[Obstacle] {
        let rest = &self.0[self.0.partition_point(|obstacle| obstacle.range.edge < edge)..];
        &rest[..rest.iter().take_while(|obstacle| obstacle.range.edge == edge).count()]
    }

    pub fn closed_on(&self, edge: u32) -> impl Iterator<Item = EdgeRange> + Clone {
        let closed = self.on(edge).iter().filter(|obstacle| obstacle.slowdown.is_none());
        closed.map(|obstacle| obstacle.range)
    }

    /// The time on a lane between two offsets, or `NEVER`. One may drive right up to an obstacle.
    pub fn millis(&self, graph: &Graph, lane: u32, [a, b]: [Offset; 2]) -> Millis {
        let (low, high) = (a.min(b), a.max(b));
        let is_cut = self.closed_on(lane / 2).any(|closed| closed.from < high && low < closed.to);
        if is_cut || graph.millis(lane) == NEVER {
            return NEVER;
        }
        let share = self.slowed_length(lane / 2, low.into(), high.into()) / f64::from(END);
        (share * f64::from(graph.millis(lane))).round() as Millis
    }

    /// The length between two offsets, each part times its slowdown. Of several, the worst counts.
    pub fn slowed_length(&self, edge: u32, low: f64, high: f64) -> f64 {
        let obstacles = self.on(edge);
        if obstacles.is_empty() {
            return high - low;
        }
        let ends = |obstacle: &Obstacle| [obstacle.range.from, obstacle.range.to].map(f64::from);
        let mut marks = vec![low, high];
        marks.extend(obstacles.iter().flat_map(ends).filter(|&mark| low < mark && mark < high));
        marks.sort_by(f64::total_cmp);
        let slowed = |part: &[f64]| {
            let here = obstacles.iter().filter(|o| ends(o)[0] <= part[0] && part[1] <= ends(o)[1]);
            (part[1] - part[0]) * here.filter_map(|o| o.slowdown).fold(1.0, f64::max)
        };
        marks.windows(2).map(slowed).sum()
    }

    /// For each state, the time to drive its whole lane.
    pub fn state_millis(&self, graph: &Graph) -> Vec<Millis> {
        let mut millis: Vec<Millis> = graph.edges.iter().flat_map(|edge| edge.millis).collect();
        for edge in self.0.iter().map(|obstacle| obstacle.range.edge) {
            for lane in [2 * edge, 2 * edge + 1] {
                millis[lane as usize] = self.millis(graph, lane, [0, END]);
            }
        }
        for &lane in &graph.copies {
            millis.push(millis[lane as usize]);
        }
        millis
    }
}
