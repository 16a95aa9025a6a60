//! What every pass knows of words: the kinds of token, the reserved words, and the table of a
//! compilation's names and literals.

mod lexicon;
pub mod reserved;
mod token;

pub use lexicon::{Lexicon, Number};
pub use reserved::{Role, role};
pub use token::{Kind, Token, dyadic};
