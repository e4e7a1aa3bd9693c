//! The program as a process: termination signals, the log file and the crash report.

pub mod crash;
pub mod log_file;
pub mod signals;

use std::path::PathBuf;

/// Where a user's log, crash report and autosaved work are kept.
#[derive(Clone, Debug)]
pub struct DataFolder(pub PathBuf);

impl DataFolder {
    /// The name of each autosaved scenario, in a subfolder of [`Self::recovery`].
    pub const WORK: &str = "work.ron";

    /// It is not among the caches, which the system may clear.
    pub fn of_user() -> Option<Self> {
        Some(Self(directories::ProjectDirs::from("", "", "Relight")?.data_local_dir().to_owned()))
    }

    pub fn recovery(&self) -> PathBuf {
        self.0.join("recovery")
    }

    pub fn log(&self) -> PathBuf {
        self.0.join("relight.log")
    }

    pub fn crash_report(&self) -> PathBuf {
        self.0.join("crash-report.txt")
    }
}

/// The program's version and platform.
pub fn version() -> String {
    let (system, processor) = (std::env::consts::OS, std::env::consts::ARCH);
    format!("Relight {} on {system} ({processor})", env!("CARGO_PKG_VERSION"))
}
