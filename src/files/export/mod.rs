//! A plan in the forms that people hand on, and a scenario as a model for outside solvers.

mod geojson;
mod gpx;
mod lp;
mod numbers;
mod options;
mod pdf;
mod report;
mod tables;
mod team_files;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

pub use lp::{export_model, is_model};
pub use options::{Form, Options, Paper, Part, Table};
use report::Report;
use team_files::Manifest;

use super::{FileError, check_writable, write_atomically};
use crate::evaluate::Schedule;
use crate::model::Scenario;
use crate::network::freeze;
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
/// hold, which `problem` leaves out. If `stop` is set before all files are rendered, none is
/// written.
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
    let frozen = freeze(scenario).map_err(|errors| failure(errors.to_string()))?;
    let frozen = frozen.as_ref().map_or(scenario, |frozen| &frozen.scenario);
    let all = Report::new([scenario, frozen], problem, schedule, options, stop).map_err(failure)?;
    let mut exported = Exported::default();
    if !schedule.is_valid() {
        exported.warnings.push("The plan breaks rules, so some repairs may be missing.".into());
    }
    if options.per_team {
        write_per_team(path, form, &all, options, stop, &mut exported)?;
    } else {
        let bytes = render(form, &all, options, stop, &mut exported.warnings);
        if !stop.load(Ordering::Relaxed) {
            write_atomically(path, &bytes.map_err(failure)?)?;
            exported.files.push(path.into());
        }
    }
    let mut seen = HashSet::new();
    exported.warnings.retain(|warning| seen.insert(warning.clone()));
    Ok(exported)
}

/// Every file that [`export_with`] may write, whichever teams turn out to have work.
pub fn destinations(path: &Path, scenario: &Scenario, options: &Options) -> Vec<PathBuf> {
    if !options.per_team || is_model(path) {
        return vec![path.into()];
    }
    let is_picked = |id| options.teams.is_empty() || options.teams.contains(id);
    let named = scenario.teams.iter().zip(team_files::names(path, &scenario.teams));
    named.filter(|(team, _)| is_picked(&team.id)).map(|(_, path)| path).collect()
}

/// The days that can be exported alone, from 0: those with a shift that is not over.
#[cfg(feature = "gui")]
pub fn days_ahead(problem: &Problem, schedule: &Schedule) -> Vec<usize> {
    let clock = crate::model::Clock::of(&problem.scenario).unwrap_or_default();
    let of_team = |team| report::TeamShift::all_of(problem, schedule, &clock, team);
    let now = problem.now().unwrap_or(f64::MIN);
    let ahead = problem.teams().flat_map(of_team).filter(|shift| shift.last().to > now);
    let days: std::collections::BTreeSet<_> = ahead.map(|shift| shift.day).collect();
    days.into_iter().collect()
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
        Form::Xlsx => tables::xlsx::write(&tables::all(report, options.table), options.paper),
        Form::GeoJson => geojson::write(report, options.table, warnings),
        Form::Gpx => gpx::write(report),
    }
}

/// Checks and renders every file before it writes one, so that a failure or a stop does not leave
/// a mix of old and new sheets.
fn write_per_team(
    path: &Path,
    form: Form,
    all: &Report,
    options: &Options,
    stop: &AtomicBool,
    exported: &mut Exported,
) -> Result<(), FileError> {
    let teams = &all.scenario.teams;
    let names = team_files::names(path, teams);
    all.busy_teams().try_for_each(|team| check_writable(&names[team]))?;
    let mut rendered = Vec::new();
    for team in all.busy_teams() {
        let bytes = render(form, &all.only(team), options, stop, &mut exported.warnings);
        if stop.load(Ordering::Relaxed) {
            return Ok(());
        }
        rendered.push((team, bytes.map_err(|message| FileError::new(&names[team], message))?));
    }
    let mut manifest = Manifest::load(path);
    for (team, bytes) in rendered {
        if let Err(mut error) = write_atomically(&names[team], &bytes) {
            manifest.save();
            error.message += " The teams' files may now be a mix of old and new ones.";
            return Err(error);
        }
        manifest.record(&teams[team].id, &names[team], &bytes);
        exported.files.push(names[team].clone());
    }
    let idle = all.teams.iter().filter(|&&team| all.picked_shifts(team).next().is_none());
    let idle: Vec<_> = idle.map(|&team| (&teams[team].id, &names[team])).collect();
    let when = all.day.map_or("in this plan".into(), |day| format!("on day {}", day + 1));
    let notes = manifest.remove_outdated(&exported.files, &options.teams, &idle, &when);
    manifest.save();
    if exported.files.is_empty() && notes.is_empty() {
        let message = format!(
            "No team has work {when}, so there are no files per team. Export a single file."
        );
        return Err(FileError::new(path, message));
    }
    exported.warnings.extend(notes);
    Ok(())
}
