//! Changes of coroutine, and returns to suspended frames, without leaving compiled code.
//!
//! A unit that starts part of the way through a procedure is only ever at the bottom of the native
//! stack, so once it has put its frames in memory it can hand over to the unit that comes next.
//! This is the usual case of [`Machine::transfer`](crate::engine::Machine::transfer), which is
//! left to deal with anything that a test here turns away.

use super::Emitter;
use crate::{
    engine::analysis::ir::StackBound,
    engine::jit::{
        native::{CONTINUING, Context, RESUMED_BY_FNRN, RESUMED_BY_RTRN, Resumption},
        site::SiteId,
    },
    machine::{
        LINK_WORDS, STACK_SLACK,
        coroutine::{CONTROL_WORDS, FRAME, PARENT, STACK_END, Transfer},
    },
};
use cranelift_codegen::ir::{Block, InstBuilder, Value, condcodes::IntCC, types::I64};
use std::mem::offset_of;

impl Emitter<'_, '_, '_> {
    /// Ends the block by changing coroutine, or by going to `otherwise` with nothing changed. The
    /// frames of `site` must be in memory already.
    pub(super) fn change_coroutine(
        &mut self,
        (how, site): (Transfer, SiteId),
        [coroutine, value]: [Value; 2],
        otherwise: Block,
    ) {
        let current = self.load_context(offset_of!(Context, coroutine));
        let parent = self.field(current, PARENT);
        let target = self.unsigned(if how == Transfer::Wait { parent } else { coroutine });
        let last_end = self.machine.memory.words() - STACK_SLACK;
        let index = self.b.ins().iadd_imm_s(target, -1);
        self.leave_if_above(index, last_end - CONTROL_WORDS, otherwise);
        let [frame, end] = [FRAME, STACK_END].map(|field| self.address_field(target, field));
        self.leave_if_above(end, last_end, otherwise);
        let is_outside = self.b.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, frame, end);
        self.leave_if(is_outside, otherwise);
        let is_awkward = match how {
            Transfer::Call | Transfer::Resume => self.field(target, PARENT),
            Transfer::Wait | Transfer::Change => self.b.ins().icmp(IntCC::Equal, target, current),
        };
        self.leave_if(is_awkward, otherwise);

        let suspended = self.write_links(site);
        self.set_field(current, FRAME, suspended);
        if matches!(how, Transfer::Wait | Transfer::Resume) {
            let none = self.constant(0);
            self.set_field(current, PARENT, none);
        }
        if matches!(how, Transfer::Call | Transfer::Resume) {
            let new_parent = if how == Transfer::Call { self.as_word(current) } else { parent };
            self.set_field(target, PARENT, new_parent);
        }
        let (mirror, word) = (self.machine.coroutines.current_cell(), self.as_word(target));
        self.set_fixed(mirror as u32, word);
        self.store_context(offset_of!(Context, coroutine), target);
        self.store_context(offset_of!(Context, stack_end), end);
        self.return_through_links(frame, value, true);
    }

    /// Gives the innermost frame's P, as a word.
    fn write_links(&mut self, site: SiteId) -> Value {
        let mut offset = 0;
        for link in self.records.sites[site.0 as usize].links.clone() {
            let caller = self.frame_address(offset);
            let return_address = self.machine.word_size().wrap(link.return_address.into());
            let return_address = self.constant(return_address);
            offset += u64::from(link.frame);
            self.store_frame(offset, caller);
            self.store_frame(offset + 1, return_address);
        }
        self.frame_address(offset)
    }

    /// Ends the block by returning `value` from `frame`, which is within the current stack.
    pub(super) fn return_through_links(&mut self, frame: Value, value: Value, is_result: bool) {
        const { assert!(LINK_WORDS <= STACK_SLACK) };
        let not_compiled = self.b.create_block();
        self.b.set_cold_block(not_compiled);
        let [caller, link] = [0, 1].map(|field| self.address_field(frame, field));
        let code = self.machine.program.code.clone();
        let index = self.b.ins().iadd_imm_s(link, -(code.start as i64));
        self.leave_if_above(index, code.end - code.start - 1, not_compiled);

        let offset = self.b.ins().imul_imm_u(index, size_of::<Resumption>() as i64);
        let entry = self.b.ins().iadd_imm_u(offset, self.target.resumable.addr() as i64);
        let flags = self.regions.context;
        let callee_frame =
            self.b.ins().uload32(flags, entry, offset_of!(Resumption, callee_frame) as i32);
        let cells = self.b.ins().uload32(flags, entry, offset_of!(Resumption, cells) as i32);
        let next = self.b.ins().load(I64, flags, entry, offset_of!(Resumption, code) as i32);
        let is_missing = self.b.ins().icmp_imm_u(IntCC::Equal, next, 0);
        self.leave_if(is_missing, not_compiled);
        let expected = self.b.ins().iadd(caller, callee_frame);
        let is_forged = self.b.ins().icmp(IntCC::NotEqual, expected, frame);
        self.leave_if(is_forged, not_compiled);
        let end = self.load_context(offset_of!(Context, stack_end));
        // Comparing the room, and not the frame's end, is safe from overflow.
        let (room, is_above) = self.b.ins().usub_overflow(end, caller);
        self.leave_if(is_above, not_compiled);
        let is_full = self.b.ins().icmp(IntCC::UnsignedLessThan, room, cells);
        self.leave_if(is_full, not_compiled);

        self.set_field(frame, 0, value);
        self.set_t(value);
        let window = self.load_context(offset_of!(Context, window));
        let advance = self.b.ins().umin(room, window);
        let limit = self.b.ins().iadd(caller, advance);
        self.store_context(offset_of!(Context, frame_limit), limit);
        self.store_context(offset_of!(Context, next), next);
        self.finish_in(caller, value, CONTINUING);

        self.enter_new_block(not_compiled);
        self.finish_in(frame, value, if is_result { RESUMED_BY_FNRN } else { RESUMED_BY_RTRN });
    }

    fn finish_in(&mut self, frame: Value, value: Value, status: u64) {
        self.store_context(offset_of!(Context, frame), frame);
        self.set_context(offset_of!(Context, status), status);
        self.b.ins().return_(&[value]);
    }

    pub(super) fn stack_bound(&mut self, bound: StackBound) -> Value {
        let address = match bound {
            StackBound::End => self.load_context(offset_of!(Context, stack_end)),
            StackBound::Start => {
                let current = self.load_context(offset_of!(Context, coroutine));
                let root = self.load_context(offset_of!(Context, root_coroutine));
                let is_root = self.b.ins().icmp(IntCC::Equal, current, root);
                let main =
                    self.b.ins().iconst(I64, self.machine.coroutines.main_stack_start() as i64);
                let own = self.b.ins().iadd_imm_u(current, CONTROL_WORDS as i64);
                self.b.ins().select(is_root, main, own)
            }
        };
        self.as_word(address)
    }

    fn leave_if_above(&mut self, value: Value, highest: u64, way_out: Block) {
        let is_above = self.b.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, value, highest as i64);
        self.leave_if(is_above, way_out);
    }

    fn address_field(&mut self, record: Value, field: u64) -> Value {
        let word = self.field(record, field);
        self.unsigned(word)
    }
}
