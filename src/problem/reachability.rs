//! Spots that no way leads to, or back from.

use std::collections::HashSet;

use crate::model::{Diagnostic, DiagnosticKind, Item, Scenario};
use crate::travel::TravelTimes;

/// Leaves out the spots of `known` errors, whose cause is already named. `origins` are the places
/// of teams that are out.
pub fn diagnostics(
    scenario: &Scenario,
    travel: &TravelTimes,
    origins: &[usize],
    known: &[Diagnostic],
) -> Vec<Diagnostic> {
    // A depot that is on no road would make an error of every spot.
    let strands_a_depot = |diagnostic: &Diagnostic| {
        diagnostic.kind == DiagnosticKind::FarFromRoad
            && matches!(diagnostic.items[..], [Item::Depot(_)])
    };
    let is_unknowable = starts(scenario).is_empty() || known.iter().any(strands_a_depot);
    let lacks_globe =
        travel.network().is_some() && scenario.places().any(|(_, at)| !at.is_on_globe());
    if travel.is_metric() || is_unknowable || lacks_globe {
        return Vec::new();
    }
    let [there, back] = within_reach(scenario, travel, origins, &vec![false; scenario.spots.len()]);
    let named: HashSet<&Item> = known.iter().flat_map(|diagnostic| &diagnostic.items).collect();
    let remedy = |usual: &'static str| match scenario.travel.roads() {
        Some(_) => "Move it, put it on hold (on_hold), reopen a road, or base a team on its side.",
        None => usual,
    };
    let diagnostic_of = |spot: usize| {
        let id = &scenario.spots[spot].id;
        let diagnostic = if !there[spot] {
            Diagnostic::new(
                format!("No way leads to spot {id} from any depot that has teams."),
                remedy("Give it a way there, or base a team on its side."),
            )
        } else if !back[spot] {
            Diagnostic::new(
                format!("No way leads back from spot {id} to any depot that has teams."),
                remedy("Give it a way back, or let the teams stay out at the end."),
            )
        } else {
            return None;
        };
        let item = Item::Spot(id.clone());
        (!named.contains(&item)).then(|| diagnostic.at([item]).of_kind(DiagnosticKind::CutOff))
    };
    (0..scenario.spots.len()).filter_map(diagnostic_of).collect()
}

/// For each spot, whether teams get there, and whether they get back as far as they must.
pub fn within_reach(
    scenario: &Scenario,
    travel: &TravelTimes,
    origins: &[usize],
    left_out: &[bool],
) -> [Vec<bool>; 2] {
    let starts = starts(scenario);
    let there = reached(&[&starts, origins].concat(), left_out, |from, to| travel.direct(from, to));
    let back = if scenario.rules.return_to_depot {
        reached(&starts, left_out, |from, to| travel.direct(to, from))
    } else {
        vec![true; left_out.len()]
    };
    [there, back]
}

/// The places of the depots that a team may start from.
fn starts(scenario: &Scenario) -> Vec<usize> {
    let open = (scenario.spots.len()..).zip(&scenario.depots).filter(|(_, depot)| depot.open);
    let open_ids: HashSet<_> = open.clone().map(|(_, depot)| Some(&depot.id)).collect();
    let wanted: HashSet<_> = scenario
        .teams
        .iter()
        .filter(|team| !team.withdrawn)
        .map(|team| team.depot.as_ref())
        .collect();
    let is_any_free = !wanted.is_subset(&open_ids);
    let used = open.filter(|(_, depot)| is_any_free || wanted.contains(&Some(&depot.id)));
    used.map(|(place, _)| place).collect()
}

/// Which spots a chain of direct ways reaches. It runs through spots, never through a depot.
fn reached(
    starts: &[usize],
    left_out: &[bool],
    minutes: impl Fn(usize, usize) -> f64,
) -> Vec<bool> {
    let mut reached = vec![false; left_out.len()];
    let mut frontier = starts.to_vec();
    let mut beyond: Vec<usize> = (0..left_out.len()).filter(|&spot| !left_out[spot]).collect();
    while let Some(from) = frontier.pop() {
        for spot in beyond.extract_if(.., |to| minutes(from, *to).is_finite()) {
            reached[spot] = true;
            frontier.push(spot);
        }
    }
    reached
}
