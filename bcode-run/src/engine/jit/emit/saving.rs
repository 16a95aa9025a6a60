//! Keeps cells, and P, in the native frame during calls. See [`Saving`](crate::engine::jit::plan).

use super::{Emitter, Name};
use crate::engine::{
    analysis::ir::{BlockId, Cell},
    jit::{facts::CellSet, plan::InstanceId},
};
use cranelift_codegen::ir::{InstBuilder, StackSlotData, StackSlotKind, Type, Value, types::I64};

/// These have the slots of the link words, which compiled code does not use.
const P: u64 = 0;
const SCRATCH: u64 = 1;

impl Emitter<'_, '_, '_> {
    /// The slot's address, as a value and an offset. Each use has a value of its own, or Cranelift
    /// would keep a shared one in a register.
    fn slot(&mut self, cell: u64) -> (Value, i32) {
        let data = StackSlotData::new(StackSlotKind::ExplicitSlot, 8, 3);
        let slot = *self.slots.entry(cell).or_insert_with(|| self.b.create_sized_stack_slot(data));
        let unique = self.b.func.dfg.num_insts() as i32;
        (self.b.ins().stack_addr(I64, slot, unique), -unique)
    }

    fn save(&mut self, cell: u64, value: Value) {
        let (base, offset) = self.slot(cell);
        self.b.ins().store(self.regions.saving, value, base, offset);
    }

    fn fetch(&mut self, cell: u64, kind: Type) -> Value {
        let (base, offset) = self.slot(cell);
        self.b.ins().load(kind, self.regions.restoring, base, offset)
    }

    /// Cranelift puts off pure work until its result is needed. In a long procedure that can be a whole
    /// chain of updates to one variable, with every operand live meanwhile, so some are stored.
    pub(super) fn anchor(&mut self, name: Name, value: Value) {
        const LONGEST_CHAIN: u32 = 12;
        let updates = self.updates.entry(name).or_default();
        *updates += 1;
        if updates.is_multiple_of(LONGEST_CHAIN) {
            self.save(SCRATCH, value);
        }
    }

    /// Frees P's register in a unit that has a loop, and little other use for it.
    pub(super) fn save_p(&mut self) {
        let instances = &self.plan.instances;
        let is_long = instances.iter().any(|it| !it.facts.loops.is_empty());
        if is_long && !self.plan.is_resumed() {
            self.save(P, self.p);
        }
    }

    pub(super) fn saved_p(&mut self) -> Value {
        if self.slots.contains_key(&P) { self.fetch(P, I64) } else { self.p }
    }

    /// The current block's call, and those that it is inlined in, if cells are saved for them.
    fn calls_in_progress(&self) -> impl Iterator<Item = (InstanceId, BlockId)> + use<> {
        let is_saved = self.current().saving.has_calls;
        [(self.instance, self.block)].into_iter().chain(self.callers()).filter(move |_| is_saved)
    }

    fn variables(&self, (id, block): (InstanceId, BlockId), among: CellSet) -> Vec<Cell> {
        let instance = &self.plan.instances[id.0];
        let mut cells = instance.facts.registers_during_call(block, among);
        cells.retain(|cell| !instance.constants.contains_key(cell));
        cells
    }

    pub(super) fn save_cells(&mut self) {
        let own = self.instance;
        for (id, block) in self.calls_in_progress() {
            self.instance = id;
            for cell in self.variables((id, block), self.current().saving.unsaved[block.index()]) {
                let value = self.cell(cell);
                self.save(self.current().offset + u64::from(cell), value);
            }
        }
        self.instance = own;
    }

    /// After the call has returned, fetches the cells that will be read before the next one.
    pub(super) fn fetch_wanted_cells(&mut self) {
        let mut wants_callers = true;
        self.fetch_cells(|emitter, block| {
            let instance = emitter.current();
            let wanted = instance.saving.wanted[instance.call(block).next.index()];
            let cells = if wants_callers { wanted.cells } else { CellSet::NONE };
            wants_callers &= wanted.callers;
            cells
        });
    }

    /// Fetches the cells that `choose` picks, for each call in progress from the innermost.
    pub(super) fn fetch_cells(&mut self, mut choose: impl FnMut(&Self, BlockId) -> CellSet) {
        let own = self.instance;
        for (id, block) in self.calls_in_progress() {
            self.instance = id;
            for cell in self.variables((id, block), choose(self, block)) {
                let value = self.fetch(self.current().offset + u64::from(cell), self.target.word);
                self.set_cell(cell, value);
            }
        }
        self.instance = own;
    }
}
