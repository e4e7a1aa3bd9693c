//! A scenario's places on the roads, and the cuts that its blocking spots make.

use rstar::Envelope;
use rustc_hash::FxHashSet;

use super::closures::Stretch;
use super::conditions::{Conditions, Obstacle};
use super::geometry::km_between;
use super::graph::END;
use super::snapping::{Anchor, Found};
use super::{Point, RoadNetwork};
use crate::model::{Position, Roads, Scenario};

#[derive(Clone, Debug, PartialEq)]
pub struct Stop {
    pub at: Point,
    pub on_road: Point,
    pub is_off_road: bool,
    pub anchors: Vec<Anchor>,
}

/// Why a place has no stop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Misfit {
    NotOnGlobe,
    AllClosed,
    /// Each with the km to the nearest open road.
    Outside(f64),
    AmongClosures(f64),
    Far(f64),
}

pub struct Placement {
    pub stops: Vec<Result<Stop, Misfit>>,
    pub conditions: Conditions,
    /// The closures whose point is on no road.
    pub stray_closures: Vec<usize>,
}

impl Placement {
    pub fn new(network: &RoadNetwork, roads: &Roads, scenario: &Scenario) -> Self {
        let (mut obstacles, mut stray_closures) = (Vec::new(), Vec::new());
        for (index, closure) in roads.closures.iter().enumerate() {
            let (stretches, slowdown) = (network.stretches(closure), closure.slowdown);
            if stretches.is_empty() && closure.at.is_some_and(Position::is_on_globe) {
                stray_closures.push(index);
            }
            obstacles.extend(stretches.into_iter().map(|stretch| Obstacle { stretch, slowdown }));
        }
        let mut conditions = Conditions::default();
        conditions.add(obstacles);
        let mut placer = Placer { network, roads, conditions, cuts: FxHashSet::default() };
        let spots = scenario.spots.iter().map(|spot| (spot.at, spot.off_road, spot.blocks_road));
        let depots = scenario.depots.iter().map(|depot| (depot.at, depot.off_road, false));
        let stops = spots.chain(depots).map(|place| placer.place(place)).collect();
        let Placer { mut conditions, cuts, .. } = placer;
        conditions.add(cuts.into_iter().map(|Anchor { edge, along }| Obstacle {
            stretch: Stretch { edge, from: along, to: along },
            slowdown: None,
        }));
        Self { stops, conditions, stray_closures }
    }
}

struct Placer<'a> {
    network: &'a RoadNetwork,
    roads: &'a Roads,
    /// Without the cuts, which must not push other places off their roads.
    conditions: Conditions,
    cuts: FxHashSet<Anchor>,
}

impl Placer<'_> {
    fn place(&mut self, (at, is_off_road, blocks): (Position, bool, bool)) -> Result<Stop, Misfit> {
        let at = Point::of(at).ok_or(Misfit::NotOnGlobe)?;
        let found = self.network.snap(at, &self.conditions).ok_or(Misfit::AllClosed)?;
        let on_ordinary_day = || self.network.snap(at, &Conditions::default());
        let is_near = |found: Found| km_between(at, found.point) <= self.roads.max_gap_km;
        if !is_near(found) && !is_off_road {
            let km = km_between(at, found.point);
            return Err(if on_ordinary_day().is_some_and(is_near) {
                Misfit::AmongClosures(km)
            } else if self.network.envelope().contains_point(&at.xy()) {
                Misfit::Far(km)
            } else {
                Misfit::Outside(km)
            });
        }
        // A spot that a closure has pushed onto another road does not block that one.
        let anchors = if blocks && is_near(found) && on_ordinary_day() == Some(found) {
            self.cut_roads(found)
        } else {
            self.network.anchors(found)
        };
        Ok(Stop { at, on_road: found.point, is_off_road, anchors })
    }

    fn cut_roads(&mut self, found: Found) -> Vec<Anchor> {
        let mut roads = self.network.roads_at(found);
        // Were a second spot on all roads of a junction too, either would open it alone.
        if roads.iter().all(|&road| self.cuts.contains(&odd(road))) {
            roads.retain(|road| road.edge == found.edge);
        }
        roads.into_iter().map(|road| self.cut(road)).collect()
    }

    /// Cuts at one point line up, so that the road opens only when all are repaired.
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
