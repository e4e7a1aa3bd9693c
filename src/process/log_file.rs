//! The log: one file of bounded size, and its predecessor. It never leaves the computer.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use log::{Level, LevelFilter, Log, Metadata, Record};

const LARGEST_FILE: u64 = 1 << 20;
const LONGEST_MESSAGE: usize = 16_000;
/// Their messages hold tile addresses, which reveal where the damage is and may hold a key.
const NETWORK_CRATES: [&str; 4] = ["walkers", "reqwest", "hyper", "http"];

/// Sends the `log` macros to this file, unless the host program has a logger of its own.
/// The file is created with its first line.
pub fn start(path: PathBuf, level: LevelFilter) {
    if log::set_boxed_logger(Box::new(LogFile(Mutex::new(path)))).is_ok() {
        log::set_max_level(level);
    }
}

struct LogFile(Mutex<PathBuf>);

impl LogFile {
    /// Opens the file for each line, because another Relight may have rotated it.
    fn append(&self, line: &str) -> io::Result<()> {
        let path = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        path.parent().map(fs::create_dir_all).transpose()?;
        if fs::metadata(&*path).is_ok_and(|file| file.len() + line.len() as u64 > LARGEST_FILE) {
            fs::rename(&*path, path.with_extension("old.log"))?;
        }
        File::options().create(true).append(true).open(&*path)?.write_all(line.as_bytes())
    }
}

impl Log for LogFile {
    fn enabled(&self, metadata: &Metadata) -> bool {
        let is_from = |name: &str| metadata.target().starts_with(name);
        is_from("relight")
            || (metadata.level() <= Level::Warn && !NETWORK_CRATES.into_iter().any(is_from))
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            let message: String = record.args().to_string().chars().take(LONGEST_MESSAGE).collect();
            let (time, process) = (jiff::Timestamp::now(), std::process::id());
            // A log that cannot be written must not disturb the work.
            let _ = self.append(&format!("{time:.3} [{process}] {} {message}\n", record.level()));
        }
    }

    fn flush(&self) {}
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_log_stays_bounded_keeps_the_latest_lines_and_omits_tile_addresses() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("data/relight.log");
        let file = LogFile(Mutex::new(path.clone()));
        let warn = |target: &str, text: &str| {
            let mut record = Record::builder();
            file.log(
                &record.target(target).level(Level::Warn).args(format_args!("{text}")).build(),
            );
        };
        (0..200).for_each(|_| warn("relight::cli", &"x".repeat(2 * LONGEST_MESSAGE)));
        warn("winit", "the last line");
        warn("walkers::io", "https://tiles.example/14/8735/4960.png");
        assert!(fs::read_to_string(&path).unwrap().ends_with("WARN the last line\n"));
        let files = fs::read_dir(folder.path().join("data")).unwrap().flatten();
        let is_bounded = files.map(|file| file.metadata().unwrap().len() <= LARGEST_FILE);
        assert_eq!(is_bounded.collect::<Vec<_>>(), [true, true]);
    }
}
