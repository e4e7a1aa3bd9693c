//! `relight export`.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::loading::problem_of;
use super::output::check_output;
use super::{Failure, in_file, print};
use crate::evaluate::{Spread, check_plan};
use crate::files::export::{
    Options, Paper, Part, Table, destinations, export_model, export_with, is_model,
};
use crate::files::{Inputs, check_writable, read_plan, read_scenario};
use crate::model::{Scenario, TeamId};
use crate::problem::Problem;

#[derive(clap::Args)]
pub struct Arguments {
    /// The scenario, as RON or JSON
    scenario: PathBuf,
    /// The plan [default: the one saved in the scenario]
    plan: Option<PathBuf>,
    /// The file to write, ending in .pdf, .csv, .xlsx, .geojson or .gpx; or in .lp for a model that
    /// outside solvers read, which needs no plan
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The paper of a PDF or workbook
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    paper: Paper,
    /// The parts of a PDF, between commas [default: all, but restoration only with feeds; only the
    /// team sheets if teams or a day are picked]
    #[arg(long, value_enum, value_delimiter = ',')]
    parts: Vec<Part>,
    /// What a CSV holds. A table of restoration times is also added to a workbook, and is then the
    /// only layer of a GeoJSON
    #[arg(long, value_enum, default_value_t)]
    table: Table,
    /// Only this team; may be given several times
    #[arg(long, value_name = "ID")]
    team: Vec<String>,
    /// Only the teams whose sheets differ from those of this earlier plan
    #[arg(long, value_name = "OLD_PLAN", conflicts_with = "team")]
    changed_since: Option<PathBuf>,
    /// Only the shifts that begin on this day; 1 is the day on which the scenario starts
    #[arg(long, value_name = "N", value_parser = parse_day)]
    day: Option<usize>,
    /// Write one file for each team that has work, with its id added to OUT's name
    #[arg(long)]
    per_team: bool,
    /// For restoration times: one repair in ten takes over this much longer than estimated
    #[arg(long, value_name = "PERCENT", value_parser = parse_percent)]
    #[arg(default_value_t = 100.0 * Spread::default().repairs)]
    repair_spread: f64,
    /// The same for drives
    #[arg(long, value_name = "PERCENT", value_parser = parse_percent)]
    #[arg(default_value_t = 100.0 * Spread::default().drives)]
    drive_spread: f64,
}

/// From 0.
fn parse_day(text: &str) -> Result<usize, &'static str> {
    let day = text.trim().parse::<usize>().ok().and_then(|day| day.checked_sub(1));
    day.ok_or("give the number of a day, where 1 is the day on which the scenario starts")
}

fn parse_percent(text: &str) -> Result<f64, &'static str> {
    let percent = text.trim_end_matches('%').trim().parse().ok();
    percent
        .filter(|&percent| percent == 0.0 || (1.0..=1000.0).contains(&percent))
        .ok_or("give 0, or a percentage from 1 to 1000, such as 30 for 30% longer")
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        let scenario = read_scenario(&self.scenario)?;
        let inputs = Inputs::of_scenario(Some(&self.scenario), &scenario)
            .with("the plan", self.plan.as_ref())
            .with("the earlier plan", self.changed_since.as_ref());
        if is_model(&self.output) {
            check_output(Some(&self.output), &inputs)?;
            return self.write_model(scenario);
        }
        let source = self.plan.as_ref().unwrap_or(&self.scenario);
        let plan = match &self.plan {
            Some(path) => read_plan(path)?,
            None => (scenario.plan.clone())
                .ok_or("This scenario holds no plan. Name a plan file after it.")
                .map_err(in_file(source))?,
        };
        let scenario = Arc::new(scenario.for_plan(&plan));
        let teams = match &self.changed_since {
            Some(old) => plan.teams_changed_since(&read_plan(old)?),
            None => self.team.into_iter().map(TeamId).collect(),
        };
        let options = Options {
            paper: self.paper,
            parts: self.parts,
            table: self.table,
            teams,
            day: self.day,
            per_team: self.per_team,
            spread: Spread {
                repairs: self.repair_spread / 100.0,
                drives: self.drive_spread / 100.0,
            },
        };
        for file in destinations(&self.output, &scenario, &options) {
            inputs.protect_from(&file)?;
        }
        let problem = Problem::new(Arc::clone(&scenario)).map_err(in_file(&self.scenario))?;
        super::loading::warn(problem.warnings());
        let schedule = check_plan(&problem, &plan).map_err(in_file(source))?;
        if options.teams.is_empty() && self.changed_since.is_some() {
            warn(&["No team's sheet has changed, so nothing was written.".into()]);
            return Ok(());
        }
        if !options.per_team {
            check_writable(&self.output)?;
        }
        let go_on = AtomicBool::new(false);
        let exported = export_with(&self.output, &scenario, &problem, &schedule, &options, &go_on)?;
        warn(&exported.warnings);
        let mut named = exported.files.iter().filter(|_| self.per_team);
        named.try_for_each(|file| print(&format!("{}\n", file.display())))
    }

    fn write_model(&self, scenario: Scenario) -> Result<(), Failure> {
        if self.plan.is_some() || self.per_team || !self.team.is_empty() || self.day.is_some() {
            warn(&["A model holds the whole scenario: a plan, --team and --per-team are ignored, and so is --day."
                .into()]);
        }
        let problem = problem_of(scenario).map_err(in_file(&self.scenario))?;
        warn(&export_model(&self.output, &problem, &AtomicBool::new(false))?.warnings);
        Ok(())
    }
}

pub fn warn(warnings: &[String]) {
    for warning in warnings {
        let _ = writeln!(std::io::stderr(), "relight: warning: {warning}");
    }
}
