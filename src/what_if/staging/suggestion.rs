//! Where a staging base would save most, by an estimate of the driving.
//!
//! The places tried are the spots. Their driving times are known, and unlike the middle of a
//! cluster they do not lie in a lake.

use super::base::{base_near, check_travel};
use super::commutes::{Commutes, OpenSpot, is_reached_from_a_depot};
use crate::model::what_if::StagingBase;
use crate::model::{Diagnostic, Minutes, Scenario};
use crate::rules::Calendar;
use crate::travel::TravelTimes;

/// So many places are tried across the map, and as many again around the best of them.
const MOST_PLACES: usize = 200;
/// A round trip is taken to use up at most this part of a shift.
const LONGEST_COMMUTE: f64 = 0.9;
/// In place of a round trip that has no way, which would outweigh everything.
const NO_WAY: Minutes = 1440.0;

/// The last so many depots of the scenario are `earlier_bases`, which are taken to get teams.
pub fn suggest_base(
    scenario: &Scenario,
    travel: &TravelTimes,
    earlier_bases: usize,
) -> Result<StagingBase, Diagnostic> {
    check_travel(scenario)?;
    let is_base = |depot: usize| depot + earlier_bases >= scenario.depots.len();
    let commutes = Commutes::of(scenario, travel, |depot| is_base(depot).then_some(true));
    let is_usable = |&place: &usize| {
        let spot = &scenario.spots[place];
        !(spot.blocks_road || spot.off_road || spot.on_hold)
            && is_reached_from_a_depot(travel, commutes.staffed.iter().copied(), place)
    };
    let mut places: Vec<usize> = (0..scenario.spots.len()).filter(is_usable).collect();
    let shift = usual_shift(scenario);
    let saving = |place: usize| -> f64 {
        let at_spot = |open: &OpenSpot| {
            let from_base = commutes.round_trip(place, open.spot);
            open.work * (driving(open.round_trip, shift) - driving(from_base, shift)).max(0.0)
        };
        commutes.open.iter().map(at_spot).sum()
    };
    let best_of = |places: &mut dyn Iterator<Item = &usize>| {
        places.map(|&place| (saving(place), place)).max_by(|a, b| a.0.total_cmp(&b.0))
    };
    let step = places.len().div_ceil(MOST_PLACES).max(1);
    let Some((_, rough)) = best_of(&mut places.iter().step_by(step)) else {
        return Err(Diagnostic::new(
            "No place can be suggested: no spot is reached from a depot that has teams.",
            "Add spots, a depot and teams, or pick the place yourself.",
        ));
    };
    places
        .sort_by(|&a, &b| commutes.round_trip(rough, a).total_cmp(&commutes.round_trip(rough, b)));
    match best_of(&mut places.iter().take(MOST_PLACES)) {
        Some((saving, place)) if saving > 0.0 => {
            Ok(StagingBase { suggested: true, ..base_near(scenario, scenario.spots[place].at) })
        }
        _ => Err(Diagnostic::new(
            "No place was found that is nearer to the remaining work than the depots are.",
            "A staging base is unlikely to help, but you can pick a place and compare.",
        )),
    }
}

/// The teams' mean, if they drive home after each.
fn usual_shift(scenario: &Scenario) -> Option<Minutes> {
    let calendars = scenario.rules.rest_at_depot.then(|| Calendar::of_teams(scenario))?;
    let shifts: Vec<Minutes> =
        calendars.iter().map(Calendar::longest_shift).filter(|shift| shift.is_finite()).collect();
    (!shifts.is_empty()).then(|| shifts.iter().sum::<Minutes>() / shifts.len() as f64)
}

/// In proportion to the driving that a minute of work takes. A round trip leaves less of each
/// shift for work, so a far spot also takes more of them.
fn driving(round_trip: Minutes, shift: Option<Minutes>) -> f64 {
    let round_trip = if round_trip.is_finite() { round_trip } else { NO_WAY };
    shift.map_or(round_trip, |shift| round_trip / (shift - round_trip.min(LONGEST_COMMUTE * shift)))
}
