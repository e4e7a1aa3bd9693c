//! The scenario and its plan in world coordinates, worked out once per change and not per frame.

use std::sync::Arc;

use super::camera::{Point, bounds, point_of};
use super::closures::ClosureShape;
use crate::model::{Minutes, Position, Spot};
use crate::travel::roads::RoadNetwork;
use crate::workspace::edits::ArrowKind;
use crate::workspace::roads::closures_of;
use crate::workspace::{Document, Revision, Workspace};

/// Spots, depots and areas are numbered as in the document, teams as in the plan.
#[derive(Default)]
pub struct Scene {
    made_from: Option<(Revision, Option<Revision>)>,
    network: Option<Arc<RoadNetwork>>,
    pub spots: Vec<Point>,
    /// One per spot, so that a frame need not read the spots themselves.
    pub blocks_road: Vec<bool>,
    pub depots: Vec<Point>,
    pub areas: Vec<AreaShape>,
    pub closures: Vec<ClosureShape>,
    pub arrows: Vec<([usize; 2], ArrowKind)>,
    /// One per spot.
    pub repairs: Vec<Option<PlannedRepair>>,
}

pub struct AreaShape {
    pub outline: Vec<Point>,
    /// Together they cover it. The corners run clockwise from the top left.
    pub trapezoids: Vec<[Point; 4]>,
}

/// What the plan does at a spot.
pub struct PlannedRepair {
    /// Each team that works there, with the stop's number on its route. In order of starting.
    pub visits: Vec<(usize, usize)>,
    pub start: Minutes,
    pub finish: Minutes,
}

impl Scene {
    pub fn refresh(&mut self, workspace: &Workspace) {
        let document = workspace.shown();
        let (scenario, plan) = (document.scenario(), document.plan());
        let source = (document.revision(), plan.map(|plan| plan.revision));
        let before = self.made_from.replace(source);
        let (is_edited, network) =
            (before.map(|(revision, _)| revision) != Some(source.0), workspace.network());
        if is_edited || network.map(Arc::as_ptr) != self.network.as_ref().map(Arc::as_ptr) {
            self.network = network.cloned();
            let shape = |closure| ClosureShape::of(closure, self.network.as_deref());
            self.closures = closures_of(scenario).iter().map(shape).collect();
        }
        if is_edited {
            self.spots = scenario.spots.iter().map(|spot| point_of(spot.at)).collect();
            self.blocks_road = scenario.spots.iter().map(|spot| spot.blocks_road).collect();
            self.depots = scenario.depots.iter().map(|depot| point_of(depot.at)).collect();
            self.areas = scenario.areas.iter().map(|area| AreaShape::of(&area.outline)).collect();
            self.arrows = arrows(document);
        }
        if before != Some(source) {
            self.repairs = repairs(document);
        }
    }

    pub fn bounds(&self) -> Option<[Point; 2]> {
        let corners = self.areas.iter().flat_map(|area| &area.outline);
        bounds(self.spots.iter().chain(&self.depots).chain(corners).copied())
    }
}

impl AreaShape {
    pub fn of(outline: &[Position]) -> Self {
        let outline: Vec<Point> = outline.iter().copied().map(point_of).collect();
        Self { trapezoids: trapezoids(&outline), outline }
    }

    pub fn edges(&self) -> impl Iterator<Item = [Point; 2]> {
        edges(&self.outline)
    }
}

fn edges(outline: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    outline.iter().zip(outline.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// Cuts the outline horizontally at every corner, so that a concave one can be filled.
fn trapezoids(outline: &[Point]) -> Vec<[Point; 4]> {
    let mut levels: Vec<f64> = outline.iter().map(|corner| corner[1]).collect();
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    let mut trapezoids = Vec::new();
    for band in levels.windows(2) {
        let middle = band[0].midpoint(band[1]);
        let crossing = edges(outline).filter(|[a, b]| (a[1] > middle) != (b[1] > middle));
        let cut = |[a, b]: [Point; 2]| {
            [band[0], band[1]].map(|y| [a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1]), y])
        };
        let mut sides: Vec<_> = crossing.map(cut).collect();
        sides.sort_by(|a, b| (a[0][0] + a[1][0]).total_cmp(&(b[0][0] + b[1][0])));
        trapezoids.extend(
            sides.chunks_exact(2).map(|pair| [pair[0][0], pair[1][0], pair[1][1], pair[0][1]]),
        );
    }
    trapezoids
}

fn arrows(document: &Document) -> Vec<([usize; 2], ArrowKind)> {
    let mut arrows = Vec::new();
    for (to, spot) in document.scenario().spots.iter().enumerate() {
        for (ids, kind) in [(&spot.after, ArrowKind::All), (&spot.after_any, ArrowKind::Any)] {
            let earlier = ids.iter().filter_map(|id| document.index().number::<Spot>(id.as_str()));
            arrows.extend(earlier.map(|from| ([from, to], kind)));
        }
    }
    arrows
}

fn repairs(document: &Document) -> Vec<Option<PlannedRepair>> {
    let stop_at = |(place, spot): (usize, &Spot)| {
        let plan = document.plan()?;
        let is_in_place =
            plan.scenario().spots.get(place).is_some_and(|planned| planned.id == spot.id);
        let number =
            if is_in_place { place } else { plan.index.number::<Spot>(spot.id.as_str())? };
        let repair = plan.schedule.repairs[number].as_ref()?;
        let visit_of = |&team: &usize| {
            let visits = &plan.schedule.routes[team].visits;
            Some((team, 1 + visits.iter().position(|visit| visit.spot == number)?))
        };
        let visits = repair.teams.iter().filter_map(visit_of).collect();
        Some(PlannedRepair { visits, start: repair.start, finish: repair.finish })
    };
    document.scenario().spots.iter().enumerate().map(stop_at).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_trapezoids_of_a_notched_outline_cover_just_its_area() {
        let trapezoids = trapezoids(&[[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [2.0, 1.0], [0.0, 4.0]]);
        let area = |[a, b, c, d]: &[Point; 4]| (b[0] - a[0] + c[0] - d[0]) / 2.0 * (c[1] - b[1]);
        assert_eq!(trapezoids.iter().map(area).sum::<f64>(), 10.0);
    }
}
