//! Moving to a new stack when the present one is short.

use crate::platform::{
    pages::{Pages, page_bytes},
    process::out_of_memory,
};

/// What the tools' limits on recursion are made for.
pub const USUAL_BYTES: usize = 8 << 20;

/// Runs `work` with `needed` bytes of stack to spare, on a new one of `fresh` bytes if need be.
#[inline]
pub fn with_room<T>(needed: usize, fresh: usize, work: impl FnOnce() -> T) -> T {
    if stacker::remaining_stack().is_some_and(|left| left >= needed) {
        work()
    } else {
        on_new_stack(fresh, work)
    }
}

#[cold]
pub fn on_new_stack<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    // Stacker panics if it is refused. It adds a guard page at each end.
    if Pages::new(bytes + 4 * page_bytes()).is_err() {
        out_of_memory();
    }
    stacker::grow(bytes, work)
}
