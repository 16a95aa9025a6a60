//! `longjump` without leaving compiled code.
//!
//! It unwinds as if for `step` to do it, but says in the context where it is bound. If a compiled
//! frame on the way out is that one, and has the label, it stops the unwinding and goes there.

use super::{Emitter, leave::Work};
use crate::engine::jit::{
    native::{Context, RETURNED},
    plan::ROOT,
};
use cranelift_codegen::ir::{Block, InstBuilder, condcodes::IntCC};
use std::{mem::offset_of, rc::Rc};

impl Emitter<'_, '_, '_> {
    pub(super) fn long_jump(&mut self) {
        let point = self.current().body().block(self.block).exit_point;
        if self.target.has_budget {
            self.spend_budget(point.address);
        }
        self.hold(&Rc::from([]));
        let [level, label] = [2, 1].map(|down| self.cell(point.depth - down));
        let (level, label) = (self.unsigned(level), self.widen(label));
        self.store_context(offset_of!(Context, wanted_level), level);
        self.store_context(offset_of!(Context, operands), label);
        let step = self.needs_step();
        let way_out = self.catching(step);
        self.b.ins().jump(way_out, []);
    }

    /// A way out that is `suspend`, unless the reason is a `longjump` to this unit's own frame.
    pub(super) fn catching(&mut self, suspend: Block) -> Block {
        let has_labels = !self.plan.instances[ROOT.0].body().labels.is_empty();
        if has_labels { self.detour(Work::Catch(suspend)) } else { suspend }
    }

    pub(super) fn catch(&mut self, otherwise: Block) {
        let level = self.load_context(offset_of!(Context, wanted_level));
        let p = self.saved_p();
        let is_elsewhere = self.b.ins().icmp(IntCC::NotEqual, level, p);
        self.leave_if(is_elsewhere, otherwise);
        (self.instance, self.block, self.held) = (ROOT, self.plan.start, Rc::from([]));
        let label = self.load_context(offset_of!(Context, operands));
        let label = self.narrow(label);
        let number = self.label_number(label, otherwise);

        self.set_context(offset_of!(Context, wanted_level), 0);
        self.set_context(offset_of!(Context, status), RETURNED);
        let empty = self.load_context(offset_of!(Context, trail_start));
        self.store_context(offset_of!(Context, trail_end), empty);
        self.go_to_label(number);
    }
}
