//! From text to the tokens of one declaration at a time.
//!
//! Three layers: logos marks out [lexemes](lexeme); the [scanner] gives them their meaning in the
//! dialect and obeys `GET` and conditional compilation; the [layout] pass supplies the symbols
//! that BCPL lets a programmer leave out, which makes the language LALR(1).

mod layout;
mod lexeme;
mod lexicon;
mod literal;
mod reserved;
mod scanner;
mod stray;
mod token;

pub use layout::{Ending, Layout};
pub use lexeme::{Lexeme, Lexer, Rules};
pub use lexicon::{Lexicon, Name, Number, NumberId, StringId};
pub use reserved::{Role, role};
pub use scanner::Scanner;
pub use token::{Kind, Token};
