//! `relight replan`.

use std::path::PathBuf;

use super::solve::{SearchFlags, search_and_write};
use super::{Failure, read_problem};
use crate::files::read_plan;

#[derive(clap::Args)]
pub struct Arguments {
    /// The scenario as it now is, with any new spots and teams
    scenario: PathBuf,
    /// The plan that the teams have been following
    plan: PathBuf,
    #[command(flatten)]
    search: SearchFlags,
    /// Where to write the new plan [default: JSON on standard output]
    #[arg(short, long, value_name = "NEW")]
    output: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        let settings = self.search.settings();
        let problem = read_problem(&self.scenario)?;
        let (start, _) = problem.routes_of(&read_plan(&self.plan)?);
        search_and_write(&self.scenario, &problem, Some(&start), &settings, self.output.as_deref())
    }
}
