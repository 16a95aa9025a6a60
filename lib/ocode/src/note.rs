//! What a debugger should know of a name, besides the name itself.
//!
//! A note is a `LOCAL` for cell 0, which holds no variable, with the note's words for its name. So it
//! takes no operation of its own, and a reader that ignores names ignores it too.

use crate::Op;

const CELL: u32 = 0;
/// A name is cut to keep the note within a string.
const MOST_BYTES: usize = 255;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note<'a> {
    /// A constant has this name until the end of the procedure, or else of the section.
    Manifest { value: i64, name: &'a str },
    /// What the operation before this one names is a float.
    Flt,
}

impl From<Note<'_>> for Op {
    fn from(note: Note) -> Op {
        let text = match note {
            Note::Manifest { value, name } => format!("MANIFEST {value} {name}"),
            Note::Flt => "FLT".into(),
        };
        Op::Local { cell: CELL, name: text[..text.floor_char_boundary(MOST_BYTES)].into() }
    }
}

impl Op {
    pub fn note(&self) -> Option<Note<'_>> {
        let Op::Local { cell: CELL, name: text } = self else { return None };
        if &**text == "FLT" {
            return Some(Note::Flt);
        }
        let (value, name) = text.strip_prefix("MANIFEST ")?.split_once(' ')?;
        Some(Note::Manifest { value: value.parse().ok()?, name })
    }
}
