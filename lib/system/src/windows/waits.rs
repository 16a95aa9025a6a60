//! Cutting short a read or a write, once a signal is pending.
//!
//! On Windows, Ctrl-C interrupts no call. So a call that may wait for long leaves a note of itself
//! here, and the thread that has heard of the signal cancels it: a read at once, and a write when its
//! reader has stalled.

use crate::terms::Direction;
use std::{
    ffi::c_void,
    io::{self, ErrorKind},
    ptr,
    sync::atomic::{AtomicBool, AtomicPtr, AtomicU64, Ordering::SeqCst},
    thread,
    time::{Duration, Instant},
};
use windows_sys::Win32::{
    Foundation::{ERROR_OPERATION_ABORTED, HANDLE},
    System::IO::CancelIoEx,
};

/// How long a write waits for its reader, once a signal is pending.
const PATIENCE: Duration = Duration::from_millis(500);
const LOOK_EVERY: Duration = Duration::from_millis(10);

/// The handles that are being read and written, or null.
static READING: AtomicPtr<c_void> = AtomicPtr::new(ptr::null_mut());
static WRITING: AtomicPtr<c_void> = AtomicPtr::new(ptr::null_mut());
static CALLS_ENDED: AtomicU64 = AtomicU64::new(0);

/// Makes a call that may be cancelled. A read then fails as `Interrupted`, and a write as `TimedOut`.
pub fn cancellable(
    handle: HANDLE,
    direction: Direction,
    call: impl FnOnce() -> io::Result<usize>,
) -> io::Result<usize> {
    let (note, failure) = match direction {
        Direction::Read => (&READING, ErrorKind::Interrupted),
        Direction::Write => (&WRITING, ErrorKind::TimedOut),
    };
    note.store(handle, SeqCst);
    let outcome = call();
    note.store(ptr::null_mut(), SeqCst);
    CALLS_ENDED.fetch_add(1, SeqCst);
    outcome.map_err(|error| match error.raw_os_error() {
        Some(code) if code == ERROR_OPERATION_ABORTED as i32 => failure.into(),
        _ => error,
    })
}

/// Cancels calls for as long as `is_pending`. One thread at a time is enough for that.
pub fn cancel_while(is_pending: fn() -> bool) {
    static IS_WATCHED: AtomicBool = AtomicBool::new(false);
    while is_pending() {
        if !IS_WATCHED.swap(true, SeqCst) {
            watch(is_pending);
            IS_WATCHED.store(false, SeqCst);
        }
        thread::sleep(LOOK_EVERY);
    }
}

fn watch(is_pending: fn() -> bool) {
    let (mut ended, mut since, mut patience) = (CALLS_ENDED.load(SeqCst), Instant::now(), PATIENCE);
    while is_pending() {
        cancel(READING.load(SeqCst));
        let (writing, ended_now) = (WRITING.load(SeqCst), CALLS_ENDED.load(SeqCst));
        if writing.is_null() || ended_now != ended {
            (ended, since) = (ended_now, Instant::now());
        } else if since.elapsed() >= patience {
            cancel(writing);
            // After one write has been given up, no other is worth waiting for.
            patience = Duration::ZERO;
        }
        thread::sleep(LOOK_EVERY);
    }
}

fn cancel(handle: HANDLE) {
    if !handle.is_null() {
        // SAFETY: this touches none of our memory, and only fails if the handle has been closed.
        unsafe { CancelIoEx(handle, ptr::null()) };
    }
}
