//! Cells that name other items: predecessors, depots and areas.

use std::collections::HashMap;

use serde_json::json;

use super::{Entry, Input, Reading, ids};
use crate::files::import::field::{Field, Kind};
use crate::files::import::question::quoted;
use crate::files::import::table::Row;
use crate::files::import::values::{fold, is_blank};
use crate::model::Section;

/// Between the items of a list in one cell, the surest first.
pub const SEPARATORS: [&[char]; 3] =
    [&[';', '\n'], &[',', '|', '、', '，', '；'], &[' ', '/', '&', '+']];

/// Finds an item by its id, or else by its id or name in another case or without leading zeros.
pub struct IdLookup {
    /// From an id as files state it to the scenario's.
    ids: HashMap<String, String>,
    /// `None` where several items share the alias.
    aliases: HashMap<String, Option<String>>,
}

impl IdLookup {
    pub fn new<'a>(items: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let (mut ids, mut aliases) = (HashMap::new(), HashMap::new());
        for (id, name) in items {
            ids.insert(id.to_owned(), id.to_owned());
            for alias in [id, name].into_iter().filter_map(alias) {
                let owner = aliases.entry(alias).or_insert_with(|| Some(id.to_owned()));
                owner.take_if(|owner| owner != id);
            }
        }
        Self { ids, aliases }
    }

    /// Also finds the items whose ids the planner has changed by their old ids.
    pub fn with_new_ids<'a>(mut self, new_ids: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        let present: Vec<_> = new_ids.filter(|(_, new)| self.ids.contains_key(*new)).collect();
        for (old, new) in present {
            self.ids.insert(old.to_owned(), new.to_owned());
            if let Some(alias) = alias(old) {
                self.aliases.entry(alias).or_insert_with(|| Some(new.to_owned()));
            }
        }
        self
    }

    pub fn find(&self, text: &str) -> Option<&str> {
        let by_alias = || self.aliases.get(&alias(text)?)?.as_ref();
        self.ids.get(text).or_else(by_alias).map(String::as_str)
    }

    fn find_with(&self, prefix: &str, text: &str) -> Option<&str> {
        let prefixed = (!text.is_empty()).then(|| format!("{prefix}{text}"))?;
        self.find(&prefixed).or_else(|| self.find(text))
    }

    /// Each item of a list in one cell, or the text that names none. A separator only counts
    /// where it is not part of an id or a name.
    pub fn find_all<'a>(
        &'a self,
        prefix: &str,
        text: &'a str,
        separators: &[&[char]],
    ) -> Vec<Result<&'a str, &'a str>> {
        let text = text.trim();
        let bare = text.trim_matches(['[', ']', '"', '\'', ' ']);
        if let Some(id) = self.find_with(prefix, text).or_else(|| self.find_with(prefix, bare)) {
            return vec![Ok(id)];
        }
        let Some((first, finer)) = separators.split_first() else {
            return if matches!(bare, "" | "and") { Vec::new() } else { vec![Err(bare)] };
        };
        let found: Vec<_> =
            text.split(*first).flat_map(|it| self.find_all(prefix, it, finer)).collect();
        let is_one_name = finer.is_empty() && found.len() > 1 && found.iter().all(Result::is_err);
        if is_one_name { vec![Err(bare)] } else { found }
    }
}

/// `None` for empty text, which names no item.
fn alias(text: &str) -> Option<String> {
    let text = Some(fold(text)).filter(|text| !text.is_empty())?;
    let number = text.strip_suffix(".0").unwrap_or(&text);
    Some(if number.bytes().all(|it| it.is_ascii_digit()) {
        format!("{:0>1}", number.trim_start_matches('0'))
    } else {
        text
    })
}

pub fn resolve(input: Input, entries: &mut [(&Row, Entry)], reading: &mut Reading) {
    let lookup = |kind: Kind, entries: &[(&Row, Entry)], sections: &[Section]| {
        let known = ids::items(input.scenario, kind);
        let present = known.iter().filter(|it| it.is_present).map(|it| (it.id, it.name));
        let new =
            entries.iter().map(|(_, it)| (it.id.as_str(), ids::name_of(it).unwrap_or_default()));
        let sections = sections.iter().map(|it| (it.id.as_str(), it.name.as_str()));
        IdLookup::new(present.chain(new).chain(sections))
            .with_new_ids(input.scenario.imported.new_ids(kind.noun()))
    };
    for field in [Field::After, Field::AfterAny, Field::FedBy] {
        if let Some(column) = input.column(field) {
            let sections = if field == Field::FedBy { &input.scenario.sections[..] } else { &[] };
            let spots = lookup(Kind::Spots, entries, sections);
            for (row, entry) in
                entries.iter_mut().filter(|(row, _)| !row.cell(column).text.is_empty())
            {
                let earlier =
                    predecessors(input, field, &spots, entry, &row.cell(column).text, reading);
                entry.fields.insert(field.key().into(), json!(earlier));
            }
        }
    }
    for (field, kind) in [(Field::Depot, Kind::Depots), (Field::Area, Kind::Areas)] {
        let Some(column) = input.column(field) else { continue };
        let known = lookup(kind, &[], &[]);
        let mut new_areas = HashMap::new();
        for (row, entry) in entries.iter_mut() {
            let cell = row.cell(column);
            let id = match known.find(&cell.text) {
                Some(id) => id,
                None if cell.is_blank() => continue,
                // An area needs no more than its id, so the merge adds it.
                None if field == Field::Area => {
                    *new_areas.entry(fold(&cell.text)).or_insert(cell.text.as_str())
                }
                None => {
                    let depot = quoted(&cell.text);
                    reading.adjust(
                        row.number,
                        format!(
                            "There is no depot {depot}, so the solver chooses one. \
                         Import the depots first."
                        ),
                    );
                    continue;
                }
            };
            entry.fields.insert(field.key().into(), json!(id));
        }
    }
}

fn predecessors(
    input: Input,
    field: Field,
    spots: &IdLookup,
    entry: &Entry,
    text: &str,
    reading: &mut Reading,
) -> Vec<String> {
    let (to_itself, verb, known, link) = match field {
        Field::FedBy => ("It cannot feed itself", "is fed by", "spot or section", "feed"),
        _ => ("It cannot come after itself", "comes after", "spot", "arrow"),
    };
    let mut earlier: Vec<String> = Vec::new();
    for found in spots.find_all(&input.mapping.id_prefix, text, &SEPARATORS) {
        let cause = match found {
            Ok(id) if id == entry.id => to_itself.to_owned(),
            Ok(id) if earlier.iter().any(|known| known == id) => continue,
            Ok(id) => {
                earlier.push(id.to_owned());
                continue;
            }
            Err(name) if is_blank(name) => continue,
            Err(name) => format!("It {verb} {}, but there is no such {known}", quoted(name)),
        };
        reading.adjust(entry.row, format!("{cause}. That {link} is left out."));
    }
    earlier
}
