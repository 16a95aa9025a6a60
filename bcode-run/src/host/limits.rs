//! The bounds on what a program can make the host hold or do outside the machine.

/// The most streams other than `RAM:` that may be open at once. Past it, opening a file gives 0.
pub(super) const OPEN_FILES: usize = 1024;

/// The size of each one's buffer.
pub(super) const BUFFER_BYTES: usize = 64 << 10;

/// The most output that a captured console keeps. Past it, a write fails as on a full disk.
pub(super) const CAPTURED_BYTES: usize = 64 << 20;

/// What each millisecond of a `delay` counts for under a step limit.
pub(super) const STEPS_PER_MILLISECOND: u64 = 1000;
