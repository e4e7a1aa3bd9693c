//! From a scenario file to a problem, with progress.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use super::in_file;
use super::progress::ProgressLine;
use crate::files::{self, FileError};
use crate::model::{Diagnostic, Diagnostics, Scenario, validate};
use crate::problem::Problem;
use crate::travel::TravelTimes;
use crate::travel::roads::{LoadError, RoadNetwork};

/// Beyond this many places, a table takes too much memory to be built just to find more errors.
const MOST_PLACES_ROUTED_WITH_ERRORS: usize = 2_000;

pub fn read_scenario(path: &Path) -> Result<Scenario, FileError> {
    let _progress = ProgressLine::new(format!("Reading {}", path.display()));
    files::read_scenario(path)
}

pub fn read_problem(path: &Path) -> Result<Problem, FileError> {
    problem_of(read_scenario(path)?).map_err(in_file(path))
}

/// Like `Problem::new`.
pub fn problem_of(scenario: Scenario) -> Result<Problem, Diagnostics> {
    let travel = travel_of(&scenario)?;
    let progress = ProgressLine::new("Checking the scenario");
    let problem = Problem::with_travel(Arc::new(scenario), travel)?;
    drop(progress);
    warn(problem.warnings());
    Ok(problem)
}

pub fn warn(warnings: impl IntoIterator<Item = impl std::fmt::Display>) {
    for warning in warnings {
        let _ = writeln!(std::io::stderr(), "relight: warning: {warning}");
    }
}

/// Like `Problem::travel_of`.
pub fn travel_of(scenario: &Scenario) -> Result<Arc<TravelTimes>, Diagnostics> {
    if scenario.travel.roads().is_some()
        && scenario.places().count() > MOST_PLACES_ROUTED_WITH_ERRORS
    {
        Diagnostics::check(validate(scenario))?;
    }
    let times = match scenario.travel.roads() {
        Some(roads) => on_roads(scenario, &roads.file)
            .map_err(|diagnostic| Diagnostics([validate(scenario), vec![diagnostic]].concat())),
        None => Problem::travel_of(scenario),
    };
    times.map(Arc::new)
}

pub fn on_roads(scenario: &Scenario, file: &Path) -> Result<TravelTimes, Diagnostic> {
    let times = ProgressLine::new("Opening the road file").watch(|watch| {
        let network = RoadNetwork::load(file, watch)?;
        Ok(TravelTimes::on_roads(scenario, &network.into(), None, watch)?)
    });
    times.map_err(|error: LoadError| error.diagnostic(file))
}
