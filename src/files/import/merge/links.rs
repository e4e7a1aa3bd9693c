//! Keeps the references between items valid as items come and go.

use std::collections::HashSet;
use std::sync::Arc;

use super::Changes;
use crate::files::import::interpret::Reading;
use crate::model::{Area, Item, Scenario, Spot, SpotId, Team};

/// The items that the planner, and not a list, has linked others to.
pub fn linked_by_planner(scenario: &Scenario) -> HashSet<Item> {
    let lists = &scenario.imported.lists;
    let imported: HashSet<_> =
        lists.iter().flat_map(|list| links(&list.spots, &list.teams)).collect();
    let own = links(&scenario.spots, &scenario.teams).filter(|link| !imported.contains(link));
    let of_sections = scenario.sections.iter().flat_map(|section| {
        section.fed_by.iter().map(|id| SpotId(id.clone())).chain(section.spots.iter().cloned())
    });
    own.map(|(_, target)| target).chain(of_sections.map(Item::Spot)).collect()
}

fn links<'a>(spots: &'a [Spot], teams: &'a [Team]) -> impl Iterator<Item = (&'a str, Item)> {
    let of_spots = spots.iter().flat_map(|spot| {
        let feeds = spot.fed_by.iter().map(|id| SpotId(id.clone()));
        let earlier =
            spot.after.iter().chain(&spot.after_any).cloned().chain(feeds).map(Item::Spot);
        earlier.chain(spot.area.clone().map(Item::Area)).map(|target| (spot.id.as_str(), target))
    });
    of_spots.chain(teams.iter().flat_map(|team| {
        let targets = [team.depot.clone().map(Item::Depot), team.area.clone().map(Item::Area)];
        targets.into_iter().flatten().map(|target| (team.id.as_str(), target))
    }))
}

pub fn repair(scenario: &mut Scenario, reading: &Reading, changes: &mut Changes) {
    let absent: HashSet<&Item> = changes.gone.iter().chain(&changes.deleted_by_planner).collect();
    if !absent.is_empty() {
        unlink(&mut scenario.spots, &mut scenario.teams, &absent);
        // The recorded lists lose them too, or the next import would see an edit by the planner.
        for list in scenario.imported.lists.iter_mut().map(Arc::make_mut) {
            unlink(&mut list.spots, &mut list.teams, &absent);
        }
    }
    let mut known: HashSet<String> = scenario.areas.iter().map(|area| area.id.0.clone()).collect();
    let named = reading.entries.iter().filter_map(|entry| entry.fields.get("area")?.as_str());
    for id in named.filter(|&id| known.insert(id.to_owned())) {
        changes.added_areas.push(Item::Area(id.into()));
        scenario.areas.push(Area { id: id.into(), ..Area::default() });
    }
}

fn unlink(spots: &mut [Spot], teams: &mut [Team], absent: &HashSet<&Item>) {
    let is_absent = |id: &SpotId| absent.contains(&Item::Spot(id.clone()));
    for spot in spots {
        spot.after.retain(|id| !is_absent(id));
        // A spot that has left the list is repaired, which is all that "after any" waits for.
        if spot.after_any.iter().any(is_absent) {
            spot.after_any.clear();
        }
        spot.area.take_if(|id| absent.contains(&Item::Area(id.clone())));
    }
    for team in teams {
        team.depot.take_if(|id| absent.contains(&Item::Depot(id.clone())));
        team.area.take_if(|id| absent.contains(&Item::Area(id.clone())));
    }
}
