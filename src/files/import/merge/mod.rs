//! Brings a reading into a scenario, by id, and keeps what the planner has done to it.

mod item;
mod links;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use serde_json::json;

use super::field::Kind;
use super::interpret::{Entry, Reading};
use crate::model::imported::ImportedList;
use crate::model::{Area, Depot, Item, Scenario, Spot, Team, Travel};
use item::{Fields, Listed};

/// What becomes of items that an earlier import brought in and that the list no longer has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Gone {
    /// Remove them, unless they were edited or have arrows that were drawn by hand
    #[default]
    RemoveUnedited,
    Remove,
    Keep,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Changes {
    pub new: Vec<Item>,
    /// With the fields that changed, by their names in files.
    pub changed: Vec<(Item, Vec<&'static str>)>,
    pub unchanged: usize,
    /// No longer in the list, and removed.
    pub gone: Vec<Item>,
    /// No longer in the list, and still in the scenario.
    pub gone_but_kept: Vec<Item>,
    /// Fields that both the list and the planner have changed. The planner's values stay.
    pub edits_kept: Vec<(Item, Vec<&'static str>)>,
    /// Still in the list, but the planner deleted them, and they stay deleted.
    pub deleted_by_planner: Vec<Item>,
    /// Areas that rows name and that the scenario lacked.
    pub added_areas: Vec<Item>,
}

/// The scenario with the reading's good rows in it: one step to undo.
pub fn merge(
    scenario: &Scenario,
    reading: &Reading,
    gone: Gone,
) -> Result<(Scenario, Changes), String> {
    let mut merged = scenario.clone();
    let mut changes = match reading.kind {
        Kind::Spots => merge_items::<Spot>(&mut merged, reading, gone)?,
        Kind::Depots => merge_items::<Depot>(&mut merged, reading, gone)?,
        Kind::Teams => merge_items::<Team>(&mut merged, reading, gone)?,
        Kind::Areas => merge_items::<Area>(&mut merged, reading, gone)?,
        Kind::Matrix => Changes::default(),
    };
    if let Some(matrix) = &reading.matrix {
        merged.travel = Travel::Matrix(matrix.clone());
    }
    merged.start = merged.start.or_else(|| reading.start.clone());
    links::mend(&mut merged, reading, &mut changes);
    let is_edited =
        !(changes.new.is_empty() && changes.changed.is_empty() && changes.gone.is_empty());
    merged.plan_out_of_date |=
        merged.plan.is_some() && (is_edited || merged.travel != scenario.travel);
    Ok((merged, changes))
}

fn merge_items<T: Listed>(
    scenario: &mut Scenario,
    reading: &Reading,
    gone: Gone,
) -> Result<Changes, String> {
    let hand_linked = links::drawn_by_hand(scenario);
    let earlier = earlier_list::<T>(scenario, reading).map(|it| scenario.imported.lists.remove(it));
    let earlier = earlier.as_deref().map_or(&[][..], T::in_list);
    let bases: HashMap<&str, &T> = earlier.iter().map(|base| (base.id(), base)).collect();
    let items = T::in_scenario(scenario);
    let places: HashMap<String, usize> =
        items.iter().map(|it| it.id().to_owned()).zip(0..).collect();
    let (mut changes, mut record) = (Changes::default(), Vec::new());
    for entry in &reading.entries {
        let (theirs, base) = (item_of::<T>(entry)?, bases.get(&*entry.id).copied());
        match (places.get(&entry.id), base) {
            (Some(&place), _) => {
                record.push(update(&mut items[place], base, &theirs, entry, reading, &mut changes)?)
            }
            (None, Some(_)) => {
                changes.deleted_by_planner.push(theirs.item());
                record.push(theirs);
            }
            (None, None) => {
                changes.new.push(theirs.item());
                items.push(theirs.clone());
                record.push(theirs);
            }
        }
    }
    let listed: HashSet<&str> = reading.entries.iter().map(|entry| entry.id.as_str()).collect();
    let unread: HashSet<&str> = reading.unread_ids.iter().map(String::as_str).collect();
    // A bad row without an id may be any of the items that seem gone.
    let is_unsure =
        reading.bad_rows.len() > reading.unread_ids.len() && !reading.governed.contains(&"id");
    for base in earlier.iter().filter(|base| !listed.contains(base.id())) {
        let ours = places.get(base.id()).map(|&place| &items[place]);
        let is_kept = match gone {
            Gone::RemoveUnedited => {
                is_unsure || ours != Some(base) || hand_linked.contains(&base.item())
            }
            Gone::Remove => false,
            Gone::Keep => true,
        };
        match ours {
            _ if unread.contains(base.id()) => record.push(base.clone()),
            None => {}
            Some(_) if is_kept => {
                changes.gone_but_kept.push(base.item());
                record.push(base.clone());
            }
            Some(_) => changes.gone.push(base.item()),
        }
    }
    let removed: HashSet<&Item> = changes.gone.iter().collect();
    items.retain(|it| !removed.contains(&it.item()));
    scenario.imported.lists.push(Arc::new(T::into_list(record, reading.signature.clone())));
    Ok(changes)
}

/// The earlier list that this one is a new edition of: mostly the same headers, and shared ids.
/// Two districts' lists with the same headers share none, so neither makes the other's gone.
fn earlier_list<T: Listed>(scenario: &Scenario, reading: &Reading) -> Option<usize> {
    let ids = reading.entries.iter().map(|entry| &entry.id).chain(&reading.unread_ids);
    let ids: HashSet<&str> = ids.map(String::as_str).collect();
    let shared_ids = |list: &ImportedList| {
        let shared = list.columns.iter().filter(|it| reading.signature.contains(it)).count();
        let is_alike = 3 * shared >= list.columns.len() + reading.signature.len();
        T::in_list(list).iter().filter(|it| is_alike && ids.contains(it.id())).count()
    };
    let counts = scenario.imported.lists.iter().map(|list| shared_ids(list)).zip(0..);
    counts.filter(|&(count, _)| count > 0).max().map(|(_, place)| place)
}

fn item_of<T: Listed>(entry: &Entry) -> Result<T, String> {
    let mut fields = entry.fields.clone();
    fields.insert("id".into(), json!(entry.id));
    fields.extend(entry.default_work.map(|work| ("work".to_owned(), json!(work))));
    T::from_fields(fields).map_err(|error| format!("Row {} cannot come in: {error}.", entry.row))
}

/// Revises `ours`, and returns what to record as the list's version of it.
fn update<T: Listed>(
    ours: &mut T,
    base: Option<&T>,
    theirs: &T,
    entry: &Entry,
    reading: &Reading,
    changes: &mut Changes,
) -> Result<T, String> {
    let (mut fields, new) = (ours.fields(), theirs.fields());
    let mut keys = reading.governed.clone();
    keys.sort_unstable();
    keys.dedup();
    let old = base.map_or_else(
        || {
            // With no earlier edition, what the row states holds, and its arrows join ours.
            keys.retain(|&key| entry.fields.contains_key(key));
            let is_single = |(key, _): &(String, _)| !key.starts_with("after");
            fields.clone().into_iter().filter(is_single).collect::<Fields>()
        },
        T::fields,
    );
    let revision = item::revise(&mut fields, &old, &new, &keys);
    if !revision.contested.is_empty() {
        changes.edits_kept.push((ours.item(), revision.contested));
    }
    if revision.changed.is_empty() {
        changes.unchanged += 1;
    } else {
        changes.changed.push((ours.item(), revision.changed));
        *ours = T::from_fields(fields)?;
    }
    let mut record = if base.is_some() { old } else { new.clone() };
    keys.iter().for_each(|key| item::set(&mut record, key, new.get(*key).cloned()));
    T::from_fields(record)
}
