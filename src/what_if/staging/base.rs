//! A staging base as a depot of the changed scenario.

use std::collections::{HashMap, HashSet};

use crate::model::what_if::{Change, StagingBase};
use crate::model::{Depot, DepotId, Diagnostic, Item, Operation, Plan, Position, Scenario, Travel};
use crate::network::km_between;

/// A base that is named after the nearest spot.
pub fn base_near(scenario: &Scenario, at: Position) -> StagingBase {
    let spots = scenario.spots.iter().map(|spot| (km_between(spot.at, at), spot));
    let name = match spots.min_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((_, spot)) => format!("Staging base near {}", spot.label()),
        None => String::new(),
    };
    StagingBase { name, at, teams: None, suggested: false }
}

/// A matrix knows only its own places.
pub fn check_travel(scenario: &Scenario) -> Result<(), Diagnostic> {
    match scenario.travel {
        Travel::Matrix(_) => Err(Diagnostic::new(
            "The travel matrix has no times for a new place, so a staging base cannot be tried.",
            "Use roads or straight lines; or put the place in the matrix as a closed depot, and \
             compare with it open.",
        )),
        _ => Ok(()),
    }
}

/// Nobody moves yet: the comparison finds out who should.
pub fn add_base(scenario: &mut Scenario, base: &StagingBase) -> Result<(), Diagnostic> {
    check_travel(scenario)?;
    let former = scenario.operation.iter().flat_map(Operation::place_ids);
    let sections = scenario.sections.iter().map(|section| section.id.as_str());
    let taken: HashSet<&str> =
        scenario.places().map(|(id, _)| id).chain(sections).chain(former).collect();
    let mut ids = (1..).map(|number| format!("B{number}"));
    let id = DepotId(ids.find(|id| !taken.contains(id.as_str())).unwrap_or_default());
    let name = if base.name.trim().is_empty() { "Staging base" } else { &base.name };
    scenario.depots.push(Depot { name: name.into(), ..Depot::new(id, base.at) });
    Ok(())
}

/// Each base of the changes, with its number among the depots of the `changed` scenario.
pub fn bases_of<'a>(changed: &Scenario, changes: &'a [Change]) -> Vec<(usize, &'a StagingBase)> {
    let bases: Vec<_> = changes.iter().filter_map(Change::staging_base).collect();
    (changed.depots.len() - bases.len()..).zip(bases).collect()
}

/// A team that has been out keeps its depot, and so does one whose route is locked.
pub fn movable_teams(scenario: &Scenario) -> Vec<usize> {
    let past = scenario.operation.as_ref().map(Operation::items_with_a_past).unwrap_or_default();
    let can_move = |&number: &usize| {
        let team = &scenario.teams[number];
        !team.withdrawn && team.locked.is_none() && !past.contains(&Item::Team(team.id.clone()))
    };
    (0..scenario.teams.len()).filter(can_move).collect()
}

/// Bases at each staging base the teams that the plan starts there.
pub fn take_moves_from(changed: &mut Scenario, changes: &[Change], plan: &Plan) {
    let bases = bases_of(changed, changes);
    let is_base = |id: &&DepotId| bases.iter().any(|&(depot, _)| changed.depots[depot].id == **id);
    let routes = plan.routes.iter();
    let moved: HashMap<_, _> =
        routes.filter_map(|it| Some((&it.team, it.depot.as_ref().filter(is_base)?))).collect();
    for team in &mut changed.teams {
        if let Some(&base) = moved.get(&team.id) {
            team.depot = Some(base.clone());
        }
    }
}
