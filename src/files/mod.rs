//! Reading and writing scenarios, plans and exports.

mod atomic;
pub mod benchmark;
mod document;
pub mod export;
mod fingerprint;
#[cfg(test)]
pub mod fuzz;
pub mod import;
mod inputs;
pub mod network;
pub mod samples;
mod syntax;
mod text;
pub mod time_zones;

use std::path::{Path, PathBuf};

pub use atomic::{check_writable, write_atomically};
#[cfg(any(feature = "gui", test))]
pub use document::scenario_text;
pub use document::{parse_scenario, read_plan, read_scenario, write_plan, write_scenario};
pub use fingerprint::Fingerprint;
pub use inputs::{Inputs, is_same_file};
pub use syntax::Syntax;
pub use text::{read_at_most, read_bytes, read_text};

/// A file that could not be read or written. The message names the cause and the remedy.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}: {message}", path.display())]
pub struct FileError {
    pub path: PathBuf,
    pub message: String,
}

impl FileError {
    pub fn new(path: &Path, message: impl Into<String>) -> Self {
        Self { path: path.to_owned(), message: message.into() }
    }
}

/// The file name's ending in lower case, without the dot.
pub fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
