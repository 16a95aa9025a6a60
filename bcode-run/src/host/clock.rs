//! The time of day, processor time and waiting.

use crate::machine::fault::Stop;
use crate::system::interrupt;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant, SystemTime};

/// The days since 1970, the minute of the day, the second and the millisecond. Each fits the
/// smallest word.
pub(super) fn calendar_parts(moment: SystemTime) -> [i64; 4] {
    let elapsed = moment.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
    let minutes = elapsed.as_secs() / 60;
    let milliseconds = elapsed.subsec_millis().into();
    [minutes / (24 * 60), minutes % (24 * 60), elapsed.as_secs() % 60, milliseconds]
        .map(|part| part as i64)
}

pub(super) fn processor_milliseconds() -> i64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the call only writes to `time`, which it leaves as it is on failure.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32).as_millis() as i64
}

pub(super) fn sleep(milliseconds: i64) -> Result<(), Stop> {
    /// The standard library sleeps on through signals, so Ctrl-C is looked for between naps.
    const NAP: Duration = Duration::from_millis(20);
    let duration = Duration::from_millis(milliseconds.try_into().unwrap_or(0));
    let start = Instant::now();
    while let Some(remaining) = duration.checked_sub(start.elapsed()) {
        check_interrupt()?;
        std::thread::sleep(remaining.min(NAP));
    }
    Ok(())
}

/// Stops the program if Ctrl-C has been pressed.
pub(super) fn check_interrupt() -> Result<(), Stop> {
    if interrupt::PENDING.load(Ordering::Relaxed) { Err(Stop::Interrupted) } else { Ok(()) }
}
