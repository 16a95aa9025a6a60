//! The time of day, processor time and waiting.

use crate::machine::fault::Stop;
use bcpl_system::{clock, signal};
use std::time::Duration;

/// The days since 1970, the minute of the day, the second and the millisecond. Each fits the
/// smallest word.
pub(super) fn calendar_parts(elapsed: Duration) -> [i64; 4] {
    let minutes = elapsed.as_secs() / 60;
    let milliseconds = elapsed.subsec_millis().into();
    [minutes / (24 * 60), minutes % (24 * 60), elapsed.as_secs() % 60, milliseconds]
        .map(|part| part as i64)
}

pub(super) fn processor_milliseconds() -> i64 {
    clock::processor_time().as_millis() as i64
}

pub(super) fn sleep(milliseconds: u64) -> Result<(), Stop> {
    let duration = Duration::from_millis(milliseconds);
    if clock::sleep(duration) { Ok(()) } else { Err(Stop::Interrupted) }
}

/// Stops the program if a signal such as Ctrl-C has come.
pub(super) fn check_interrupt() -> Result<(), Stop> {
    if signal::is_pending() { Err(Stop::Interrupted) } else { Ok(()) }
}
