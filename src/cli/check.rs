//! `relight check`.

use std::path::PathBuf;

use super::{Failure, blame, print, read_problem};
use crate::files::read_plan;
use crate::schedule::check_plan;

#[derive(clap::Args)]
pub struct Arguments {
    /// The scenario, as RON or JSON
    scenario: PathBuf,
    /// A plan to hold against it
    plan: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        let problem = read_problem(&self.scenario)?;
        let Some(path) = &self.plan else {
            return print("The scenario has no faults.\n");
        };
        let schedule = check_plan(&problem, &read_plan(path)?).map_err(blame(path))?;
        let scores = schedule.score.named().map(|(name, value)| format!("  {name:14}{value:.2}\n"));
        print(&format!("The plan keeps every rule.\n{}", scores.concat()))
    }
}
