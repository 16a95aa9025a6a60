//! The machine's one flat, word-addressed memory.
//!
//! A word of 16, 32 or 64 bits is held in a cell of exactly that size, so that the fast engines
//! reach words and bytes with plain host loads. Any other word is held sign-extended in 64 bits.
//! The mapping is private and zeroed on demand: untouched memory costs nothing.

use crate::fault::Cause;
use bcpl_word::WordSize;
use byteorder::{ByteOrder, LittleEndian};
use memmap2::MmapMut;
use std::io;

pub(crate) struct Memory {
    map: MmapMut,
    word_size: WordSize,
    words: u64,
}

/// The size of the host cell that holds one word.
pub(crate) fn cell_bytes(w: WordSize) -> usize {
    match w.bits() {
        16 => 2,
        32 => 4,
        _ => 8,
    }
}

impl Memory {
    pub(crate) fn new(word_size: WordSize, words: u64) -> io::Result<Memory> {
        let map = MmapMut::map_anon(words as usize * cell_bytes(word_size))?;
        Ok(Memory { map, word_size, words })
    }

    pub(crate) fn word_size(&self) -> WordSize {
        self.word_size
    }

    pub(crate) fn words(&self) -> u64 {
        self.words
    }

    /// The offset in bytes of the cell at `address`, which is taken modulo 2^W.
    #[inline]
    fn offset(&self, address: i64) -> Result<usize, Cause> {
        let address = self.word_size.unsigned(address);
        if address >= self.words {
            return Err(Cause::WildAddress(address));
        }
        Ok(address as usize * cell_bytes(self.word_size))
    }

    #[inline]
    pub(crate) fn read(&self, address: i64) -> Result<i64, Cause> {
        let cell = &self.map[self.offset(address)?..];
        Ok(LittleEndian::read_int(cell, cell_bytes(self.word_size)))
    }

    /// Stores the low W bits of `value`.
    #[inline]
    pub(crate) fn write(&mut self, address: i64, value: i64) -> Result<(), Cause> {
        let offset = self.offset(address)?;
        let value = self.word_size.wrap(value);
        LittleEndian::write_int(&mut self.map[offset..], value, cell_bytes(self.word_size));
        Ok(())
    }

    /// The word that holds `vector%index`, and the byte's distance from its right in bits.
    #[inline]
    fn locate_byte(&self, vector: i64, index: i64) -> (i64, i64) {
        let per_word = i64::from(self.word_size.bytes_per_word());
        (vector.wrapping_add(index.div_euclid(per_word)), index.rem_euclid(per_word) * 8)
    }

    #[inline]
    pub(crate) fn read_byte(&self, vector: i64, index: i64) -> Result<u8, Cause> {
        let (address, shift) = self.locate_byte(vector, index);
        Ok((self.read(address)? >> shift) as u8)
    }

    #[inline]
    pub(crate) fn write_byte(&mut self, vector: i64, index: i64, byte: u8) -> Result<(), Cause> {
        let (address, shift) = self.locate_byte(vector, index);
        let word = self.read(address)?;
        self.write(address, word & !(0xFF << shift) | i64::from(byte) << shift)
    }

    /// The characters of the BCPL string at `address`.
    pub(crate) fn read_string(&self, address: i64) -> Result<Vec<u8>, Cause> {
        let length = self.read_byte(address, 0)?;
        (1..=i64::from(length)).map(|index| self.read_byte(address, index)).collect()
    }
}
