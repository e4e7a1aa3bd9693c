//! `relight export`.

use std::path::PathBuf;

use super::{Failure, blame, read_problem};
use crate::files::export::export;
use crate::files::read_plan;
use crate::schedule::check_plan;

#[derive(clap::Args)]
pub struct Arguments {
    /// The scenario, as RON or JSON
    scenario: PathBuf,
    /// The plan [default: the one saved in the scenario]
    plan: Option<PathBuf>,
    /// The file to write, ending in .csv
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        let problem = read_problem(&self.scenario)?;
        let source = self.plan.as_ref().unwrap_or(&self.scenario);
        let plan = match &self.plan {
            Some(path) => read_plan(path)?,
            None => (problem.scenario.plan.clone())
                .ok_or("This scenario holds no plan. Name a plan file after it.")
                .map_err(blame(source))?,
        };
        let schedule = check_plan(&problem, &plan).map_err(blame(source))?;
        Ok(export(&self.output, &problem, &schedule)?)
    }
}
