//! Ctrl-C during a search: the first stops it and keeps the result, the second ends the program.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// `timeout` and some wrappers deliver one Ctrl-C twice.
const ECHO: Duration = Duration::from_millis(200);
/// What shells report for a program that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

static STOP: AtomicBool = AtomicBool::new(false);

/// The flag that Ctrl-C sets from now on. Until this is called there is nothing to keep, and
/// Ctrl-C ends the program as usual.
pub fn stop_flag() -> &'static AtomicBool {
    static LISTEN: Once = Once::new();
    LISTEN.call_once(|| {
        let mut first = None;
        // If the system refuses, the search still runs to its end.
        let _ = ctrlc::set_handler(move || {
            STOP.store(true, Ordering::Relaxed);
            if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
                std::process::exit(INTERRUPTED);
            }
        });
    });
    &STOP
}

pub fn was_pressed() -> bool {
    STOP.load(Ordering::Relaxed)
}
