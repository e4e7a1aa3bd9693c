//! The window.

use std::path::PathBuf;

/// Opens the window and returns when it is closed. Fails with words for the terminal.
pub fn run(_scenario: Option<PathBuf>) -> Result<(), String> {
    Err("This build has no window yet. See `relight --help` for the command line.".into())
}
