//! The command line. Each command lives in a file of its own, with its arguments.

mod bench;
mod check;
mod compare;
mod convert;
mod export;
mod import;
mod interrupt;
mod launcher;
mod loading;
mod matrix;
mod method;
mod network;
mod output;
mod progress;
mod replan;
mod route;
mod sample;
mod sections;
mod solve;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use log::LevelFilter;

use crate::files::FileError;
use crate::process::{DataFolder, crash, log_file, version};
use loading::read_problem;

/// Why a command failed, in words for its user.
type Failure = Box<dyn std::error::Error>;

/// Plans the restoration of power, water and roads after a disaster.
#[derive(Parser)]
#[command(name = "relight", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    /// A scenario to open in the window
    scenario: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Write the best plan that can be found
    Solve(solve::Arguments),
    /// Plan the rest anew from a moment on, keeping what has happened
    Replan(replan::Arguments),
    /// List every error of a scenario or a plan
    Check(check::Arguments),
    /// Write a scenario as RON or JSON, or start one from a network
    Convert(convert::Arguments),
    /// Write a scenario with its travel times frozen into a matrix
    Matrix(matrix::Arguments),
    /// Write a scenario with its network frozen into sections and feeds
    Sections(sections::Arguments),
    /// Write a plan in a form to hand out
    Export(export::Arguments),
    /// Print the fastest way between two points on a road map
    Route(route::Arguments),
    /// Bring in spots from a spreadsheet or a GIS file
    Import(import::Arguments),
    /// Compare plans for a range of team counts
    Compare(compare::Arguments),
    /// Measure the search over several seeds
    Bench(bench::Arguments),
    /// List the built-in sample scenarios, or write one out
    Sample(sample::Arguments),
    /// Add Relight and its icon to the desktop's menu of applications
    InstallLauncher(launcher::Arguments),
}

type OpenWindow = fn(Option<PathBuf>) -> Result<(), String>;

/// The status that Rust gives a program that panics.
const CRASHED: u8 = 101;

/// `open_window` is passed in so that the command line does not depend on the window.
pub fn run(open_window: OpenWindow) -> ExitCode {
    let arguments = Arguments::parse();
    let Some(folder) = DataFolder::of_user() else { return dispatch(arguments, open_window) };
    // A command reports on its terminal, so it logs only crashes and rescued results.
    let level = if arguments.command.is_some() { LevelFilter::Error } else { LevelFilter::Info };
    log_file::start(folder.log(), level);
    log::info!("Started {}", version());
    crash::reporting(&folder, || dispatch(arguments, open_window)).unwrap_or(CRASHED.into())
}

fn dispatch(arguments: Arguments, open_window: OpenWindow) -> ExitCode {
    let outcome = match arguments.command {
        None => open_window(arguments.scenario).map_err(Failure::from),
        Some(Command::Solve(command)) => command.run(),
        Some(Command::Replan(command)) => command.run(),
        Some(Command::Check(command)) => command.run(),
        Some(Command::Convert(command)) => command.run(),
        Some(Command::Matrix(command)) => command.run(),
        Some(Command::Sections(command)) => command.run(),
        Some(Command::Export(command)) => command.run(),
        Some(Command::Route(command)) => command.run(),
        Some(Command::Import(command)) => command.run(),
        Some(Command::Compare(command)) => command.run(),
        Some(Command::Bench(command)) => command.run(),
        Some(Command::Sample(command)) => command.run(),
        Some(Command::InstallLauncher(command)) => command.run(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            log::warn!("{failure}");
            let _ = writeln!(std::io::stderr(), "relight: {failure}");
            ExitCode::FAILURE
        }
    }
}

/// Turns an error into one that names the file.
fn in_file<E: std::fmt::Display>(path: &Path) -> impl Fn(E) -> FileError {
    move |error| FileError::new(path, error.to_string())
}

/// Writes to standard output. A reader that has stopped listening is no failure.
fn print(text: &str) -> Result<(), Failure> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}
