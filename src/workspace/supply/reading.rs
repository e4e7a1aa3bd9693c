//! Reading a network's file in the background, before it goes into the scenario.

use std::sync::Arc;

use super::SupplyMap;
use crate::files;
use crate::files::network::{Format, read_layers};
use crate::model::{Diagnostic, Network, Position};
use crate::workspace::roads::file_name;
use crate::workspace::{TaskKind, Workspace, edits};

/// A network that has been read for the planner to confirm.
pub struct NetworkDraft {
    pub network: Network,
    pub map: Result<SupplyMap, Diagnostic>,
    /// Those of a GIS file.
    pub layers: Vec<String>,
    pub line_columns: Vec<String>,
    pub point_columns: Vec<String>,
}

/// Whether it is a layer of lines, which does not name its sources, and not a model.
pub fn is_gis(network: &Network) -> bool {
    !is_model(&network.file)
}

/// Whether the file's ending is that of OpenDSS or EPANET.
pub fn is_model(file: &std::path::Path) -> bool {
    matches!(Format::of(file), Some(Format::OpenDss | Format::Epanet))
}

impl NetworkDraft {
    fn read(mut network: Network) -> Self {
        files::network::read(&mut network);
        let map = network.graph().map(|graph| SupplyMap::of(Arc::clone(graph)));
        let tables = |file| read_layers(file).unwrap_or_default();
        let own = if is_gis(&network) { tables(&network.file) } else { Vec::new() };
        let points = network.gis.customer_points.as_deref().map(tables).unwrap_or_default();
        let is_chosen = |name| network.gis.layer.as_ref().is_none_or(|layer| layer == name);
        let chosen = own.iter().filter(|table| is_chosen(&table.name));
        Self {
            line_columns: distinct(chosen.flat_map(|table| &table.headers)),
            point_columns: distinct(points.iter().flat_map(|table| &table.headers)),
            layers: own.iter().map(|table| table.name.clone()).collect(),
            network,
            map,
        }
    }
}

fn distinct<'a>(names: impl Iterator<Item = &'a String>) -> Vec<String> {
    let mut seen = std::collections::HashSet::new();
    names.filter(|name| seen.insert(*name)).cloned().collect()
}

impl Workspace {
    /// The latest that has been read. While another is being read it has the older settings.
    pub fn network_draft(&self) -> Option<&NetworkDraft> {
        self.supply.draft.as_ref()
    }

    pub fn draft_network(&mut self, network: Network) {
        self.tasks.start(TaskKind::Network, reading(&network), move |reporter| {
            let draft = NetworkDraft::read(network);
            reporter.send(|workspace| workspace.supply.draft = Some(draft));
            Ok(())
        });
    }

    pub fn drop_network_draft(&mut self) {
        self.tasks.cancel(TaskKind::Network);
        self.supply.draft = None;
    }

    /// For when its file has changed. If it can no longer be read, nothing changes.
    pub fn read_network_again(&mut self) {
        self.change_network("Read the network again", |_| {});
    }

    /// Supply enters a GIS layer at the line end that is nearest.
    pub fn add_source(&mut self, at: Position) {
        self.change_network("Add source", |network| network.gis.sources.push(at));
    }

    fn change_network(&mut self, label: &'static str, change: impl FnOnce(&mut Network)) {
        let Some(before) = self.document.scenario().network.clone() else { return };
        let mut network = before.clone();
        change(&mut network);
        self.tasks.start(TaskKind::Network, reading(&network), move |reporter| {
            files::network::read(&mut network);
            network.graph()?;
            reporter.send(move |workspace| {
                if workspace.document.scenario().network.as_ref() != Some(&before) {
                    let problem = "You changed the network while it was being read.";
                    return workspace.fail(Diagnostic::new(problem, "Try again."));
                }
                let mut edit = edits::set_network(network, false);
                edit.label = label.into();
                workspace.apply(edit);
            });
            Ok(())
        });
    }
}

fn reading(network: &Network) -> String {
    format!("Reading {}", file_name(&network.file))
}
