//! Makes a valid image, and a place in memory for it, from any list of choices.
//!
//! Random words would almost never get past the analysis, and so would test only `step`. These
//! procedures mostly keep the stack balanced and jump to the starts of their own commands, while
//! their addresses, operands and procedure records are free to be wrong. Stacks and constants are
//! drawn to the end of memory, where a check that is out by one does harm.

mod command;
mod coroutines;
mod expression;
mod words;

use bcode::{
    Address, CodeWord, Extent, GlobalInit, Object, Opcode, Operation, Procedure, Relocation,
    VectorUse,
};
use bcode_run::captured::{STACK_SLACK, Settings};
use bcpl_word::WordSize;

/// A whole number of pages; not a whole number; and all that 16 bits address.
pub(crate) const MEMORY_WORDS: [u64; 3] = [1 << 14, 12_345, 1 << 16];
const WORD_SIZES: [u32; 8] = [32, 16, 64, 24, 36, 32, 17, 63];
/// The first ones hold this, the name of a stream that can be opened with no access to files.
const STREAM_NAME: &[u8] = b"\x04RAM:";
const STATICS: i64 = 7;
const MOST_PROCEDURES: usize = 4;
const MOST_COMMANDS: usize = 12;
const LINK_WORDS: i64 = 2;

pub(crate) fn image(choices: &[u8]) -> (Object, Settings) {
    let mut assembler = Assembler { choices, ..Assembler::default() };
    let bits = assembler.pick(WORD_SIZES);
    assembler.image.word_size = WordSize::new(bits).expect("the word sizes are in range");
    assembler.memory = assembler.pick(MEMORY_WORDS);
    let stack = (assembler.below(2) == 1).then(|| 16 + 4 * assembler.below(256) as u64);
    assembler.statics();
    if assembler.below(4) == 3 {
        assembler.coroutine_library();
    }
    for number in 0..=assembler.below(MOST_PROCEDURES) {
        assembler.procedure(number as u32 + 1);
    }
    let Assembler { mut image, calls, memory, .. } = assembler;
    let entries: Vec<_> = image.procedures.iter().map(|each| each.extent.start).collect();
    resolve(&mut image, &calls, &entries);
    image.validate().expect("the assembler's image is valid");

    // A small stack goes at the very end of memory.
    let load_address =
        stack.map(|stack| memory.saturating_sub(STACK_SLACK + stack + image.code.len() as u64));
    (image, Settings { memory: Some(memory), stack, load_address, ..Settings::default() })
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
    /// The words of memory.
    memory: u64,
    has_coroutines: bool,
    /// The words that are to hold a procedure's address.
    calls: Vec<Address>,
    /// The words of the current procedure that are to hold a command's address.
    jumps: Vec<Address>,
    vectors: Vec<VectorUse>,
    /// The cells that the frame has between commands.
    cells: i64,
    /// The most that it ever has.
    frame: i64,
}

impl Assembler<'_> {
    /// Zero, once the choices have run out.
    fn below(&mut self, limit: usize) -> usize {
        self.choices.split_off_first().map_or(0, |&choice| usize::from(choice) % limit)
    }

    fn small(&mut self, limit: i64) -> i64 {
        self.below(limit as usize) as i64
    }

    fn pick<T: Copy, const N: usize>(&mut self, options: [T; N]) -> T {
        options[self.below(N)]
    }

    fn constant(&mut self) -> i64 {
        let value = match self.below(8) {
            0..=3 => self.small(32),
            4 => (1_i64 << self.below(64)).wrapping_add(self.small(8) - 4),
            5 => self.memory as i64 + self.small(8) - 4,
            6 => self.memory as i64 - self.small(256),
            _ => (0..=self.below(8)).fold(-1, |high, _| high << 8 | self.small(256)),
        };
        self.image.word_size.wrap(value)
    }

    fn statics(&mut self) {
        for bytes in STREAM_NAME.chunks(self.image.word_size.bytes_per_word() as usize) {
            self.word(bytes.iter().rfold(0, |high, &byte| high << 8 | i64::from(byte)));
        }
        while i64::from(self.here().0) < STATICS {
            let value = self.constant();
            self.word(value);
        }
        self.image.data.push(Extent { start: Address(0), end: self.here() });
    }

    fn procedure(&mut self, global: u32) {
        let start = self.here();
        self.cells = LINK_WORDS + 1 + self.small(12);
        self.frame = self.cells;
        if global == 1 && self.has_coroutines {
            self.make_coroutines();
        }
        let mut commands = Vec::new();
        for _ in 0..=self.below(MOST_COMMANDS) {
            commands.push(self.here());
            self.direct(Opcode::Sets, self.cells - 1);
            self.command();
        }
        self.direct(Opcode::Sets, self.cells - 1);
        self.expression(self.cells, 1);
        self.execute(Operation::Fnrn);
        resolve(&mut self.image, &std::mem::take(&mut self.jumps), &commands);

        self.frame = match self.below(16) {
            13 => self.small(32),
            14 => 1 << self.below(32),
            15 => self.frame + 40 * self.small(256),
            _ => self.frame,
        };
        let label_one_in = self.pick([256, 3]);
        let labels = commands.into_iter().filter(|_| self.below(label_one_in) == 2).collect();
        self.record_procedure(start, labels);
        self.image.global_inits.push(GlobalInit { number: global, address: start });
    }

    fn record_procedure(&mut self, start: Address, labels: Vec<Address>) {
        let (extent, vectors) = (Extent { start, end: self.here() }, self.vectors.split_off(0));
        self.image.procedures.push(Procedure { extent, frame: self.frame as u64, vectors, labels });
    }

    fn needs_cells(&mut self, cells: i64) {
        self.frame = self.frame.max(cells);
    }
}
