//! Ctrl-C.
//!
//! The fast engines never poll. The host's buffers are consistent whenever no host call is in
//! progress, so the handler then flushes them and ends the process itself. During a host call it
//! only leaves a note, which is acted on when the call returns.

use crate::{host::Host, machine::fault::Stop};
use std::{
    marker::PhantomData,
    ptr,
    sync::atomic::{AtomicBool, AtomicPtr, Ordering, compiler_fence},
};

/// Ctrl-C has been pressed, and has yet to be acted on.
pub(crate) static PENDING: AtomicBool = AtomicBool::new(false);

static IN_HOST: AtomicBool = AtomicBool::new(false);
/// What the handler flushes. While this is null it only sets [`PENDING`].
static HOST: AtomicPtr<Host> = AtomicPtr::new(ptr::null_mut());

/// Runs a host call, holding back Ctrl-C until it is over.
#[inline(always)]
pub(crate) fn deferred<T>(call: impl FnOnce() -> Result<T, Stop>) -> Result<T, Stop> {
    IN_HOST.store(true, Ordering::Relaxed);
    compiler_fence(Ordering::SeqCst);
    let result = call();
    compiler_fence(Ordering::SeqCst);
    IN_HOST.store(false, Ordering::Relaxed);
    if PENDING.load(Ordering::Relaxed) && !HOST.load(Ordering::Relaxed).is_null() {
        return Err(Stop::Interrupted);
    }
    result
}

/// From now on Ctrl-C sets [`PENDING`], unless the process was started to ignore it.
pub(crate) fn catch() {
    // SAFETY: the structures are plain data, and the handler is safe to run at any time.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGINT, ptr::null(), &mut action);
        if action.sa_sigaction != libc::SIG_IGN {
            action.sa_sigaction = on_interrupt as *const () as usize;
            action.sa_flags = 0;
            libc::sigaction(libc::SIGINT, &action, ptr::null_mut());
        }
    }
}

/// While this lives, a caught Ctrl-C flushes the host's streams and ends the process.
pub(crate) struct ExitOnInterrupt(PhantomData<*mut Host>);

impl ExitOnInterrupt {
    /// # Safety
    /// `host` must stay where it is, and be used by this thread alone, until the guard is dropped.
    pub(crate) unsafe fn new(host: *mut Host) -> ExitOnInterrupt {
        HOST.store(host, Ordering::SeqCst);
        catch();
        ExitOnInterrupt(PhantomData)
    }
}

impl Drop for ExitOnInterrupt {
    fn drop(&mut self) {
        HOST.store(ptr::null_mut(), Ordering::SeqCst);
    }
}

extern "C" fn on_interrupt(_: libc::c_int) {
    let host = HOST.load(Ordering::SeqCst);
    if host.is_null() || IN_HOST.load(Ordering::SeqCst) {
        PENDING.store(true, Ordering::SeqCst);
        return;
    }
    // SAFETY: the host is alive and between calls, and the interrupted code never resumes.
    // Flushing only writes to descriptors.
    unsafe {
        let _ = (*host).flush();
        libc::_exit(bcpl_cli::status::INTERRUPTED.into());
    }
}
