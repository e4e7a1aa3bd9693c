//! The work that is left, and the drives to it from the depots that have teams.

use std::collections::{HashMap, HashSet};

use crate::model::{Minutes, Scenario, Team};
use crate::travel::{Blockages, TravelTimes};

/// Places are numbered as in the scenario's driving times.
pub struct Commutes<'a> {
    travel: &'a TravelTimes,
    blockages: Option<Blockages>,
    /// The places of the depots that have teams.
    pub staffed: Vec<usize>,
    /// The spots that are still to be repaired.
    pub open: Vec<OpenSpot>,
}

pub struct OpenSpot {
    pub spot: usize,
    pub work: Minutes,
    /// From the nearest depot that has teams.
    pub round_trip: Minutes,
}

impl<'a> Commutes<'a> {
    /// `has_teams` overrules the roster for a depot, by its number.
    pub fn of(
        scenario: &Scenario,
        travel: &'a TravelTimes,
        has_teams: impl Fn(usize) -> Option<bool>,
    ) -> Self {
        let spots = || 0..scenario.spots.len();
        let blocking: Vec<usize> = spots().filter(|&it| scenario.spots[it].blocks_road).collect();
        let homes: HashSet<_> =
            scenario.present_teams().map(|it| own_depot(scenario, it)).collect();
        let is_staffed = |&depot: &usize| {
            let is_home = homes.contains(&Some(depot)) || homes.contains(&None);
            has_teams(depot).unwrap_or(scenario.depots[depot].open && is_home)
        };
        let staffed = (0..scenario.depots.len())
            .filter(is_staffed)
            .map(|depot| spots().len() + depot)
            .collect();
        let blockages = Blockages::new(travel, &blocking);
        let mut commutes = Self { travel, blockages, staffed, open: Vec::new() };
        let (held, finished) = (scenario.waiting_on_holds(), finished_spots(scenario));
        let is_open =
            |&spot: &usize| !held[spot] && !finished.contains(scenario.spots[spot].id.as_str());
        let open = spots().filter(is_open).map(|spot| {
            let trips = commutes.staffed.iter().map(|&depot| commutes.round_trip(depot, spot));
            // A spot without work must still be driven to.
            let work = scenario.spots[spot].work.max(1.0);
            OpenSpot { spot, work, round_trip: trips.fold(f64::INFINITY, f64::min) }
        });
        commutes.open = open.collect();
        commutes
    }

    /// With every road open, as it will be for most of the commutes.
    pub fn round_trip(&self, place: usize, spot: usize) -> Minutes {
        match &self.blockages {
            Some(blockages) => blockages.all_open(place, spot) + blockages.all_open(spot, place),
            None => self.travel.direct(place, spot) + self.travel.direct(spot, place),
        }
    }
}

/// `None` if the solver chooses.
pub fn own_depot(scenario: &Scenario, team: &Team) -> Option<usize> {
    scenario.depots.iter().position(|depot| depot.open && Some(&depot.id) == team.depot.as_ref())
}

/// Whether teams can drive there and back from one of these places before any road is cleared.
pub fn is_reached_from_a_depot(
    travel: &TravelTimes,
    depots: impl IntoIterator<Item = usize>,
    place: usize,
) -> bool {
    let round_trip = |depot: usize| travel.direct(depot, place) + travel.direct(place, depot);
    depots.into_iter().any(|depot| round_trip(depot).is_finite())
}

/// By the reports, and else by the plan that is followed.
fn finished_spots(scenario: &Scenario) -> HashSet<&str> {
    let Some(operation) = &scenario.operation else { return HashSet::new() };
    let planned = operation.followed.routes.iter().flat_map(|route| &route.visits);
    let mut is_done: HashMap<_, _> =
        planned.map(|visit| (visit.spot.as_str(), visit.finish <= operation.now)).collect();
    let reports =
        operation.reports.iter().filter(|it| it.finish.is_some() || it.estimate.is_some());
    is_done.extend(reports.map(|report| (report.spot.as_str(), report.finish.is_some())));
    is_done.into_iter().filter_map(|(spot, is_done)| is_done.then_some(spot)).collect()
}
