//! What the readers refuse. `docs/ocode.md` states these.

/// The size of an OCODE file, in bytes.
pub const MOST_BYTES: usize = 256 << 20;

/// The operations in one file: as many as the front end may write. Each takes about 100 bytes on its way to an object.
pub const MOST_OPERATIONS: usize = 16_000_000;

/// Frame cells and globals are numbered below this, so sums of two cannot overflow.
pub const CELL_NUMBERS: u32 = 1 << 31;
