//! Scenario and plan files, and their format numbers.

mod extent;
mod linked_files;

use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{FileError, Syntax, read_text, write_atomically};
use crate::model::{FORMAT, Plan, Scenario, Travel};

/// A scenario with errors still reads; only text that is no scenario, or too large a one, fails.
///
/// The paths of the files that it names come back absolute, whether or not they exist. Its
/// network is read too.
pub fn read_scenario(path: &Path) -> Result<Scenario, FileError> {
    let mut scenario =
        parse_scenario(&read_text(path)?).map_err(|message| FileError::new(path, message))?;
    linked_files::make_absolute(&mut scenario, path);
    super::network::attach(&mut scenario);
    Ok(scenario)
}

pub fn parse_scenario(text: &str) -> Result<Scenario, String> {
    let mut scenario = parse(text, |scenario: &Scenario| scenario.format)?;
    if let Some(field) = scenario.format_2_field().filter(|_| scenario.format < 2) {
        return Err(format!("This file uses `{field}`, which format 1 lacks. Set format to 2."));
    }
    scenario.format = scenario.least_format();
    scenario.check_size().map_err(|diagnostic| diagnostic.to_string())?;
    Ok(scenario)
}

pub fn read_plan(path: &Path) -> Result<Plan, FileError> {
    parse(&read_text(path)?, |plan: &Plan| plan.format)
        .map_err(|message| FileError::new(path, message))
}

/// As JSON if the name ends in `.json`, and else as RON.
pub fn write_scenario(path: &Path, scenario: &Scenario) -> Result<(), FileError> {
    write_atomically(path, scenario_text(path, scenario)?.as_bytes())
}

/// What [`write_scenario`] would write. It refuses what could not be read back.
pub fn scenario_text(path: &Path, scenario: &Scenario) -> Result<String, FileError> {
    scenario.check_size().map_err(|diagnostic| FileError::new(path, diagnostic.to_string()))?;
    let mut scenario = linked_files::made_relative(scenario, path);
    if scenario.format != scenario.least_format() {
        scenario.to_mut().format = scenario.least_format();
    }
    let text = print(path, &scenario, Syntax::Ron)?;
    if Syntax::of_path(path) == Some(Syntax::Json) && loses_numbers(&scenario, &text) {
        let message = "JSON cannot hold a number that is infinite or NaN. \
                       Correct the numbers that are listed as problems, or save as .ron.";
        return Err(FileError::new(path, message));
    }
    Ok(text)
}

/// JSON writes `null` for a number that is not finite.
fn loses_numbers(scenario: &Scenario, json: &str) -> bool {
    let rows =
        if let Travel::Matrix(matrix) = &scenario.travel { &matrix.minutes[..] } else { &[] };
    rows.iter().flatten().flatten().any(|minutes| !minutes.is_finite())
        || json.contains("\": null") && parse_scenario(json).as_ref() != Ok(scenario)
}

/// As RON if the name ends in `.ron`, and else as JSON.
pub fn write_plan(path: &Path, plan: &Plan) -> Result<(), FileError> {
    write_atomically(path, print(path, plan, Syntax::Json)?.as_bytes())
}

fn print(path: &Path, value: &impl Serialize, usual: Syntax) -> Result<String, FileError> {
    let text = Syntax::of_path(path).unwrap_or(usual).print(value);
    text.map_err(|message| FileError::new(path, message))
}

fn parse<T: DeserializeOwned>(text: &str, format_of: impl Fn(&T) -> u32) -> Result<T, String> {
    #[derive(Deserialize)]
    struct Header {
        format: u32,
    }

    if text.trim().is_empty() {
        return Err("This file is empty. Choose another.".into());
    }
    extent::check(text)?;
    let syntax = Syntax::of_text(text);
    let parsed = syntax.parse::<T>(text);
    // A newer format explains fields that this build does not know.
    let format = match &parsed {
        Ok(value) => format_of(value),
        Err(_) => syntax.parse::<Header>(text).map_or(FORMAT, |header| header.format),
    };
    match format {
        1..=FORMAT => parsed,
        0 => Err("There is no format 0. Set format to 1.".into()),
        newer => Err(format!(
            "This file has format {newer}, and this Relight reads up to format {FORMAT}. \
             Open it with a newer Relight."
        )),
    }
}
