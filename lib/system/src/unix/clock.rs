//! Clocks. A moment is the time since the start of 1970, in UTC.

use super::signal;
use std::time::{Duration, Instant, SystemTime};

pub fn now() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

pub fn processor_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the call only writes to `time`, which it leaves as it is on failure.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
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
