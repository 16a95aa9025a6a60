//! Words as bytes, and the numbers and characters that are packed into words.
//!
//! A word takes ceil(W/8) bytes of the file, most significant first. A reader takes only what the
//! file really holds, so no count in a file can make it allocate much.

use super::ReadError;
use bcpl_word::WordSize;
use byteorder::{BigEndian, ByteOrder};

pub fn file_bytes_per_word(w: WordSize) -> usize {
    w.bits().div_ceil(8) as usize
}

/// How far up its word the character numbered `index` lies: characters are left-justified.
fn character_shift(w: WordSize, index: usize) -> u32 {
    w.bits() - 8 * (index as u32 + 1)
}

pub struct WordWriter {
    pub w: WordSize,
    pub bytes: Vec<u8>,
}

impl WordWriter {
    pub fn new(w: WordSize) -> WordWriter {
        WordWriter { w, bytes: Vec::new() }
    }

    #[inline]
    pub fn word(&mut self, word: u64) {
        // Appending all eight bytes and taking some back is quicker than a copy of unknown length.
        let size = file_bytes_per_word(self.w);
        let end = self.bytes.len() + size;
        let mut eight = [0; 8];
        BigEndian::write_u64(&mut eight, word << (64 - 8 * size));
        self.bytes.extend_from_slice(&eight);
        self.bytes.truncate(end);
    }

    /// A number of any size, W-1 bits to a word and lowest first. A set top bit means "more".
    #[inline]
    pub fn number(&mut self, mut number: u64) {
        let digit = self.w.mask() >> 1;
        while number > digit {
            self.word(number & digit | (digit + 1));
            number >>= self.w.bits() - 1;
        }
        self.word(number);
    }

    pub fn characters(&mut self, characters: &[u8]) {
        for group in characters.chunks(self.w.bytes_per_word() as usize) {
            let placed = group.iter().enumerate();
            self.word(placed.map(|(i, &c)| u64::from(c) << character_shift(self.w, i)).sum());
        }
    }

    /// The report's form of a name: its length in the first character.
    pub fn name(&mut self, name: &str) {
        self.characters(&[&[name.len() as u8], name.as_bytes()].concat());
    }
}

#[derive(Clone)]
pub struct WordReader<'a> {
    pub w: WordSize,
    pub rest: &'a [u8],
}

impl<'a> WordReader<'a> {
    /// The bytes of the next `count` words.
    #[inline]
    pub fn take(&mut self, count: usize) -> Result<&'a [u8], ReadError> {
        let bytes = count.saturating_mul(file_bytes_per_word(self.w));
        self.rest.split_off(..bytes).ok_or(ReadError::Malformed("a record is incomplete"))
    }

    #[inline]
    pub fn word(&mut self) -> Result<u64, ReadError> {
        let ahead = self.rest;
        let bytes = self.take(1)?;
        // Reading eight bytes and dropping some is quicker than a copy of unknown length.
        let word = match ahead.get(..8) {
            Some(eight) => BigEndian::read_u64(eight) >> (64 - 8 * bytes.len()),
            None => BigEndian::read_uint(bytes, bytes.len()),
        };
        if word > self.w.mask() {
            return Err(ReadError::Malformed("a word has more bits than the word size"));
        }
        Ok(word)
    }

    #[inline]
    pub fn number(&mut self) -> Result<u64, ReadError> {
        let digit = self.w.mask() >> 1;
        let mut number = 0u128;
        let mut shift = 0;
        while shift < u64::BITS {
            let word = self.word()?;
            number |= u128::from(word & digit) << shift;
            if word <= digit {
                return narrow(number);
            }
            shift += self.w.bits() - 1;
        }
        Err(TOO_LARGE)
    }

    pub fn characters(&mut self, count: usize) -> Result<Vec<u8>, ReadError> {
        let per_word = self.w.bytes_per_word() as usize;
        let mut characters = Vec::with_capacity(count.min(self.rest.len()));
        while characters.len() < count {
            let word = self.word()?;
            let wanted = 0..per_word.min(count - characters.len());
            characters.extend(wanted.map(|i| (word >> character_shift(self.w, i)) as u8));
        }
        Ok(characters)
    }

    pub fn name(&mut self) -> Result<String, ReadError> {
        let length = self.clone().word()? >> character_shift(self.w, 0);
        let mut characters = self.characters(length as usize + 1)?;
        characters.remove(0);
        text(characters)
    }
}

const TOO_LARGE: ReadError = ReadError::Malformed("a number is too large");

pub fn narrow<Narrow: TryFrom<Wide>, Wide>(number: Wide) -> Result<Narrow, ReadError> {
    Narrow::try_from(number).map_err(|_| TOO_LARGE)
}

pub fn text(characters: Vec<u8>) -> Result<String, ReadError> {
    String::from_utf8(characters).map_err(|_| ReadError::Malformed("a name is not UTF-8"))
}
