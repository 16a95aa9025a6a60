//! The machine's one flat, word-addressed memory.
//!
//! A word of 16, 32 or 64 bits is held in a cell of exactly that size, so that the fast engines
//! reach words and bytes with plain host loads. Any other word is held sign-extended in 64 bits.

use crate::machine::fault::Cause;
use bcpl_system::memory::Mapping;
use bcpl_word::WordSize;
use std::{io, marker::PhantomData, ops::Range};

pub(crate) struct Memory {
    /// Word 0.
    start: *mut u8,
    mapping: Mapping,
    word_size: WordSize,
    words: u64,
}

/// The size of the host cell that holds one word.
#[inline(always)]
pub(crate) fn cell_bytes(w: WordSize) -> usize {
    match w.bits() {
        16 => 2,
        32 => 4,
        _ => 8,
    }
}

impl Memory {
    /// Zeroed memory. Untouched pages cost nothing.
    pub(crate) fn new(word_size: WordSize, words: u64) -> io::Result<Memory> {
        let bytes = usize::try_from(words).ok().and_then(|n| n.checked_mul(cell_bytes(word_size)));
        let bytes = bytes.ok_or(io::ErrorKind::OutOfMemory)?;
        #[cfg(jit)]
        if let Some((mapping, start)) = guarded::map(word_size, bytes) {
            return Ok(Memory { start, mapping, word_size, words });
        }
        let mapping = Mapping::zeroed(bytes)?;
        Ok(Memory { start: mapping.start(), mapping, word_size, words })
    }

    /// Has these words, which are in memory, put in large pages if the system can.
    pub(crate) fn prefer_large_pages(&self, words: Range<u64>) {
        let first = self.start.addr() - self.mapping.start().addr();
        let byte = |word: u64| first + word as usize * cell_bytes(self.word_size);
        self.mapping.prefer_large_pages(byte(words.start)..byte(words.end));
    }

    pub(crate) fn word_size(&self) -> WordSize {
        self.word_size
    }

    /// The host's addresses for memory and its guard pages, if it has those.
    #[cfg(jit)]
    pub(crate) fn guarded_addresses(&self) -> Option<Range<usize>> {
        let first = self.mapping.start().addr();
        (self.start.addr() != first).then(|| first..first + guarded::RESERVED_BYTES)
    }

    /// The host's address of word 0.
    pub(crate) fn start(&self) -> *mut u8 {
        self.start
    }

    pub(crate) fn words(&self) -> u64 {
        self.words
    }

    #[inline]
    pub(crate) fn read(&self, address: i64) -> Result<i64, Cause> {
        self.read_as(self.word_size, self.word_size.unsigned(address))
    }

    /// Stores the low W bits of `value`.
    #[inline]
    pub(crate) fn write(&mut self, address: i64, value: i64) -> Result<(), Cause> {
        self.write_as(self.word_size, self.word_size.unsigned(address), value)
    }

    /// The `N` words from `address`. `w` is the memory's word size, which a specialised engine
    /// passes as a constant.
    #[inline(always)]
    pub(crate) fn record<const N: u64>(
        &self,
        w: WordSize,
        address: u64,
    ) -> Result<Record<'_, N>, Cause> {
        debug_assert_eq!(w, self.word_size);
        if address >= self.words || self.words - address < N {
            return Err(Cause::WildAddress(address & w.mask()));
        }
        let first = self.start.wrapping_add(address as usize * cell_bytes(w));
        Ok(Record { first, w, memory: PhantomData })
    }

    #[inline(always)]
    pub(crate) fn read_as(&self, w: WordSize, address: u64) -> Result<i64, Cause> {
        Ok(self.record::<1>(w, address)?.get(0))
    }

    #[inline(always)]
    pub(crate) fn write_as(&mut self, w: WordSize, address: u64, value: i64) -> Result<(), Cause> {
        self.record::<1>(w, address)?.set(0, value);
        Ok(())
    }

    #[inline]
    pub(crate) fn read_byte(&self, vector: i64, index: i64) -> Result<u8, Cause> {
        let (address, shift) = locate_byte(self.word_size, vector, index);
        Ok((self.read_as(self.word_size, address)? >> shift) as u8)
    }

    #[inline]
    pub(crate) fn write_byte(&mut self, vector: i64, index: i64, byte: u8) -> Result<(), Cause> {
        let w = self.word_size;
        let (address, shift) = locate_byte(w, vector, index);
        let word = self.read_as(w, address)?;
        self.write_as(w, address, word & !(0xFF << shift) | i64::from(byte) << shift)
    }

    /// Copies words between areas that may overlap, if both lie in memory, and says whether it did.
    pub(crate) fn move_words(&mut self, to: i64, from: i64, count: i64) -> bool {
        let w = self.word_size;
        let in_bytes = |words: u64| words.saturating_mul(cell_bytes(w) as u64);
        let [to, from, count] = [w.unsigned(to), w.unsigned(from), count as u64].map(in_bytes);
        self.move_host_bytes(to, from, count)
    }

    /// Likewise for the bytes from `0%from` on. It also declines if the host's bytes are not in the
    /// same order as the machine's.
    pub(crate) fn move_bytes(&mut self, to: i64, from: i64, count: i64) -> bool {
        let w = self.word_size;
        let is_packed = cell_bytes(w) * 8 == w.bits() as usize && cfg!(target_endian = "little");
        // An index is signed, so the bytes end at the largest number.
        let [to, from, count] = [to, from, count].map(|number| number as u64);
        let can_be_indexed = to.max(from).saturating_add(count) <= w.mask() / 2;
        is_packed && can_be_indexed && self.move_host_bytes(to, from, count)
    }

    fn move_host_bytes(&mut self, to: u64, from: u64, count: u64) -> bool {
        let bytes = self.words * cell_bytes(self.word_size) as u64;
        let fits = to.max(from).saturating_add(count) <= bytes;
        if fits {
            // SAFETY: both areas lie in the mapping, and no reference to a cell is ever made.
            unsafe {
                self.start.add(to as usize).copy_from(self.start.add(from as usize), count as usize)
            }
        }
        fits
    }

    /// The characters of the BCPL string at `address`.
    pub(crate) fn read_string(&self, address: i64) -> Result<Vec<u8>, Cause> {
        let length = self.read_byte(address, 0)?;
        (1..=i64::from(length)).map(|index| self.read_byte(address, index)).collect()
    }
}

/// `N` words that are known to be in memory. Like a `Cell`, it can be changed while shared.
#[derive(Clone, Copy)]
pub(crate) struct Record<'memory, const N: u64> {
    first: *mut u8,
    w: WordSize,
    memory: PhantomData<&'memory Memory>,
}

impl<const N: u64> Record<'_, N> {
    #[inline(always)]
    fn cell(self, index: u64) -> *mut u8 {
        assert!(index < N);
        self.first.wrapping_add(index as usize * cell_bytes(self.w))
    }

    #[inline(always)]
    pub(crate) fn get(self, index: u64) -> i64 {
        let cell = self.cell(index);
        // SAFETY: the cell lies in the mapping, which is aligned for cells.
        unsafe {
            match cell_bytes(self.w) {
                2 => cell.cast::<i16>().read().into(),
                4 => cell.cast::<i32>().read().into(),
                _ => cell.cast::<i64>().read(),
            }
        }
    }

    /// The word as an address.
    #[inline(always)]
    pub(crate) fn address(self, index: u64) -> u64 {
        self.w.unsigned(self.get(index))
    }

    #[inline(always)]
    pub(crate) fn set(self, index: u64, value: i64) {
        let cell = self.cell(index);
        // SAFETY: as for `get`. No reference to a cell is ever made.
        unsafe {
            match cell_bytes(self.w) {
                2 => cell.cast::<i16>().write(value as i16),
                4 => cell.cast::<i32>().write(value as i32),
                _ => cell.cast::<i64>().write(self.w.wrap(value)),
            }
        }
    }
}

/// The word that holds `vector%index`, and the byte's distance from its right in bits. An index
/// does not wrap round the ends of memory, but at W = 64 it is the byte's address that has 64 bits.
#[inline(always)]
pub(crate) fn locate_byte(w: WordSize, vector: i64, index: i64) -> (u64, u32) {
    if w == WordSize::W64 {
        let byte = vector.wrapping_mul(8).wrapping_add(index);
        return ((byte >> 3) as u64, (byte & 7) as u32 * 8);
    }
    let per_word = i64::from(w.bytes_per_word());
    if w.bytes_per_word().is_power_of_two() {
        let address = w.unsigned(vector).wrapping_add_signed(index >> per_word.trailing_zeros());
        return (address, (index & (per_word - 1)) as u32 * 8);
    }
    let address = w.unsigned(vector).wrapping_add_signed(index.div_euclid(per_word));
    (address, index.rem_euclid(per_word) as u32 * 8)
}

/// At W = 32, memory is set among enough inaccessible pages that compiled code need not check its
/// addresses. Where address space is capped, it does without.
#[cfg(jit)]
pub(crate) mod guarded {
    use bcpl_system::{
        memory::{Access, Mapping},
        native::page_bytes,
    };
    use bcpl_word::WordSize;

    /// How far either way a byte's index reaches from its vector.
    const INDEX_BYTES: usize = 1 << 31;
    const ADDRESSABLE_BYTES: usize = 4 << 32;
    pub(super) const RESERVED_BYTES: usize = INDEX_BYTES + ADDRESSABLE_BYTES + INDEX_BYTES;

    /// Compiled code adds an offset that is smaller than this without wrapping the sum. One that
    /// would wrap below 0 faults either way. One that would wrap into the unallocated words at
    /// address 0 finds as many accessible words past the last address in their stead, since
    /// they fit in the smallest page.
    pub(crate) const WRAPPED_WORDS: u64 = 1024;

    /// The mapping, and word 0.
    pub(super) fn map(w: WordSize, bytes: usize) -> Option<(Mapping, *mut u8)> {
        if w != WordSize::W32 || !bytes.is_multiple_of(page_bytes()) || bytes >= ADDRESSABLE_BYTES {
            return None;
        }
        let mapping = Mapping::inaccessible(RESERVED_BYTES).ok()?;
        for (offset, length) in [(0, bytes), (ADDRESSABLE_BYTES, page_bytes())] {
            let start = INDEX_BYTES + offset;
            mapping.protect(start..start + length, Access::ReadWrite).ok()?;
        }
        let start = mapping.start().wrapping_add(INDEX_BYTES);
        Some((mapping, start))
    }
}
