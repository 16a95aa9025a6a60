//! Makes a valid image from any list of choices.
//!
//! Random words would almost never get past the analysis, and so would test only `step`. These
//! procedures mostly keep the stack balanced and jump to the starts of their own commands, while
//! their addresses, operands and procedure records are free to be wrong.

use bcode::{
    Address, Base, CodeWord, Extent, GlobalInit, HostCall, Instruction, Object, Opcode, Operation,
    Procedure, Relocation, Size, VectorUse,
};
use bcpl_word::WordSize;

const WORD_SIZES: [u32; 8] = [32, 16, 64, 24, 36, 32, 17, 63];
const STATICS: usize = 4;
const MOST_PROCEDURES: usize = 4;
const MOST_COMMANDS: usize = 12;
const DEEPEST_EXPRESSION: u32 = 4;
const LINK_WORDS: i64 = 2;

pub fn image(choices: &[u8]) -> Object {
    let mut assembler = Assembler { choices, ..Assembler::default() };
    let bits = WORD_SIZES[assembler.below(WORD_SIZES.len())];
    assembler.image.word_size = WordSize::new(bits).expect("the word sizes are in range");
    for _ in 0..STATICS {
        let value = assembler.constant();
        assembler.word(value);
    }
    assembler.image.data.push(Extent { start: Address(0), end: assembler.here() });
    for number in 0..=assembler.below(MOST_PROCEDURES) {
        assembler.procedure(number as u32 + 1);
    }
    let Assembler { mut image, calls, .. } = assembler;
    let entries: Vec<_> = image.procedures.iter().map(|each| each.extent.start).collect();
    resolve(&mut image, &calls, &entries);
    image.validate().expect("the assembler's image is valid");
    image
}

/// Each of the words at `references` holds a choice among `targets`.
fn resolve(image: &mut Object, references: &[Address], targets: &[Address]) {
    for reference in references {
        let word = &mut image.code[reference.0 as usize];
        let target = targets[word.value as usize % targets.len()];
        *word = CodeWord { value: target.0.into(), relocation: Relocation::Relocatable };
    }
}

#[derive(Default)]
struct Assembler<'a> {
    choices: &'a [u8],
    image: Object,
    /// The words that are to hold a procedure's address.
    calls: Vec<Address>,
    /// The words of the current procedure that are to hold a command's address.
    jumps: Vec<Address>,
    vectors: Vec<VectorUse>,
    /// The cells that the frame has between commands.
    cells: i64,
}

impl Assembler<'_> {
    /// Zero, once the choices have run out.
    fn below(&mut self, limit: usize) -> usize {
        self.choices.split_off_first().map_or(0, |&choice| usize::from(choice) % limit)
    }

    fn small(&mut self, limit: i64) -> i64 {
        self.below(limit as usize) as i64
    }

    fn constant(&mut self) -> i64 {
        let value = match self.below(4) {
            0 | 1 => self.small(32),
            2 => (1_i64 << self.below(64)).wrapping_add(self.small(8) - 4),
            _ => (0..=self.below(8)).fold(-1, |high, _| high << 8 | self.small(256)),
        };
        self.image.word_size.wrap(value)
    }

    fn here(&self) -> Address {
        Address(self.image.code.len() as u32)
    }

    fn word(&mut self, value: i64) {
        let value = self.image.word_size.unsigned(value);
        self.image.code.push(CodeWord { value, relocation: Relocation::Absolute });
    }

    fn encode(&mut self, instruction: Instruction) {
        let (first, second) = instruction.encode(self.image.word_size);
        [first].into_iter().chain(second).for_each(|word| self.word(word as i64));
    }

    fn emit(&mut self, opcode: Opcode, indirect: bool, base: Base, d: i64) {
        let size = Size::for_operand(self.image.word_size, d);
        self.encode(Instruction { size, opcode, indirect, base, d });
    }

    fn direct(&mut self, opcode: Opcode, d: i64) {
        self.emit(opcode, false, Base::Absolute, d);
    }

    fn execute(&mut self, operation: Operation) {
        self.direct(Opcode::Execute, operation.code());
    }

    /// A double word whose second word, which is returned, is a choice below `limit`.
    fn reference(&mut self, opcode: Opcode, indirect: bool, limit: i64) -> Address {
        let d = self.small(limit);
        self.encode(Instruction { size: Size::Double, opcode, indirect, base: Base::Absolute, d });
        Address(self.here().0 - 1)
    }

    fn refer_to_label(&mut self, opcode: Opcode) {
        let reference = self.reference(opcode, false, 256);
        self.jumps.push(reference);
    }

    fn table_label(&mut self) {
        self.jumps.push(self.here());
        let choice = self.small(256);
        self.word(choice);
    }

    fn procedure(&mut self, global: u32) {
        let start = self.here();
        self.cells = LINK_WORDS + 1 + self.small(12);
        let mut commands = Vec::new();
        for _ in 0..=self.below(MOST_COMMANDS) {
            commands.push(self.here());
            self.direct(Opcode::Sets, self.cells - 1);
            self.command();
        }
        self.expression(self.cells, 1);
        self.execute(Operation::Fnrn);
        resolve(&mut self.image, &std::mem::take(&mut self.jumps), &commands);

        let frame = match self.below(16) {
            13 => self.small(32),
            14 => 1 << self.below(32),
            _ => 64,
        };
        let labels = commands.into_iter().filter(|_| self.below(4) == 3).collect();
        let (extent, vectors) = (Extent { start, end: self.here() }, self.vectors.split_off(0));
        self.image.procedures.push(Procedure { extent, frame: frame as u64, vectors, labels });
        self.image.global_inits.push(GlobalInit { number: global, address: start });
    }

    fn command(&mut self) {
        let (cells, depth) = (self.cells, DEEPEST_EXPRESSION);
        match self.below(16) {
            0..=3 => {
                self.expression(cells, depth);
                let indirect = self.below(4) == 3;
                self.variable(Opcode::Store, indirect);
            }
            4..=6 => {
                self.expression(cells, depth);
                let opcode = [Opcode::Jf, Opcode::Jt][self.below(2)];
                self.refer_to_label(opcode);
            }
            7 => self.refer_to_label(Opcode::Jump),
            8 => self.switch(),
            9 | 10 => self.call(cells, depth),
            11 => {
                let word = self.constant();
                self.word(word);
            }
            12 | 13 => {
                use Operation::{Fnrn, Goto, Mod, PutByte, Rtrn, SlctSt, Stind};
                let operation = [Stind, PutByte, SlctSt, Mod, Goto, Fnrn, Rtrn][self.below(7)];
                self.operation(operation, cells, depth);
            }
            _ => {
                let call = HostCall::from_code(80 + self.small(48)).unwrap_or(HostCall::GetVec);
                self.operation(Operation::Host(call), cells, depth);
            }
        }
    }

    /// Pushes a value on a frame of `cells` cells.
    fn expression(&mut self, cells: i64, depth: u32) {
        match self.below(if depth == 0 { 8 } else { 16 }) {
            0 | 1 => {
                let value = self.constant();
                self.direct(Opcode::Load, value);
            }
            2..=4 => self.variable(Opcode::Load, true),
            5 => self.variable(Opcode::Load, false),
            6 => {
                let (at, cell, words) = (self.here(), self.small(cells), self.small(32) as u64);
                self.vectors.push(VectorUse { at, words });
                self.emit(Opcode::Load, false, Base::Frame, cell);
            }
            7 if self.below(2) == 0 => self.refer_to_label(Opcode::Load),
            7 => self.load_procedure(),
            8 => {
                self.call(cells, depth - 1);
                self.execute(Operation::PushT);
            }
            _ => {
                let operation = Operation::from_code(self.small(128)).filter(pushes_result);
                let plus = Operation::Binary(bcpl_word::BinaryOp::Plus);
                self.operation(operation.unwrap_or(plus), cells, depth - 1);
            }
        }
    }

    fn variable(&mut self, opcode: Opcode, indirect: bool) {
        let (base, d) = match self.below(16) {
            0..=8 => (Base::Frame, LINK_WORDS + self.small(self.cells - LINK_WORDS)),
            9..=11 => (Base::Global, self.small(8)),
            12 | 13 => {
                let reference = self.reference(opcode, indirect, STATICS as i64);
                self.image.code[reference.0 as usize].relocation = Relocation::Relocatable;
                return;
            }
            _ => {
                let bases = [Base::Absolute, Base::Global, Base::Frame, Base::Program];
                (bases[self.below(bases.len())], self.constant())
            }
        };
        self.emit(opcode, indirect, base, d);
    }

    fn load_procedure(&mut self) {
        let reference = self.reference(Opcode::Load, false, 256);
        self.calls.push(reference);
    }

    fn call(&mut self, cells: i64, depth: u32) {
        self.direct(Opcode::Sets, cells + LINK_WORDS - 1);
        let (first, arguments) = (cells + LINK_WORDS, self.small(8));
        (first..first + arguments).for_each(|cell| self.expression(cell, depth.min(1)));
        match self.below(4) {
            0 | 1 => self.load_procedure(),
            _ => self.variable(Opcode::Load, true),
        }
        self.direct(Opcode::Call, cells);
    }

    fn operation(&mut self, operation: Operation, cells: i64, depth: u32) {
        (cells..cells + operands(operation)).for_each(|cell| self.expression(cell, depth));
        self.execute(operation);
        if operation == Operation::Mod {
            let operator = 7 + self.small(17);
            self.direct(Opcode::Execute, operator);
            self.execute(Operation::ModSt);
        }
    }

    fn switch(&mut self) {
        let operation = [Operation::SwitchB, Operation::SwitchX][self.below(2)];
        self.operation(operation, self.cells, 1);
        let (least, count) = (self.constant(), 1 + self.small(6));
        if operation == Operation::SwitchX {
            self.word(least);
            self.word(least.wrapping_add(count - 1));
        } else {
            self.word(count);
        }
        self.table_label();
        for case in 0..count {
            if operation == Operation::SwitchB {
                self.word(least.wrapping_add(case * case));
            }
            self.table_label();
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
