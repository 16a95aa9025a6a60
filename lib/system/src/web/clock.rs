//! Clocks. A moment is the time since the start of 1970, in UTC.

use super::page;
use std::{
    sync::LazyLock,
    time::{Duration, Instant, SystemTime},
};

pub fn now() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

/// A browser does not count a worker's use of the processor, so this is the time that has passed
/// since it was first asked for.
pub fn processor_time() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed()
}

/// Waits, and says that it did so to the end.
pub fn sleep(duration: Duration) -> bool {
    let start = Instant::now();
    while let Some(remaining) = duration.checked_sub(start.elapsed()).filter(|it| !it.is_zero()) {
        page::wait(Some(remaining));
    }
    true
}
