//! Pointers, and the places that they lead to.
//!
//! An *anchor* is `@x`, or a variable that holds it. From an anchor, an offset in either direction
//! leads to any variable of the same run that is in scope.

use super::{
    Generator,
    features::PointerUse,
    scope::{Binding, Cell, Extent, Kind, VECTOR_WORDS},
};
use crate::tree::{Expr, Place, ZERO};

/// An address in two parts, so that the offset can join an index.
struct Address {
    base: Expr,
    offset: i64,
}

impl Address {
    fn whole(self) -> Expr {
        self.base.offset(self.offset)
    }
}

/// The address of `cell`, by way of `binding`, if that is an anchor in its run.
fn through(binding: &Binding, cell: Cell) -> Option<Address> {
    let (base, from) = match binding.kind {
        Kind::Anchor(from) if from.run == cell.run => (Expr::variable(binding.variable), from),
        _ if binding.gives_address => (Expr::Address(binding.variable), binding.cell),
        _ => return None,
    };
    (from.run == cell.run).then(|| Address { base, offset: cell.offset - from.offset })
}

impl Generator {
    pub(super) fn has_anchor(&self, cell: Cell) -> bool {
        self.scope.iter().any(|binding| through(binding, cell).is_some())
    }

    fn address_of(&mut self, cell: Cell, bindings: usize) -> Option<Address> {
        let at = self.pick_binding(|at, each| at < bindings && through(each, cell).is_some())?;
        through(&self.scope[at], cell)
    }

    /// The variable of binding `at`, by its name or through a pointer.
    pub(super) fn place(&mut self, at: usize) -> Place {
        let Binding { variable, cell, is_named, .. } = self.scope[at];
        let wants_alias = !is_named || self.one_in(self.features.alias_odds);
        match wants_alias.then(|| self.address_of(cell, self.scope.len())).flatten() {
            None => Place::Variable(variable),
            Some(Address { base, offset }) => match self.random.u8(..4) {
                0 if self.features.pointer_use >= PointerUse::ComputedOffset => {
                    base.word(Expr::variable(ZERO).offset(offset))
                }
                1 => base.offset(offset).word(Expr::Number(0)),
                _ => base.word(Expr::Number(offset)),
            },
        }
    }

    /// The kind and the value of a new variable that holds `@x`.
    pub(super) fn new_anchor(&mut self) -> Option<(Kind, Expr)> {
        let may_copy = self.features.pointer_use >= PointerUse::Copied;
        let at = self.pick_binding(|_, binding| may_copy && binding.gives_address)?;
        Some((Kind::Anchor(self.scope[at].cell), Expr::Address(self.scope[at].variable)))
    }

    /// The kind and the value of a new variable that points to, or near, some integers.
    pub(super) fn new_pointer(&mut self) -> (Kind, Expr) {
        let words = self.pick(&VECTOR_WORDS[..3]);
        let Address { base, offset } =
            self.integers(words, self.scope.len(), PointerUse::Escaping, false);
        (Kind::Pointer(Extent { first: offset, words }), base)
    }

    /// A pointer that is good for as long as the first `bindings` variables are in scope.
    pub(super) fn pointer(&mut self, Extent { first, words }: Extent, bindings: usize) -> Expr {
        let simple = |this: &mut Self| {
            let Address { base, offset } =
                this.integers(words, bindings, PointerUse::Escaping, false);
            base.offset(offset - first)
        };
        if self.one_in(12) {
            return self.purely(|this| this.condition(0)).choose(simple(self), simple(self));
        }
        simple(self)
    }

    /// How many integers binding `at` points to, or else starts a row of, within `bindings`.
    fn reach(&self, at: usize, bindings: usize, purpose: PointerUse) -> usize {
        let Binding { kind, cell, .. } = self.scope[at];
        if let Kind::Pointer(extent) = kind {
            return extent.words;
        }
        let has_anchor = self.scope[..bindings].iter().any(|each| through(each, cell).is_some());
        if purpose > self.features.pointer_use || !has_anchor {
            return 0;
        }
        let row = self.scope[at..bindings].iter().zip(cell.offset..);
        row.take_while(|&(each, offset)| {
            each.is_integer_variable() && each.cell == Cell { offset, ..cell }
        })
        .count()
    }

    /// The address of a row of integers. A steady one is such that no effect can change it.
    fn integers(
        &mut self,
        words: usize,
        bindings: usize,
        purpose: PointerUse,
        steady: bool,
    ) -> Address {
        let reaches: Vec<_> = (0..bindings).map(|at| self.reach(at, bindings, purpose)).collect();
        let chosen = self.pick_binding(|at, binding| {
            let may_move = matches!(binding.kind, Kind::Pointer(_)) && binding.is_assignable;
            reaches.get(at).is_some_and(|&reach| reach >= words) && !(steady && may_move)
        });
        let Some(at) = chosen else { return Address { base: self.table(words), offset: 0 } };
        match self.scope[at].kind {
            Kind::Pointer(extent) => {
                let skipped = self.random.usize(..=extent.words - words) as i64;
                Address { base: self.place(at).read(), offset: extent.first + skipped }
            }
            _ => self.address_of(self.scope[at].cell, bindings).expect("it has a reach"),
        }
    }

    /// A word, a byte or a field of some row of integers.
    pub(super) fn element(&mut self, depth: u32) -> Place {
        let (bindings, purpose) = (self.scope.len(), PointerUse::ComputedOffset);
        // What is not in scope has to come from a TABLE, and those should be few.
        let longest = (0..bindings).map(|at| self.reach(at, bindings, purpose)).fold(1, usize::max);
        let words = self.pick(&VECTOR_WORDS).min(1 << longest.ilog2());
        // An index with effects must not be able to change which vector is meant.
        let has_effects = !self.is_pure() && self.one_in(4);
        let address = self.integers(words, bindings, purpose, has_effects);
        let index = |this: &mut Self, count| match has_effects {
            true => this.index(count, depth),
            false => this.purely(|this| this.index(count, depth)),
        };
        match self.random.u8(..7) {
            0 | 1 => {
                let index = index(self, words * self.word.bytes());
                Place::Byte { vector: address.whole(), index }
            }
            2 => {
                let shift = self.random.u32(..self.word.bits);
                let (size, offset) =
                    (self.random.u32(..=self.word.bits - shift), self.random.usize(..words));
                Place::Field { vector: address.whole(), size, shift, offset }
            }
            3 => address.whole().word(index(self, words)),
            _ => address.base.word(index(self, words).offset(address.offset)),
        }
    }

    fn index(&mut self, count: usize, depth: u32) -> Expr {
        let fits = |_, binding: &Binding| matches!(binding.kind, Kind::Index(n) if n <= count);
        match (self.pick_binding(fits), self.random.u8(..3)) {
            (Some(at), 0 | 1) => self.place(at).read(),
            (_, 0) => self.of_kind(Kind::Index(count), 0),
            _ => self.integer(depth.min(1)).masked((1 << count.ilog2()) - 1),
        }
    }
}
