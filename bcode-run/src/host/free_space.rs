//! Which parts of the heap are free. None of this is kept in the machine's memory, so a freed
//! vector keeps its contents and a stray store cannot mislead the allocator.
//!
//! Small blocks are cut from a run and recycled by exact size. Large blocks come from the gaps, and
//! are recycled by size class. The recycled blocks rejoin the gaps, and merge with their neighbours,
//! only when they are many, or when a request would otherwise fail.

use super::gaps::Gaps;
use super::large_blocks::{LARGE, LargeBlocks};
use std::mem;
use std::ops::Range;

/// How much of a gap is set aside at a time for small blocks.
const RUN_WORDS: u64 = 4096;

/// Fewer recycled words than this are not worth merging to keep the heap compact.
const FEW_RECYCLED_WORDS: u64 = 1 << 20;

/// Once recycled large blocks are this part of the free space, they are merged before a gap is cut.
const LARGE_SHARE: u64 = 16;

pub(super) struct FreeSpace {
    /// The addresses of free small blocks, indexed by size.
    recycled: Vec<Vec<u64>>,
    recycled_words: u64,
    /// `None` if there was no room for its table.
    large: Option<LargeBlocks>,
    run: Range<u64>,
    gaps: Gaps,
    heap_words: u64,
    used_words: u64,
}

impl FreeSpace {
    pub(super) fn new(heap: Range<u64>) -> FreeSpace {
        let (large, heap_words) = (LargeBlocks::new(&heap).ok(), heap.end - heap.start);
        let mut gaps = Gaps::new();
        gaps.add(heap);
        let recycled = vec![Vec::new(); LARGE as usize];
        FreeSpace { recycled, recycled_words: 0, large, run: 0..0, gaps, heap_words, used_words: 0 }
    }

    pub(super) fn used_words(&self) -> u64 {
        self.used_words
    }

    /// The address of a block for a vector of this size.
    pub(super) fn take(&mut self, words: u64) -> Option<u64> {
        self.take_recycled(words).or_else(|| {
            let start = self.take_unused(words)?;
            self.used_words += words;
            Some(start)
        })
    }

    #[inline(always)]
    pub(super) fn take_recycled(&mut self, words: u64) -> Option<u64> {
        if words >= LARGE {
            return self.take_large(words);
        }
        let start = self.recycled.get_mut(words as usize)?.pop()?;
        self.recycled_words -= words;
        self.used_words += words;
        Some(start)
    }

    /// Out of line, because a local in memory would cost the interpreter's handlers their tail calls.
    #[inline(never)]
    fn take_large(&mut self, words: u64) -> Option<u64> {
        let block = self.large.as_mut()?.take(words)?;
        self.used_words += block.end - block.start;
        Some(block.start)
    }

    fn take_unused(&mut self, words: u64) -> Option<u64> {
        if words >= LARGE {
            if let Some(block) = self.large.as_mut().and_then(|large| large.discard_newest(words)) {
                self.gaps.add(block);
            }
            return Some(self.take_from_gaps(words, words)?.start);
        }
        if self.run.end - self.run.start < words {
            self.end_run();
            self.run = self.take_from_gaps(words, RUN_WORDS)?;
        }
        self.run.start += words;
        Some(self.run.start - words)
    }

    /// Whether [`FreeSpace::give_back`] of a block of this size would take no more than a store.
    #[inline(always)]
    pub(super) fn is_ready_for(&self, words: u64) -> bool {
        if words >= LARGE {
            return self.large.as_ref().is_some_and(|large| large.is_ready_for(words));
        }
        self.recycled.get(words as usize).is_some_and(|it| it.len() < it.capacity())
    }

    /// Returns a block that [`FreeSpace::take`] gave.
    #[inline(always)]
    pub(super) fn give_back(&mut self, start: u64, words: u64) {
        if words >= LARGE {
            return self.give_back_large(start, words);
        }
        self.used_words = self.used_words.saturating_sub(words);
        self.recycled[words as usize].push(start);
        self.recycled_words += words;
    }

    #[inline(never)]
    fn give_back_large(&mut self, start: u64, mut words: u64) {
        match &mut self.large {
            Some(large) => words = large.give_back(start, words),
            None => self.gaps.add(start..start + words),
        }
        self.used_words = self.used_words.saturating_sub(words);
    }

    /// The size of the largest block that could be taken.
    pub(super) fn largest(&mut self) -> u64 {
        self.merge_all();
        self.gaps.largest()
    }

    fn take_from_gaps(&mut self, least: u64, most: u64) -> Option<Range<u64>> {
        if self.recycled_words > self.used_words.max(FEW_RECYCLED_WORDS) {
            self.merge_all();
        }
        let free_words = self.heap_words.saturating_sub(self.used_words);
        if self.large.as_ref().is_some_and(|large| large.words() > free_words / LARGE_SHARE) {
            self.merge_large();
        }
        self.gaps.take(least, most).or_else(|| {
            self.merge_all();
            self.gaps.take(least, most)
        })
    }

    fn end_run(&mut self) {
        self.gaps.add(mem::take(&mut self.run));
    }

    fn merge_large(&mut self) {
        if let Some(large) = &mut self.large {
            large.release(|block| self.gaps.add(block));
        }
    }

    fn merge_all(&mut self) {
        self.end_run();
        self.merge_large();
        if self.recycled_words == 0 {
            return;
        }
        let mut blocks = Vec::new();
        for (words, starts) in (0..).zip(&mut self.recycled) {
            blocks.extend(mem::take(starts).into_iter().map(|start| start..start + words));
        }
        self.recycled_words = 0;
        // Joining neighbours first spares the gaps' tables most of the work.
        blocks.sort_unstable_by_key(|block| block.start);
        for neighbours in blocks.chunk_by(|left, right| left.end == right.start) {
            self.gaps.add(neighbours[0].start..neighbours[neighbours.len() - 1].end);
        }
    }
}
