//! Reading a supply network from a utility's own model.

use crate::model::{Diagnostic, DiagnosticKind, Network, Scenario};

/// Reads the scenario's network, unless it was read with the same settings already.
pub fn attach(scenario: &mut Scenario) {
    scenario.network.iter_mut().filter(|network| !network.is_read()).for_each(read);
}

/// Reads it anew. `Network::graph` then has the graph, or why there is none.
pub fn read(network: &mut Network) {
    let problem = format!("The network {} is of no known kind.", network.file.display());
    let error = Diagnostic::new(problem, "Choose another file.");
    network.set_read(Err(error.of_kind(DiagnosticKind::NetworkUnreadable)), Vec::new());
}
