//! The bounds on what a program can make the host hold or do outside the machine.

/// The most streams other than `RAM:` that may be open at once. Past it, opening a file gives 0.
pub(super) const OPEN_FILES: usize = 1024;

/// The size of each one's buffer.
pub(super) const BUFFER_BYTES: usize = 64 << 10;

/// The most output that a captured console keeps. Past it, a write fails as on a full disk.
pub(super) const CAPTURED_BYTES: usize = 64 << 20;

/// What each millisecond of a `delay` counts for under a step limit.
pub(super) const STEPS_PER_MILLISECOND: u64 = 1000;

/// How many pixels may be drawn for one step.
pub(super) const PIXELS_PER_STEP: u64 = 4;

/// The most pixels along a side of a picture.
pub(super) const PICTURE_SIDE: i64 = 16384;

/// The most surfaces at once, and the most pixels in them all.
pub(super) const SURFACES: usize = 1 << 16;
pub(super) const PIXELS: usize = 1 << 26;

/// The most that is read of a `.bmp` file: enough for all those pixels and a header.
pub(super) const BITMAP_BYTES: u64 = 4 * PIXELS as u64 + (1 << 16);
