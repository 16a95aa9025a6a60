//! Commands, which start and mostly end with the procedure's own cells on the stack.

use super::{Assembler, LINK_WORDS};
use bcode::{Base, HostCall, Opcode, Operation};
use bcpl_word::BinaryOp;

const DEEPEST_EXPRESSION: usize = 4;

impl Assembler<'_> {
    pub(super) fn command(&mut self) {
        let (cells, depth) = (self.cells, self.below(DEEPEST_EXPRESSION + 1) as u32);
        match self.below(32) {
            0..=7 => {
                self.expression(cells, depth);
                let indirect = self.below(4) == 3;
                self.variable(Opcode::Store, indirect);
            }
            8..=10 => {
                self.expression(cells, depth);
                let opcode = self.pick([Opcode::Jf, Opcode::Jt]);
                self.refer_to_label(opcode);
            }
            11..=13 => self.count_and_jump(),
            14 => self.refer_to_label(Opcode::Jump),
            15 => self.switch(),
            16..=18 => self.call(cells, depth),
            19..=22 if self.has_coroutines => self.change_coroutine(),
            19..=24 => {
                use Operation::{Mod, PutByte, SlctSt, Stind};
                let operation = self.pick([Stind, PutByte, SlctSt, Mod]);
                self.operation(operation, cells, depth);
            }
            25 => {
                let operation = self.pick([Operation::Goto, Operation::Fnrn, Operation::Rtrn]);
                self.operation(operation, cells, depth);
            }
            26 => self.jump_by_value(),
            27 => {
                let word = self.constant();
                self.word(word);
            }
            28 => self.touch_end_of_memory(),
            _ => {
                let call = HostCall::from_code(80 + self.small(48)).unwrap_or(HostCall::GetVec);
                self.operation(Operation::Host(call), cells, depth);
            }
        }
    }

    /// The end of a loop that may last until it is compiled, and then finish.
    fn count_and_jump(&mut self) {
        let (cell, limit) = (self.local(), 1 << self.below(13));
        self.needs_cells(self.cells + 2);
        self.emit(Opcode::Load, true, Base::Frame, cell);
        self.direct(Opcode::Load, 1);
        self.execute(Operation::Binary(BinaryOp::Plus));
        self.emit(Opcode::Store, false, Base::Frame, cell);
        self.emit(Opcode::Load, true, Base::Frame, cell);
        self.direct(Opcode::Load, limit);
        self.execute(Operation::Binary(BinaryOp::Ls));
        self.refer_to_label(Opcode::Jt);
    }

    /// Reads or writes a word or a byte that is just inside memory or just outside.
    fn touch_end_of_memory(&mut self) {
        use Operation::{GetByte, PutByte, Rv, Stind};
        self.needs_cells(self.cells + 3);
        let operation = self.pick([Rv, Stind, GetByte, PutByte]);
        let (end, back) = (self.pick([self.memory as i64, 0]), self.pick([0, 1, 1000, -1]));
        let (cell, slip) = (self.local(), self.pick([0, -1, 1]));
        self.direct(Opcode::Load, end - back);
        self.emit(Opcode::Store, false, Base::Frame, cell);
        if operation == Stind {
            self.expression(self.cells, 0);
        }
        self.emit(Opcode::Load, true, Base::Frame, cell);
        if let Rv | Stind = operation {
            self.direct(Opcode::Load, back + slip);
            self.execute(Operation::Binary(BinaryOp::Plus));
        } else {
            let per_word = i64::from(self.image.word_size.bytes_per_word());
            self.direct(Opcode::Load, back * per_word + slip);
        }
        if operation == PutByte {
            self.expression(self.cells + 2, 0);
        }
        self.execute(operation);
        if let Rv | GetByte = operation {
            self.variable(Opcode::Store, false);
        }
    }

    /// A computed `GOTO`, or a `longjump` to what may be this frame or one near it.
    fn jump_by_value(&mut self) {
        self.needs_cells(self.cells + 2);
        let is_long = self.below(2) == 1;
        if is_long {
            let offset = -self.small(4) * (self.cells + LINK_WORDS) / 2;
            self.direct(Opcode::Load, 2);
            self.execute(Operation::Host(HostCall::StackInfo));
            self.direct(Opcode::Load, offset);
            self.execute(Operation::Binary(BinaryOp::Plus));
        }
        self.refer_to_label(Opcode::Load);
        self.execute(if is_long { Operation::Host(HostCall::LongJump) } else { Operation::Goto });
    }

    fn switch(&mut self) {
        let operation = self.pick([Operation::SwitchB, Operation::SwitchX]);
        self.operation(operation, self.cells, 1);
        let (least, count) = (self.constant(), 1 + self.small(6));
        if operation == Operation::SwitchX {
            self.word(least);
            self.word(least.wrapping_add(count - 1));
        } else {
            self.word(count);
        }
        self.table_label();
        let spread = 1 << self.below(64);
        for case in 0..count {
            if operation == Operation::SwitchB {
                self.word(least.wrapping_add((case * case).wrapping_mul(spread)));
            }
            self.table_label();
        }
    }
}
