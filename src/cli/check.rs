//! `relight check`.

use std::io::Write;
use std::path::PathBuf;

use super::loading::{problem_of, read_scenario};
use super::{Failure, in_file, print, read_problem};
use crate::evaluate::check_plan;
use crate::files::read_plan;
use crate::files::time_zones::missing_zone_note;

#[derive(clap::Args)]
pub struct Arguments {
    /// The scenario, as RON or JSON
    scenario: PathBuf,
    /// A plan to hold against it
    plan: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        let Some(path) = &self.plan else {
            let problem = read_problem(&self.scenario)?;
            if let Some(note) = missing_zone_note(&problem.scenario) {
                let _ = writeln!(std::io::stderr(), "relight: note: {note}");
            }
            return print("The scenario has no faults.\n");
        };
        let (scenario, plan) = (read_scenario(&self.scenario)?, read_plan(path)?);
        let problem = problem_of(scenario.for_plan(&plan)).map_err(in_file(&self.scenario))?;
        let schedule = check_plan(&problem, &plan).map_err(in_file(path))?;
        let scores = schedule.score.named().map(|(name, value)| format!("  {name:14}{value:.2}\n"));
        print(&format!("The plan keeps every rule.\n{}", scores.concat()))
    }
}
