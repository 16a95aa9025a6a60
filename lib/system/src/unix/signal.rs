//! Ctrl-C.
//!
//! The fast engines never poll, so the handler may have to finish the run itself. While it is held
//! back, or has not been told how to finish, it only leaves a note.

use std::{
    mem::MaybeUninit,
    ptr,
    sync::atomic::{AtomicBool, AtomicPtr, Ordering, compiler_fence},
};

const INTERRUPTED: libc::c_int = 128 + libc::SIGINT;

static PENDING: AtomicBool = AtomicBool::new(false);
static HELD: AtomicBool = AtomicBool::new(false);
/// What the handler does before it ends the process. While this is null it only leaves a note.
static FINISH: AtomicPtr<Finish> = AtomicPtr::new(ptr::null_mut());

type Finish = Box<dyn Fn()>;

/// Whether a signal has come, and has yet to be acted on.
#[inline]
pub fn is_pending() -> bool {
    PENDING.load(Ordering::Relaxed)
}

pub fn forget() {
    PENDING.store(false, Ordering::SeqCst);
}

/// Runs `work`, during which the handler only leaves a note. Also says whether it would otherwise
/// have ended the process.
#[inline(always)]
pub fn hold_during<T>(work: impl FnOnce() -> T) -> (T, bool) {
    HELD.store(true, Ordering::Relaxed);
    compiler_fence(Ordering::SeqCst);
    let result = work();
    compiler_fence(Ordering::SeqCst);
    HELD.store(false, Ordering::Relaxed);
    (result, is_pending() && !FINISH.load(Ordering::Relaxed).is_null())
}

/// From now on a signal leaves a note, unless the process was started to ignore it.
pub fn catch() {
    // SAFETY: the structures are plain data, and the handler is safe to run at any time.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGINT, ptr::null(), &mut action);
        if action.sa_sigaction != libc::SIG_IGN {
            action.sa_sigaction = on_signal as *const () as usize;
            action.sa_flags = 0;
            libc::sigaction(libc::SIGINT, &action, ptr::null_mut());
        }
    }
}

/// While this lives, a signal calls a function and then ends the process.
pub struct FinishOnSignal(*mut Finish);

impl FinishOnSignal {
    /// # Safety
    /// Until the guard is dropped, `finish` must be safe to call between any two instructions
    /// outside [`hold_during`]. So it may neither allocate nor lock.
    pub unsafe fn new(finish: impl Fn() + 'static) -> FinishOnSignal {
        let finish = Box::into_raw(Box::new(Box::new(finish) as Finish));
        FINISH.store(finish, Ordering::SeqCst);
        catch();
        FinishOnSignal(finish)
    }
}

impl Drop for FinishOnSignal {
    fn drop(&mut self) {
        FINISH.store(ptr::null_mut(), Ordering::SeqCst);
        // SAFETY: `new` made the box, and the handler can no longer find it.
        drop(unsafe { Box::from_raw(self.0) });
    }
}

extern "C" fn on_signal(_: libc::c_int) {
    let finish = FINISH.load(Ordering::SeqCst);
    if finish.is_null() || HELD.load(Ordering::SeqCst) {
        PENDING.store(true, Ordering::SeqCst);
        return;
    }
    // SAFETY: the promise made to `FinishOnSignal::new`.
    unsafe {
        (*finish)();
        libc::_exit(INTERRUPTED);
    }
}

/// While this lives, Ctrl-C and its kin wait.
pub struct Blocked {
    previous: libc::sigset_t,
}

impl Blocked {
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
            Blocked { previous: previous.assume_init() }
        }
    }
}

impl Drop for Blocked {
    fn drop(&mut self) {
        // SAFETY: the set is the one that `begin` was given by the system.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.previous, ptr::null_mut()) };
    }
}
