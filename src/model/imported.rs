//! What earlier imports brought in, to tell it from the planner's own edits.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Area, Depot, Item, Spot, Team};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Imported {
    /// Shared, because they are large and scenarios are copied for undo.
    pub lists: Vec<Arc<ImportedList>>,
}

/// One list as its file last had it. Wherever the scenario differs, the planner has edited it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ImportedList {
    /// The file's headers, by which the list is known again.
    pub columns: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub spots: Vec<Spot>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub depots: Vec<Depot>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub teams: Vec<Team>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub areas: Vec<Area>,
}

/// Format 1 has no field for changed ids. Each is kept as a list without items, which every
/// release passes over, with the columns "renamed spot", the id in the file, and the new id.
impl Imported {
    /// For each spot, depot, team or area (`noun`) whose id the planner has changed: the id that
    /// files use, and the one that the scenario uses.
    pub fn new_ids(&self, noun: &str) -> impl Iterator<Item = (&str, &str)> {
        self.lists.iter().filter_map(move |list| list.as_new_id(noun))
    }

    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn note_new_id(&mut self, item: &Item, new_id: &str) {
        let (noun, old_id) = match item {
            Item::Spot(id) => ("spot", id.as_str()),
            Item::Depot(id) => ("depot", id.as_str()),
            Item::Team(id) => ("team", id.as_str()),
            Item::Area(id) => ("area", id.as_str()),
            Item::Section(id) => ("section", id.as_str()),
        };
        let earlier = self.new_ids(noun).find(|&(_, id)| id == old_id);
        let in_file = earlier.map_or(old_id, |(in_file, _)| in_file).to_owned();
        self.lists.retain(|list| list.as_new_id(noun).is_none_or(|(_, id)| id != old_id));
        // If files use the old id for another item, they never meant this one by it.
        if in_file != new_id && self.new_ids(noun).all(|(other, _)| other != in_file) {
            let columns = vec![format!("{RENAMED}{noun}"), in_file, new_id.to_owned()];
            self.lists.push(Arc::new(ImportedList { columns, ..ImportedList::default() }));
        }
    }
}

const RENAMED: &str = "renamed ";

impl ImportedList {
    fn as_new_id(&self, noun: &str) -> Option<(&str, &str)> {
        let [mark, in_file, new_id] = &self.columns[..] else { return None };
        (mark.strip_prefix(RENAMED) == Some(noun)).then_some((in_file, new_id))
    }
}
