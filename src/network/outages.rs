//! What the damage does to each line, for maps and exports.

use std::collections::HashMap;
use std::sync::Arc;

use crate::model::{Diagnostic, Graph, Scenario, SpotId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineState {
    /// It never lost supply.
    Live,
    /// In the file or by the planner.
    Open,
    /// It had no supply before the damage.
    Dead,
    /// It is live again when this one of [`Outages::items`] is back.
    Out(usize),
}

#[derive(Clone, Debug)]
pub struct Outages {
    pub graph: Arc<Graph>,
    /// One for each of the graph's lines.
    pub lines: Vec<LineState>,
    /// One for each of the graph's buses. None is open.
    pub buses: Vec<LineState>,
    /// Ids of spots and sections of the frozen scenario.
    pub items: Vec<String>,
    /// The line that each spot breaks. Ordinary spots are not here.
    pub spot_lines: HashMap<SpotId, usize>,
    /// Those of the graph, and then those of the scenario on it.
    pub warnings: Vec<Diagnostic>,
}

impl Outages {
    /// The number of each of `items` among the spots and sections of a problem's scenario. A spot
    /// that is left out has none, and is never back.
    pub fn item_numbers(&self, frozen: &Scenario) -> Vec<Option<usize>> {
        let numbers: HashMap<_, _> = frozen.supply_items().map(|(id, _)| id).zip(0..).collect();
        self.items.iter().map(|id| numbers.get(id.as_str()).copied()).collect()
    }
}
