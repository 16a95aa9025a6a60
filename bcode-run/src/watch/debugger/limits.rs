//! The debugger's limits, which docs/debugging.md states.

pub(super) const COMMAND_BYTES: usize = 4096;
/// This bounds the depth of the parser's and the evaluator's recursion.
pub(super) const EXPRESSION_TOKENS: usize = 256;
/// The most items that one `x` shows, and lines that one `list` does.
pub(super) const ITEMS_SHOWN: u64 = 100_000;
