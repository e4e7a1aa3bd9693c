//! Plans the restoration of power, water and roads after a disaster.

// Without the window, what only the window reads is unused.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod cli;
mod files;
mod model;
mod schedule;
mod solver;
mod travel;
#[cfg(feature = "gui")]
mod ui;
#[cfg(feature = "gui")]
mod workspace;

/// Runs the `relight` program on this process's arguments.
pub fn run() -> std::process::ExitCode {
    #[cfg(feature = "gui")]
    let open_window = ui::run;
    #[cfg(not(feature = "gui"))]
    let open_window =
        |_| Err("This build has no window. See `relight --help` for the command line.".into());
    cli::run(open_window)
}
