//! The interface on Windows.

pub mod clock;
mod console;
pub mod file;
#[cfg(target_arch = "x86_64")]
pub mod native;
pub mod pages;
pub mod process;
pub mod signal;
pub mod stack;
mod waits;

use std::io;
use windows_sys::core::BOOL;

/// The outcome of a call that gives 0 for a failure.
fn checked(succeeded: BOOL) -> io::Result<()> {
    if succeeded == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}
