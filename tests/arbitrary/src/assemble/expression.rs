//! Expressions, calls and operations, with their operands.

use super::{Assembler, LINK_WORDS, STATICS};
use bcode::{Base, Opcode, Operation, VectorUse};
use bcpl_word::BinaryOp;

impl Assembler<'_> {
    /// Pushes a value on a frame of `cells` cells.
    pub(super) fn expression(&mut self, cells: i64, depth: u32) {
        self.needs_cells(cells + 1);
        match self.below(if depth == 0 { 10 } else { 20 }) {
            0..=2 => {
                let value = self.constant();
                self.direct(Opcode::Load, value);
            }
            3..=6 => self.variable(Opcode::Load, true),
            7 => self.variable(Opcode::Load, false),
            8 => {
                let (at, cell, words) = (self.here(), self.small(cells), self.small(32) as u64);
                self.vectors.push(VectorUse { at, words });
                self.emit(Opcode::Load, false, Base::Frame, cell);
            }
            9 if self.below(2) == 0 => self.refer_to_label(Opcode::Load),
            9 => self.any_procedure(),
            10 => {
                self.call(cells, depth - 1);
                self.execute(Operation::PushT);
            }
            11 | 12 => {
                let operation = self.pick([Operation::Rv, Operation::GetByte, Operation::SlctAp]);
                self.operation(operation, cells, depth - 1);
            }
            _ => {
                let operation = Operation::from_code(self.small(128)).filter(pushes_result);
                let plus = Operation::Binary(BinaryOp::Plus);
                self.operation(operation.unwrap_or(plus), cells, depth - 1);
            }
        }
    }

    pub(super) fn local(&mut self) -> i64 {
        LINK_WORDS + self.small(self.cells - LINK_WORDS)
    }

    pub(super) fn variable(&mut self, opcode: Opcode, indirect: bool) {
        let (base, d) = match self.below(32) {
            0..=17 => (Base::Frame, self.local()),
            18..=25 => (Base::Global, self.small(8)),
            26..=30 => {
                let number = self.small(STATICS);
                return self.refer_to_static(opcode, indirect, number);
            }
            _ => {
                let base = self.pick([Base::Absolute, Base::Global, Base::Frame, Base::Program]);
                (base, self.constant())
            }
        };
        self.emit(opcode, indirect, base, d);
    }

    pub(super) fn any_procedure(&mut self) {
        let number = self.small(256);
        self.load_procedure(number);
    }

    pub(super) fn call(&mut self, cells: i64, depth: u32) {
        self.direct(Opcode::Sets, cells + LINK_WORDS - 1);
        let (first, arguments) = (cells + LINK_WORDS, self.small(8));
        (first..first + arguments).for_each(|cell| self.expression(cell, depth.min(1)));
        self.needs_cells(first + arguments + 1);
        match self.below(8) {
            0..=4 => self.any_procedure(),
            5 | 6 => {
                let global = 1 + self.small(2);
                self.emit(Opcode::Load, true, Base::Global, global);
            }
            _ => self.variable(Opcode::Load, true),
        }
        self.direct(Opcode::Call, cells);
    }

    pub(super) fn operation(&mut self, operation: Operation, cells: i64, depth: u32) {
        self.needs_cells(cells + 1);
        (cells..cells + operands(operation)).for_each(|cell| self.expression(cell, depth));
        self.execute(operation);
        if operation == Operation::Mod {
            let operator = 7 + self.small(17);
            self.direct(Opcode::Execute, operator);
            self.execute(Operation::ModSt);
        }
    }
}

fn pushes_result(operation: &Operation) -> bool {
    use Operation::*;
    matches!(operation, Unary(_) | Binary(_) | Rv | True | False | GetByte | SlctAp | Host(_))
}

fn operands(operation: Operation) -> i64 {
    use Operation::*;
    match operation {
        True | False | Finish | Rtrn | PushT => 0,
        Unary(_) | Rv | Fnrn | Goto | SwitchB | SwitchX | ModSt => 1,
        Binary(_) | Stind | GetByte | SlctAp | Mod => 2,
        PutByte | SlctSt => 3,
        Host(call) => call.arguments() as i64,
    }
}
