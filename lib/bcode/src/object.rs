//! An object or image in memory: what a file's records say, gathered by kind.
//!
//! Every address counts words from the start of [`Object::code`]. An image is an object with no
//! externals left.

use bcpl_word::{Numbering, WordSize};

/// An ENTRY whose name starts with this is a cell holding a procedure that the loader calls before
/// `start`. A library section that has one supplies every global that it assigns.
pub const INITIALISER_PREFIX: &str = "$init.";

/// A word's place in the program vector, relative to the object's first word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Address(pub u32);

/// The words from `start` up to, but not including, `end`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Extent {
    pub start: Address,
    pub end: Address,
}

impl Extent {
    pub fn contains(self, address: Address) -> bool {
        self.start <= address && address < self.end
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Object {
    pub word_size: WordSize,
    /// `None` if the code suits either numbering of the global vector.
    pub numbering: Option<Numbering>,
    /// The program vector: code and static data.
    pub code: Vec<CodeWord>,
    pub entries: Vec<Symbol>,
    /// Each with the address of its first use.
    pub externals: Vec<Symbol>,
    pub patches: Vec<Patch>,
    /// In address order.
    pub sections: Vec<Section>,
    /// Applied in order, so a later one wins.
    pub global_inits: Vec<GlobalInit>,
    /// In order of number, one for each global that the code mentions.
    pub global_uses: Vec<GlobalUse>,
    /// In address order; they do not overlap.
    pub procedures: Vec<Procedure>,
    /// The statics, tables and strings, in address order. They may lie inside a procedure.
    pub data: Vec<Extent>,
    pub debug: DebugInfo,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodeWord {
    /// The word's W bits, unsigned.
    pub value: u64,
    pub relocation: Relocation,
}

/// A word's flag in its code block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relocation {
    Absolute = 1,
    /// The value is an [`Address`].
    Relocatable = 2,
    /// The value indexes [`Object::externals`].
    External = 3,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub address: Address,
}

/// After loading all the code, put the address `value` in the word at `address`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Patch {
    pub address: Address,
    pub value: Address,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Section {
    /// Empty if the source has no `SECTION`.
    pub name: String,
    pub needs: Vec<String>,
    pub extent: Extent,
    /// Whether it came from the run-time library.
    pub from_library: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GlobalInit {
    pub number: u32,
    pub address: Address,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct GlobalUse {
    pub number: u32,
    pub read: bool,
    /// Read in order to be called.
    pub called: bool,
    pub assigned: bool,
    pub address_taken: bool,
}

/// What an engine cannot recover from a procedure's instructions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Procedure {
    /// Starts at the entry point, and holds every instruction reached from there.
    pub extent: Extent,
    /// The most cells that the frame ever has, link words and temporaries included.
    pub frame: u64,
    /// In address order.
    pub vectors: Vec<VectorUse>,
    /// The labels whose address is taken, in address order. Each is followed by a SETS.
    pub labels: Vec<Address>,
}

/// The `LP n` at `at` takes the address of a `VEC`, which reaches only `words` cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VectorUse {
    pub at: Address,
    pub words: u64,
}

/// Names and lines. A program runs the same without them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DebugInfo {
    pub files: Vec<String>,
    /// In address order; each holds until the next.
    pub lines: Vec<Line>,
    /// By entry point, in address order.
    pub procedures: Vec<Symbol>,
    /// Both [variables](DebugInfo::variables) and [declarations](DebugInfo::declarations).
    pub locals: Vec<Local>,
    pub statics: Vec<Symbol>,
    /// Numbers and names. A number may have several.
    pub globals: Vec<(u32, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    pub address: Address,
    /// Indexes [`DebugInfo::files`].
    pub file: u32,
    /// Counted from 1; 0 where the code has no known source.
    pub line: u32,
}

/// While C is within `scope`, `P!cell` is called `name`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Local {
    pub name: String,
    pub cell: u64,
    pub scope: Extent,
}
