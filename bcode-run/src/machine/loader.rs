//! The loader: lays out memory, relocates the image into it, applies PATCHes and sets the globals.
//!
//! From address 0 up come a gap that is never allocated, the global vector, the program vector,
//! the stack and the heap.

use crate::machine::{
    STACK_SLACK,
    memory::{Memory, cell_bytes},
    program::Program,
};
use bcode::{INITIALISER_PREFIX, Object, Relocation};
use bcpl_system::memory::Mapping;
use bcpl_word::WordSize;
use std::{fmt, io, ops::Range};

pub(crate) const START: u32 = 1;
const DEFAULT_MEMORY: u64 = 1 << 26;
const DEFAULT_STACK: u64 = 1 << 22;
/// The part of the heap that gets large pages, which are quicker to fault in and to look up. A small
/// program never reaches it, and one that uses a vast memory thinly pays for no more than this.
const BULK: Range<u64> = 1 << 17..DEFAULT_MEMORY;
const SMALLEST_STACK: u64 = 16;
/// Every address in the global and program vectors is below this, so that its offset in bytes
/// fits the operand fields of the fast engines.
const PROGRAM_LIMIT: u64 = 1 << 27;
const MOST_GLOBALS: u64 = 1 << 24;

/// The sizes, in words, and the place that the user asked for.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Layout {
    pub(crate) memory: Option<u64>,
    pub(crate) stack: Option<u64>,
    pub(crate) load_address: Option<u64>,
}

pub(crate) struct Loaded<'image> {
    pub(crate) memory: Memory,
    pub(crate) program: Program<'image>,
    pub(crate) stack: Range<u64>,
    pub(crate) heap: Range<u64>,
    /// The cells that hold the procedures to call before `start`, in order.
    pub(crate) initialisers: Vec<u64>,
}

/// Why an image cannot be run.
#[derive(Debug)]
pub struct LoadError(pub(crate) String);

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for LoadError {}

macro_rules! refuse {
    ($($message:tt)*) => { return Err(LoadError(format!($($message)*))) };
}

/// The words from address 0 that are never allocated, so that `0!n := x` harms nothing.
pub(crate) fn null_gap(w: WordSize) -> u64 {
    if w.bits() < 20 { 16 } else { 1024 }
}

pub(crate) fn load(image: &Object, layout: Layout) -> Result<Loaded<'_>, LoadError> {
    check_runnable(image)?;
    let program = place(image, layout.load_address)?;
    let mut memory = allocate(image.word_size, layout, program.code.end)?;
    let stack = place_stack(layout.stack, program.code.end, memory.words())?;
    let heap = stack.end + STACK_SLACK..memory.words();
    let bulk = heap.start + BULK.start..heap.end.min(heap.start + BULK.end);
    if !bulk.is_empty() {
        memory.prefer_large_pages(bulk);
    }
    fill(&mut memory, &program);

    let mut initialisers: Vec<u64> = (image.entries.iter())
        .filter(|entry| entry.name.starts_with(INITIALISER_PREFIX))
        .map(|entry| program.absolute(entry.address))
        .collect();
    initialisers.sort_unstable();
    Ok(Loaded { memory, program, stack, heap, initialisers })
}

fn check_runnable(image: &Object) -> Result<(), LoadError> {
    if let Err(error) = image.validate() {
        refuse!("the image is damaged: {error}");
    }
    if let Some(symbol) = image.externals.first() {
        let name = bcpl_cli::escape(&symbol.name);
        refuse!("this is an object, not an image: `{name}` is unresolved; link it with bcode-link");
    }
    if !image.global_inits.iter().any(|init| init.number == START) {
        refuse!("nothing defines `start` (global {START})");
    }
    Ok(())
}

fn place(image: &Object, load_address: Option<u64>) -> Result<Program<'_>, LoadError> {
    let usual_upper_bound = if image.word_size.bits() < 20 { 255 } else { 2000 };
    let initialised = image.global_inits.iter().map(|init| init.number);
    let used = image.global_uses.iter().map(|global| global.number);
    let highest = u64::from(initialised.chain(used).fold(usual_upper_bound, u32::max));
    if highest >= MOST_GLOBALS {
        refuse!("the image uses global {highest}; the limit is {}", MOST_GLOBALS - 1);
    }
    let globals = null_gap(image.word_size)..null_gap(image.word_size) + highest + 1;

    let start = load_address.unwrap_or(globals.end);
    if start < globals.end {
        refuse!("the load address must be at least {}, above the global vector", globals.end);
    }
    let end = start.saturating_add(image.code.len() as u64);
    if end > PROGRAM_LIMIT {
        refuse!("the program would end at address {end}; the limit is {PROGRAM_LIMIT}");
    }
    Ok(Program { image, code: start..end, globals })
}

fn allocate(w: WordSize, layout: Layout, program_end: u64) -> Result<Memory, LoadError> {
    let addressable = w.mask().saturating_add(1);
    let stack = layout.stack.unwrap_or(SMALLEST_STACK).max(SMALLEST_STACK);
    let needed = (program_end + STACK_SLACK).saturating_add(stack);
    let mut words = match layout.memory {
        Some(words) if words > addressable => {
            refuse!("a {w}-bit word addresses {addressable} words of memory, not {words}")
        }
        Some(words) => words,
        None => DEFAULT_MEMORY.max(needed.saturating_mul(2)).min(addressable),
    };
    if needed > words {
        let excess = needed - words;
        refuse!("the program and its stack are {excess} words too big for {words} words of memory");
    }
    loop {
        // Where address space is capped, the default shrinks until as much again is left for the
        // host and the engines.
        let may_shrink = layout.memory.is_none() && words / 2 >= needed;
        match Memory::new(w, words) {
            Ok(memory) if !may_shrink || leaves_room(&memory) => return Ok(memory),
            Err(error) if !may_shrink => return Err(no_memory(words, &error)),
            _ => words /= 2,
        }
    }
}

fn leaves_room(memory: &Memory) -> bool {
    Mapping::zeroed(memory.words() as usize * cell_bytes(memory.word_size())).is_ok()
}

fn no_memory(words: u64, error: &io::Error) -> LoadError {
    LoadError(format!("cannot have {words} words of memory: {error}"))
}

fn place_stack(asked: Option<u64>, start: u64, words: u64) -> Result<Range<u64>, LoadError> {
    let free = words - start - STACK_SLACK;
    let size = asked.unwrap_or(DEFAULT_STACK.min(free / 2).max(SMALLEST_STACK));
    if size < SMALLEST_STACK {
        refuse!("the stack must have at least {SMALLEST_STACK} words");
    }
    Ok(start..start + size)
}

fn fill(memory: &mut Memory, program: &Program) {
    let image = program.image;
    let mut put = |address: u64, value: u64| {
        memory.write(address as i64, value as i64).expect("the layout lies within memory");
    };
    for (address, word) in (program.code.start..).zip(&image.code) {
        let base = if word.relocation == Relocation::Relocatable { program.code.start } else { 0 };
        put(address, word.value.wrapping_add(base));
    }
    for patch in &image.patches {
        put(program.absolute(patch.address), program.absolute(patch.value));
    }

    let g = program.globals.start;
    let upper_bound = program.globals.end - g - 1;
    put(g, upper_bound);
    for number in 1..=upper_bound {
        put(g + number, program.unset_global(number) as u64);
    }
    for init in &image.global_inits {
        put(g + u64::from(init.number), program.absolute(init.address));
    }
}
