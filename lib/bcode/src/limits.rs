//! The limits on an object.

use bcpl_word::WordSize;

/// The longest name of an ENTRY or an EXTERNAL: its length must fit a byte.
pub const MOST_NAME_BYTES: usize = 255;

/// The longest program vector at any word size.
const MOST_WORDS: u64 = 1 << 25;

/// The largest frame, `VEC` or cell number. Sums of a few of these cannot overflow.
pub const MOST_CELLS: u64 = 1 << 40;

/// The longest program vector at word size `w`. Address 0 is never part of it.
pub fn most_words(w: WordSize) -> u64 {
    w.mask().min(MOST_WORDS)
}
