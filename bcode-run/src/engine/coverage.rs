//! Which blocks have run, as far as the interpreter has seen. The JIT spends less on the others.

use super::{Machine, analysis::ir::CodeAddress};
use bcpl_system::memory::Table;
use std::{cell::Cell, io};

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
enum State {
    #[expect(dead_code, reason = "it is what the table starts as")]
    Unwatched = 0,
    NotYet,
    HasRun,
}

pub(crate) struct Coverage {
    /// For each word of code.
    states: Table<Cell<State>>,
    code_start: CodeAddress,
}

impl Coverage {
    pub(crate) fn new(machine: &Machine) -> io::Result<Coverage> {
        // SAFETY: zero is `Unwatched`.
        let states = unsafe { Table::zeroed(machine.program.image.code.len())? };
        Ok(Coverage { states, code_start: machine.program.code.start as CodeAddress })
    }

    fn state(&self, block: CodeAddress) -> &Cell<State> {
        &self.states[(block - self.code_start) as usize]
    }

    /// Starts to watch a block, unless it is known to have run.
    pub(crate) fn watch(&self, block: CodeAddress) -> bool {
        let is_new = self.state(block).get() != State::HasRun;
        if is_new {
            self.state(block).set(State::NotYet);
        }
        is_new
    }

    pub(crate) fn note_run(&self, block: CodeAddress) {
        self.state(block).set(State::HasRun);
    }

    /// Whether the block is known not to have run.
    #[cfg(jit)]
    pub(crate) fn is_cold(&self, block: CodeAddress) -> bool {
        self.state(block).get() == State::NotYet
    }
}
