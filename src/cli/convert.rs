//! `relight convert`.

use std::path::PathBuf;

use super::Failure;
use crate::files::{Syntax, read_scenario, write_scenario};

#[derive(clap::Args)]
pub struct Arguments {
    /// A scenario as RON or JSON
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The file to write, ending in .ron or .json
    #[arg(short, long, value_name = "OUT", value_parser = scenario_path)]
    output: PathBuf,
}

/// Accepts a name that says which syntax to write.
pub fn scenario_path(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    Syntax::of_path(&path).map(|_| path).ok_or("end the name in .ron or .json")
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        Ok(write_scenario(&self.output, &read_scenario(&self.input)?)?)
    }
}
