//! The word sizes for which the interpreter is specialised.

use bcpl_word::WordSize;

/// A word size, known when compiling the interpreter if it is one of the host's.
pub(crate) trait Word: 'static {
    /// The host type of a memory cell.
    type Cell: Copy + Into<i64>;

    const FIXED: Option<WordSize>;
    const HAS_FLOATS: bool = matches!(Self::FIXED, Some(w) if w.has_floats());

    /// The cell for `value`, which is already wrapped unless the size is fixed.
    fn cell(value: i64) -> Self::Cell;
}

macro_rules! words {
    ($($(#[$doc:meta])* $name:ident: $cell:ty = $fixed:expr;)*) => {$(
        $(#[$doc])*
        pub(crate) enum $name {}

        impl Word for $name {
            type Cell = $cell;
            const FIXED: Option<WordSize> = $fixed;

            #[inline(always)]
            fn cell(value: i64) -> $cell {
                value as $cell
            }
        }
    )*};
}

words! {
    Bits16: i16 = Some(WordSize::W16);
    Bits32: i32 = Some(WordSize::W32);
    Bits64: i64 = Some(WordSize::W64);
    /// Every other size.
    AnyBits: i64 = None;
}
