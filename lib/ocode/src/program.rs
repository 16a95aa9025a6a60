//! An OCODE program in memory.
//!
//! OCODE drives a stack whose size S is known at every point by reading the text from top to
//! bottom: each operation changes it by a fixed amount, and `STACK`, `SAVE` and `RSTACK` set it.
//! A frame has two link words, so the first argument is cell 2. A jump may reach a label where S
//! differs; the cells under both sizes keep their values.

use bcpl_word::{BinaryOp, Numbering, Selector, UnaryOp, WordSize};

/// The cells at the start of every frame that hold the caller's frame and the return address.
pub const LINK_WORDS: u32 = 2;

/// What one source file compiles to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Program {
    pub word_size: WordSize,
    /// `None` if the program uses no global of the library and so suits either.
    pub numbering: Option<Numbering>,
    /// The source files that [`Op::Line`] refers to.
    pub files: Vec<String>,
    pub sections: Vec<Section>,
}

/// Where an operation stands in a [`Program`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Position {
    pub section: usize,
    pub op: usize,
}

impl Program {
    /// The source line that the operation at `position` came from.
    pub fn source_line(&self, position: Position) -> Option<SourceLine> {
        let ops = self.sections.get(position.section)?.ops.get(..=position.op)?;
        ops.iter().rev().find_map(|op| match op {
            Op::Line(line) => Some(*line),
            _ => None,
        })
    }
}

/// A scope for labels. It is a `SECTION` if its operations say so.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Section {
    pub ops: Vec<Op>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(pub u32);

/// An index into [`Program::files`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SourceLine {
    pub file: FileId,
    /// Counted from 1.
    pub line: u32,
}

/// The name of an external cell, a section, a procedure or a variable.
pub type Symbol = Box<str>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Op {
    /// Push a constant, already wrapped to the word size.
    Ln(i64),
    True,
    False,
    /// Push a cell with no set value.
    Query,
    /// Push the address of a string with these characters; the length byte is implied.
    Lstr(Box<[u8]>),
    /// Push the address of a procedure or of a code label.
    Lf(Label),

    /// Push a frame cell.
    Lp(u32),
    Lg(u32),
    /// Push a static cell.
    Ll(Label),
    /// Push an external cell.
    Lx(Symbol),
    /// Push a frame cell's address, which also reaches every later cell.
    Llp(u32),
    /// Push the address of a `VEC`, which reaches those `words` frame cells alone.
    Llv {
        cell: u32,
        words: u32,
    },
    Llg(u32),
    Lll(Label),
    Llx(Symbol),
    Sp(u32),
    Sg(u32),
    Sl(Label),
    Sx(Symbol),

    Unary(UnaryOp),
    Binary(BinaryOp),
    /// `address` → `!address`
    Rv,
    /// `vector index` → `vector%index`
    GetByte,
    /// `vector` → `selector OF vector`
    SlctAp(Selector),
    /// `value address` →
    Stind,
    /// `value vector index` →
    PutByte,
    /// `value vector` →
    SlctSt(Selector),
    /// The report's `MOD op`: `address value` → , doing `!address := !address op value`.
    Mod(BinaryOp),
    /// Pops the arguments of the machine's host call of this name, and pushes its result.
    Host {
        name: Symbol,
        arguments: u32,
    },

    Lab(Label),
    Jump(Label),
    Jt(Label),
    Jf(Label),
    Goto,
    /// Pop a value and take it to the `RSTACK` at the label.
    Res(Label),
    /// The value of a `RES` arrives in this cell, which becomes the top of the stack.
    Rstack(u32),
    Switchon {
        default: Label,
        cases: Box<[(i64, Label)]>,
    },
    Finish,

    /// Opens a procedure. Procedures may nest; control never falls into or out of one.
    Entry {
        label: Label,
        name: Symbol,
    },
    /// Follows `ENTRY`: S is the link words and the declared parameters.
    Save(u32),
    EndProc,
    /// Pop a procedure and call it with a frame that starts at this cell, where the result lands.
    Fnap(u32),
    Rtap(u32),
    Fnrn,
    Rtrn,
    Stack(u32),
    /// Declarations end here: the cells on the stack are variables from now on.
    Store,

    /// Opens a run of consecutive static cells. Control never falls into one, wherever it stands.
    DataLab(Label),
    ItemN(i64),
    ItemL(Label),

    Section(Symbol),
    Needs(Symbol),
    /// Initialise globals to the addresses of labels.
    Global(Box<[(u32, Label)]>),
    /// Export static cells by name. A procedure is exported as a cell that holds its address.
    EntLabs(Box<[(Symbol, Label)]>),

    /// The operations that follow come from this line.
    Line(SourceLine),
    /// This frame cell has this name until the matching `EndLocals`, or the procedure's end.
    Local {
        cell: u32,
        name: Symbol,
    },
    /// The named cells from this one up go out of scope.
    EndLocals(u32),
    /// The source's name for a global that the section uses or defines.
    GlobalName {
        number: u32,
        name: Symbol,
    },
    StaticName {
        label: Label,
        name: Symbol,
    },
}

impl Op {
    /// How many cells the operation takes from the top of the stack.
    #[inline]
    pub fn pops(&self) -> u32 {
        use Op::*;
        match self {
            Sp(_) | Sg(_) | Sl(_) | Sx(_) | Unary(_) | Rv | SlctAp(_) => 1,
            Jt(_) | Jf(_) | Goto | Res(_) | Switchon { .. } | Fnap(_) | Rtap(_) | Fnrn => 1,
            Binary(_) | GetByte | Stind | SlctSt(_) | Mod(_) => 2,
            PutByte => 3,
            Host { arguments, .. } => *arguments,
            _ => 0,
        }
    }

    /// S after the operation, given S before it. `ENTRY` and `ENDPROC`, which change frames, are
    /// left to the caller.
    #[inline]
    pub fn depth_after(&self, depth: u32) -> u32 {
        use Op::*;
        let rest = depth.saturating_sub(self.pops());
        match self {
            Stack(cells) | Save(cells) | Rtap(cells) => *cells,
            Rstack(cell) | Fnap(cell) => cell.saturating_add(1),
            Ln(_)
            | True
            | False
            | Query
            | Lstr(_)
            | Lf(_)
            | Lp(_)
            | Lg(_)
            | Ll(_)
            | Lx(_)
            | Llp(_)
            | Llv { .. }
            | Llg(_)
            | Lll(_)
            | Llx(_)
            | Unary(_)
            | Binary(_)
            | Rv
            | GetByte
            | SlctAp(_)
            | Host { .. } => rest.saturating_add(1),
            _ => rest,
        }
    }
}
