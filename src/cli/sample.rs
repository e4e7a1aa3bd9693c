//! `relight sample`.

use std::path::PathBuf;

use clap::ValueEnum;

use super::convert::scenario_path;
use super::{Failure, print};
use crate::files::samples::Sample;
use crate::files::{Syntax, write_atomically, write_scenario};
use crate::model::Diagnostics;

#[derive(clap::Args)]
pub struct Arguments {
    /// Which one [default: list them]
    #[arg(value_enum)]
    name: Option<Sample>,
    /// The file to write, ending in .ron or .json [default: RON on standard output]
    #[arg(short, long, value_name = "OUT", value_parser = scenario_path, requires = "name")]
    output: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        let Some(sample) = self.name else { return print(&list()) };
        match self.output {
            None => print(sample.text()),
            // As it stands, with its comments.
            Some(path) if Syntax::of_path(&path) == Some(Syntax::Ron) => {
                Ok(write_atomically(&path, sample.text().as_bytes())?)
            }
            Some(path) => {
                Ok(write_scenario(&path, &sample.scenario().map_err(Diagnostics::from)?)?)
            }
        }
    }
}

fn list() -> String {
    let line = |sample: &Sample| {
        Some(format!("{:12}{}\n", sample.to_possible_value()?.get_name(), sample.name()))
    };
    Sample::ALL.iter().filter_map(line).collect()
}
