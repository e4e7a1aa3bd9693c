//! The flags with which `relight convert` starts a scenario from a network's file.

use std::path::{Path, PathBuf};

use super::loading::warn;
use super::{Failure, print};
use crate::files::import::{add_starters, counted};
use crate::files::network::{Format, read};
use crate::model::{
    Depot, Diagnostics, GisSettings, Graph, Network, Objective, Position, Scenario, Unit,
};
use crate::network::freeze;

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "For a network")]
pub struct NetworkFlags {
    /// The unit of its coordinates: m, ft, km, mi or degrees [default: a guess]
    #[arg(long, conflicts_with = "crs")]
    unit: Option<Unit>,
    /// Its coordinate system, such as EPSG:3007
    #[arg(long)]
    crs: Option<String>,
    /// In a GIS layer: a line at whose first point the supply enters, or LAT,LON; may be repeated
    #[arg(long, value_name = "LINE", allow_hyphen_values = true)]
    source: Vec<String>,
    /// The layer of lines [default: all]
    #[arg(long, value_name = "NAME")]
    layer: Option<String>,
    /// Ends of lines that are this close touch [default: 1]
    #[arg(long, value_name = "METRES")]
    tolerance: Option<f64>,
    /// The column that names each line
    #[arg(long, value_name = "HEADER")]
    name_column: Option<String>,
    /// The column that says which lines are open, so that nothing passes
    #[arg(long, value_name = "HEADER")]
    open_column: Option<String>,
    /// A value of that column that means so; may be repeated [default: open, yes, true, 1]
    #[arg(long, value_name = "VALUE", requires = "open_column")]
    open_value: Vec<String>,
    /// The column with the customers of each line, or of each point
    #[arg(long, value_name = "HEADER")]
    customers_column: Option<String>,
    /// A GIS file with the customers as points
    #[arg(long, value_name = "FILE")]
    customer_points: Option<PathBuf>,
}

impl NetworkFlags {
    pub fn is_for(&self, file: &Path) -> bool {
        Format::of(file).is_some() || *self != Self::default()
    }

    /// With a depot at the source and some teams, but no damage yet.
    pub fn scenario(self, file: &Path, teams: Option<usize>) -> Result<Scenario, Failure> {
        let mut network = self.network(file)?;
        read(&mut network);
        let graph = network.graph().map_err(Diagnostics::from)?.clone();
        let mut scenario = Scenario {
            name: file.file_stem().unwrap_or_default().to_string_lossy().into(),
            depots: vec![Depot::new("D1".into(), depot_position(&graph))],
            network: Some(network),
            objective: Objective { customer_wait: 1.0, ..Objective::default() },
            ..Scenario::default()
        };
        add_starters(&mut scenario, teams.map(|teams| teams.min(10_000)));
        warn(freeze(&scenario)?.iter().flat_map(|frozen| &frozen.outages.warnings));
        let lines = counted(graph.lines.iter().filter(|line| !line.is_device).count(), "line");
        let (customers, teams) = (
            counted(graph.customers().round() as usize, "customer"),
            counted(scenario.teams.len(), "team"),
        );
        print(&format!(
            "Read {lines} with {customers}.\n\
             Added {teams} and one depot, D1. Move it to where the teams start.\n\
             The goal is the fewest customer-hours out.\n"
        ))?;
        Ok(scenario)
    }

    fn network(self, file: &Path) -> std::io::Result<Network> {
        let position = |text: &String| {
            let (lat, lon) = text.split_once(',')?;
            Some(Position::Globe { lat: lat.trim().parse().ok()?, lon: lon.trim().parse().ok()? })
        };
        let gis = GisSettings {
            layer: self.layer,
            sources: self.source.iter().filter_map(position).collect(),
            source_lines: self.source.into_iter().filter(|it| position(it).is_none()).collect(),
            tolerance_m: self.tolerance,
            name_column: self.name_column,
            open_column: self.open_column,
            open_values: self.open_value,
            customers_column: self.customers_column,
            customer_points: self.customer_points.map(std::path::absolute).transpose()?,
        };
        Ok(Network {
            unit: self.unit,
            crs: self.crs,
            gis,
            ..Network::new(std::path::absolute(file)?)
        })
    }
}

fn depot_position(graph: &Graph) -> Position {
    let placed = graph.buses.iter().filter_map(|bus| Some((!bus.is_source, bus.at?)));
    placed.min_by_key(|it| it.0).map_or(Position::Plane { x: 0.0, y: 0.0 }, |it| it.1)
}
