//! Spots that no way leads to, or back from.

use std::collections::HashSet;

use super::Problem;
use crate::model::{Fault, Item};

/// Leaves out the spots of `known` faults, whose cause is already named.
pub fn faults(problem: &Problem, known: &[Fault]) -> Vec<Fault> {
    let depots: HashSet<usize> =
        problem.crews.iter().flat_map(|crew| crew.depots.clone()).collect();
    if problem.travel.is_metric() || depots.is_empty() {
        return Vec::new();
    }
    let starts: Vec<usize> = depots.into_iter().map(|depot| problem.depot_place(depot)).collect();
    let there = reached(problem, &starts, |from, to| problem.travel.direct(from, to));
    let back = reached(problem, &starts, |from, to| problem.travel.direct(to, from));
    let named: HashSet<&Item> = known.iter().flat_map(|fault| &fault.items).collect();
    let fault_of = |spot: usize| {
        let id = &problem.scenario.spots[spot].id;
        let fault = if !there[spot] {
            Fault::new(
                format!("No way leads to spot {id} from any depot that has teams."),
                "Give it a way there, or base a team on its side.",
            )
        } else if problem.returns() && !back[spot] {
            Fault::new(
                format!("No way leads back from spot {id} to any depot that has teams."),
                "Give it a way back, or let the teams stay out at the end.",
            )
        } else {
            return None;
        };
        let item = Item::Spot(id.clone());
        (!named.contains(&item)).then(|| fault.at([item]))
    };
    problem.spots().filter_map(fault_of).collect()
}

/// Which spots a chain of direct ways reaches. It runs through spots, never through a depot.
fn reached(
    problem: &Problem,
    starts: &[usize],
    minutes: impl Fn(usize, usize) -> f64,
) -> Vec<bool> {
    let mut reached = vec![true; problem.jobs.len()];
    let (mut frontier, mut beyond) = (starts.to_vec(), problem.spots().collect::<Vec<_>>());
    while let Some(from) = frontier.pop() {
        frontier.extend(beyond.extract_if(.., |to| minutes(from, *to).is_finite()));
    }
    beyond.into_iter().for_each(|spot| reached[spot] = false);
    reached
}
