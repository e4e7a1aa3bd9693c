//! `relight replan`.

use std::path::PathBuf;

use super::loading::{problem_of, read_scenario};
use super::output::check_output;
use super::solve::{SearchFlags, search_and_write};
use super::{Failure, in_file};
use crate::files::{Inputs, read_plan};

#[derive(clap::Args)]
pub struct Arguments {
    /// The scenario as it now is, with any new spots and teams
    scenario: PathBuf,
    /// The plan that the teams have been following
    plan: PathBuf,
    /// Now, in minutes since the scenario's start
    #[arg(long, value_name = "MINUTES", value_parser = parse_minutes)]
    at: f64,
    /// Move a job to another team only to gain what so many minutes of one team's time are worth [default: the scenario's, or 10]
    #[arg(long, value_name = "MINUTES", value_parser = parse_minutes)]
    min_gain: Option<f64>,
    #[command(flatten)]
    search: SearchFlags,
    /// Where to write the new plan [default: JSON on standard output]
    #[arg(short, long, value_name = "NEW")]
    output: Option<PathBuf>,
}

fn parse_minutes(text: &str) -> Result<f64, &'static str> {
    let minutes = text.parse().ok().filter(|minutes| (0.0..=1e9).contains(minutes));
    minutes.ok_or("give a number of minutes from 0 to 1000000000")
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        let settings = self.search.settings();
        let mut scenario = read_scenario(&self.scenario)?;
        let inputs = Inputs::of_scenario(Some(&self.scenario), &scenario)
            .with("the plan that is being followed", Some(&self.plan));
        check_output(self.output.as_deref(), &inputs)?;
        let operation = scenario.follow(read_plan(&self.plan)?.into(), self.at);
        operation.min_gain = self.min_gain.unwrap_or(operation.min_gain);
        let problem = problem_of(scenario).map_err(in_file(&self.scenario))?;
        search_and_write(&self.scenario, &problem, None, &settings, self.output.as_deref())
    }
}
