//! Threads and the environment.

use crate::platform::signal::Blocked;
use std::{
    ffi::{OsStr, OsString},
    thread,
};

pub const OUT_OF_MEMORY: &str =
    "error: out of memory: the input is too large for the memory allowed\n";

/// A thread that works beside the main one. It should be told to end before this is dropped.
pub struct Helper(Option<thread::JoinHandle<()>>);

impl Drop for Helper {
    /// Under Wine, a thread that ends just as its process does can replace the exit status with 0.
    fn drop(&mut self) {
        if let Some(thread) = self.0.take().filter(|_| cfg!(windows)) {
            let _ = thread.join();
        }
    }
}

/// Starts a thread, if it can and there is a processor to spare.
pub fn spawn_helper(stack_bytes: usize, work: impl FnOnce() + Send + 'static) -> Option<Helper> {
    if !thread::available_parallelism().is_ok_and(|processors| processors.get() > 1) {
        return None;
    }
    // On Unix the thread inherits this, so a signal always goes to the one that owns the streams.
    let _blocked = Blocked::begin();
    let thread = thread::Builder::new().stack_size(stack_bytes).spawn(work).ok()?;
    Some(Helper(Some(thread)))
}

/// The value of an environment variable.
pub fn variable(name: impl AsRef<OsStr>) -> Option<OsString> {
    std::env::var_os(name)
}
