//! `relight matrix`.

use std::path::PathBuf;

use super::convert::scenario_path;
use super::{Failure, read_problem};
use crate::files::write_scenario;
use crate::model::{Scenario, Travel};

#[derive(clap::Args)]
pub struct Arguments {
    /// The scenario, as RON or JSON
    scenario: PathBuf,
    /// The file to write, ending in .ron or .json
    #[arg(short, long, value_name = "OUT", value_parser = scenario_path)]
    output: PathBuf,
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        let problem = read_problem(&self.scenario)?;
        let travel = Travel::Matrix(problem.travel.freeze(&problem.scenario).into());
        Ok(write_scenario(
            &self.output,
            &Scenario { travel, ..Scenario::clone(&problem.scenario) },
        )?)
    }
}
