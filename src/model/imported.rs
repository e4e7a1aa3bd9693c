//! What earlier imports brought in, to tell it from the planner's own edits.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Area, Depot, Spot, Team};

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
