//! The program under signals, full disks, memory caps and terminals. These tests use Linux's means
//! to bring those about.
#![cfg(target_os = "linux")]

mod inputs;
mod installing;
mod interrupting;
mod limits;
mod writing;

use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::{Value, json};

/// An empty folder that is also the user's home, with a shell that finds `relight`.
struct Shell(tempfile::TempDir);

impl Shell {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn with(scenario: &Value) -> Self {
        let shell = Self::new();
        std::fs::write(shell.file("in.json"), scenario.to_string()).unwrap();
        shell
    }

    fn file(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn command(&self, script: &str) -> Command {
        let programs = PathBuf::from(env!("CARGO_BIN_EXE_relight")).with_file_name("");
        let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
        let mut bash = Command::new("bash");
        bash.args(["-ec", script]).current_dir(&self.0).env_clear();
        bash.env("PATH", path).env("HOME", self.0.path()).env("TMPDIR", self.0.path());
        bash
    }

    /// What it writes to both streams.
    #[track_caller]
    fn expect(&self, status: i32, script: &str) -> String {
        let Output { status: found, stdout, stderr } = self.command(script).output().unwrap();
        let text = String::from_utf8_lossy(&[stdout, stderr].concat()).into_owned();
        assert_eq!(found.code(), Some(status), "{script}: {text}");
        text
    }
}

/// Spots strewn over a plane, too unevenly for a plan to be proven best.
fn storm(spots: usize, teams: usize) -> Value {
    let spot = |number: usize| {
        let at = json!({"x": number * 37 % 101, "y": number * 59 % 103});
        json!({"id": format!("S{number}"), "at": at, "work": 20 + number * 7 % 90})
    };
    json!({
        "format": 1,
        "travel": {"straight_line": {}},
        "depots": [{"id": "D", "at": {"x": 50, "y": 50}}],
        "teams": (0..teams).map(|number| json!({"id": format!("T{number}")})).collect::<Value>(),
        "spots": (0..spots).map(spot).collect::<Value>(),
    })
}
