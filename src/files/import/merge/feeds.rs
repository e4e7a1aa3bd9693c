//! Keeps feeds and sections valid when a list no longer has a spot, which is then repaired.

use std::collections::HashMap;
use std::sync::Arc;

use super::Changes;
use crate::model::{Item, Scenario, feeds_without};

/// What a removed spot fed is now fed by whatever fed that spot.
pub fn repair(scenario: &mut Scenario, before: &Scenario, changes: &Changes) {
    let absent = changes.gone.iter().chain(&changes.deleted_by_planner);
    let feeds: HashMap<_, _> = before.supply_items().collect();
    let absent: HashMap<String, Vec<String>> = absent
        .filter_map(|item| if let Item::Spot(id) = item { Some(id.as_str()) } else { None })
        .map(|id| (id.to_owned(), feeds.get(id).copied().unwrap_or_default().to_vec()))
        .collect();
    if absent.is_empty() || scenario.format_2_field().is_none() {
        return;
    }
    // The recorded lists lose them too, or the next import would see an edit by the planner.
    let recorded = scenario.imported.lists.iter_mut().flat_map(|it| &mut Arc::make_mut(it).spots);
    for spot in scenario.spots.iter_mut().chain(recorded) {
        spot.fed_by = feeds_without(spot.id.as_str(), &spot.fed_by, &absent, |_| {});
    }
    for section in &mut scenario.sections {
        section.fed_by = feeds_without(section.id.as_str(), &section.fed_by, &absent, |_| {});
        section.spots.retain(|id| !absent.contains_key(id.as_str()));
    }
}
