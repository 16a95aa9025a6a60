//! Room on the host's stack.
//!
//! A Windows program starts with only a megabyte or two, so a tool always moves to a stack of its
//! own.

use crate::common::stack::{USUAL_BYTES, on_new_stack};

pub use crate::common::stack::with_room;

/// Runs the whole of a tool's work.
pub fn with_usual_room<T>(work: impl FnOnce() -> T) -> T {
    // Frames are larger here, as each call has room for its arguments and saves more registers.
    on_new_stack(2 * USUAL_BYTES, work)
}
