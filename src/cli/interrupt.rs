//! The flag with which Ctrl-C, SIGTERM and SIGHUP stop a search, so that its result is written.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::process::signals;

static STOP: AtomicBool = AtomicBool::new(false);

/// The flag that those signals set from now on. Until this is called there is nothing to keep,
/// and they end the program as usual.
pub fn stop_flag() -> &'static AtomicBool {
    static LISTEN: Once = Once::new();
    LISTEN.call_once(|| signals::on_stop_request(|| STOP.store(true, Ordering::Relaxed)));
    &STOP
}

pub fn has_happened() -> bool {
    STOP.load(Ordering::Relaxed)
}
