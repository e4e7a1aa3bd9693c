//! Leaving out the spots that are on hold, and whatever can then never start.

use std::sync::Arc;

use super::reachability::within_reach;
use crate::model::Scenario;
use crate::travel::TravelTimes;

/// For each spot, whether it is on hold or can never start because another is.
pub fn left_out(scenario: &Scenario, travel: &TravelTimes) -> Vec<bool> {
    let mut left_out = scenario.waiting_on_holds();
    if left_out.contains(&true) && !travel.is_metric() {
        leave_out_the_cut_off(scenario, travel, &mut left_out);
    }
    left_out
}

/// The scenario without the marked spots, and the times between its places.
pub fn without(
    scenario: Arc<Scenario>,
    travel: Arc<TravelTimes>,
    left_out: &[bool],
) -> (Arc<Scenario>, Arc<TravelTimes>) {
    if !left_out.contains(&true) {
        return (scenario, travel);
    }
    let kept = (0..travel.places()).filter(|&place| left_out.get(place) != Some(&true)).collect();
    (Arc::new(scenario.without(left_out).into_owned()), Arc::new(travel.only(kept)))
}

/// Adds what lies behind a blockage that is never repaired. What could not be reached anyway stays
/// in, to be named as an error.
fn leave_out_the_cut_off(scenario: &Scenario, travel: &TravelTimes, left_out: &mut [bool]) {
    let reach = |left_out: &[bool]| -> Vec<bool> {
        let [there, back] = within_reach(scenario, travel, &[], left_out);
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
