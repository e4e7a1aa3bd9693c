//! Deleting items and changing their ids, together with everything that refers to them.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Edit, items_text, supply, travel};
use crate::model::imported::{Imported, ImportedList};
use crate::model::what_if::{Change, WhatIf};
use crate::model::{
    Area, Depot, DepotId, Diagnostic, Item, Operation, Scenario, Section, Spot, SpotId, Team,
    Travel,
};
use crate::workspace::Listed;

/// A team that has a past is withdrawn instead.
pub fn delete(items: BTreeSet<Item>) -> Edit {
    Edit::with_outcome(format!("Delete {}", items_text(&items)), move |scenario| {
        check_for_a_past(scenario, &items)?;
        supply::bypass(scenario, &items)?;
        scenario.sections.retain(|section| !items.contains(&section.item()));
        for section in &mut scenario.sections {
            section.area.take_if(|area| items.contains(&Item::Area(area.clone())));
        }
        scenario.spots.retain(|spot| !items.contains(&spot.item()));
        scenario.depots.retain(|depot| !items.contains(&depot.item()));
        scenario.teams.retain(|team| !items.contains(&team.item()));
        scenario.areas.retain(|area| !items.contains(&area.item()));
        let Scenario { spots, teams, .. } = scenario;
        redirect(spots, teams, |item, id| (!items.contains(&item)).then(|| id.to_owned()));
        Ok(None)
    })
}

fn check_for_a_past(scenario: &Scenario, items: &BTreeSet<Item>) -> Result<(), Diagnostic> {
    let Some(operation) = &scenario.operation else { return Ok(()) };
    let past = operation.items_with_a_past();
    let is_needed = |item: Item| items.contains(&item) && past.contains(&item);
    let spot = scenario.spots.iter().find(|spot| is_needed(spot.item()));
    let depot = scenario.depots.iter().find(|depot| is_needed(depot.item()));
    let team = scenario.teams.iter().find(|team| team.withdrawn && is_needed(team.item()));
    let (name, remedy) = match (spot, depot, team) {
        (Some(spot), ..) => {
            (spot.label(), "If it needs no more work, report it finished or put it on hold.")
        }
        (_, Some(depot), _) => (depot.label(), "Close it instead."),
        (.., Some(team)) => (team.label(), "It is withdrawn, and gets no more work."),
        _ => return Ok(()),
    };
    Err(Diagnostic::new(
        format!("{name} cannot be deleted: it is part of what has happened."),
        remedy,
    ))
}

pub fn change_id(item: Item, new_id: String) -> Edit {
    Edit::with_outcome("Change id", move |scenario| {
        let id = new_id.as_str();
        if id.is_empty() || is_taken(scenario, &item, id) {
            let problem = if id.is_empty() {
                "An id cannot be empty.".into()
            } else {
                format!("The id {id} is already in use.")
            };
            return Err(Diagnostic::new(problem, "Choose another."));
        }
        let (renamed, has_twin) = match &item {
            Item::Spot(_) => rename::<Spot>(scenario, &item, |spot| spot.id = id.into()),
            Item::Depot(_) => rename::<Depot>(scenario, &item, |depot| depot.id = id.into()),
            Item::Team(_) => rename::<Team>(scenario, &item, |team| team.id = id.into()),
            Item::Section(_) => rename::<Section>(scenario, &item, |it| it.id = id.into()),
            Item::Area(_) => rename::<Area>(scenario, &item, |area| area.id = id.into()),
        };
        // Where an id was used twice, what refers to it stays with the other user.
        if !has_twin {
            redirect(&mut scenario.spots, &mut scenario.teams, renaming(&item, id));
            supply::rename(scenario, &item, id);
            let areas = scenario.sections.iter_mut().flat_map(|section| &mut section.area);
            areas
                .filter(|it| Area::id_in(&item) == Some(it.as_str()))
                .for_each(|it| *it = id.into());
            rename_in_lists(&mut scenario.imported, &item, id)?;
            rename_in_matrix(scenario, &item, id);
            rename_in_questions(&mut scenario.what_if, &item, id);
            scenario.operation.iter_mut().for_each(|operation| operation.change_id(&item, id));
        }
        Ok(renamed.map(|item| vec![item]))
    })
}

fn renaming(item: &Item, new_id: &str) -> impl Fn(Item, &str) -> Option<String> {
    move |other, old| Some(if other == *item { new_id } else { old }.to_owned())
}

/// Changes the id in the records of earlier imports, and notes which id their files still use, so
/// that the next edition of a list updates the same item.
fn rename_in_lists(imported: &mut Imported, item: &Item, new_id: &str) -> Result<(), Diagnostic> {
    /// Returns whether the ids in the list are still distinct.
    fn rename_in<T: Listed>(
        list: &mut [T],
        item: &Item,
        new_id: &str,
        set_id: fn(&mut T, &str),
    ) -> bool {
        let is_taken = list.iter().any(|entry| entry.id() == new_id);
        let entry = list.iter_mut().find(|entry| entry.item() == *item);
        entry.map(|entry| set_id(entry, new_id)).is_none() || !is_taken
    }
    let mut is_listed = false;
    for list in &mut imported.lists {
        let mut renamed = ImportedList::clone(list);
        redirect(&mut renamed.spots, &mut renamed.teams, renaming(item, new_id));
        let is_distinct = rename_in(&mut renamed.spots, item, new_id, |it, id| it.id = id.into())
            && rename_in(&mut renamed.depots, item, new_id, |it, id| it.id = id.into())
            && rename_in(&mut renamed.teams, item, new_id, |it, id| it.id = id.into())
            && rename_in(&mut renamed.areas, item, new_id, |it, id| it.id = id.into());
        if !is_distinct {
            let problem = format!("The id {new_id} belongs to another row of the imported list.");
            return Err(Diagnostic::new(problem, "Choose another."));
        }
        if renamed != **list {
            (*list, is_listed) = (Arc::new(renamed), true);
        }
    }
    if is_listed {
        imported.note_new_id(item, new_id);
    }
    Ok(())
}

fn is_taken(scenario: &Scenario, item: &Item, id: &str) -> bool {
    let operation = scenario.operation.iter();
    match item {
        Item::Spot(_) | Item::Depot(_) | Item::Section(_) => scenario
            .places()
            .map(|(other, _)| other)
            .chain(scenario.sections.iter().map(Listed::id))
            .chain(operation.flat_map(Operation::place_ids))
            .any(|other| other == id),
        Item::Team(_) => scenario
            .teams
            .iter()
            .map(Listed::id)
            .chain(operation.flat_map(Operation::team_ids))
            .any(|other| other == id),
        Item::Area(_) => scenario.areas.iter().any(|area| area.id() == id),
    }
}

/// The item under its new id, and whether another still has the old one.
fn rename<T: Listed>(
    scenario: &mut Scenario,
    item: &Item,
    set_id: impl FnOnce(&mut T),
) -> (Option<Item>, bool) {
    let list = T::all_mut(scenario).iter_mut();
    let mut holders = list.filter(|entry| T::id_in(item) == Some(entry.id()));
    let renamed = holders.next().map(|entry| {
        set_id(entry);
        entry.item()
    });
    (renamed, holders.next().is_some())
}

/// A matrix that already lists the new id was written for it, and is left as it is.
fn rename_in_matrix(scenario: &mut Scenario, item: &Item, new_id: &str) {
    let old_id = Spot::id_in(item).or(Depot::id_in(item));
    let places = travel::matrix_places(scenario);
    let row = places.iter().position(|place| Some(place.as_str()) == old_id);
    let row = row.filter(|_| places.iter().all(|place| place != new_id));
    if let (Some(row), Travel::Matrix(matrix)) = (row, &mut scenario.travel) {
        Arc::make_mut(matrix).places[row] = new_id.to_owned();
    }
}

/// A deleted item stays named in the what-if questions, whose rows then say what is missing.
fn rename_in_questions(what_if: &mut WhatIf, item: &Item, new_id: &str) {
    let follow = |depot: &mut DepotId| {
        if Depot::id_in(item) == Some(depot.as_str()) {
            *depot = new_id.into();
        }
    };
    what_if.team_counts.iter_mut().flat_map(|counts| &mut counts.added.depot).for_each(follow);
    for change in what_if.variants.iter_mut().flat_map(|variant| &mut variant.changes) {
        match change {
            Change::Teams { added, .. } | Change::AddTeams { added, .. } => {
                added.depot.iter_mut().for_each(follow)
            }
            Change::CloseDepot(depot) | Change::OpenDepot(depot) => follow(depot),
            Change::RemoveTeam(team) if Team::id_in(item) == Some(team.as_str()) => {
                *team = new_id.into()
            }
            _ => {}
        }
    }
}

/// Rewrites each reference to the id that `target` gives, or drops it for `None`.
fn redirect(
    all_spots: &mut [Spot],
    teams: &mut [Team],
    target: impl Fn(Item, &str) -> Option<String>,
) {
    let area = |area: &mut Option<crate::model::AreaId>| {
        let id = area.take().and_then(|id| target(Item::Area(id.clone()), id.as_str()));
        *area = id.as_deref().map(Into::into);
    };
    let depot = |depot: &mut Option<DepotId>| {
        *depot =
            depot.take().and_then(|id| target(Item::Depot(id.clone()), id.as_str())).map(DepotId);
    };
    let spots = |list: &mut Vec<SpotId>| {
        let ids = list.iter().filter_map(|id| target(Item::Spot(id.clone()), id.as_str()));
        *list = ids.map(SpotId).collect();
    };
    for spot in all_spots {
        spots(&mut spot.after);
        spots(&mut spot.after_any);
        let team = spot.pinned_to.take().and_then(|id| target(Item::Team(id.clone()), id.as_str()));
        spot.pinned_to = team.as_deref().map(Into::into);
        area(&mut spot.area);
    }
    for team in teams {
        depot(&mut team.depot);
        if let Some(lock) = &mut team.locked {
            depot(&mut lock.depot);
            spots(&mut lock.spots);
        }
        area(&mut team.area);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_variant_follows_its_depot_to_a_new_id() {
        let text = r#"(format: 1, travel: straight_line(), depots: [(id: "D1", at: (x: 0, y: 0))],
            what_if: (variants: [(name: "", changes: [close_depot("D1"), remove_team("D1")])]))"#;
        let mut scenario = crate::files::parse_scenario(text).unwrap();
        (change_id(Item::Depot("D1".into()), "North".into()).change)(&mut scenario).unwrap();
        let expected = [Change::CloseDepot("North".into()), Change::RemoveTeam("D1".into())];
        assert_eq!(scenario.what_if.variants[0].changes, expected);
    }
}
