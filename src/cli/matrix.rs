//! `relight matrix`.

use std::path::PathBuf;
use std::sync::Arc;

use super::convert::scenario_path;
use super::{Failure, blame};
use crate::files::{read_scenario, write_scenario};
use crate::model::{Scenario, Travel};
use crate::schedule::Problem;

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
        let scenario = Arc::new(read_scenario(&self.scenario)?);
        // A problem lacks the spots that are on hold, and the output must keep them.
        let times = Problem::travel_of(&scenario).map(Arc::new).map_err(blame(&self.scenario))?;
        Problem::with_travel(scenario.clone(), times.clone()).map_err(blame(&self.scenario))?;
        let travel = Travel::Matrix(times.freeze(&scenario).into());
        Ok(write_scenario(&self.output, &Scenario { travel, ..Scenario::clone(&scenario) })?)
    }
}
