//! Sections, and the feeds between them and the spots.

use std::collections::{HashMap, HashSet};

use serde::{Deserialize, Serialize};

use super::scenario::{is_default, is_one, one};
use super::{AreaId, Minutes, Position, Scenario, SectionId, SpotId};

/// A part of the supply network that is out, or one site on it such as a hospital.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a section")]
pub struct Section {
    /// Spots and sections share one set of ids.
    pub id: SectionId,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub notes: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub customers: f64,
    /// The spots or sections that supply it. The first of them to be back is enough.
    #[serde(default, skip_serializing_if = "is_default")]
    pub fed_by: Vec<String>,
    /// The spots inside it, which must all be finished.
    #[serde(default, skip_serializing_if = "is_default")]
    pub spots: Vec<SpotId>,
    /// The line, bus or load of the network that supplies it. With none, and neither feeds nor
    /// spots, the line nearest to `at` does.
    #[serde(default, skip_serializing_if = "is_default")]
    pub on: Option<String>,
    /// A soft deadline for its customers being back.
    #[serde(default, skip_serializing_if = "is_default")]
    pub due: Option<Minutes>,
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub late_penalty: f64,
    /// Where maps show it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub at: Option<Position>,
    /// Under which area it is reported; with none, by `at`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub area: Option<AreaId>,
}

impl Section {
    pub fn new(id: SectionId) -> Self {
        let (name, notes, fed_by, spots, on, due, at, area) = Default::default();
        Self {
            id,
            name,
            notes,
            customers: 0.0,
            fed_by,
            spots,
            on,
            due,
            late_penalty: 1.0,
            at,
            area,
        }
    }
}

impl Scenario {
    /// The id and the feeds of every spot, and then of every section.
    pub fn supply_items(&self) -> impl Iterator<Item = (&str, &[String])> {
        let spots = self.spots.iter().map(|spot| (spot.id.as_str(), &spot.fed_by[..]));
        spots.chain(self.sections.iter().map(|section| (section.id.as_str(), &section.fed_by[..])))
    }

    /// Whether some customers depend on more than one spot of their own.
    pub fn has_feeds(&self) -> bool {
        !self.sections.is_empty() || self.spots.iter().any(|spot| !spot.fed_by.is_empty())
    }
}

/// The feeds of the item `id` once those that are `gone` have passed on their own. It has none if
/// one of them had none, since supply then comes straight from the source. `bypass` is called with
/// each gone item that it was fed through.
pub fn feeds_without<'a>(
    id: &str,
    feeds: &[String],
    gone: &'a HashMap<String, Vec<String>>,
    mut bypass: impl FnMut(&'a str),
) -> Vec<String> {
    let (mut ahead, mut seen) = (feeds.iter().rev().collect::<Vec<_>>(), HashSet::from([id]));
    let (mut kept, mut reaches_source) = (Vec::new(), false);
    while let Some(feed) = ahead.pop() {
        match gone.get_key_value(feed) {
            _ if !seen.insert(feed) => {}
            Some((feed, above)) => {
                bypass(feed);
                reaches_source |= above.is_empty();
                ahead.extend(above.iter().rev());
            }
            None => kept.push(feed.clone()),
        }
    }
    if reaches_source { Vec::new() } else { kept }
}
