//! A depot and some teams, so that a bare list of damage can be solved at once.

use std::collections::{BTreeSet, HashSet};

use super::interpret::middle;
use super::question::{Note, counted};
use crate::model::{Depot, DepotId, Position, Scenario, Team, TeamId};

/// Adds a depot if there is none, and teams if there are none: `teams`, or a few.
pub fn add_starters(scenario: &mut Scenario, teams: Option<usize>) -> Vec<Note> {
    let mut notes = Vec::new();
    let outlines = scenario.areas.iter().flat_map(|area| area.outline.iter().copied());
    let mut places: Vec<Position> = scenario.spots.iter().map(|spot| spot.at).collect();
    if places.is_empty() {
        places.extend(outlines);
    }
    if let Some([x, y]) =
        middle(places.iter().map(|at| at.xy())).filter(|_| scenario.depots.is_empty())
    {
        let at = if places[0].is_planar() {
            Position::Plane { x, y }
        } else {
            Position::Globe { lat: y, lon: x }
        };
        let taken: HashSet<&str> = scenario.places().map(|(id, _)| id).collect();
        let id = (1..)
            .map(|number| format!("D{number}"))
            .find(|id| !taken.contains(&**id))
            .unwrap_or_default();
        notes.push(Note::new(format!(
            "Added one depot, {id}, in the middle. Move it to where the teams start."
        )));
        scenario.depots.push(Depot::new(DepotId(id), at));
    }
    if scenario.teams.is_empty() && !scenario.depots.is_empty() {
        let count = teams.unwrap_or((scenario.spots.len() / 15).clamp(3, 8));
        let depot = if let [only] = &scenario.depots[..] { Some(only.id.clone()) } else { None };
        let skills: BTreeSet<&String> =
            scenario.spots.iter().flat_map(|spot| &spot.skill).collect();
        let team = |number| Team {
            skills: skills.iter().map(|&skill| skill.clone()).collect(),
            ..Team::new(TeamId(format!("T{number}")), depot.clone())
        };
        let skilled = if skills.is_empty() { "" } else { " with every skill that the spots need" };
        notes.push(Note::with_flag(
            format!("Added {}{skilled}.", counted(count, "team")),
            "--teams",
        ));
        scenario.teams = (1..=count).map(team).collect();
    }
    notes
}
