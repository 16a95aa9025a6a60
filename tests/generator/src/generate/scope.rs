//! The variables in scope: what each holds, and where it lies.
//!
//! A *run* is a row of cells whose distances the language defines: the globals, a section's
//! statics, or the arguments and locals up to anything that a compiler may put among them.

use super::{Generator, call::HANDLERS};
use crate::tree::{
    ASSIGNED_HANDLER, CHECKSUM, DEFINED_HANDLER, Dialect, INTEGER_GLOBALS, SHARED_POINTER, Static,
    Variable,
};

/// How much of a vector an access covers. Each is a power of two, so that a mask keeps an index
/// within it.
pub(super) const VECTOR_WORDS: [usize; 4] = [1, 2, 4, 8];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Cell {
    pub(super) run: usize,
    pub(super) offset: i64,
}

/// The initialised integers that a pointer `p` reaches: this many, from `p!first`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Extent {
    pub(super) first: i64,
    pub(super) words: usize,
}

impl Extent {
    pub(super) fn from_zero(words: usize) -> Extent {
        Extent { first: 0, words }
    }
}

/// What a variable holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Integer,
    /// An integer from 0 up to, but not including, this.
    Index(usize),
    Pointer(Extent),
    /// The address of this cell. It reaches the rest of the run, even what is declared later.
    Anchor(Cell),
    Handler,
}

#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub(super) variable: Variable,
    pub(super) kind: Kind,
    pub(super) cell: Cell,
    pub(super) is_assignable: bool,
    /// If not, it is only ever reached through a pointer.
    pub(super) is_named: bool,
    /// Whether `@` may be applied to it.
    pub(super) gives_address: bool,
}

impl Binding {
    pub(super) fn is_integer_variable(&self) -> bool {
        self.kind == Kind::Integer && self.is_assignable
    }
}

/// The variables that are declared outside any procedure.
#[derive(Default)]
pub(super) struct Outermost {
    pub(super) statics: Vec<Static>,
    bindings: Vec<Binding>,
}

impl Generator {
    pub(super) fn declare_outermost(&mut self) {
        self.start_outer_run();
        self.bind_variable(CHECKSUM, Kind::Integer, false);
        self.bind_variable(SHARED_POINTER, Kind::Pointer(self.features.shared), true);
        self.bind_variable(DEFINED_HANDLER, Kind::Handler, true);
        self.bind_variable(ASSIGNED_HANDLER, Kind::Handler, true);
        for number in INTEGER_GLOBALS {
            self.bind_variable(Variable::Global(number), Kind::Integer, true);
        }
        for section in 0..self.features.sections {
            self.start_outer_run();
            for _ in 0..self.random.usize(2..=6) {
                let variable = Variable::Static(self.outermost.statics.len());
                self.bind_variable(variable, Kind::Integer, true);
                let is_external = self.features.sections > 1 && self.one_in(3);
                let (value, opens_list) = (self.constant(), self.one_in(3));
                self.outermost.statics.push(Static { value, section, is_external, opens_list });
            }
        }
        for at in INTEGER_GLOBALS.start..self.scope.len() {
            let Binding { cell, gives_address, .. } = self.scope[at];
            self.scope[at].is_named = gives_address || !self.has_anchor(cell) || !self.one_in(4);
        }
        self.outermost.bindings = std::mem::take(&mut self.scope);
    }

    fn start_outer_run(&mut self) {
        self.start_run();
        self.takes_addresses = self.one_in(3);
    }

    /// Makes the scope what it is at the start of a procedure of the current section.
    pub(super) fn enter_outermost(&mut self) {
        self.scope = self.outermost.bindings.clone();
        for binding in &mut self.scope {
            if let Variable::Static(number) = binding.variable
                && let Static { section, is_external: false, .. } = self.outermost.statics[number]
                && section != self.section
            {
                (binding.is_named, binding.gives_address) = (false, false);
            }
        }
        let usable = self.scope.iter().filter(|each| each.is_named || self.has_anchor(each.cell));
        self.scope = usable.copied().collect();
        if self.features.dialect != Dialect::Modern && self.has_handlers() {
            for number in 1..HANDLERS {
                self.start_outer_run();
                self.bind_variable(Variable::Procedure(number), Kind::Handler, true);
            }
        }
        self.lasting = self.scope.len();
    }

    /// The position of a suitable binding, favouring the newer ones.
    pub(super) fn pick_binding(
        &mut self,
        suits: impl Fn(usize, &Binding) -> bool,
    ) -> Option<usize> {
        let suitable: Vec<_> =
            (0..self.scope.len()).filter(|&at| suits(at, &self.scope[at])).collect();
        self.random.choice(&suitable).max(self.random.choice(&suitable)).copied()
    }

    /// The first of `count` new locals, which are not yet in scope.
    pub(super) fn new_locals(&mut self, count: usize) -> usize {
        self.locals += count;
        self.locals - count
    }

    /// Puts the next local at an unknown distance from those before it.
    pub(super) fn start_run(&mut self) {
        self.runs += 1;
        self.context.free = Cell { run: self.runs, offset: 0 };
    }

    /// Leaves room for cells that are not in scope.
    pub(super) fn skip_cells(&mut self, count: usize) {
        self.context.free.offset += count as i64;
    }

    /// Brings consecutive locals into scope.
    pub(super) fn bind(&mut self, first: usize, kinds: &[Kind]) {
        for (local, &kind) in (first..).zip(kinds) {
            self.bind_variable(Variable::Local(local), kind, !matches!(kind, Kind::Anchor(_)));
        }
    }

    pub(super) fn bind_fixed(&mut self, local: usize, kind: Kind) {
        self.bind_variable(Variable::Local(local), kind, false);
    }

    fn bind_variable(&mut self, variable: Variable, kind: Kind, is_assignable: bool) {
        // With few addresses taken, an engine cannot be right by the luck of a lower one.
        let (cell, gives_address) = (self.context.free, self.takes_addresses && self.one_in(3));
        self.skip_cells(1);
        let is_named = true;
        self.scope.push(Binding { variable, kind, cell, is_assignable, is_named, gives_address });
    }
}
