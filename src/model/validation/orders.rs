//! Pins and locked routes that name nothing, or that no plan can keep.

use std::collections::{HashMap, HashSet};

use super::Subject;
use crate::model::{Diagnostic, Scenario, Spot, SpotId, Team, list_text};

const UNLOCK: &str = "Unlock its route.";
const UNPIN: &str = "Unpin it, or pin it to another team.";

pub fn unknown_ids(scenario: &Scenario) -> Vec<Diagnostic> {
    let spots: HashSet<_> = scenario.spots.iter().map(|spot| &spot.id).collect();
    let teams: HashSet<_> = scenario.teams.iter().map(|team| &team.id).collect();
    let mut diagnostics = Vec::new();
    for spot in &scenario.spots {
        if let Some(team) = spot.pinned_to.as_ref().filter(|team| !teams.contains(team)) {
            diagnostics.push(
                spot.diagnostic(format!("is pinned to team {team}, which does not exist"), UNPIN),
            );
        }
    }
    for team in &scenario.teams {
        let Some(lock) = &team.locked else { continue };
        let mut diagnostic =
            |problem| diagnostics.push(team.diagnostic(format!("is locked to {problem}"), UNLOCK));
        let is_known = |id| scenario.depots.iter().any(|depot| &depot.id == id);
        if let Some(depot) = lock.depot.as_ref().filter(|&depot| !is_known(depot)) {
            diagnostic(format!("depot {depot}, which does not exist"));
        }
        let mut seen = HashSet::new();
        for spot in &lock.spots {
            if !spots.contains(spot) {
                diagnostic(format!("a route with {spot}, but there is no such spot"));
            } else if !seen.insert(spot) {
                diagnostic(format!("a route that has {spot} twice"));
            }
        }
    }
    diagnostics
}

/// Among the spots that are still to be planned.
pub fn conflicts(scenario: &Scenario) -> Vec<Diagnostic> {
    let present = || scenario.teams.iter().filter(|team| !team.withdrawn);
    let teams: HashMap<_, _> = present().map(|team| (&team.id, team)).collect();
    let mut locked_in: HashMap<&SpotId, Vec<&Team>> = HashMap::new();
    for team in present() {
        for spot in team.locked.iter().flat_map(|lock| &lock.spots) {
            locked_in.entry(spot).or_default().push(team);
        }
    }
    let conflict = |spot: &Spot| {
        let locked = locked_in.get(&spot.id).map_or(&[][..], Vec::as_slice);
        let pinned = spot.pinned_to.as_ref().and_then(|team| teams.get(team));
        lock_conflict(scenario, spot, locked).or_else(|| pin_conflict(spot, pinned?, locked))
    };
    scenario.spots.iter().filter_map(conflict).collect()
}

fn lock_conflict(scenario: &Scenario, spot: &Spot, locked: &[&Team]) -> Option<Diagnostic> {
    if let Some(team) = locked.iter().find(|team| !team.has_skill_for(spot)) {
        let problem = format!("lacks the skill for {}, which is in its locked route", spot.id);
        return Some(team.diagnostic(problem, UNLOCK).at([spot.item()]));
    }
    let most = spot.max_teams.or(scenario.rules.max_teams)?;
    (locked.len() > most as usize).then(|| {
        let problem = format!("is in the locked routes of {} but takes {most}", names(locked));
        spot.diagnostic(problem, "Unlock one of those routes.")
    })
}

fn pin_conflict(spot: &Spot, team: &Team, locked: &[&Team]) -> Option<Diagnostic> {
    let reason = if locked.iter().any(|other| other.id == team.id) {
        return None;
    } else if !team.has_skill_for(spot) {
        "which lacks the skill for it".into()
    } else if team.locked.is_some() {
        "whose route is locked without it".into()
    } else if !locked.is_empty() {
        format!("but is in the locked route of {}", names(locked))
    } else {
        return None;
    };
    Some(
        spot.diagnostic(format!("is pinned to team {}, {reason}", team.id), UNPIN)
            .at([team.item()]),
    )
}

fn names(teams: &[&Team]) -> String {
    list_text(teams.iter().map(|team| &team.id))
}
