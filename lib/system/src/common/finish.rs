//! Finishing a run from a signal's handler.
//!
//! The fast engines never poll, so the handler may have to flush the program's streams itself. It is
//! held back while they are being changed, and the run's own thread then acts on the signal.

use crate::platform::signal::{catch, is_pending};
use std::{
    cell::Cell,
    ptr,
    sync::atomic::{AtomicBool, AtomicPtr, Ordering, compiler_fence},
};

static HELD: AtomicBool = AtomicBool::new(false);
/// What the handler does before it ends the process. While this is null it only leaves a note.
static FINISH: AtomicPtr<Finish> = AtomicPtr::new(ptr::null_mut());

thread_local! {
    static OWNS_FINISH: Cell<bool> = const { Cell::new(false) };
}

type Finish = Box<dyn Fn()>;

/// Runs `work`, during which the handler only leaves a note. Also says whether it would otherwise
/// have ended the process.
#[inline(always)]
pub fn hold_during<T>(work: impl FnOnce() -> T) -> (T, bool) {
    HELD.store(true, Ordering::Relaxed);
    compiler_fence(Ordering::SeqCst);
    let result = work();
    compiler_fence(Ordering::SeqCst);
    HELD.store(false, Ordering::Relaxed);
    compiler_fence(Ordering::SeqCst);
    (result, is_pending() && !FINISH.load(Ordering::Relaxed).is_null())
}

/// While this lives, a signal calls a function and then ends the process. So does running out of
/// memory.
pub struct FinishOnSignal(*mut Finish);

impl FinishOnSignal {
    /// # Safety
    /// Until the guard is dropped, `finish` must be safe to call between any two instructions
    /// outside [`hold_during`], and from any allocation. So it may neither allocate nor lock.
    pub unsafe fn new(finish: impl Fn() + 'static) -> FinishOnSignal {
        let finish = Box::into_raw(Box::new(Box::new(finish) as Finish));
        FINISH.store(finish, Ordering::SeqCst);
        OWNS_FINISH.set(true);
        catch();
        FinishOnSignal(finish)
    }
}

impl Drop for FinishOnSignal {
    fn drop(&mut self) {
        FINISH.store(ptr::null_mut(), Ordering::SeqCst);
        OWNS_FINISH.set(false);
        // SAFETY: `new` made the box, and the handler can no longer find it.
        drop(unsafe { Box::from_raw(self.0) });
    }
}

/// Finishes the run, if it is this thread's. The process must then end.
pub fn finish_own_run() {
    if OWNS_FINISH.get() {
        finish();
    }
}

/// For a handler, while the run's thread is stopped. If this says yes, the process must end.
pub fn finish_unless_held() -> bool {
    !HELD.load(Ordering::SeqCst) && finish()
}

/// Says whether there was a run to finish.
fn finish() -> bool {
    // SAFETY: the promise made to `FinishOnSignal::new`. The swap sees that it is called only once.
    let finish = unsafe { FINISH.swap(ptr::null_mut(), Ordering::SeqCst).as_ref() };
    finish.inspect(|finish| finish()).is_some()
}
