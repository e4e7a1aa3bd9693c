//! Brings a reading into a scenario, by id, and keeps what the planner has done to it.

mod feeds;
mod item;
mod links;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use serde_json::json;

use super::field::Kind;
use super::interpret::{Entry, Reading, are_close};
use super::question::{Note, counted};
use crate::model::imported::ImportedList;
use crate::model::{Area, Depot, Item, Scenario, Spot, Team, Travel};
use item::{Fields, Mergeable};

/// What becomes of items that an earlier import brought in and that the list no longer has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Gone {
    /// Remove them, unless they were edited or have arrows that were drawn by hand
    #[default]
    RemoveUnedited,
    Remove,
    Keep,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MergeOptions {
    pub gone: Gone,
    /// Takes this for a new edition of the list with these headers, even if no id is the same.
    pub replace: bool,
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
    /// An earlier list has these headers but none of these ids, and was left as it is.
    pub is_beside_earlier_list: bool,
    /// Signs that the file is not the list that the merge took it for.
    pub notes: Vec<Note>,
}

/// The scenario with the reading's good rows in it: one step to undo.
pub fn merge(
    scenario: &Scenario,
    reading: &Reading,
    options: MergeOptions,
) -> Result<(Scenario, Changes), String> {
    let mut merged = scenario.clone();
    let mut changes = match reading.kind {
        Kind::Spots => merge_items::<Spot>(&mut merged, reading, options)?,
        Kind::Depots => merge_items::<Depot>(&mut merged, reading, options)?,
        Kind::Teams => merge_items::<Team>(&mut merged, reading, options)?,
        Kind::Areas => merge_items::<Area>(&mut merged, reading, options)?,
        Kind::Matrix => Changes::default(),
    };
    if let Some(matrix) = &reading.matrix {
        merged.travel = Travel::Matrix(matrix.clone());
    }
    merged.start = merged.start.or_else(|| reading.start.clone());
    merged.shift_patterns.extend(reading.patterns.iter().cloned());
    changes.notes.extend(id_collision_note(scenario, reading));
    if reading.is_partial {
        let text = "The server sent only a part of this list. Download all of it if you can.";
        changes.notes.push(Note::new(text));
    }
    links::repair(&mut merged, reading, &mut changes);
    let with_a_past = merged.mend_removals(scenario);
    changes.gone_but_kept.extend(changes.gone.extract_if(.., |item| with_a_past.contains(item)));
    feeds::repair(&mut merged, scenario, &changes);
    let is_edited =
        !(changes.new.is_empty() && changes.changed.is_empty() && changes.gone.is_empty());
    merged.plan_out_of_date |=
        merged.plan.is_some() && (is_edited || merged.travel != scenario.travel);
    merged.check_size().map_err(|diagnostic| diagnostic.to_string())?;
    Ok((merged, changes))
}

fn merge_items<T: Mergeable>(
    scenario: &mut Scenario,
    reading: &Reading,
    options: MergeOptions,
) -> Result<Changes, String> {
    let mut changes = Changes::default();
    let hand_linked = links::linked_by_planner(scenario);
    let earlier = take_earlier_list::<T>(scenario, reading, options, &mut changes);
    let earlier = earlier.as_deref().map_or(&[][..], T::in_list);
    let items = T::in_scenario(scenario);
    let mut record = add_and_update(items, earlier, reading, &mut changes)?;
    let listed: HashSet<&str> = reading.entries.iter().map(|entry| entry.id.as_str()).collect();
    let unread: HashSet<&str> = reading.unread_ids.iter().map(String::as_str).collect();
    let present: HashMap<&str, &T> = items.iter().map(|it| (it.id(), it)).collect();
    // A bad row without an id may be any of the items that seem gone.
    let is_unsure = reading.is_partial
        || (!reading.bad_rows.is_empty() && !reading.mapped_fields.contains(&"id"));
    for base in earlier.iter().filter(|base| !listed.contains(base.id())) {
        let is_kept = |ours: &T| match options.gone {
            Gone::RemoveUnedited => is_unsure || ours != base || hand_linked.contains(&base.item()),
            Gone::Remove => false,
            Gone::Keep => true,
        };
        match present.get(base.id()) {
            _ if unread.contains(base.id()) => record.push(base.clone()),
            None => {}
            Some(ours) if is_kept(ours) => {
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

/// Returns the entries as they are to be recorded.
fn add_and_update<T: Mergeable>(
    items: &mut Vec<T>,
    earlier: &[T],
    reading: &Reading,
    changes: &mut Changes,
) -> Result<Vec<T>, String> {
    let bases: HashMap<&str, &T> = earlier.iter().map(|base| (base.id(), base)).collect();
    let places: HashMap<String, usize> =
        items.iter().map(|it| it.id().to_owned()).zip(0..).collect();
    let mut record = Vec::new();
    for entry in &reading.entries {
        let (theirs, base) = (item_of::<T>(entry)?, bases.get(&*entry.id).copied());
        if let Some(&place) = places.get(&entry.id) {
            record.push(update(&mut items[place], base, &theirs, entry, reading, changes)?);
            continue;
        } else if base.is_some() {
            changes.deleted_by_planner.push(theirs.item());
        } else {
            changes.new.push(theirs.item());
            items.push(theirs.clone());
        }
        record.push(theirs);
    }
    Ok(record)
}

/// The earlier list that this one is a new edition of: mostly the same headers, and shared ids.
/// Two districts' lists with the same headers share none, so neither makes the other's gone.
fn take_earlier_list<T: Mergeable>(
    scenario: &mut Scenario,
    reading: &Reading,
    options: MergeOptions,
    changes: &mut Changes,
) -> Option<Arc<ImportedList>> {
    let ids = reading.entries.iter().map(|entry| &entry.id).chain(&reading.unread_ids);
    let ids: HashSet<&str> = ids.map(String::as_str).collect();
    let shared_ids = |list: &ImportedList| {
        let shared = list.columns.iter().filter(|it| reading.signature.contains(it)).count();
        let is_alike = 3 * shared >= list.columns.len() + reading.signature.len();
        let items = Some(T::in_list(list)).filter(|items| is_alike && !items.is_empty())?;
        Some(items.iter().filter(|it| ids.contains(it.id())).count())
    };
    let lists = scenario.imported.lists.iter().zip(0..);
    let (shared, place) =
        lists.filter_map(|(list, place)| Some((shared_ids(list)?, place))).max()?;
    if shared == 0 && !options.replace {
        let text = "It shares no id with the earlier list like it, so it comes in beside that one.";
        changes.notes.push(Note::with_flag(text, "--replace"));
        changes.is_beside_earlier_list = true;
        return None;
    }
    Some(scenario.imported.lists.remove(place))
}

/// Warns if most items move far, as they do when an unrelated list uses the same ids.
fn id_collision_note(scenario: &Scenario, reading: &Reading) -> Option<Note> {
    let places: HashMap<_, _> = scenario.places().collect();
    let moves = reading.entries.iter().filter_map(|it| Some((*places.get(&*it.id)?, it.at?)));
    let (close, far): (Vec<_>, Vec<_>) = moves.partition(|&(from, to)| are_close(from, to));
    (far.len() > close.len()).then(|| {
        let far = counted(far.len(), reading.kind.noun());
        let text =
            format!("By id, this moves {far} far away. It may be another list with the same ids.");
        Note::with_flag(text, "--id-prefix")
    })
}

fn item_of<T: Mergeable>(entry: &Entry) -> Result<T, String> {
    let mut fields = entry.fields.clone();
    drop_usual_customers(&mut fields, entry);
    fields.insert("id".into(), json!(entry.id));
    fields.extend(entry.default_work.map(|work| ("work".to_owned(), json!(work))));
    T::from_fields(fields).map_err(|error| format!("Row {} cannot come in: {error}.", entry.row))
}

/// One customer that is stated and one that is not are the same, and files leave it out.
fn drop_usual_customers(fields: &mut Fields, entry: &Entry) {
    if !entry.is_on_line && fields.get("customers").is_some_and(|it| it.as_f64() == Some(1.0)) {
        fields.remove("customers");
    }
}

/// Revises `ours`, and returns what to record as the list's version of it.
fn update<T: Mergeable>(
    ours: &mut T,
    base: Option<&T>,
    theirs: &T,
    entry: &Entry,
    reading: &Reading,
    changes: &mut Changes,
) -> Result<T, String> {
    let (mut fields, new) = (ours.fields(), theirs.fields());
    drop_usual_customers(&mut fields, entry);
    let mut keys = reading.mapped_fields.clone();
    keys.sort_unstable();
    keys.dedup();
    let old = base.map_or_else(
        || {
            // With no earlier edition, what the row states holds, and its arrows join ours.
            keys.retain(|&key| entry.fields.contains_key(key));
            let is_single = |(key, _): &(String, _)| !key.starts_with("after") && key != "fed_by";
            fields.clone().into_iter().filter(is_single).collect::<Fields>()
        },
        T::fields,
    );
    let outcome = item::three_way_merge(&mut fields, &old, &new, &keys);
    if !outcome.conflicts.is_empty() {
        changes.edits_kept.push((ours.item(), outcome.conflicts));
    }
    if outcome.changed.is_empty() {
        changes.unchanged += 1;
    } else {
        changes.changed.push((ours.item(), outcome.changed));
        *ours = T::from_fields(fields)?;
    }
    let mut record = if base.is_some() { old } else { new.clone() };
    keys.iter().for_each(|key| item::set(&mut record, key, new.get(*key).cloned()));
    T::from_fields(record)
}
