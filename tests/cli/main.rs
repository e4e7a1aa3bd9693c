//! The `relight` program, run as a user runs it. One crate, because each one links slowly.

mod exact;
mod formats;
mod import;
mod networks;
mod planning;
mod reports;
mod roads;

use std::path::PathBuf;
use std::process::Command;

/// A scratch folder to run the program in.
struct Desk(tempfile::TempDir);

struct Run {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// Runs `relight` with these arguments, split at spaces, and with no display.
    fn run(&self, arguments: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_relight"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        for folder in ["HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"] {
            command.env(folder, self.path("home"));
        }
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    /// The standard output of a run that must succeed.
    fn succeeds(&self, arguments: &str) -> String {
        let run = self.run(arguments);
        assert_eq!(run.status, Some(0), "relight {arguments}: {}", run.stderr);
        run.stdout
    }

    /// The message of a run that must be refused for bad input.
    fn refuses(&self, arguments: &str) -> String {
        let run = self.run(arguments);
        assert_eq!(run.status, Some(1), "relight {arguments}: {}", run.stderr);
        run.stderr
    }
}
