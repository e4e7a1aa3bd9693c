//! A plan in the forms that people hand on.

mod visits_csv;

use std::path::Path;

use super::{FileError, ending, write_atomically};
use crate::schedule::{Problem, Schedule};

/// Writes the form that the file name's ending asks for.
pub fn export(path: &Path, problem: &Problem, schedule: &Schedule) -> Result<(), FileError> {
    let bytes = match ending(path).as_str() {
        "csv" => visits_csv::write(problem, schedule).map_err(|error| error.to_string()),
        _ => Err("Relight cannot export this kind of file. End the name in .csv.".into()),
    };
    write_atomically(path, &bytes.map_err(|message| FileError::new(path, message))?)
}
