//! The signals that could otherwise end a tool with a temporary file left behind.

use std::{mem::MaybeUninit, ptr};

/// Makes a write past `ulimit -f` fail as one to a full disk does, instead of killing the tool.
pub fn ignore_file_size_signal() {
    // SAFETY: ignoring a signal installs no handler and touches none of our memory.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
}

/// While this lives, Ctrl-C and its kin wait.
pub struct DeferredInterrupts {
    previous: libc::sigset_t,
}

impl DeferredInterrupts {
    pub fn begin() -> Self {
        let mut deferred = MaybeUninit::zeroed();
        let mut previous = MaybeUninit::zeroed();
        // SAFETY: both pointers are to live sets, for which all zeros is a valid value.
        unsafe {
            libc::sigemptyset(deferred.as_mut_ptr());
            for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
                libc::sigaddset(deferred.as_mut_ptr(), signal);
            }
            libc::pthread_sigmask(libc::SIG_BLOCK, deferred.as_ptr(), previous.as_mut_ptr());
            DeferredInterrupts { previous: previous.assume_init() }
        }
    }
}

impl Drop for DeferredInterrupts {
    fn drop(&mut self) {
        // SAFETY: the set is the one that `begin` was given by the system.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.previous, ptr::null_mut()) };
    }
}
