//! The bounds on a source program, all far above real use.
//!
//! They exist so that any input is dealt with quickly and in bounded memory. `docs/language.md`
//! states them for users.

/// The most bytes that a source file may have. A loader need read only one byte more.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;

/// The text of one compilation, counting a file again each time that it is included.
pub const MAX_TOTAL_TEXT: usize = 128 << 20;

pub const MAX_GET_DEPTH: usize = 200;

/// Brackets and operators within one another, in the expression that sets a tag.
pub const MAX_TAG_NESTING: usize = 100;

pub const MAX_TOKENS: usize = 16_000_000;

/// Tokens with no semicolon, written or implied, among them. This is what bounds a `TABLE`.
pub const MAX_COMMAND_TOKENS: usize = 4_000_000;

/// Expressions, commands and brackets within one another. Each operator of `a+b+c+...` is a level.
pub const MAX_NESTING: usize = 250_000;

/// Visits to nodes of the tree. Tokens do not bound these, because `a < b < c` uses `b` twice.
pub const MAX_TRANSLATION_STEPS: usize = 32_000_000;

/// The OCODE operations of one compilation.
pub const MAX_OPERATIONS: usize = 16_000_000;

/// A string's length has to fit its first byte, and an object file holds names in the same way.
pub const MAX_STRING_BYTES: usize = 255;

pub const MAX_GLOBAL: u32 = 65_535;

pub const MAX_FRAME_WORDS: u32 = 1 << 30;

/// Compilation stops after this many errors.
pub const MAX_ERRORS: usize = 50;

/// Later warnings are left out.
pub const MAX_WARNINGS: usize = 50;

/// The places that are kept for one warning. Later ones are only counted.
pub const MAX_REPEATS: usize = 100;

/// Recovery from a syntax error parses its declaration again, up to this many tokens in all.
pub const MAX_REPARSED_TOKENS: usize = 4_000_000;
