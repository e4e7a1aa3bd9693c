//! `relight convert`.

use std::io::Write;
use std::path::PathBuf;

use super::network::NetworkFlags;
use super::{Failure, in_file};
use crate::files::benchmark::{is_benchmark, read_benchmark};
use crate::files::{Inputs, Syntax, read_scenario, read_text, write_scenario};

#[derive(clap::Args)]
pub struct Arguments {
    /// A scenario as RON or JSON, a VRPLIB or TSPLIB file, or a network: OpenDSS, EPANET or a GIS layer of lines
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The number of teams for a VRPLIB or TSPLIB file or a network [default: the file's own, or 3]
    #[arg(long, value_name = "N")]
    teams: Option<usize>,
    /// The file to write, ending in .ron or .json
    #[arg(short, long, value_name = "OUT", value_parser = scenario_path)]
    output: PathBuf,
    #[command(flatten)]
    network: NetworkFlags,
}

/// Accepts a name that says which syntax to write.
pub fn scenario_path(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    Syntax::of_path(&path).map(|_| path).ok_or("end the name in .ron or .json")
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        if self.network.is_for(&self.input) {
            let scenario = self.network.scenario(&self.input, self.teams)?;
            Inputs::of_scenario(None, &scenario).protect_from(&self.output)?;
            return Ok(write_scenario(&self.output, &scenario)?);
        }
        let text = read_text(&self.input)?;
        let scenario = if is_benchmark(&text) {
            let scenario = read_benchmark(&self.input, &text, self.teams)?;
            let _ = writeln!(std::io::stderr(), "{}", scenario.notes);
            scenario
        } else {
            drop(text);
            let scenario = read_scenario(&self.input)?;
            if self.teams.is_some() {
                return Err(in_file(&self.input)(
                    "This scenario has its own teams. Leave out --teams.",
                )
                .into());
            }
            scenario
        };
        let inputs = Inputs::of_scenario(None, &scenario).with("the input", Some(&self.input));
        inputs.protect_from(&self.output)?;
        Ok(write_scenario(&self.output, &scenario)?)
    }
}
