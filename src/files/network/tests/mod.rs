//! Tiny models of each kind.

mod epanet;
mod gis;
mod opendss;

use super::read;
use crate::model::{Graph, Network, Position, Scenario, Spot};
use crate::network::freeze;

/// The first file is the network's own. `network.gis.customer_points` is taken to lie beside it.
fn read_with(files: &[(&str, impl AsRef<[u8]>)], mut network: Network) -> Network {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    network.file = folder.path().join(files[0].0);
    network.gis.customer_points.iter_mut().for_each(|file| *file = folder.path().join(&file));
    read(&mut network);
    network
}

fn network(files: &[(&str, impl AsRef<[u8]>)]) -> Network {
    read_with(files, Network::default())
}

fn graph(network: &Network) -> &Graph {
    network.graph().unwrap()
}

fn refusal(network: &Network) -> String {
    network.graph().unwrap_err().to_string()
}

fn warnings(network: &Network) -> String {
    graph(network).warnings.iter().map(|warning| format!("{warning}\n")).collect()
}

/// The customers who lose their supply when these lines break.
fn out(network: &Network, lines: &[&str]) -> f64 {
    let spot = |&line: &&str| Spot {
        on: Some(line.into()),
        ..Spot::new(line.into(), Position::Plane { x: 0.0, y: 0.0 }, 1.0)
    };
    let (network, spots) = (Some(network.clone()), lines.iter().map(spot).collect());
    let frozen = freeze(&Scenario { network, spots, ..Scenario::default() }).unwrap().unwrap();
    frozen.scenario.sections.iter().map(|section| section.customers).sum()
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in {text:?}");
}
