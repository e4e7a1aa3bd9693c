//! Keeps feeds and sections valid when a list no longer has a spot, which is then repaired.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::Changes;
use crate::model::{Item, Scenario};

/// What a removed spot fed is now fed by whatever fed that spot.
pub fn repair(scenario: &mut Scenario, before: &Scenario, changes: &Changes) {
    let absent = changes.gone.iter().chain(&changes.deleted_by_planner);
    let feeds: HashMap<_, _> = before.supply_items().collect();
    let absent: HashMap<&str, &[String]> = absent
        .filter_map(|item| if let Item::Spot(id) = item { Some(id.as_str()) } else { None })
        .map(|id| (id, feeds.get(id).copied().unwrap_or_default()))
        .collect();
    if absent.is_empty() || scenario.format_2_field().is_none() {
        return;
    }
    // The recorded lists lose them too, or the next import would see an edit by the planner.
    let recorded = scenario.imported.lists.iter_mut().flat_map(|it| &mut Arc::make_mut(it).spots);
    for spot in scenario.spots.iter_mut().chain(recorded) {
        bypass(spot.id.as_str(), &mut spot.fed_by, &absent);
    }
    for section in &mut scenario.sections {
        bypass(section.id.as_str(), &mut section.fed_by, &absent);
        section.spots.retain(|id| !absent.contains_key(id.as_str()));
    }
}

fn bypass(own_id: &str, fed_by: &mut Vec<String>, absent: &HashMap<&str, &[String]>) {
    let (mut seen, mut kept) = (HashSet::from([own_id]), Vec::new());
    let mut rest: Vec<&str> = fed_by.iter().rev().map(String::as_str).collect();
    while let Some(id) = rest.pop() {
        match absent.get(id) {
            _ if !seen.insert(id) => {}
            None => kept.push(id.to_owned()),
            // One feed that is back is enough.
            Some([]) => return fed_by.clear(),
            Some(feeds) => rest.extend(feeds.iter().rev().map(String::as_str)),
        }
    }
    *fed_by = kept;
}
