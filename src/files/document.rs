//! Scenario and plan files, and their format numbers.

mod linked_files;

use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{FileError, Syntax, read_text, write_atomically};
use crate::model::{FORMAT, Plan, Scenario};

/// A scenario with faults still reads; only text that is no scenario fails.
///
/// The paths of its road file and basemap come back absolute, whether or not the files exist.
pub fn read_scenario(path: &Path) -> Result<Scenario, FileError> {
    let mut scenario =
        parse_scenario(&read_text(path)?).map_err(|message| FileError::new(path, message))?;
    linked_files::make_absolute(&mut scenario, path);
    Ok(scenario)
}

pub fn parse_scenario(text: &str) -> Result<Scenario, String> {
    parse(text, |scenario: &Scenario| scenario.format)
}

pub fn read_plan(path: &Path) -> Result<Plan, FileError> {
    parse(&read_text(path)?, |plan: &Plan| plan.format)
        .map_err(|message| FileError::new(path, message))
}

/// As JSON if the name ends in `.json`, and else as RON.
pub fn write_scenario(path: &Path, scenario: &Scenario) -> Result<(), FileError> {
    write_atomically(path, scenario_text(path, scenario)?.as_bytes())
}

/// What [`write_scenario`] would write.
pub fn scenario_text(path: &Path, scenario: &Scenario) -> Result<String, FileError> {
    print(path, &linked_files::made_relative(scenario, path), Syntax::Ron)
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
    let syntax = Syntax::of_text(text);
    let parsed = syntax.parse::<T>(text);
    // A newer format explains fields that this build does not know.
    let format = match &parsed {
        Ok(value) => format_of(value),
        Err(_) => syntax.parse::<Header>(text).map_or(FORMAT, |header| header.format),
    };
    match format {
        1..=FORMAT => parsed,
        0 => Err(format!("There is no format 0. Set format to {FORMAT}.")),
        newer => Err(format!(
            "This file has format {newer}, and this Relight reads up to format {FORMAT}. \
             Open it with a newer Relight."
        )),
    }
}
