//! BCPL words of 16 to 64 bits and their arithmetic.
//!
//! Every stage holds a word as an `i64` sign-extended from W bits. The meaning of each operator is
//! stated here once, so that constant folding and the engines cannot disagree.

mod numbering;
mod operator;
mod selector;
mod size;

pub use numbering::{Numbering, OWN_HEADER, OWN_STREAMS};
pub use operator::{BinaryOp, UnaryOp};
pub use selector::Selector;
pub use size::WordSize;
