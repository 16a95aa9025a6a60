//! Room on the host's stack.

/// Runs `work` with `needed` bytes of stack to spare, on a new one of `fresh` bytes if need be.
#[inline]
pub fn with_room<T>(needed: usize, fresh: usize, work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(needed, fresh, work)
}
