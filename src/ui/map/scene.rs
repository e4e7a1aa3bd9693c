//! The scenario and its plan in world coordinates, worked out once per change and not per frame.

use std::sync::Arc;

use super::camera::{Point, bounds, point_of};
use super::feeds::FeedShapes;
use super::shapes::{AreaShape, ClosureShape};
use super::supply_lines;
use crate::evaluate::Repair;
use crate::model::{Minutes, Spot};
use crate::travel::roads::RoadNetwork;
use crate::workspace::edits::ArrowKind;
use crate::workspace::roads::closures_of;
use crate::workspace::{Document, Revision, ShownPlan, Workspace};

/// Spots, depots and areas are numbered as in the document, teams as in the plan.
#[derive(Default)]
pub struct Scene {
    made_from: Option<(Revision, Option<Revision>)>,
    day: Option<usize>,
    network: Option<Arc<RoadNetwork>>,
    pub spots: Vec<Point>,
    /// One per spot, so that a frame need not read the spots themselves.
    pub blocks_road: Vec<bool>,
    pub depots: Vec<Point>,
    pub areas: Vec<AreaShape>,
    pub closures: Vec<ClosureShape>,
    pub arrows: Vec<([usize; 2], ArrowKind)>,
    pub supply: FeedShapes,
    /// For each item of the workspace's outage, when the plan has it back.
    pub outage_backs: Vec<Minutes>,
    outage: Option<Revision>,
    /// Around the supply network, if it is on this map.
    pub supply_bounds: Option<[Point; 2]>,
    /// Whether the plan has several days.
    pub has_days: bool,
    /// One per spot.
    pub repairs: Vec<Option<PlannedRepair>>,
}

/// What the plan does at a spot.
pub struct PlannedRepair {
    /// Its number in the plan.
    pub spot: usize,
    /// Each team that works there, with the stop's number on its route. In order of starting.
    /// If one day is shown, only those of that day.
    pub visits: Vec<(usize, usize)>,
    pub start: Minutes,
    pub finish: Minutes,
    /// Whether work on it remains after the day that is shown.
    pub goes_on: bool,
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
            self.supply = FeedShapes::of(document);
        }
        let day = workspace.day();
        if std::mem::replace(&mut self.day, day) != day || before != Some(source) {
            self.repairs = repairs(document, day);
        }
        if before != Some(source) {
            self.supply.follow_plan(document);
        }
        let outage = workspace.outage().map(|outage| outage.revision);
        if std::mem::replace(&mut self.outage, outage) != outage || before != Some(source) {
            self.outage_backs = supply_lines::backs(workspace);
        }
        self.supply_bounds = workspace.supply_map().and_then(|map| map.bounds);
        self.has_days = workspace.day_count() > 0;
    }

    /// Whether the plan repairs it, but nobody works there on the day that is shown.
    pub fn is_of_another_day(&self, spot: usize) -> bool {
        self.day.is_some()
            && self.repairs[spot].as_ref().is_some_and(|repair| repair.visits.is_empty())
    }

    pub fn bounds(&self) -> Option<[Point; 2]> {
        let corners = self.areas.iter().flat_map(|area| &area.outline);
        let sites = self.supply.sites.iter().map(|site| &site.1);
        bounds(
            self.spots
                .iter()
                .chain(&self.depots)
                .chain(sites)
                .chain(corners)
                .chain(self.supply_bounds.iter().flatten())
                .copied(),
        )
    }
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

fn planned_repair(plan: &ShownPlan, spot: usize, day: Option<usize>) -> Option<PlannedRepair> {
    let &Repair { start, finish, .. } = plan.schedule.repairs[spot].as_ref()?;
    let mut repair = PlannedRepair { spot, visits: Vec::new(), start, finish, goes_on: false };
    for &(team, spell) in &plan.spells[spot] {
        let (own_day, visit) = (day.map(|day| plan.team_day(team, day)), (team, spell.visit + 1));
        let is_of_the_day = own_day.is_none_or(|own| own.holds(spell.from, spell.to));
        if is_of_the_day && !repair.visits.contains(&visit) {
            repair.visits.push(visit);
        }
        repair.goes_on |= own_day.is_some_and(|own| own.is_over_before(spell.from, spell.to));
    }
    Some(repair)
}

fn repairs(document: &Document, day: Option<usize>) -> Vec<Option<PlannedRepair>> {
    let spots = &document.scenario().spots;
    let Some(plan) = document.plan() else { return spots.iter().map(|_| None).collect() };
    let repair_at = |(place, spot): (usize, &Spot)| {
        let is_in_place =
            plan.scenario().spots.get(place).is_some_and(|planned| planned.id == spot.id);
        let number =
            if is_in_place { place } else { plan.index.number::<Spot>(spot.id.as_str())? };
        planned_repair(plan, number, day)
    };
    spots.iter().enumerate().map(repair_at).collect()
}
