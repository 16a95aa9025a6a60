//! Coroutines that start out sound, for the rest of the program to use and to damage.

use super::{Assembler, LINK_WORDS};
use bcode::{Base, HostCall, Opcode, Operation};
use bcode_run::captured::STACK_SLACK;

/// A coroutine is resumed by returning from the procedure that suspended it, so each of these has
/// a procedure of its own. They are the image's first.
const TRANSFERS: [HostCall; 5] =
    [HostCall::StartCo, HostCall::CallCo, HostCall::CoWait, HostCall::ResumeCo, HostCall::ChangeCo];

/// The main program's control block, in the gap at address 0.
const ROOT: i64 = 8;
const CURRENT_GLOBAL: i64 = 7;
const COROUTINES: i64 = 2;
/// For a control block and its stack. The coroutines are the last things in memory.
const COROUTINE_WORDS: i64 = 100;
const STACK_END_FIELD: i64 = 5;

impl Assembler<'_> {
    pub(super) fn coroutine_library(&mut self) {
        self.has_coroutines = true;
        for call in TRANSFERS {
            let start = self.here();
            self.frame = LINK_WORDS + call.arguments() as i64;
            self.direct(Opcode::Sets, self.frame - 1);
            self.execute(Operation::Host(call));
            self.record_procedure(start, Vec::new());
        }
    }

    fn control_block(&self, number: i64) -> i64 {
        (self.memory - STACK_SLACK) as i64 - (number + 1) * COROUTINE_WORDS
    }

    pub(super) fn make_coroutines(&mut self) {
        self.needs_cells(self.cells + 3);
        self.direct(Opcode::Sets, self.cells - 1);
        self.direct(Opcode::Load, ROOT);
        self.emit(Opcode::Load, false, Base::Global, CURRENT_GLOBAL);
        self.execute(Operation::Host(HostCall::RootCo));
        for number in 0..COROUTINES {
            let block = self.control_block(number);
            self.direct(Opcode::Load, block + COROUTINE_WORDS);
            self.direct(Opcode::Store, block + STACK_END_FIELD);
        }
    }

    /// Calls one of the [`TRANSFERS`], or stores in a control block.
    pub(super) fn change_coroutine(&mut self) {
        let number = self.small(COROUTINES + 1);
        let block = if number == COROUTINES { ROOT } else { self.control_block(number) };
        let (cells, choice) = (self.cells, self.below(TRANSFERS.len() + 1));
        let Some(&call) = TRANSFERS.get(choice) else {
            self.expression(cells, 1);
            let field = self.pick([0, 1, STACK_END_FIELD]);
            return self.direct(Opcode::Store, block + field);
        };
        self.needs_cells(cells + LINK_WORDS + 3);
        self.direct(Opcode::Sets, cells + LINK_WORDS - 1);
        self.direct(Opcode::Load, block);
        if call == HostCall::StartCo {
            let body = TRANSFERS.len() as i64 + self.small(4);
            self.load_procedure(body);
        } else {
            self.expression(cells + LINK_WORDS + 1, 0);
        }
        self.load_procedure(choice as i64);
        self.direct(Opcode::Call, cells);
        if self.below(4) != 3 {
            self.execute(Operation::PushT);
        }
    }
}
