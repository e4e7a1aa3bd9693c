//! Ids that are empty, used twice or unknown, and things that the scenario lacks.

use std::collections::HashSet;

use super::Subject;
use crate::model::{AreaId, Diagnostic, Scenario, Travel};

pub fn diagnostics(scenario: &Scenario) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let (mut places, mut teams, mut areas) = Default::default();
    for depot in &scenario.depots {
        diagnostics.extend(id_diagnostic(depot, depot.id.as_str(), &mut places));
    }
    for spot in &scenario.spots {
        diagnostics.extend(id_diagnostic(spot, spot.id.as_str(), &mut places));
    }
    let mut supplied: HashSet<_> = scenario.spots.iter().map(|spot| spot.id.as_str()).collect();
    for section in &scenario.sections {
        diagnostics.extend(id_diagnostic(section, section.id.as_str(), &mut supplied));
    }
    for team in &scenario.teams {
        diagnostics.extend(id_diagnostic(team, team.id.as_str(), &mut teams));
    }
    for area in &scenario.areas {
        diagnostics.extend(id_diagnostic(area, area.id.as_str(), &mut areas));
    }
    diagnostics.extend(unknown_ids(scenario, &areas));
    diagnostics
}

/// What the repairs need and the scenario does not have.
pub fn lacks(scenario: &Scenario) -> Vec<Diagnostic> {
    [missing_from_matrix(scenario), missing_resources(scenario)].concat()
}

fn id_diagnostic<'a>(
    subject: &impl Subject,
    id: &'a str,
    seen: &mut HashSet<&'a str>,
) -> Option<Diagnostic> {
    let is_new = seen.insert(id);
    if id.trim().is_empty() {
        Some(subject.diagnostic("has an empty id", "Give it an id."))
    } else {
        (!is_new)
            .then(|| subject.diagnostic("has an id that is already in use", "Give it another id."))
    }
}

fn unknown_ids(scenario: &Scenario, areas: &HashSet<&str>) -> Vec<Diagnostic> {
    let spots: HashSet<_> = scenario.spots.iter().map(|spot| &spot.id).collect();
    let depots: HashSet<_> = scenario.depots.iter().map(|depot| &depot.id).collect();
    let unknown_area = |area: &Option<AreaId>| {
        let area = area.as_ref().filter(|area| !areas.contains(area.as_str()))?;
        Some(format!("is in area {area}, which does not exist"))
    };
    let area_remedy = "Add that area, or choose another.";
    let mut diagnostics = Vec::new();
    for spot in &scenario.spots {
        for other in spot.after.iter().chain(&spot.after_any).filter(|id| !spots.contains(id)) {
            let problem = format!("comes after {other}, but there is no such spot");
            diagnostics.push(spot.diagnostic(problem, "Correct the id, or remove the arrow."));
        }
        diagnostics
            .extend(unknown_area(&spot.area).map(|problem| spot.diagnostic(problem, area_remedy)));
    }
    for section in &scenario.sections {
        let problem = unknown_area(&section.area);
        diagnostics.extend(problem.map(|problem| section.diagnostic(problem, area_remedy)));
    }
    for team in &scenario.teams {
        if let Some(depot) = team.depot.as_ref().filter(|id| !depots.contains(id)) {
            let problem = format!("starts at depot {depot}, which does not exist");
            diagnostics
                .push(team.diagnostic(problem, "Choose another depot, or leave it to the solver."));
        }
        diagnostics
            .extend(unknown_area(&team.area).map(|problem| team.diagnostic(problem, area_remedy)));
    }
    diagnostics
}

fn missing_from_matrix(scenario: &Scenario) -> Vec<Diagnostic> {
    let Travel::Matrix(matrix) = &scenario.travel else {
        return Vec::new();
    };
    let mut diagnostics = Vec::new();
    let mut listed = HashSet::new();
    for place in matrix.places.iter().filter(|place| !listed.insert(place.as_str())) {
        let problem = format!("The travel matrix lists {place} twice.");
        diagnostics.push(Diagnostic::new(problem, "Remove one of its rows and columns."));
    }
    let problem = "is not in the travel matrix";
    let remedy = "Add its row and column, or work out the driving times another way.";
    let depots = scenario.depots.iter().filter(|depot| !listed.contains(depot.id.as_str()));
    diagnostics.extend(depots.map(|depot| depot.diagnostic(problem, remedy)));
    let spots = scenario.spots.iter().filter(|spot| !listed.contains(spot.id.as_str()));
    diagnostics.extend(spots.map(|spot| spot.diagnostic(problem, remedy)));
    diagnostics
}

fn missing_resources(scenario: &Scenario) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    if scenario.spots.is_empty() {
        return diagnostics;
    }
    if scenario.depots.is_empty() {
        diagnostics.push(Diagnostic::new("There is no depot to start from.", "Add a depot."));
    } else if !scenario.depots.iter().any(|depot| depot.open) {
        let closed = scenario.depots.iter().map(Subject::item);
        diagnostics
            .push(Diagnostic::new("Every depot is closed.", "Open one, or add one.").at(closed));
    }
    let present = || scenario.teams.iter().filter(|team| !team.withdrawn);
    if present().next().is_none() {
        diagnostics.push(Diagnostic::new("There are no teams to do the repairs.", "Add a team."));
        return diagnostics;
    }
    let skills: HashSet<_> = present().flat_map(|team| &team.skills).collect();
    for spot in &scenario.spots {
        if let Some(skill) = spot.skill.as_ref().filter(|skill| !skills.contains(skill)) {
            let problem = format!("needs the skill \"{skill}\", which no team has");
            diagnostics
                .push(spot.diagnostic(problem, "Give a team that skill, or take it off the spot."));
        }
    }
    diagnostics
}
