//! Reading a supply network from a utility's own model. Nothing in a model is ever run.

mod built_in;
mod epanet;
mod gis;
mod opendss;
mod placing;
mod source;
#[cfg(test)]
mod tests;

use std::path::Path;

use super::ending;
use crate::model::{Diagnostic, DiagnosticKind, GisSettings, Graph, Network, Scenario};
#[cfg(any(feature = "gui", test))]
pub use built_in::read_layers;
use source::{Sources, unreadable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    OpenDss,
    Epanet,
    Gis,
}

impl Format {
    /// By the name's ending. A file with none of these may still be a GIS layer.
    pub fn of(path: &Path) -> Option<Self> {
        match ending(path).as_str() {
            "dss" => Some(Self::OpenDss),
            "inp" | "net" => Some(Self::Epanet),
            "geojson" | "shp" | "kml" | "kmz" | "zip" => Some(Self::Gis),
            _ => None,
        }
    }
}

/// Reads the scenario's network, unless it was read with the same settings already.
pub fn attach(scenario: &mut Scenario) {
    scenario.network.iter_mut().filter(|network| !network.is_read()).for_each(read);
}

/// Reads it anew. `Network::graph` then has the graph, or why there is none.
pub fn read(network: &mut Network) {
    let mut sources = Sources::default();
    let graph = graph_of(network, &mut sources);
    let (files, warnings) = sources.finish();
    let graph = match graph {
        Ok(graph) => Ok(graph.with_warnings(warnings)),
        // What was left out before is often the cause.
        Err(mut error) => {
            error.remedy.extend(warnings.first().map(|it| format!(" Before that: {}", it.problem)));
            Err(error)
        }
    };
    network.set_read(graph, files);
}

fn graph_of(network: &Network, sources: &mut Sources) -> Result<Graph, Diagnostic> {
    let file = &network.file;
    if !built_in::exists(file) {
        let problem = format!("The network {} does not exist, or is no file.", file.display());
        let missing = Diagnostic::new(problem, "Put it back, or correct network.file.");
        return Err(missing.of_kind(DiagnosticKind::NetworkMissing));
    }
    let format = Format::of(file).unwrap_or(Format::Gis);
    if format != Format::Gis && network.gis != GisSettings::default() {
        let problem = "It is no GIS layer, but the scenario has network.gis for it";
        return Err(unreadable(file.display(), problem, "Remove those settings."));
    }
    let (model, remedy) = match format {
        Format::OpenDss => (opendss::read(file, sources)?, "Include its loads."),
        Format::Epanet if ending(file) == "net" => {
            let remedy = "Export it there as an .inp file, with File, Export, Network.";
            return Err(unreadable(file.display(), "This is a project file of EPANET", remedy));
        }
        Format::Epanet => (epanet::read(file, sources)?, "Give its junctions their demands."),
        Format::Gis => return gis::read(network, sources),
    };
    if model.graph.customers() == 0.0 {
        sources.warn(file.display(), "It has no customers", remedy);
    }
    model.place(network, sources)
}
