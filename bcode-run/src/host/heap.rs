//! `getvec` and `freevec`, and the checks that catch their misuse.
//!
//! A block is a word holding its size, the vector, and a guard word made from the size and the
//! address. A bitmap outside the machine's memory marks where the blocks in use start. So a vector
//! that was never allocated, or is freed twice, is always caught, and so is a store just outside
//! one.

use super::fault;
use super::free_space::FreeSpace;
use crate::fault::Cause;
use crate::memory::Memory;
use bcpl_word::WordSize;
use memmap2::MmapMut;
use std::ops::Range;

/// The size word and the guard word.
const OVERHEAD: u64 = 2;

pub(super) struct Heap {
    word_size: WordSize,
    extent: Range<u64>,
    free: FreeSpace,
    /// One bit for each word of the heap. `None` if there was no room for it, and so for no vector.
    in_use: Option<MmapMut>,
}

impl Heap {
    pub(super) fn new(word_size: WordSize, extent: Range<u64>) -> Heap {
        let bitmap_bytes = extent.end.saturating_sub(extent.start) / 8 + 1;
        let in_use = MmapMut::map_anon(bitmap_bytes as usize).ok();
        let extent = if in_use.is_some() && !extent.is_empty() { extent } else { 0..0 };
        Heap { word_size, free: FreeSpace::new(extent.clone()), extent, in_use }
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
    #[inline(always)]
    pub(super) fn get_vector(
        &mut self,
        memory: &mut Memory,
        upper_bound: i64,
    ) -> Result<i64, Cause> {
        specialised(
            self.word_size,
            #[inline(always)]
            |w| {
                let words = w.unsigned(upper_bound.wrapping_add(1)).saturating_add(OVERHEAD);
                let Some(start) = self.free.take(words) else { return Ok(0) };
                self.mark(start, true);
                memory.write_as(w, start, words as i64)?;
                memory.write_as(w, start + words - 1, guard(w, start, words))?;
                Ok(w.wrap(start as i64 + 1))
            },
        )
    }

    /// Frees a vector. Freeing 0 does nothing.
    #[inline(always)]
    pub(super) fn free_vector(&mut self, memory: &Memory, vector: i64) -> Result<(), Cause> {
        specialised(
            self.word_size,
            #[inline(always)]
            |w| {
                let Some(start) = w.unsigned(vector).checked_sub(1) else { return Ok(()) };
                if !self.mark(start, false) {
                    return Err(not_allocated(start + 1));
                }
                let words = w.unsigned(memory.read_as(w, start)?);
                let intact = (OVERHEAD..=self.extent.end - start).contains(&words)
                    && memory.read_as(w, start + words - 1)? == guard(w, start, words);
                if !intact {
                    return Err(damaged(start + 1));
                }
                self.free.give_back(start, words);
                Ok(())
            },
        )
    }

    /// A vector holding these characters, of which there are at most 255, as a string.
    pub(super) fn new_string(&mut self, memory: &mut Memory, text: &[u8]) -> Result<i64, Cause> {
        let upper_bound = text.len() as i64 / i64::from(self.word_size.bytes_per_word());
        let vector = self.get_vector(memory, upper_bound)?;
        if vector == 0 {
            return Err(fault("the heap has no room for the program's arguments"));
        }
        memory.write(vector.wrapping_add(upper_bound), 0)?;
        write_string(memory, vector, text)?;
        Ok(vector)
    }

    /// Records whether a block in use starts here, and returns whether one did.
    #[inline(always)]
    fn mark(&mut self, start: u64, in_use: bool) -> bool {
        let Some(bitmap) = self.in_use.as_mut().filter(|_| self.extent.contains(&start)) else {
            return false;
        };
        let index = start - self.extent.start;
        let (byte, bit) = (&mut bitmap[(index / 8) as usize], 1 << (index % 8));
        let was_in_use = *byte & bit != 0;
        *byte = if in_use { *byte | bit } else { *byte & !bit };
        was_in_use
    }
}

/// Runs `work`, compiled apart for each of the two usual word sizes.
#[inline(always)]
fn specialised<T>(w: WordSize, work: impl FnOnce(WordSize) -> T) -> T {
    match w {
        WordSize::W32 => work(WordSize::W32),
        WordSize::W64 => work(WordSize::W64),
        _ => work(w),
    }
}

/// A word that a program is unlikely to store: its top bits are 10, unlike any small number's.
#[inline(always)]
fn guard(w: WordSize, start: u64, words: u64) -> i64 {
    const SCRAMBLER: u64 = 0x9E37_79B9_7F4A_7C15;
    let scrambled = (start ^ words.rotate_left(32)).wrapping_mul(SCRAMBLER);
    (1 << 63 | scrambled >> 2) as i64 >> (64 - w.bits())
}

#[cold]
fn not_allocated(address: u64) -> Cause {
    fault(format!("freevec of {address}, which did not come from getvec or is already free"))
}

#[cold]
fn damaged(address: u64) -> Cause {
    fault(format!(
        "damaged heap: freevec found a store outside the bounds of the vector at {address}"
    ))
}

pub(super) fn write_string(memory: &mut Memory, vector: i64, text: &[u8]) -> Result<(), Cause> {
    memory.write_byte(vector, 0, text.len() as u8)?;
    (1..).zip(text).try_for_each(|(index, &byte)| memory.write_byte(vector, index, byte))
}
