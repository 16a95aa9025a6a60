//! The kinds of record, and the word that opens each.

use bcpl_word::WordSize;

/// A reader that does not know an operator may skip its record if it is at least this.
pub const FIRST_SKIPPABLE: u32 = 128;

/// Where a record lies in its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record {
    /// In bytes from the start of the file.
    pub offset: usize,
    pub operator: u32,
    pub list_size: u64,
    /// How many words follow the opening one.
    pub words: usize,
}

impl Record {
    /// `None` for a record from a newer tool, which was skipped.
    pub fn kind(&self) -> Option<RecordKind> {
        RecordKind::from_operator(self.operator)
    }
}

macro_rules! record_kinds {
    ($($operator:literal $variant:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum RecordKind {
            $($variant = $operator,)*
        }

        impl RecordKind {
            pub(super) fn from_operator(operator: u32) -> Option<RecordKind> {
                match operator {
                    $($operator => Some(RecordKind::$variant),)*
                    _ => None,
                }
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(RecordKind::$variant => $name,)*
                }
            }
        }
    };
}

record_kinds! {
    1 Entry "ENTRY",
    2 External "EXTERNAL",
    3 Code "CODE",
    4 Patch "PATCH",
    5 End "END",
    6 Numbering "NUMBERING",
    7 Section "SECTION",
    8 GlobalInit "GLOBALINIT",
    9 GlobalUse "GLOBALUSE",
    10 Procedure "PROCEDURE",
    11 Data "DATA",
    128 File "FILE",
    129 Line "LINE",
    130 ProcedureName "PROCNAME",
    131 LocalName "LOCALNAME",
    132 StaticName "STATICNAME",
    133 GlobalName "GLOBALNAME",
}

/// The list size is the low floor(W/2) bits of a record's opening word.
fn list_size_bits(w: WordSize) -> u32 {
    w.bits() / 2
}

pub fn longest_list(w: WordSize) -> usize {
    (u32::MAX >> (32 - list_size_bits(w))) as usize
}

pub fn opening_word(w: WordSize, kind: RecordKind, list_size: usize) -> u64 {
    (kind as u64) << list_size_bits(w) | list_size as u64
}

/// The operator and the list size.
pub fn split_opening_word(w: WordSize, word: u64) -> (u32, usize) {
    ((word >> list_size_bits(w)) as u32, word as usize & longest_list(w))
}
