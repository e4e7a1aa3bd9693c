//! Whether a file belongs in the open scenario at all.

use std::collections::HashMap;
use std::path::Path;

use serde::de::IgnoredAny;

use super::field::{Field, Kind};
use super::interpret::{are_in_one_region, interpret, middle};
use super::mapping::Mapping;
use super::table::Table;
use crate::files::{ending, read_text};
use crate::model::Scenario;

const SAMPLE: usize = 100;

/// Whether it is a scenario, even a faulty one, rather than a list: both may end in `.json`.
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub fn is_scenario(path: &Path) -> bool {
    let has_scenario_keys = || {
        let text = read_text(path).ok()?;
        let keys: HashMap<String, IgnoredAny> = serde_json::from_str(&text).ok()?;
        let known = ["format", "travel", "spots", "depots", "teams", "rules", "objective"];
        let count = known.iter().filter(|key| keys.contains_key(**key)).count();
        Some(count > 1 && (keys.contains_key("format") || keys.contains_key("travel")))
    };
    ending(path) == "ron" || (ending(path) == "json" && has_scenario_keys() == Some(true))
}

/// Whether the rows lie in another part of the world, whichever way round their coordinates are.
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub fn lies_elsewhere(table: &Table, mapping: &Mapping, scenario: &Scenario) -> bool {
    let Some((_, known)) = scenario.places().next().filter(|_| mapping.kind != Kind::Matrix) else {
        return false;
    };
    let rows = table.rows.iter().step_by(table.rows.len() / SAMPLE + 1).cloned().collect();
    let sample =
        Table { rows, headers: table.headers.clone(), crs: table.crs.clone(), ..Table::default() };
    let entries = interpret(&sample, mapping, &Scenario::default()).entries;
    let places: Vec<_> =
        entries.iter().filter_map(|it| it.at.or(it.outline.first().copied())).collect();
    let Some([x, y]) = middle(places.iter().map(|at| at.xy())) else { return false };
    match (known.is_planar(), places[0].is_planar()) {
        (true, true) => false,
        (true, false) => !mapping.columns.contains_key(&Field::X),
        (false, _) => !scenario.places().any(|(_, at)| {
            are_in_one_region(at.xy(), [x, y]) || are_in_one_region(at.xy(), [y, x])
        }),
    }
}
