//! No signal ever comes: the page stops a program by ending its worker.

pub fn is_pending() -> bool {
    false
}

pub fn is_final() -> bool {
    false
}

pub fn forget() {}

pub fn catch() {}

pub fn release_final() {}

#[inline(always)]
pub fn hold_during<T>(work: impl FnOnce() -> T) -> (T, bool) {
    (work(), false)
}

pub struct FinishOnSignal(());

impl FinishOnSignal {
    /// # Safety
    /// There is nothing to promise, as the function is never called.
    pub unsafe fn new(_finish: impl Fn() + 'static) -> FinishOnSignal {
        FinishOnSignal(())
    }
}

pub struct Blocked(());

impl Blocked {
    pub fn begin() -> Self {
        Blocked(())
    }
}
