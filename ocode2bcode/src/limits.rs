//! What the translator refuses. `docs/ocode.md` states these.

/// The cells in a frame, whatever the word size.
pub const MOST_CELLS: u64 = 1 << 31;

/// The bytes in a string or a symbol, whose length must fit in a byte.
pub const LONGEST_STRING: usize = 255;
