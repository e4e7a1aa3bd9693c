//! A scenario's places on the roads, and the cuts that its blocking spots make.

use rstar::Envelope;
use rustc_hash::FxHashSet;

use super::closures::EdgeRange;
use super::conditions::{Conditions, Obstacle};
use super::geometry::km_between;
use super::graph::END;
use super::snapping::{Anchor, NearestPoint};
use super::{Point, RoadNetwork};
use crate::model::{Position, Roads, Scenario};

#[derive(Clone, Debug, PartialEq)]
pub struct SnappedPlace {
    pub at: Point,
    pub on_road: Point,
    pub is_off_road: bool,
    pub anchors: Vec<Anchor>,
}

/// Why a place could not be snapped to a road.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SnapError {
    NotOnGlobe,
    AllClosed,
    /// Each with the km to the nearest open road.
    Outside(f64),
    AmongClosures(f64),
    Far(f64),
}

pub struct Placement {
    pub places: Vec<Result<SnappedPlace, SnapError>>,
    pub conditions: Conditions,
    /// The closures whose point is on no road.
    pub unmatched_closures: Vec<usize>,
}

impl Placement {
    pub fn new(network: &RoadNetwork, roads: &Roads, scenario: &Scenario) -> Self {
        let (mut obstacles, mut unmatched_closures) = (Vec::new(), Vec::new());
        for (index, closure) in roads.closures.iter().enumerate() {
            let (ranges, slowdown) = (network.closure_ranges(closure), closure.slowdown);
            if ranges.is_empty() && closure.at.is_some_and(Position::is_on_globe) {
                unmatched_closures.push(index);
            }
            obstacles.extend(ranges.into_iter().map(|range| Obstacle { range, slowdown }));
        }
        let mut conditions = Conditions::default();
        conditions.add(obstacles);
        let mut snapper = Snapper { network, roads, conditions, cuts: FxHashSet::default() };
        let spots = scenario.spots.iter().map(|spot| (spot.at, spot.off_road, spot.blocks_road));
        let depots = scenario.depots.iter().map(|depot| (depot.at, depot.off_road, false));
        let places = spots.chain(depots).map(|place| snapper.place(place)).collect();
        let Snapper { mut conditions, cuts, .. } = snapper;
        conditions.add(cuts.into_iter().map(|Anchor { edge, along }| Obstacle {
            range: EdgeRange { edge, from: along, to: along },
            slowdown: None,
        }));
        Self { places, conditions, unmatched_closures }
    }
}

struct Snapper<'a> {
    network: &'a RoadNetwork,
    roads: &'a Roads,
    /// Without the cuts, which must not push other places off their roads.
    conditions: Conditions,
    cuts: FxHashSet<Anchor>,
}

impl Snapper<'_> {
    fn place(
        &mut self,
        (at, is_off_road, blocks): (Position, bool, bool),
    ) -> Result<SnappedPlace, SnapError> {
        let at = Point::of(at).ok_or(SnapError::NotOnGlobe)?;
        let found = self.network.snap(at, &self.conditions).ok_or(SnapError::AllClosed)?;
        let on_ordinary_day = || self.network.snap(at, &Conditions::default());
        let is_near = |found: NearestPoint| km_between(at, found.point) <= self.roads.max_gap_km;
        if !is_near(found) && !is_off_road {
            let km = km_between(at, found.point);
            return Err(if on_ordinary_day().is_some_and(is_near) {
                SnapError::AmongClosures(km)
            } else if self.network.envelope().contains_point(&at.xy()) {
                SnapError::Far(km)
            } else {
                SnapError::Outside(km)
            });
        }
        // A spot that a closure has pushed onto another road does not block that one.
        let anchors = if blocks && is_near(found) && on_ordinary_day() == Some(found) {
            self.cut_roads(found)
        } else {
            self.network.anchors(found)
        };
        Ok(SnappedPlace { at, on_road: found.point, is_off_road, anchors })
    }

    fn cut_roads(&mut self, found: NearestPoint) -> Vec<Anchor> {
        let mut roads = self.network.roads_at(found);
        // A second spot at a junction cuts only its own road. If both cut all roads, repairing
        // either would open the junction.
        if roads.iter().all(|&road| self.cuts.contains(&odd(road))) {
            roads.retain(|road| road.edge == found.edge);
        }
        roads.into_iter().map(|road| self.cut(road)).collect()
    }

    /// Cuts at one point get consecutive offsets, so that the road opens only when all are repaired.
    fn cut(&mut self, road: Anchor) -> Anchor {
        let step = if road.along > END / 2 { -2 } else { 2 };
        let mut anchor = odd(road);
        while !self.cuts.insert(anchor) {
            anchor.along = anchor.along.wrapping_add_signed(step);
        }
        anchor
    }
}

fn odd(anchor: Anchor) -> Anchor {
    Anchor { along: (anchor.along | 1).min(END - 1), ..anchor }
}
