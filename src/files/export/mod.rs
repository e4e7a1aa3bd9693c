//! A plan in the forms that people hand on, and a scenario as a model for outside solvers.

mod geojson;
mod gpx;
mod lp;
mod options;
mod pdf;
mod report;
mod tables;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

pub use lp::{export_model, is_model};
pub use options::{Form, Options, Paper, Part, Table};
use report::Report;

use super::{FileError, write_atomically};
use crate::evaluate::Schedule;
use crate::model::Scenario;
use crate::problem::Problem;

/// What an export wrote, and what its user should be told.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Exported {
    pub files: Vec<PathBuf>,
    /// Full sentences.
    pub warnings: Vec<String>,
}

/// Writes the form that the file name's ending asks for.
///
/// `scenario` is the one that `problem` was made from. It supplies the comparisons and the spots on
/// hold, which `problem` leaves out. Once `stop` is set, no more files are written.
pub fn export_with(
    path: &Path,
    scenario: &Scenario,
    problem: &Problem,
    schedule: &Schedule,
    options: &Options,
    stop: &AtomicBool,
) -> Result<Exported, FileError> {
    if is_model(path) {
        return export_model(path, problem, stop);
    }
    let failure = |message: String| FileError::new(path, message);
    let form = Form::of(path)
        .ok_or_else(|| failure(unknown_form(".pdf, .csv, .xlsx, .geojson, .gpx or .lp")))?;
    let all = Report::new(scenario, problem, schedule, &options.teams).map_err(failure)?;
    let mut exported = Exported::default();
    if !schedule.is_valid() {
        exported.warnings.push("The plan breaks rules, so some repairs may be missing.".into());
    }
    let files = if options.per_team { per_team(path, &all)? } else { vec![(path.into(), all)] };
    for (path, report) in files {
        let bytes = render(form, &report, options, stop, &mut exported.warnings);
        if stop.load(Ordering::Relaxed) {
            break;
        }
        write_atomically(&path, &bytes.map_err(|message| FileError::new(&path, message))?)?;
        exported.files.push(path);
    }
    let mut seen = HashSet::new();
    exported.warnings.retain(|warning| seen.insert(warning.clone()));
    Ok(exported)
}

/// Writes only the scenario's comparisons, which needs no plan: as PDF, CSV or XLSX.
pub fn export_comparison(
    path: &Path,
    scenario: &Scenario,
    paper: Paper,
) -> Result<Exported, FileError> {
    let mut warnings = Vec::new();
    let bytes = match Form::of(path) {
        _ if !scenario.what_if.has_rows() => Err(NO_COMPARISON.into()),
        Some(Form::Pdf) => pdf::write_comparison(scenario, paper, &mut warnings),
        Some(Form::Csv) => tables::csv::write(&tables::comparison(scenario)),
        Some(Form::Xlsx) => tables::xlsx::write(&[tables::comparison(scenario)], paper),
        _ => Err(unknown_form(".pdf, .csv or .xlsx")),
    };
    write_atomically(path, &bytes.map_err(|message| FileError::new(path, message))?)?;
    Ok(Exported { files: vec![path.into()], warnings })
}

const NO_COMPARISON: &str = "The scenario holds no comparison. Make one first.";

fn unknown_form(endings: &str) -> String {
    format!("Relight cannot export this kind of file. End the name in {endings}.")
}

fn render(
    form: Form,
    report: &Report,
    options: &Options,
    stop: &AtomicBool,
    warnings: &mut Vec<String>,
) -> Result<Vec<u8>, String> {
    match form {
        Form::Pdf => pdf::write(report, options, stop, warnings),
        Form::Csv if options.table == Table::Comparison && !report.whole.what_if.has_rows() => {
            Err(NO_COMPARISON.into())
        }
        Form::Csv => tables::csv::write(&tables::one(report, options.table)),
        Form::Xlsx => tables::xlsx::write(&tables::all(report), options.paper),
        Form::GeoJson => geojson::write(report, warnings),
        Form::Gpx => gpx::write(report),
    }
}

/// `plan.gpx` becomes `plan-T1.gpx` and so on, for the teams that have work.
fn per_team<'a>(path: &Path, all: &Report<'a>) -> Result<Vec<(PathBuf, Report<'a>)>, FileError> {
    let mut taken = HashSet::new();
    let file = |team: usize| {
        let id = file_name_part(all.scenario.teams[team].id.as_str());
        let mut part = id.clone();
        // Some disks take upper and lower case for the same.
        for number in (2..).take(all.teams.len()) {
            if taken.insert(part.to_lowercase()) {
                break;
            }
            part = format!("{id}-{number}");
        }
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{part}."));
        name.push(path.extension().unwrap_or_default());
        (path.with_file_name(name), all.only(team))
    };
    let files: Vec<_> = all.busy_teams().map(file).collect();
    if files.is_empty() {
        let message = "No team has work, so there are no files per team. Export a single file.";
        return Err(FileError::new(path, message));
    }
    Ok(files)
}

fn file_name_part(text: &str) -> String {
    text.chars().take(40).map(|c| if c.is_alphanumeric() || c == '-' { c } else { '_' }).collect()
}
