//! Putting places on the roads.

use rstar::AABB;

use super::conditions::Conditions;
use super::graph::{END, NEVER, Offset, point_at};
use super::profile::SnapRule;
use super::{Point, RoadNetwork};

/// A place this near to a junction is on all of its roads.
const JUNCTION_METRES: f64 = 2.0;
/// A place this near to the line of a tunnel is taken to be in it.
const TUNNEL_METRES: f64 = 10.0;

/// A point on an edge. Cuts take odd offsets and other places even ones, so that every place is on
/// one side of every cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Anchor {
    pub edge: u32,
    pub along: Offset,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NearestPoint {
    pub edge: u32,
    pub along: Offset,
    pub point: Point,
}

impl RoadNetwork {
    /// `allowed` gets an edge with its nearest offset, and returns the offsets to consider there.
    pub(super) fn nearest(
        &self,
        to: Point,
        allowed: impl Fn(u32, Offset) -> Vec<Offset>,
    ) -> Option<NearestPoint> {
        let mut best: Option<((f64, u32), NearestPoint)> = None;
        for (entry, square) in self.edge_index.nearest_neighbor_iter_with_distance_2(to.xy()) {
            if best.is_some_and(|((units, _), _)| square.sqrt() > units) {
                break;
            }
            let (edge, line) = (entry.data, self.graph.marked_line(entry.data));
            for along in allowed(edge, nearest_mark(&line, to)) {
                let point = point_at(&line, along.into());
                let rank = (to.units_to(point), edge);
                if best.is_none_or(|(least, _)| rank < least) {
                    best = Some((rank, NearestPoint { edge, along, point }));
                }
            }
        }
        best.map(|(_, found)| found)
    }

    /// The nearest point that is open and can be reached and left.
    pub(super) fn snap(&self, to: Point, conditions: &Conditions) -> Option<NearestPoint> {
        self.nearest(to, |number, along| {
            let (edge, closed) = (&self.graph.edges[number as usize], conditions.closed_on(number));
            let is_blocked_one_way =
                edge.millis.contains(&NEVER) && closed.clone().next().is_some();
            let may_stop = match edge.snap_rule {
                SnapRule::Any => true,
                SnapRule::OnlyOnIt => {
                    let on_it = point_at(&self.graph.marked_line(number), along.into());
                    to.metres_to(on_it) <= TUNNEL_METRES
                }
                SnapRule::Never => false,
            };
            if !edge.is_connected || !may_stop || is_blocked_one_way {
                return Vec::new();
            }
            let closure_ends =
                closed.clone().flat_map(|c| [c.from.saturating_sub(2), END.min(c.to + 2)]);
            let is_open = |mark: &Offset| !closed.clone().any(|c| (c.from..=c.to).contains(mark));
            std::iter::once(along).chain(closure_ends).filter(is_open).collect()
        })
    }

    /// Where drives to and from the point end and begin.
    pub(super) fn anchors(&self, found: NearestPoint) -> Vec<Anchor> {
        let mut anchors = self.roads_at(found);
        let edge = |anchor: &Anchor| &self.graph.edges[anchor.edge as usize];
        // A place where a private road branches off does not get to use that road.
        if anchors.iter().any(|anchor| !edge(anchor).is_last_stretch) {
            anchors.retain(|anchor| !edge(anchor).is_last_stretch);
        }
        anchors
    }

    /// The point on its own edge, or at a junction on each edge that meets there.
    pub(super) fn roads_at(&self, found: NearestPoint) -> Vec<Anchor> {
        let line = self.graph.line(found.edge);
        let side = usize::from(found.along > END / 2);
        let corner = line[side * (line.len() - 1)];
        if corner.metres_to(found.point) > JUNCTION_METRES {
            return vec![Anchor { edge: found.edge, along: found.along }];
        }
        let junction = self.graph.edges[found.edge as usize].junctions[side];
        let mut anchors = Vec::new();
        for entry in self.edge_index.locate_in_envelope_intersecting(AABB::from_point(corner.xy()))
        {
            let ends = self.graph.edges[entry.data as usize].junctions.into_iter().zip([0, END]);
            let here = ends.filter(|&(end, _)| end == junction);
            anchors.extend(here.map(|(_, along)| Anchor { edge: entry.data, along }));
        }
        anchors.sort_unstable();
        anchors
    }
}

fn nearest_mark(line: &[(f64, Point)], to: Point) -> Offset {
    let on_segments = line.windows(2).map(|pair| {
        let ((start, a), (end, b)) = (pair[0], pair[1]);
        let share = to.share_along(a, b);
        (to.units_to(a.toward(b, share)), start + (end - start) * share)
    });
    on_segments
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(0, |(_, along)| along.round() as Offset & !1)
}
