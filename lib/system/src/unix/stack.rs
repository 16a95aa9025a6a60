//! Room on the host's stack.
//!
//! A tool does not depend on `ulimit -s`: given less than the usual stack, it moves to one of its
//! own. A stack that cannot be had, or cannot grow, is reported as a want of memory.

use super::{process::out_of_memory, signal};
use crate::common::stack::{USUAL_BYTES, on_new_stack};
use libc::{SA_ONSTACK, SA_SIGINFO, SIGSEGV};
use std::{ops::Range, ptr, sync::OnceLock};

pub use crate::common::stack::with_room;

/// Where address space is capped, a stack of our own takes no more than this part of it.
const SHARE_OF_ADDRESS_SPACE: usize = 16;
/// How far past the end of a stack the access that overflows it may be.
const OVERSHOOT_BYTES: usize = 1 << 20;

/// The addresses at which a fault is an overflow, and the action for any other.
static OVERFLOW: OnceLock<(Range<usize>, libc::sigaction)> = OnceLock::new();

/// Runs the whole of a tool's work.
pub fn with_usual_room<T>(work: impl FnOnce() -> T) -> T {
    let [given, address_space] = [libc::RLIMIT_STACK, libc::RLIMIT_AS].map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the call only writes to `limit`, which it leaves as it is on failure.
        unsafe { libc::getrlimit(resource, &mut limit) };
        usize::try_from(limit.rlim_cur).unwrap_or(usize::MAX)
    });
    let wanted = USUAL_BYTES.min(address_space / SHARE_OF_ADDRESS_SPACE);
    if given < wanted {
        on_new_stack(wanted, || reporting_overflow(wanted, work))
    } else {
        reporting_overflow(given.min(address_space).min(1 << 30), work)
    }
}

/// Runs `work` near the top of a stack of this size.
fn reporting_overflow<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    let top = (&raw const bytes).addr();
    OVERFLOW.get_or_init(|| {
        let previous =
            signal::handle(SIGSEGV, on_fault as *const () as usize, SA_SIGINFO | SA_ONSTACK);
        (top.saturating_sub(bytes + OVERSHOOT_BYTES)..top, previous)
    });
    signal::unblock(SIGSEGV);
    work()
}

/// Runs on the spare stack that Rust's start-up code provides.
extern "C" fn on_fault(_: libc::c_int, info: *mut libc::siginfo_t, _: *mut libc::c_void) {
    let Some((stack, previous)) = OVERFLOW.get() else { return };
    // SAFETY: the kernel's structure is valid, and the action is the one that the system gave.
    unsafe {
        if stack.contains(&(*info).si_addr().addr()) {
            out_of_memory();
        }
        // The instruction will fault again, and meet whatever handler there was before.
        libc::sigaction(SIGSEGV, previous, ptr::null_mut());
    }
}
