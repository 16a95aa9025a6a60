//! Adds words and instructions to the image.

use super::Assembler;
use bcode::{Address, Base, CodeWord, Instruction, Opcode, Operation, Relocation, Size};

impl Assembler<'_> {
    pub(super) fn here(&self) -> Address {
        Address(self.image.code.len() as u32)
    }

    pub(super) fn word(&mut self, value: i64) {
        let value = self.image.word_size.unsigned(value);
        self.image.code.push(CodeWord { value, relocation: Relocation::Absolute });
    }

    fn encode(&mut self, instruction: Instruction) {
        let (first, second) = instruction.encode(self.image.word_size);
        [first].into_iter().chain(second).for_each(|word| self.word(word as i64));
    }

    pub(super) fn emit(&mut self, opcode: Opcode, indirect: bool, base: Base, d: i64) {
        let size = Size::for_operand(self.image.word_size, d);
        self.encode(Instruction { size, opcode, indirect, base, d });
    }

    pub(super) fn direct(&mut self, opcode: Opcode, d: i64) {
        self.emit(opcode, false, Base::Absolute, self.image.word_size.wrap(d));
    }

    pub(super) fn execute(&mut self, operation: Operation) {
        self.direct(Opcode::Execute, operation.code());
    }

    /// A double word, of which the second is returned.
    fn double(&mut self, opcode: Opcode, indirect: bool, d: i64) -> Address {
        self.encode(Instruction { size: Size::Double, opcode, indirect, base: Base::Absolute, d });
        Address(self.here().0 - 1)
    }

    pub(super) fn refer_to_static(&mut self, opcode: Opcode, indirect: bool, number: i64) {
        let reference = self.double(opcode, indirect, number);
        self.image.code[reference.0 as usize].relocation = Relocation::Relocatable;
    }

    pub(super) fn refer_to_label(&mut self, opcode: Opcode) {
        let choice = self.small(256);
        let reference = self.double(opcode, false, choice);
        self.jumps.push(reference);
    }

    pub(super) fn table_label(&mut self) {
        self.jumps.push(self.here());
        let choice = self.small(256);
        self.word(choice);
    }

    /// `number` counts the image's procedures, round and round.
    pub(super) fn load_procedure(&mut self, number: i64) {
        let reference = self.double(Opcode::Load, false, number);
        self.calls.push(reference);
    }
}
