//! Large blocks that have been freed, kept whole so that they are as quick to reuse as small ones.
//!
//! They are filed in sixteen size classes for each power of two. A request takes the newest block
//! of its class if that is large enough, so a block in use may be up to a sixteenth larger than its
//! vector. A block that is cut from a gap is exact.

use bcpl_system::memory::Table;
use std::io;
use std::ops::Range;

/// The fewest words in a large block.
pub(super) const LARGE: u64 = 256;
const CLASS_BITS: u32 = 4;

pub(super) struct LargeBlocks {
    classes: Vec<Vec<Range<u64>>>,
    /// The size of all of those together.
    words: u64,
    /// How much larger than its vector each block in use is. No two large blocks start within
    /// [`LARGE`] words of each other, so one entry serves that many addresses.
    excess: Table<u64>,
}

impl LargeBlocks {
    pub(super) fn new(heap: &Range<u64>) -> io::Result<LargeBlocks> {
        Ok(LargeBlocks {
            classes: vec![Vec::new(); class_of(heap.end.max(LARGE)) + 1],
            words: 0,
            // SAFETY: zero is a number.
            excess: unsafe { Table::zeroed((heap.end / LARGE) as usize + 1)? },
        })
    }

    pub(super) fn words(&self) -> u64 {
        self.words
    }

    #[inline(always)]
    pub(super) fn take(&mut self, words: u64) -> Option<Range<u64>> {
        let class = self.classes.get_mut(class_of(words))?;
        let block = class.pop_if(|block| block.end - block.start >= words)?;
        self.words -= block.end - block.start;
        *self.excess.get_mut((block.start / LARGE) as usize)? = block.end - block.start - words;
        Some(block)
    }

    /// Removes the block that [`LargeBlocks::take`] found too small, lest it hide better ones.
    pub(super) fn discard_newest(&mut self, words: u64) -> Option<Range<u64>> {
        let block = self.classes.get_mut(class_of(words))?.pop()?;
        self.words -= block.end - block.start;
        Some(block)
    }

    /// Whether [`LargeBlocks::give_back`] would not allocate.
    #[inline(always)]
    pub(super) fn is_ready_for(&self, words: u64) -> bool {
        self.classes.get(class_of(words)).is_some_and(|class| class.len() < class.capacity())
    }

    /// Keeps the block that holds a vector of this size, and gives the block's own size.
    #[inline(always)]
    pub(super) fn give_back(&mut self, start: u64, words: u64) -> u64 {
        // Either look-up can fail only if a program has forged a vector's size and guard words.
        let excess = self.excess.get_mut((start / LARGE) as usize);
        let Some((class, excess)) = self.classes.get_mut(class_of(words)).zip(excess) else {
            return 0;
        };
        let words = words + std::mem::take(excess);
        class.push(start..start + words);
        self.words += words;
        words
    }

    /// Hands every block to `receive`.
    pub(super) fn release(&mut self, mut receive: impl FnMut(Range<u64>)) {
        for class in self.classes.iter_mut().rev() {
            if self.words == 0 {
                break;
            }
            for block in class.drain(..) {
                self.words -= block.end - block.start;
                receive(block);
            }
        }
    }
}

/// Ranks a size of at least [`LARGE`] by its length in bits, and then by the bits after its first.
#[inline(always)]
fn class_of(words: u64) -> usize {
    let doublings = (words | LARGE).ilog2() - LARGE.ilog2();
    let step = words >> (doublings + LARGE.ilog2() - CLASS_BITS) & ((1 << CLASS_BITS) - 1);
    ((doublings as usize) << CLASS_BITS) + step as usize
}
