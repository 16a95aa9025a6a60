//! `getvec` and `freevec`, and the checks that catch their misuse.
//!
//! A block is a word holding its size, the vector, and a guard word made from the size and the
//! address. A bitmap outside the machine's memory marks where the blocks in use start. So a vector
//! that was never allocated, or is freed twice, is always caught, and so is a store just outside
//! one.

use super::fault;
use super::free_space::FreeSpace;
use crate::machine::fault::Cause;
use crate::machine::memory::Memory;
use bcpl_system::memory::Table;
use bcpl_word::WordSize;
use std::{collections::VecDeque, ops::Range};

/// The size word and the guard word.
const OVERHEAD: u64 = 2;

pub(crate) enum HeapChange {
    /// The words of a new vector.
    Taken(Range<u64>),
    Freed(u64),
}

pub(super) struct Heap {
    word_size: WordSize,
    extent: Range<u64>,
    free: FreeSpace,
    /// One bit for each word of the heap. `None` if there was no room for it, and so for no vector.
    in_use: Option<Table<u8>>,
    /// Kept only on request, and not by the `try_` methods.
    pub(super) changes: Option<VecDeque<HeapChange>>,
}

impl Heap {
    pub(super) fn new(word_size: WordSize, extent: Range<u64>) -> Heap {
        let bitmap_bytes = extent.end.saturating_sub(extent.start) / 8 + 1;
        // SAFETY: zero is a number.
        let in_use = unsafe { Table::zeroed(bitmap_bytes as usize) }.ok();
        let extent = if in_use.is_some() && !extent.is_empty() { extent } else { 0..0 };
        Heap { word_size, free: FreeSpace::new(extent.clone()), extent, in_use, changes: None }
    }

    pub(super) fn words(&self) -> u64 {
        self.extent.end - self.extent.start
    }

    pub(super) fn free_words(&self) -> u64 {
        self.words().saturating_sub(self.free.used_words())
    }

    /// The largest argument for which [`Heap::get_vector`] would succeed, if it is not negative.
    pub(super) fn largest_upper_bound(&mut self) -> i64 {
        let cells = self.free.largest().saturating_sub(OVERHEAD);
        cells.min(self.word_size.mask() / 2 + 1) as i64 - 1
    }

    /// A vector with cells 0 to `upper_bound`, or 0. The count of cells is taken as unsigned, so
    /// that a vector may fill more than half of a small memory.
    pub(super) fn get_vector(&mut self, memory: &mut Memory, upper_bound: i64) -> i64 {
        let words = block_words(self.word_size, upper_bound);
        let start = self.free.take(words);
        if let (Some(changes), Some(start)) = (&mut self.changes, start) {
            changes.push_back(HeapChange::Taken(start + 1..start + words - 1));
        }
        start.and_then(|start| self.claim(self.word_size, memory, start, words)).unwrap_or(0)
    }

    /// Does [`Heap::get_vector`] if a freed vector of that size is to hand. `w` is the word size,
    /// as a constant if possible.
    #[inline(always)]
    pub(super) fn try_get_vector(
        &mut self,
        w: WordSize,
        memory: &mut Memory,
        upper_bound: i64,
    ) -> Option<i64> {
        let words = block_words(w, upper_bound);
        let start = self.free.take_recycled(words)?;
        self.claim(w, memory, start, words)
    }

    /// Makes a free block a vector.
    #[inline(always)]
    fn claim(&mut self, w: WordSize, memory: &mut Memory, start: u64, words: u64) -> Option<i64> {
        let (byte, bit) = self.mark(start)?;
        *byte |= bit;
        memory.record::<1>(w, start).ok()?.set(0, words as i64);
        memory.record::<1>(w, start + words - 1).ok()?.set(0, guard(w, start, words));
        Some(w.wrap(start as i64 + 1))
    }

    /// Frees a vector. Freeing 0 does nothing.
    pub(super) fn free_vector(&mut self, memory: &Memory, vector: i64) -> Result<(), Cause> {
        let address = self.word_size.unsigned(vector);
        let Some(start) = address.checked_sub(1) else { return Ok(()) };
        let words = self.intact_size(self.word_size, memory, start);
        if !self.unmark(start) {
            return Err(fault(format!(
                "freevec of {address}, which did not come from getvec or is already free"
            )));
        }
        let Some(words) = words else {
            return Err(fault(format!(
                "damaged heap: freevec found a store outside the bounds of the vector at {address}"
            )));
        };
        self.free.give_back(start, words);
        if let Some(changes) = &mut self.changes {
            changes.push_back(HeapChange::Freed(address));
        }
        Ok(())
    }

    /// Does [`Heap::free_vector`] if nothing is wrong, and nothing need be allocated.
    #[inline(always)]
    pub(super) fn try_free_vector(
        &mut self,
        w: WordSize,
        memory: &Memory,
        vector: i64,
    ) -> Option<()> {
        let start = w.unsigned(vector).wrapping_sub(1);
        let words = self.intact_size(w, memory, start)?;
        (self.free.is_ready_for(words) && self.unmark(start))
            .then(|| self.free.give_back(start, words))
    }

    /// The size of the block at `start`, if its size word and its guard agree.
    #[inline(always)]
    fn intact_size(&self, w: WordSize, memory: &Memory, start: u64) -> Option<u64> {
        let words = memory.record::<1>(w, start).ok()?.address(0);
        let last = start.checked_add(words.checked_sub(OVERHEAD)?)?.checked_add(1)?;
        (memory.record::<1>(w, last).ok()?.get(0) == guard(w, start, words)).then_some(words)
    }

    /// A vector holding these characters, of which there are at most 255, as a string.
    pub(super) fn new_string(&mut self, memory: &mut Memory, text: &[u8]) -> Result<i64, Cause> {
        let upper_bound = text.len() as i64 / i64::from(self.word_size.bytes_per_word());
        let vector = self.get_vector(memory, upper_bound);
        if vector == 0 {
            return Err(fault("the heap has no room for the program's arguments"));
        }
        memory.write(vector.wrapping_add(upper_bound), 0)?;
        write_string(memory, vector, text)?;
        Ok(vector)
    }

    /// The byte and the bit that say whether a block in use starts here.
    #[inline(always)]
    fn mark(&mut self, start: u64) -> Option<(&mut u8, u8)> {
        let index = start.wrapping_sub(self.extent.start);
        Some((self.in_use.as_mut()?.get_mut(usize::try_from(index / 8).ok()?)?, 1 << (index % 8)))
    }

    /// Records that no block in use starts here, and returns whether one did.
    #[inline(always)]
    fn unmark(&mut self, start: u64) -> bool {
        self.mark(start).is_some_and(|(byte, bit)| std::mem::replace(byte, *byte & !bit) & bit != 0)
    }
}

#[inline(always)]
fn block_words(w: WordSize, upper_bound: i64) -> u64 {
    w.unsigned(upper_bound.wrapping_add(1)).saturating_add(OVERHEAD)
}

/// A word that a program is unlikely to store: its top bits are 10, unlike any small number's.
#[inline(always)]
fn guard(w: WordSize, start: u64, words: u64) -> i64 {
    const SCRAMBLER: u64 = 0x9E37_79B9_7F4A_7C15;
    let scrambled = (start ^ words.rotate_left(32)).wrapping_mul(SCRAMBLER);
    (1 << 63 | scrambled >> 2) as i64 >> (64 - w.bits())
}

pub(super) fn write_string(memory: &mut Memory, vector: i64, text: &[u8]) -> Result<(), Cause> {
    memory.write_byte(vector, 0, text.len() as u8)?;
    (1..).zip(text).try_for_each(|(index, &byte)| memory.write_byte(vector, index, byte))
}
