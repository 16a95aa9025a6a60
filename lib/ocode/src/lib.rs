//! OCODE, the intermediate code of BCPL, and its text forms.

mod limits;
mod mnemonic;
mod note;
mod program;
mod read;
mod write;

pub use note::Note;
pub use program::{FileId, LINK_WORDS, Label, Op, Position, Program, Section, SourceLine, Symbol};
pub use read::{Message, ReadOptions, Reading, read};
pub use write::write;
