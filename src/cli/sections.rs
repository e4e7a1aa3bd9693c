//! `relight sections`.

use std::path::PathBuf;

use super::convert::scenario_path;
use super::loading::{read_scenario, warn};
use super::output::check_output;
use super::{Failure, in_file};
use crate::files::{Inputs, write_scenario};
use crate::model::{Diagnostics, validate};
use crate::network::freeze;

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
        let mut scenario = read_scenario(&self.scenario)?;
        check_output(Some(&self.output), &Inputs::of_scenario(Some(&self.scenario), &scenario))?;
        // Sections need no teams and no travel times, so only the network's errors stop this.
        if let Some(frozen) = freeze(&scenario).map_err(in_file(&self.scenario))? {
            warn(&frozen.outages.warnings);
            scenario = frozen.scenario;
        }
        if let Err(errors) = Diagnostics::check(validate(&scenario)) {
            warn([format!("the scenario cannot be solved yet. {errors}")]);
        }
        Ok(write_scenario(&self.output, &scenario)?)
    }
}
