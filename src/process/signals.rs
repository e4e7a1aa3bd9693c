//! Ctrl-C, SIGTERM and SIGHUP ask the program to stop and keep its work. A second Ctrl-C or
//! SIGTERM ends it at once.

use std::sync::Arc;
use std::time::{Duration, Instant};

/// `timeout` and some wrappers deliver one signal twice.
const DUPLICATE_WITHIN: Duration = Duration::from_millis(200);
/// Shells report a program that a signal has ended as this plus the signal's number.
const SIGNAL_STATUS: i32 = 128;
const SIGINT: i32 = 2;

/// Calls `stop`, on another thread, for each signal from now on. Call it once per process.
/// If the system refuses a handler, that signal keeps its usual effect.
pub fn on_stop_request(stop: impl Fn() + Send + Sync + 'static) {
    let stop = Arc::new(stop);
    #[cfg(unix)]
    unix::listen(stop.clone());
    let mut first = None;
    let _ = ctrlc::set_handler(move || {
        stop();
        exit_if_repeated(&mut first, SIGINT);
    });
}

fn exit_if_repeated(first: &mut Option<Instant>, signal: i32) {
    if first.get_or_insert_with(Instant::now).elapsed() > DUPLICATE_WITHIN {
        std::process::exit(SIGNAL_STATUS + signal);
    }
}

/// `ctrlc` can catch these signals too, but it cannot tell them apart and it overrides `nohup`.
#[cfg(unix)]
mod unix {
    use std::io::IsTerminal;

    use signal_hook::consts::{SIGHUP, SIGTERM};
    use signal_hook::iterator::Signals;

    use super::*;

    pub fn listen(stop: Arc<impl Fn() + Send + Sync + 'static>) {
        let wanted = [Some(SIGTERM), (!ignores_hangups()).then_some(SIGHUP)];
        let Ok(mut signals) = Signals::new(wanted.into_iter().flatten()) else { return };
        std::thread::spawn(move || {
            let mut first = None;
            for signal in signals.forever() {
                stop();
                // A closing terminal and its shell each send a SIGHUP.
                if signal == SIGTERM {
                    exit_if_repeated(&mut first, signal);
                }
            }
        });
    }

    /// Whether the program was started with `nohup`, and so must go on when its terminal closes.
    fn ignores_hangups() -> bool {
        let ignored = || {
            let status = std::fs::read_to_string("/proc/self/status").ok()?;
            let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
            u128::from_str_radix(mask.trim(), 16).ok()
        };
        // Only Linux tells. Elsewhere the sign is that `nohup` redirects the output.
        let is_redirected = || !std::io::stdout().is_terminal() && !std::io::stderr().is_terminal();
        ignored().map_or_else(is_redirected, |mask| mask & (1 << (SIGHUP - 1)) != 0)
    }
}
