//! The stack is the browser's, and can be neither measured nor changed. An overflow ends the
//! process with an exception, which the page reports.

pub fn with_usual_room<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[inline]
pub fn with_room<T>(_needed: usize, _fresh: usize, work: impl FnOnce() -> T) -> T {
    work()
}
