//! Instructions in the report's mnemonics.
//!
//! The opcode's name is followed by `I` if it is indirect, then `G` or `P` for its base, as in
//! `LIP 7`. The report has no letter for the program base, so that is shown in the operand:
//! `JUMP C+5`.

use crate::{Base, Instruction, Opcode, Operation};
use std::fmt;

impl Instruction {
    /// The operation, if this executes a known one whose number is D itself.
    pub fn operation(self) -> Option<Operation> {
        let direct = !self.indirect && self.base == Base::Absolute;
        if self.opcode == Opcode::Execute && direct { Operation::from_code(self.d) } else { None }
    }
}

/// Takes a width, as a string does.
impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(operation) = self.operation() {
            return f.pad(operation.mnemonic());
        }
        let name = match self.opcode {
            Opcode::Load => "L",
            Opcode::Store => "S",
            Opcode::Sets => "SETS",
            Opcode::Jump => "JUMP",
            Opcode::Jf => "JF",
            Opcode::Jt => "JT",
            Opcode::Call => "CALL",
            Opcode::Execute => "X",
        };
        let indirect = if self.indirect { "I" } else { "" };
        let d = self.d;
        f.pad(&match self.base {
            Base::Absolute => format!("{name}{indirect} {d}"),
            Base::Global => format!("{name}{indirect}G {d}"),
            Base::Frame => format!("{name}{indirect}P {d}"),
            Base::Program => format!("{name}{indirect} C{d:+}"),
        })
    }
}
