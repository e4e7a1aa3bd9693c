//! Arrows between spots, and the refusal of those that would make spots wait for each other.

use std::collections::VecDeque;

use super::Edit;
use crate::model::{Arrows, Diagnostic, Item, Scenario, SpotId};

const LONGEST_CYCLE_NAMED: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArrowKind {
    /// The later spot waits for every such arrow.
    All,
    /// The later spot waits for any one of these.
    Any,
}

/// Makes `to` wait for `from`, in the place of any arrow that joins them already.
pub fn add_arrow(from: SpotId, to: SpotId, kind: ArrowKind) -> Edit {
    Edit::with_outcome("Add arrow", move |scenario| {
        let number = |id: &SpotId| scenario.spots.iter().position(|spot| spot.id == *id);
        let (Some(earlier), Some(later)) = (number(&from), number(&to)) else { return Ok(None) };
        unlink(scenario, &from, &to);
        let spot = &mut scenario.spots[later];
        match kind {
            ArrowKind::All => spot.after.push(from),
            ArrowKind::Any => spot.after_any.push(from),
        }
        match closed_cycle(&Arrows::of(scenario), earlier, later) {
            Some(cycle) => Err(refusal(scenario, &cycle)),
            None => Ok(Some(vec![Item::Spot(to)])),
        }
    })
}

pub fn remove_arrow(from: SpotId, to: SpotId) -> Edit {
    Edit::new("Remove arrow", move |scenario| unlink(scenario, &from, &to))
}

fn unlink(scenario: &mut Scenario, from: &SpotId, to: &SpotId) {
    for spot in scenario.spots.iter_mut().filter(|spot| spot.id == *to) {
        spot.after.retain(|id| id != from);
        spot.after_any.retain(|id| id != from);
    }
}

/// The shortest chain from `later` round to `earlier` on which no spot can ever start.
/// A ring that is fed from outside by an either-or arrow is no such chain.
fn closed_cycle(arrows: &[Arrows], earlier: usize, later: usize) -> Option<Vec<usize>> {
    let can_start = startable(arrows);
    if can_start[later] && earlier != later {
        return None;
    }
    let mut came_from = vec![None; arrows.len()];
    let mut queue = VecDeque::from([later]);
    while let Some(spot) = queue.pop_front() {
        if spot == earlier {
            let mut cycle: Vec<_> =
                std::iter::successors(Some(spot), |&spot| came_from[spot]).collect();
            cycle.reverse();
            return Some(cycle);
        }
        for next in arrows[spot].followers().filter(|&next| !can_start[next] && next != later) {
            if came_from[next].is_none() {
                came_from[next] = Some(spot);
                queue.push_back(next);
            }
        }
    }
    None
}

fn startable(arrows: &[Arrows]) -> Vec<bool> {
    let mut started = vec![false; arrows.len()];
    let mut candidates: Vec<usize> = (0..arrows.len()).collect();
    while let Some(spot) = candidates.pop() {
        if !started[spot] && arrows[spot].allow(|other| started[other]) {
            started[spot] = true;
            candidates.extend(arrows[spot].followers());
        }
    }
    started
}

/// Its items are the cycle in order, for the map to draw.
fn refusal(scenario: &Scenario, cycle: &[usize]) -> Diagnostic {
    let round = || cycle.iter().chain(&cycle[..1]).map(|&spot| &scenario.spots[spot]);
    let mut names: Vec<&str> = round().map(|spot| spot.label()).collect();
    if names.len() > LONGEST_CYCLE_NAMED {
        names.splice(LONGEST_CYCLE_NAMED - 3..names.len() - 2, ["…"]);
    }
    Diagnostic::new(
        format!("That arrow would close a cycle: {}.", names.join(" → ")),
        "None of them could ever start. Remove another of its arrows first.",
    )
    .at(round().map(|spot| Item::Spot(spot.id.clone())))
}
