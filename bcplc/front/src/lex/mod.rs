//! From text to the tokens of one declaration at a time.
//!
//! Three layers: logos marks out [lexemes](lexeme); the [scanner] gives them their meaning in the
//! dialect and obeys `GET` and conditional compilation; the [layout] pass supplies the symbols
//! that BCPL lets a programmer leave out, which makes the language LALR(1).

mod conditional;
mod layout;
mod lexeme;
mod literal;
mod scanner;
mod stray;

pub use layout::{Ending, Layout};
pub use lexeme::{Lexeme, Lexer, Rules, has_bar_comments, older_comment};
pub use scanner::Scanner;
