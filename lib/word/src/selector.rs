//! Field selectors: the value of `SLCT size:shift:offset`.

use crate::WordSize;

/// A field of `size` bits, `shift` bits from the right of the word `offset` words into a vector.
/// A size of 0 means the rest of the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Selector {
    pub size: u32,
    pub shift: u32,
    pub offset: u32,
}

/// The widths of a packed selector's parts: (size and shift, offset).
#[inline]
const fn layout(w: WordSize) -> (u32, u32) {
    if w.bits() >= 32 {
        return (8, 16);
    }
    let part = (w.bits() - 1).ilog2() + 1;
    (part, w.bits() - 2 * part)
}

impl Selector {
    /// The selector as a word, or `None` if the field leaves the word or the offset is too large.
    pub fn pack(self, w: WordSize) -> Option<i64> {
        let (part, offset_bits) = layout(w);
        let fits = self.shift < w.bits()
            && self.size <= w.bits() - self.shift
            && self.offset >> offset_bits == 0;
        // A 16-bit field does not fit a 4-bit size; its low bits, 0, say the same.
        let size = i64::from(self.size) & ((1 << part) - 1);
        let packed = (size << part | i64::from(self.shift)) << offset_bits | i64::from(self.offset);
        fits.then(|| w.wrap(packed))
    }

    #[inline]
    pub const fn unpack(w: WordSize, word: i64) -> Selector {
        let (part, offset_bits) = layout(w);
        let word = word as u32;
        Selector {
            size: (word >> (offset_bits + part)) & ((1 << part) - 1),
            shift: (word >> offset_bits) & ((1 << part) - 1),
            offset: word & ((1 << offset_bits) - 1),
        }
    }

    /// The field's bits, in place. Any that lie beyond the word are dropped.
    #[inline]
    pub fn mask(self, w: WordSize) -> u64 {
        let low = if self.size == 0 || self.size >= 64 { u64::MAX } else { (1 << self.size) - 1 };
        low.checked_shl(self.shift).unwrap_or(0) & w.mask()
    }

    #[inline]
    pub fn extract(self, w: WordSize, word: i64) -> i64 {
        w.wrap((word as u64 & self.mask(w)).wrapping_shr(self.shift) as i64)
    }

    /// `word` with the field replaced by the low bits of `value`.
    #[inline]
    pub fn deposit(self, w: WordSize, word: i64, value: i64) -> i64 {
        let mask = self.mask(w) as i64;
        w.wrap(word & !mask | value.wrapping_shl(self.shift) & mask)
    }
}
