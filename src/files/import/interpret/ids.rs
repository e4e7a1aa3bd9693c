//! Gives each good row an id of its own, and the same one when the list comes again.

use std::collections::{HashMap, HashSet};

use super::{Entry, Input, Reading, are_close};
use crate::files::import::field::{Field, Kind};
use crate::files::import::question::{Note, quoted};
use crate::files::import::table::Row;
use crate::model::{Depot, Position, Scenario, Spot};

/// The row's id, or the one that the planner has given its item since.
pub fn stated(input: Input, row: &Row) -> Option<String> {
    changed_by_planner(input, row).or_else(|| in_file(input, row))
}

fn changed_by_planner(input: Input, row: &Row) -> Option<String> {
    let id = in_file(input, row)?;
    let mut new_ids = input.scenario.imported.new_ids(input.mapping.kind.noun());
    new_ids.find(|(old, _)| *old == id).map(|(_, new)| new.to_owned())
}

fn in_file(input: Input, row: &Row) -> Option<String> {
    let text = row.cell(input.column(Field::Id)?).text.as_str();
    let is_missing = ["null", "nan", "n/a"].iter().any(|it| it.eq_ignore_ascii_case(text));
    let id = match text.strip_suffix(".0") {
        _ if input.table.is_relight_table() => text,
        _ if is_missing => "",
        // A spreadsheet's or a script's 17.0 is id 17.
        Some(whole) if whole.bytes().all(|byte| byte.is_ascii_digit()) => whole,
        _ => text,
    };
    (!id.is_empty()).then(|| format!("{}{id}", input.mapping.id_prefix))
}

pub fn assign(input: Input, entries: &mut Vec<(&Row, Entry)>, reading: &mut Reading) {
    let kind = input.mapping.kind;
    let reserved = match kind {
        Kind::Spots => items(input.scenario, Kind::Depots),
        Kind::Depots => items(input.scenario, Kind::Spots),
        _ => Vec::new(),
    };
    let mut reserved: HashSet<&str> =
        reserved.iter().filter(|it| it.is_present).map(|it| it.id).collect();
    let sections = input.scenario.sections.iter().filter(|_| kind == Kind::Spots);
    let sections: HashSet<&str> = sections.map(|section| section.id.as_str()).collect();
    reserved.extend(&sections);
    // A renamed item stays with its own row, even if an earlier row states its new id.
    let renamed = |(row, _): &(&Row, _)| Some((changed_by_planner(input, row)?, row.number));
    let mut rows_by_id: HashMap<String, usize> = entries.iter().rev().filter_map(renamed).collect();
    entries.retain(|(row, entry)| {
        let id = quoted(&entry.id);
        let reason = match *rows_by_id.entry(entry.id.clone()).or_insert(row.number) {
            _ if entry.id.is_empty() => return true,
            _ if sections.contains(&*entry.id) => {
                format!("Its id {id} is in use: sections and spots share their ids.")
            }
            _ if reserved.contains(&*entry.id) => {
                format!("Its id {id} is in use: depots and spots share their ids.")
            }
            first if first != row.number => format!("Its id {id} is a duplicate of row {first}."),
            _ => return true,
        };
        reading.refuse(row.number, reason);
        false
    });
    let mut used: HashSet<String> =
        rows_by_id.into_keys().chain(reading.unread_ids.clone()).collect();
    used.extend(reserved.into_iter().map(str::to_owned));
    let without_id: Vec<&mut Entry> =
        entries.iter_mut().map(|(_, it)| it).filter(|it| it.id.is_empty()).collect();
    if !without_id.is_empty() {
        generate_ids(input, without_id, used, reading);
    }
}

fn generate_ids(
    input: Input,
    mut entries: Vec<&mut Entry>,
    mut used: HashSet<String>,
    reading: &mut Reading,
) {
    let kind = input.mapping.kind;
    let known = items(input.scenario, kind);
    if kind == Kind::Teams {
        match_names_to_ids(&mut entries, &known, &mut used);
    }
    match_known_items(&mut entries, &known, &mut used);
    used.extend(known.iter().map(|item| item.id.to_owned()));
    let prefix = &input.mapping.id_prefix;
    let letter = kind.noun()[..1].to_uppercase();
    let mut fresh = (1..).map(|number| format!("{prefix}{letter}{number}"));
    for entry in entries {
        if entry.id.is_empty() {
            // Other lists call teams, depots and areas by name.
            let name = name_of(entry)
                .filter(|_| kind != Kind::Spots)
                .map(|name| format!("{prefix}{name}"));
            entry.id = name
                .into_iter()
                .chain(&mut fresh)
                .find(|id| used.insert(id.clone()))
                .unwrap_or_default();
        }
        if input.column(Field::Id).is_some() {
            reading
                .adjust(entry.row, format!("It has no id, and comes in as {}.", quoted(&entry.id)));
        }
    }
    if input.column(Field::Id).is_none() {
        let text = "Found no column of distinct ids, so rows are told apart by position and name.";
        reading.notes.push(Note::with_flag(text, "--column id=HEADER"));
    }
}

/// A column "Team" is taken for names, but may as well hold the ids of teams that are known.
fn match_names_to_ids(entries: &mut [&mut Entry], known: &[KnownItem], used: &mut HashSet<String>) {
    let names: HashSet<&str> = known.iter().map(|item| item.name).collect();
    let ids: HashSet<&str> =
        known.iter().map(|it| it.id).filter(|id| !names.contains(id)).collect();
    for entry in entries {
        let id = name_of(entry).and_then(|name| ids.get(name));
        if let Some(&id) = id.filter(|&&id| used.insert(id.to_owned())) {
            entry.id = id.to_owned();
            entry.fields.remove("name");
        }
    }
}

/// Gives rows the ids of the known items with their position and name, then with either.
fn match_known_items(entries: &mut [&mut Entry], known: &[KnownItem], used: &mut HashSet<String>) {
    // A name that several items share does not say which one has moved.
    let mut owners: HashMap<&str, HashSet<&str>> = HashMap::new();
    for item in known {
        owners.entry(item.name).or_default().insert(item.id);
    }
    for (by_position, by_name) in [(true, true), (true, false), (false, true)] {
        let key = |at: Option<Position>, name: Option<&str>| {
            let at = at.filter(|_| by_position).map(|at| at.xy().map(f64::to_bits));
            let name = name.filter(|it| by_name && !it.is_empty()).map(str::to_owned);
            (at.is_some() || name.is_some()).then_some((at, name))
        };
        let mut ids: HashMap<_, Vec<&KnownItem>> = HashMap::new();
        for item in known.iter().rev().filter(|item| by_position || owners[item.name].len() == 1) {
            ids.entry(key(item.at, Some(item.name))).or_default().push(item);
        }
        ids.remove(&None);
        for entry in entries.iter_mut().filter(|entry| entry.id.is_empty()) {
            if let Some(ids) = ids.get_mut(&key(entry.at, name_of(entry))) {
                let is_close =
                    |item: &&KnownItem| entry.at.zip(item.at).is_none_or(|(a, b)| are_close(a, b));
                let mut close = std::iter::from_fn(|| ids.pop()).filter(is_close);
                let free = close.find(|item| used.insert(item.id.to_owned()));
                entry.id = free.map_or("", |item| item.id).to_owned();
            }
        }
    }
}

pub fn name_of(entry: &Entry) -> Option<&str> {
    entry.fields.get("name")?.as_str()
}

pub struct KnownItem<'a> {
    pub id: &'a str,
    pub name: &'a str,
    at: Option<Position>,
    /// It is in the scenario, and not only in the record of an earlier import.
    pub is_present: bool,
}

/// The items of a kind as they were imported, and then as they are now.
pub fn items(scenario: &Scenario, kind: Kind) -> Vec<KnownItem<'_>> {
    macro_rules! known {
        ($items:ident, $at:expr) => {{
            let earlier = scenario.imported.lists.iter().flat_map(|list| &list.$items);
            let all =
                earlier.map(|it| (it, false)).chain(scenario.$items.iter().map(|it| (it, true)));
            all.map(|(it, is_present)| KnownItem {
                id: it.id.as_str(),
                name: &it.name,
                at: $at(it),
                is_present,
            })
            .collect()
        }};
    }
    match kind {
        Kind::Spots => known!(spots, |spot: &Spot| Some(spot.at)),
        Kind::Depots => known!(depots, |depot: &Depot| Some(depot.at)),
        Kind::Teams => known!(teams, |_| None),
        Kind::Areas => known!(areas, |_| None),
        Kind::Matrix => Vec::new(),
    }
}
