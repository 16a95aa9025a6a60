//! OCODE, the intermediate code of BCPL, and its text forms.

mod program;

pub use program::{FileId, Label, Op, Program, Section, SourceLine, Symbol};
