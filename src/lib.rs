//! Plans the restoration of power, water and roads after a disaster.
//!
//! Read a [`Scenario`], and let a [`Search`] make a [`Plan`] for it. All times are minutes since
//! the scenario's start. Scenarios are built as RON or JSON text, which `docs/files.md` describes.
//!
//! ```
//! use relight::{Scenario, Search};
//!
//! let scenario: Scenario = r#"{
//!     "format": 1,
//!     "travel": {"straight_line": {"speed_kmh": 60}},
//!     "depots": [{"id": "Yard", "at": {"x": 0, "y": 0}}],
//!     "teams": [{"id": "T1"}],
//!     "spots": [{"id": "Pole", "at": {"x": 10, "y": 0}, "work": 45}]
//! }"#
//! .parse()?;
//! let plan = Search::new().solve(&scenario)?;
//! assert_eq!(plan.score().finish, 65.0);
//! # Ok::<(), relight::Error>(())
//! ```
//!
//! Depend on it with `default-features = false` to leave the window out.

mod cli;
mod evaluate;
mod files;
mod library;
mod model;
mod network;
mod operation;
mod problem;
mod process;
mod rules;
mod solver;
mod travel;
#[cfg(feature = "gui")]
mod ui;
mod what_if;
#[cfg(feature = "gui")]
mod workspace;

pub use library::{Error, Plan, Scenario, Search, Visit};
pub use model::Score;

/// Runs the `relight` program on this process's arguments.
pub fn run() -> std::process::ExitCode {
    #[cfg(feature = "gui")]
    let open_window = ui::run;
    #[cfg(not(feature = "gui"))]
    let open_window =
        |_| Err("This build has no window. See `relight --help` for the command line.".into());
    cli::run(open_window)
}
