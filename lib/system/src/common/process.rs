//! Threads and the environment.

use crate::platform::signal::Blocked;
use std::{
    ffi::{OsStr, OsString},
    thread,
};

pub const OUT_OF_MEMORY: &str =
    "error: out of memory: the input is too large for the memory allowed\n";

/// Starts a thread, and says whether it could. There must be a processor to spare.
pub fn spawn_helper(stack_bytes: usize, work: impl FnOnce() + Send + 'static) -> bool {
    if !thread::available_parallelism().is_ok_and(|processors| processors.get() > 1) {
        return false;
    }
    // On Unix the thread inherits this, so a signal always goes to the one that owns the streams.
    let _blocked = Blocked::begin();
    thread::Builder::new().stack_size(stack_bytes).spawn(work).is_ok()
}

/// The value of an environment variable.
pub fn variable(name: impl AsRef<OsStr>) -> Option<OsString> {
    std::env::var_os(name)
}
