//! One line on standard error that says what a long command is doing, if that is a terminal.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::travel::roads::{self, Watch};

const TICK: Duration = Duration::from_millis(120);

/// The line is wiped when this is dropped. Nothing else may be printed until then.
pub struct ProgressLine(ProgressBar);

impl ProgressLine {
    pub fn new(doing: impl Into<String>) -> Self {
        Self::until(doing, None)
    }

    /// Also shows how long there is in all.
    pub fn until(doing: impl Into<String>, deadline: Option<Instant>) -> Self {
        let left = deadline.map(|end| end.saturating_duration_since(Instant::now()).as_secs_f64());
        let of = left.map(|seconds| format!(" of {seconds:.0}s")).unwrap_or_default();
        let style =
            ProgressStyle::with_template(&format!("{{spinner}} {{elapsed}}{of}  {{wide_msg}}"));
        // The old Windows console has no other glyphs.
        let style = style.unwrap_or_else(|_| ProgressStyle::default_spinner()).tick_chars("-\\|/ ");
        let bar = ProgressBar::new_spinner().with_style(style).with_message(doing.into());
        if !bar.is_hidden() {
            bar.tick();
            bar.enable_steady_tick(TICK);
        }
        Self(bar)
    }

    /// `doing` is only called if the line is visible.
    pub fn say(&self, doing: impl FnOnce() -> String) {
        if !self.0.is_hidden() {
            self.0.set_message(doing());
        }
    }

    /// Follows the stages of work on roads.
    pub fn watch<R>(&self, work: impl FnOnce(Watch) -> R) -> R {
        let report = |roads::StageProgress { stage, fraction }| {
            self.say(|| format!("{stage}, {:.0}%", fraction * 100.0));
        };
        work(Watch { report: &report, ..Watch::none() })
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
