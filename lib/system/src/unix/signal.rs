//! SIGINT, SIGTERM and SIGHUP.
//!
//! The fast engines never poll, so the handler may have to finish the run itself. While it is held
//! back, or has not been told how to finish, it only leaves a note, and any call that was waiting
//! fails. A signal that comes just before such a call would be missed, so an alarm then interrupts
//! the process every second.
//!
//! The handlers use atomics and the calls that POSIX allows them, and nothing else.

use crate::common::finish;
use libc::{SIG_DFL, SIG_IGN, SIGALRM, SIGHUP, SIGINT, SIGTERM, c_int, sighandler_t};
use std::{
    mem, ptr,
    sync::atomic::{AtomicBool, AtomicI32, Ordering},
};

pub use finish::{FinishOnSignal, hold_during};

/// The signal that has yet to be acted on, or 0.
static PENDING: AtomicI32 = AtomicI32::new(0);
/// A write has been given up since the signal came, so no other is worth waiting for.
pub(super) static GAVE_UP: AtomicBool = AtomicBool::new(false);

/// Whether a signal has come, and has yet to be acted on.
#[inline]
pub fn is_pending() -> bool {
    PENDING.load(Ordering::Relaxed) != 0
}

/// Whether the pending signal must end the process. Ctrl-C need not: a debugger only pauses.
pub fn is_final() -> bool {
    matches!(PENDING.load(Ordering::SeqCst), SIGTERM | SIGHUP)
}

/// Drops a pending Ctrl-C.
pub fn forget() {
    let _blocked = Blocked::begin();
    if PENDING.compare_exchange(SIGINT, 0, Ordering::SeqCst, Ordering::SeqCst).is_ok() {
        GAVE_UP.store(false, Ordering::SeqCst);
        // SAFETY: this takes no pointer.
        unsafe { libc::alarm(0) };
    }
}

/// From now on a signal leaves a note, unless the process was started to ignore it.
pub fn catch() {
    unblock(SIGALRM);
    for signal in [SIGINT, SIGTERM, SIGHUP] {
        handle_unless_ignored(signal, on_signal as *const () as sighandler_t);
    }
}

/// Lets the final signals end the process at once, as one that is pending now does.
pub fn release_final() {
    handle_unless_ignored(SIGTERM, SIG_DFL);
    handle_unless_ignored(SIGHUP, SIG_DFL);
    if is_final() {
        end_by(PENDING.load(Ordering::SeqCst));
    }
}

extern "C" fn on_signal(signal: c_int) {
    let is_first = !is_pending();
    if !is_final() {
        PENDING.store(signal, Ordering::SeqCst);
    }
    if is_first {
        handle(SIGALRM, on_alarm as *const () as sighandler_t, 0);
        on_alarm(SIGALRM);
        if finish::finish_unless_held() {
            end_by(PENDING.load(Ordering::SeqCst));
        }
    }
}

extern "C" fn on_alarm(_: c_int) {
    // SAFETY: this takes no pointer.
    unsafe { libc::alarm(1) };
}

/// Ctrl-C gives the status that a shell would show for it. The others kill the process.
fn end_by(signal: c_int) -> ! {
    if signal != SIGINT {
        handle(signal, SIG_DFL, 0);
        unblock(signal);
        // SAFETY: this takes no pointer.
        unsafe { libc::raise(signal) };
    }
    // SAFETY: nor does this.
    unsafe { libc::_exit(128 + signal) }
}

/// Gives the action that is replaced. No call is restarted after `handler`.
pub(super) fn handle(signal: c_int, handler: sighandler_t, flags: c_int) -> libc::sigaction {
    // SAFETY: the structures are plain data, and each of our handlers is safe to run at any time.
    unsafe {
        let [mut action, mut previous]: [libc::sigaction; 2] = mem::zeroed();
        (action.sa_sigaction, action.sa_flags) = (handler, flags);
        libc::sigaction(signal, &action, &mut previous);
        previous
    }
}

fn handle_unless_ignored(signal: c_int, handler: sighandler_t) {
    // SAFETY: the structure is plain data, and nothing is changed.
    let present = unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action);
        action.sa_sigaction
    };
    if present != SIG_IGN {
        handle(signal, handler, 0);
    }
}

/// A process inherits the signals that its parent had blocked.
pub(super) fn unblock(signal: c_int) {
    change_mask(libc::SIG_UNBLOCK, &[signal]);
}

/// Gives the mask as it was.
fn change_mask(how: c_int, signals: &[c_int]) -> libc::sigset_t {
    // SAFETY: both pointers are to live sets, for which all zeros is a valid value.
    unsafe {
        let [mut set, mut previous]: [libc::sigset_t; 2] = mem::zeroed();
        libc::sigemptyset(&mut set);
        for &signal in signals {
            libc::sigaddset(&mut set, signal);
        }
        libc::pthread_sigmask(how, &set, &mut previous);
        previous
    }
}

/// While this lives, Ctrl-C and its kin wait.
pub struct Blocked {
    previous: libc::sigset_t,
}

impl Blocked {
    pub fn begin() -> Self {
        Blocked { previous: change_mask(libc::SIG_BLOCK, &[SIGINT, SIGTERM, SIGHUP, SIGALRM]) }
    }
}

impl Drop for Blocked {
    fn drop(&mut self) {
        // SAFETY: the set is the one that `begin` was given by the system.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.previous, ptr::null_mut()) };
    }
}
