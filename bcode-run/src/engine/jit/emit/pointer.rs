//! The cells by which loops walk from record to record.
//!
//! At W = 32 an address must be widened before it is used, which delays each step down a list. A load
//! can do that for nothing, so these cells are kept wide, and narrowed, also for nothing, when read.

use super::{Emitter, Name, address::sole_term};
use crate::engine::{
    analysis::ir::{Action, Expr},
    jit::plan::Plan,
};
use bcpl_word::WordSize;
use cranelift_codegen::ir::{InstBuilder, Value, types::I32};
use rustc_hash::FxHashSet;

/// The cells that a loop both loads and uses as the start of a record, and those copied to them.
pub(super) fn find(plan: &Plan, w: WordSize) -> FxHashSet<Name> {
    let mut pointers = FxHashSet::default();
    for instance in plan.instances.iter().filter(|_| w == WordSize::W32) {
        let body = instance.body();
        let (mut bases, mut loaded, mut copies) = (FxHashSet::default(), Vec::new(), Vec::new());
        let is_in_loop = |&id: &_| instance.facts.innermost_loop(id).is_some();
        for id in body.block_ids().filter(is_in_loop).filter(|id| instance.is_included[id.index()])
        {
            body.each_node(id, |_, node| {
                let base = match node {
                    Expr::Load(address, _) => sole_term(address),
                    Expr::Byte(operands, _) => Some(&operands[0]),
                    _ => None,
                };
                if let Some(&Expr::Cell(cell)) = base {
                    bases.insert(cell);
                }
            });
            for statement in &body.block(id).statements {
                match statement.action {
                    Action::SetCell(cell, Expr::Load(..)) => loaded.push(cell),
                    Action::SetCell(to, Expr::Cell(from)) => copies.push((to, from)),
                    _ => {}
                }
            }
        }
        let loaded: FxHashSet<_> = loaded.into_iter().collect();
        let copies =
            copies.into_iter().filter(|it| bases.contains(&it.0) && loaded.contains(&it.1));
        let cells = copies.flat_map(|(to, from)| [to, from]).chain(&bases & &loaded);
        pointers.extend(cells.map(|cell| Name::Cell(instance.offset + u64::from(cell))));
    }
    pointers
}

impl Emitter<'_, '_, '_> {
    /// The word of which `address` is the wide form. [`Emitter::unsigned`] gives that back.
    pub(super) fn narrow_pointer(&mut self, address: Value) -> Value {
        if self.b.func.dfg.value_type(address) == self.target.word {
            return address;
        }
        let word = self.b.ins().ireduce(I32, address);
        self.wide_forms.insert(word, address);
        word
    }
}
