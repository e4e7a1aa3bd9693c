//! `relight matrix`.

use std::path::PathBuf;
use std::sync::Arc;

use super::convert::scenario_path;
use super::loading::{read_scenario, travel_of, warn};
use super::output::check_output;
use super::progress::ProgressLine;
use super::{Failure, in_file};
use crate::files::{Inputs, write_scenario};
use crate::model::{Matrix, Scenario, Travel};
use crate::problem::Problem;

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
        check_output(Some(&self.output), &Inputs::of_scenario(Some(&self.scenario), &scenario))?;
        // The size limit is checked before the matrix is filled.
        let empty = Matrix { places: Vec::new(), minutes: Vec::new() };
        let frozen =
            Scenario { travel: Travel::Matrix(empty.into()), ..Scenario::clone(&scenario) };
        frozen.check_size().map_err(in_file(&self.scenario))?;
        // A problem lacks the spots that are on hold, and the output must keep them.
        let times = travel_of(&scenario).map_err(in_file(&self.scenario))?;
        let problem = Problem::with_travel(scenario.clone(), times.clone());
        warn(problem.map_err(in_file(&self.scenario))?.warnings());
        let _progress = ProgressLine::new(format!("Writing {}", self.output.display()));
        let travel = Travel::Matrix(times.freeze(&scenario).into());
        Ok(write_scenario(&self.output, &Scenario { travel, ..frozen })?)
    }
}
