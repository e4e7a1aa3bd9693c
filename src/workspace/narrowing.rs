//! Recognises edits that only add constraints, after which a proven lower bound still holds.

use crate::model::Scenario;

/// Whether all that is new is pins, locks, or a plan that was handed out.
pub fn only_narrows(before: &Scenario, after: &Scenario) -> bool {
    let (spots, teams) = (before.spots.iter(), before.teams.iter());
    let orders = |scenario: &Scenario| {
        let pins = scenario.spots.iter().filter(|spot| spot.pinned_to.is_some()).count();
        let locks = scenario.teams.iter().filter(|team| team.locked.is_some()).count();
        pins + locks + scenario.operation.as_ref().map_or(0, |it| it.revisions.len())
    };
    // This spares every other edit the copy.
    if orders(after) <= orders(before) {
        return false;
    }
    let mut without = after.clone();
    for (_, spot) in spots.zip(&mut without.spots).filter(|(old, _)| old.pinned_to.is_none()) {
        spot.pinned_to = None;
    }
    for (_, team) in teams.zip(&mut without.teams).filter(|(old, _)| old.locked.is_none()) {
        team.locked = None;
    }
    if let Some((old, new)) = before.operation.as_ref().zip(without.operation.as_mut()) {
        (new.followed, new.revisions) = (old.followed.clone(), old.revisions.clone());
    }
    without == *before
}
