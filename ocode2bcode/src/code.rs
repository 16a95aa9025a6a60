//! Symbolic BCODE: the form of a section between OCODE and words.
//!
//! Every instruction carries the stack depth that it expects, so a SETS is implied wherever one
//! instruction leaves a depth that the next does not want. Passes can therefore move and delete
//! instructions without regard to SETS, and `depth` puts in the ones that are needed at the end.

use crate::switch::Switch;
use bcode::{Operation, Size};
use bcpl_word::{BinaryOp, WordSize};
use ocode::SourceLine;
use std::ops::{Index, IndexMut};

/// A section. Its names are borrowed from the OCODE.
#[derive(Default)]
pub struct Unit<'a> {
    pub name: &'a str,
    pub needs: Vec<&'a str>,
    pub procedures: Vec<Procedure<'a>>,
    pub data: Vec<Datum>,
    pub switches: Vec<Switch>,
    pub targets: ByLabel<Target>,
    pub externals: Vec<&'a str>,
    pub global_inits: Vec<(u32, Label)>,
    pub exports: Vec<(&'a str, Label)>,
    pub names: Names<'a>,
}

/// What is known of the source, for the debug information.
#[derive(Default)]
pub struct Names<'a> {
    /// One for each OCODE operation.
    pub contexts: Vec<Context>,
    pub locals: Vec<Local<'a>>,
    pub statics: Vec<(&'a str, Label)>,
    pub globals: Vec<(u32, &'a str)>,
    /// In the order of the OCODE.
    pub constants: Vec<Constant<'a>>,
    pub float_statics: Vec<(&'a str, Label)>,
    pub float_globals: Vec<&'a str>,
}

pub struct Constant<'a> {
    pub name: &'a str,
    pub value: i64,
    pub is_float: bool,
    pub is_in_procedure: bool,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Context {
    pub line: Option<SourceLine>,
    /// The innermost local in scope, in [`Names::locals`].
    pub scope: Option<u32>,
}

pub struct Local<'a> {
    pub name: &'a str,
    pub cell: u32,
    /// The local in scope before this one. Its index is lower.
    pub outer: Option<u32>,
    pub is_float: bool,
    /// Declared with `?`.
    pub is_unset: bool,
}

pub struct Procedure<'a> {
    pub name: &'a str,
    pub entry: Label,
    pub origin: Origin,
    /// The last is an exit, unless the procedure has been dropped and there are none.
    pub items: Vec<Item>,
}

/// A run of static cells: a static, a table or a string.
pub struct Datum {
    pub label: Label,
    pub origin: Origin,
    pub cells: Vec<Cell>,
    pub is_static: bool,
    pub is_used: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    Number(i64),
    Address(Label),
}

/// Unlike OCODE's, these are numbered densely from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

/// What a label stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Undefined,
    /// A `LAB` that is in no procedure.
    Outside,
    /// The entry point of the procedure with this index.
    Entry(u32),
    /// A place within the procedure with this index.
    Code(u32),
    /// The datum with this index.
    Data(u32),
}

/// A table with a value for each label.
pub struct ByLabel<T>(Vec<T>);

impl<T> Default for ByLabel<T> {
    fn default() -> Self {
        ByLabel(Vec::new())
    }
}

impl<T> ByLabel<T> {
    /// Makes a new label.
    pub fn push(&mut self, value: T) -> Label {
        self.0.push(value);
        Label(self.0.len() as u32 - 1)
    }

    /// Another table for the same labels.
    pub fn table<U: Clone>(&self, value: U) -> ByLabel<U> {
        ByLabel(vec![value; self.0.len()])
    }
}

impl<T> Index<Label> for ByLabel<T> {
    type Output = T;

    fn index(&self, label: Label) -> &T {
        &self.0[label.0 as usize]
    }
}

impl<T> IndexMut<Label> for ByLabel<T> {
    fn index_mut(&mut self, label: Label) -> &mut T {
        &mut self.0[label.0 as usize]
    }
}

/// The index of an OCODE operation in its section.
pub type Origin = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Item {
    pub kind: Kind,
    /// The cells in the frame when this starts; for a SETS, when it ends.
    pub depth: u32,
    pub origin: Origin,
}

/// A cell that an instruction can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Global(u32),
    Frame(u32),
    Label(Label),
    /// Indexes [`Unit::externals`].
    External(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Label(Label),
    Sets,
    Constant(i64),
    Address(Place),
    /// The address of a `VEC`.
    Vector {
        cell: u32,
        words: u32,
    },
    Load(Place),
    Store(Place),
    /// Store at the address that the place holds.
    StoreVia(Place),
    /// Jump to the address that the place holds.
    JumpVia(Place),
    Jump(Label),
    /// JT or JF.
    Branch {
        when: bool,
        to: Label,
    },
    /// Indexes [`Unit::switches`].
    Switch(u32),
    /// CALL, and PUSHT if there is a result.
    Call {
        frame: u32,
        result: bool,
    },
    /// MOD, the operator, and MODST.
    Modify(BinaryOp),
    Execute(Operation),
}

impl Kind {
    pub const RV: Kind = Kind::Execute(Operation::Rv);
    pub const STIND: Kind = Kind::Execute(Operation::Stind);
    pub const PLUS: Kind = Kind::binary(BinaryOp::Plus);
    pub const RTRN: Kind = Kind::Execute(Operation::Rtrn);
    pub const FNRN: Kind = Kind::Execute(Operation::Fnrn);

    pub const fn binary(op: BinaryOp) -> Kind {
        Kind::Execute(Operation::Binary(op))
    }

    /// The label that this defines.
    pub fn label(self) -> Option<Label> {
        match self {
            Kind::Label(label) => Some(label),
            _ => None,
        }
    }

    pub fn is_label(self) -> bool {
        matches!(self, Kind::Label(_))
    }

    /// Whether control never passes to the next instruction.
    pub fn is_exit(self) -> bool {
        use Operation::{Finish, Fnrn, Goto, Rtrn};
        matches!(
            self,
            Kind::Jump(_)
                | Kind::JumpVia(_)
                | Kind::Switch(_)
                | Kind::Execute(Finish | Rtrn | Fnrn | Goto)
        )
    }

    pub fn leaves_a_value(self) -> bool {
        matches!(self, Kind::Call { result: true, .. }) || self.effect().1 > 0
    }

    /// Whether S must be right when this starts.
    pub fn uses_stack(self) -> bool {
        use Operation::{Finish, Rtrn};
        !matches!(self, Kind::Label(_) | Kind::Sets | Kind::Jump(_) | Kind::Execute(Finish | Rtrn))
    }

    #[inline]
    pub fn place(self) -> Option<Place> {
        match self {
            Kind::Address(place)
            | Kind::Load(place)
            | Kind::Store(place)
            | Kind::StoreVia(place)
            | Kind::JumpVia(place) => Some(place),
            _ => None,
        }
    }

    /// The label in the operand, which compaction may reach with a single word.
    #[inline]
    pub fn reference(self) -> Option<Label> {
        match (self, self.place()) {
            (Kind::Jump(to) | Kind::Branch { to, .. }, _) | (_, Some(Place::Label(to))) => Some(to),
            _ => None,
        }
    }

    /// How many cells this pops and pushes. A call, which sets the depth outright, is not covered.
    #[inline]
    pub fn effect(self) -> (u32, u32) {
        use Operation::*;
        match self {
            Kind::Constant(_) | Kind::Address(_) | Kind::Vector { .. } | Kind::Load(_) => (0, 1),
            Kind::Store(_) | Kind::StoreVia(_) | Kind::Branch { .. } | Kind::Switch(_) => (1, 0),
            Kind::Modify(_) | Kind::Execute(Stind) => (2, 0),
            Kind::Execute(True | False) => (0, 1),
            Kind::Execute(Unary(_) | Rv) => (1, 1),
            Kind::Execute(Binary(_) | GetByte | SlctAp) => (2, 1),
            Kind::Execute(Fnrn | Goto) => (1, 0),
            Kind::Execute(PutByte | SlctSt) => (3, 0),
            Kind::Execute(Host(call)) => (call.arguments() as u32, 1),
            _ => (0, 0),
        }
    }
}

impl Item {
    #[inline]
    pub fn depth_after(self) -> u32 {
        match self.kind {
            Kind::Call { frame, result } => frame + u32::from(result),
            kind => {
                let (pops, pushes) = kind.effect();
                self.depth - pops + pushes
            }
        }
    }

    /// The depth of the stack under all that this pops or overwrites.
    pub fn lowest_popped(self) -> u32 {
        match self.kind {
            Kind::Call { frame, .. } => frame,
            kind => self.depth - kind.effect().0,
        }
    }

    /// The same step of the source, done by another instruction.
    pub fn with(self, kind: Kind) -> Item {
        Item { kind, ..self }
    }

    /// The words that this takes if its label, should it have one, is within reach.
    #[inline]
    pub fn least_words(self, w: WordSize, switches: &[Switch]) -> u64 {
        let operand = |d: i64| Size::for_operand(w, w.wrap(d)).words();
        match (self.kind, self.kind.place()) {
            (_, Some(Place::Global(d) | Place::Frame(d))) => operand(d.into()),
            (_, Some(Place::External(_))) => Size::Double.words(),
            (Kind::Label(_), _) => 0,
            (Kind::Sets, _) => operand(i64::from(self.depth) - 1),
            (Kind::Constant(value), _) => operand(value),
            (Kind::Vector { cell, .. }, _) => operand(cell.into()),
            (Kind::Switch(index), _) => switches[index as usize].words(),
            (Kind::Call { frame, result }, _) => operand(frame.into()) + u64::from(result),
            (Kind::Modify(_), _) => 3,
            (Kind::Execute(operation), _) => operand(operation.code()),
            _ => 1,
        }
    }

    /// Calls `visit` with each label that this may jump to directly.
    pub fn for_each_successor(self, switches: &[Switch], mut visit: impl FnMut(Label)) {
        match self.kind {
            Kind::Jump(to) | Kind::Branch { to, .. } => visit(to),
            Kind::Switch(index) => switches[index as usize].labels().for_each(visit),
            _ => {}
        }
    }
}

/// The labels that `items` start with.
pub fn leading_labels(items: &[Item]) -> impl Iterator<Item = Label> {
    items.iter().map_while(|item| item.kind.label())
}

impl Unit<'_> {
    /// The labels that the loader or the linker hands out.
    pub fn roots(&self) -> impl Iterator<Item = Label> {
        let globals = self.global_inits.iter().map(|&(_, label)| label);
        globals.chain(self.exports.iter().map(|&(_, label)| label))
    }

    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.procedures.iter().flat_map(|procedure| &procedure.items)
    }

    /// The index of each code label among its procedure's items.
    pub fn label_positions(&self) -> ByLabel<u32> {
        let mut positions = self.targets.table(0);
        for procedure in &self.procedures {
            for (index, item) in (0..).zip(&procedure.items) {
                if let Kind::Label(label) = item.kind {
                    positions[label] = index;
                }
            }
        }
        positions
    }

    /// The labels whose address the program can come to hold.
    pub fn taken_labels(&self) -> ByLabel<bool> {
        let mut taken = self.targets.table(false);
        let in_data = self.data.iter().filter(|datum| datum.is_used).flat_map(Datum::labels);
        self.roots().chain(in_data).for_each(|label| taken[label] = true);
        for item in self.items() {
            if let Kind::Address(Place::Label(label)) = item.kind {
                taken[label] = true;
            }
        }
        taken
    }

    /// Whether the program can make a pointer to a static. Such a pointer reaches them all, so they
    /// must then all be kept, and kept in order.
    pub fn exposes_statics(&self) -> bool {
        let datum = |label| match self.targets[label] {
            Target::Data(index) => Some(&self.data[index as usize]).filter(|it| it.is_static),
            _ => None,
        };
        let in_code = self.items().filter_map(|item| match item.kind {
            Kind::Address(Place::Label(label)) => Some(label),
            _ => None,
        });
        self.data.iter().any(|datum| datum.is_static)
            && (self.roots().filter_map(datum).any(Datum::is_number)
                || in_code
                    .chain(self.data.iter().flat_map(Datum::labels))
                    .any(|it| datum(it).is_some()))
    }
}

impl Datum {
    /// Whether it is one number, and not the cell of a procedure or a label.
    pub fn is_number(&self) -> bool {
        matches!(self.cells[..], [Cell::Number(_)])
    }

    /// The labels whose addresses are in the cells.
    pub fn labels(&self) -> impl Iterator<Item = Label> {
        self.cells.iter().filter_map(|cell| match cell {
            Cell::Address(label) => Some(*label),
            Cell::Number(_) => None,
        })
    }
}
