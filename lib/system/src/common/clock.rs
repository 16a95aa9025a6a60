//! The time of day, and waiting. A moment is the time since the start of 1970, in UTC.

use crate::platform::signal;
use std::time::{Duration, Instant, SystemTime};

pub fn now() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

/// Waits, and says whether it did so to the end. A pending signal cuts it short.
pub fn sleep(duration: Duration) -> bool {
    /// The standard library sleeps on through signals, so they are looked for between naps.
    const NAP: Duration = Duration::from_millis(20);
    let start = Instant::now();
    while let Some(remaining) = duration.checked_sub(start.elapsed()) {
        if signal::is_pending() {
            return false;
        }
        std::thread::sleep(remaining.min(NAP));
    }
    true
}
