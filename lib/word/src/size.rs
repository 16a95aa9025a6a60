//! The word size W, and the conversions that depend on it.

use std::{fmt, str::FromStr};

/// The number of bits in a word: 16 to 64.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct WordSize(u8);

impl WordSize {
    pub const W16: WordSize = WordSize(16);
    pub const W32: WordSize = WordSize(32);
    pub const W64: WordSize = WordSize(64);

    pub const fn new(bits: u32) -> Option<WordSize> {
        if 16 <= bits && bits <= 64 { Some(WordSize(bits as u8)) } else { None }
    }

    #[inline]
    pub const fn bits(self) -> u32 {
        self.0 as u32
    }

    /// How many whole 8-bit bytes a word holds.
    #[inline]
    pub const fn bytes_per_word(self) -> u32 {
        self.bits() / 8
    }

    /// The largest unsigned word.
    #[inline]
    pub const fn mask(self) -> u64 {
        u64::MAX >> (64 - self.bits())
    }

    /// Keeps the low W bits of `value` and extends their sign.
    #[inline]
    pub const fn wrap(self, value: i64) -> i64 {
        let spare = 64 - self.bits();
        (value << spare) >> spare
    }

    /// The low W bits of `value`, as an address or a bit pattern.
    #[inline]
    pub const fn unsigned(self, value: i64) -> u64 {
        value as u64 & self.mask()
    }

    /// Whether the word is the size of an IEEE float.
    #[inline]
    pub const fn has_floats(self) -> bool {
        matches!(self.0, 32 | 64)
    }

    /// The float that `word` represents. Meaningful only where [`Self::has_floats`].
    #[inline]
    pub fn to_float(self, word: i64) -> f64 {
        if self.0 == 64 { f64::from_bits(word as u64) } else { f32::from_bits(word as u32).into() }
    }

    /// The word for the float nearest to `value`. Meaningful only where [`Self::has_floats`].
    #[inline]
    pub fn float_word(self, value: f64) -> i64 {
        if self.0 == 64 {
            value.to_bits() as i64
        } else {
            self.wrap((value as f32).to_bits().into())
        }
    }
}

impl Default for WordSize {
    fn default() -> Self {
        WordSize::W32
    }
}

impl fmt::Display for WordSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for WordSize {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let size = text.parse().ok().and_then(WordSize::new);
        size.ok_or_else(|| "a word size is a number of bits from 16 to 64".into())
    }
}
