//! Spots, depots, teams and areas as a merge sees them: an id, and fields by name.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::model::imported::ImportedList;
use crate::model::{Area, Depot, Item, Scenario, Spot, Team};

/// Fields that are at their default are absent.
pub type Fields = Map<String, Value>;

pub trait Mergeable: Clone + PartialEq + Serialize + DeserializeOwned {
    fn id(&self) -> &str;
    fn item(&self) -> Item;
    fn in_scenario(scenario: &mut Scenario) -> &mut Vec<Self>;
    fn in_list(list: &ImportedList) -> &[Self];
    fn into_list(items: Vec<Self>, columns: Vec<String>) -> ImportedList;

    fn fields(&self) -> Fields {
        match serde_json::to_value(self) {
            Ok(Value::Object(fields)) => fields,
            _ => Fields::new(),
        }
    }

    fn from_fields(fields: Fields) -> Result<Self, String> {
        serde_json::from_value(Value::Object(fields)).map_err(|error| error.to_string())
    }
}

macro_rules! listed {
    ($($kind:ident in $items:ident),*) => {$(
        impl Mergeable for $kind {
            fn id(&self) -> &str {
                self.id.as_str()
            }

            fn item(&self) -> Item {
                Item::$kind(self.id.clone())
            }

            fn in_scenario(scenario: &mut Scenario) -> &mut Vec<Self> {
                &mut scenario.$items
            }

            fn in_list(list: &ImportedList) -> &[Self] {
                &list.$items
            }

            fn into_list($items: Vec<Self>, columns: Vec<String>) -> ImportedList {
                ImportedList { columns, $items, ..ImportedList::default() }
            }
        }
    )*};
}

listed!(Spot in spots, Depot in depots, Team in teams, Area in areas);

/// The outcome of merging one item.
#[derive(Default)]
pub struct FieldChanges {
    pub changed: Vec<&'static str>,
    /// Changed both in the file and by the planner, whose value stays.
    pub conflicts: Vec<&'static str>,
}

/// Carries over to `ours` what the file has changed in these fields since `base`.
pub fn three_way_merge(
    ours: &mut Fields,
    base: &Fields,
    theirs: &Fields,
    keys: &[&'static str],
) -> FieldChanges {
    let mut outcome = FieldChanges::default();
    for &key in keys {
        let (old, new, own) = (base.get(key), theirs.get(key), ours.get(key));
        let merged = match key {
            _ if new == old || new == own => continue,
            _ if own == old => new.cloned(),
            "after" | "after_any" | "fed_by" | "skills" => {
                Some(merge_lists(own, old, new)).filter(|it| !it.is_empty()).map(Value::Array)
            }
            _ => {
                outcome.conflicts.push(key);
                continue;
            }
        };
        if merged.as_ref() != own {
            outcome.changed.push(key);
            set(ours, key, merged);
        }
    }
    outcome
}

pub fn set(fields: &mut Fields, key: &str, value: Option<Value>) {
    match value {
        Some(value) => fields.insert(key.to_owned(), value),
        None => fields.remove(key),
    };
}

/// What either side added is in, and what either side removed is out.
fn merge_lists(own: Option<&Value>, old: Option<&Value>, new: Option<&Value>) -> Vec<Value> {
    let [own, old, new] =
        [own, old, new].map(|it| it.and_then(Value::as_array).map_or(&[][..], |it| it));
    let kept = own.iter().filter(|it| new.contains(it) || !old.contains(it));
    kept.chain(new.iter().filter(|it| !old.contains(it) && !own.contains(it))).cloned().collect()
}
