//! Leaving out the spots that are on hold, and whatever can then never start.

use std::sync::Arc;

use crate::model::Scenario;
use crate::schedule::reachability::within_reach;
use crate::travel::TravelTimes;

/// The scenario that is planned, and the times between its places.
///
/// `travel` is for all of the scenario's places, or for just those that this returned before.
pub fn without_holds(
    scenario: Arc<Scenario>,
    travel: Arc<TravelTimes>,
) -> (Arc<Scenario>, Arc<TravelTimes>) {
    if !scenario.spots.iter().any(|spot| spot.on_hold) {
        return (scenario, travel);
    }
    let places = scenario.places().count();
    if let Some(kept) = travel.kept().filter(|_| travel.places() != places) {
        let is_left_out = |spot| kept.binary_search(&spot).is_err();
        let left_out: Vec<bool> = (0..scenario.spots.len()).map(is_left_out).collect();
        return (Arc::new(scenario.without(&left_out).into_owned()), travel);
    }
    let mut left_out = scenario.waiting_on_holds();
    if !travel.is_metric() {
        leave_out_the_cut_off(&scenario, &travel, &mut left_out);
    }
    let kept = (0..places).filter(|&place| left_out.get(place) != Some(&true)).collect();
    (Arc::new(scenario.without(&left_out).into_owned()), Arc::new(travel.only(kept)))
}

/// Adds what lies behind a blockage that is never repaired. What could not be reached anyway stays
/// in, to be named as a fault.
fn leave_out_the_cut_off(scenario: &Scenario, travel: &TravelTimes, left_out: &mut [bool]) {
    let reach = |left_out: &[bool]| -> Vec<bool> {
        let [there, back] = within_reach(scenario, travel, left_out);
        there.into_iter().zip(back).map(|(there, back)| there && back).collect()
    };
    let without_holds = reach(&vec![false; left_out.len()]);
    loop {
        let now = reach(left_out);
        let is_lost = |&spot: &usize| without_holds[spot] && !now[spot] && !left_out[spot];
        let lost: Vec<usize> = (0..left_out.len()).filter(is_lost).collect();
        if lost.is_empty() {
            return;
        }
        lost.into_iter().for_each(|spot| left_out[spot] = true);
        scenario.leave_out_followers(left_out);
    }
}
