//! The header and the checksum that enclose a file's words.
//!
//! The header states the file's length, which is how a file that was cut short is told from one
//! that was altered.

use super::ReadError;
use bcpl_word::WordSize;
use byteorder::{BigEndian, ByteOrder};
use std::ops::Range;

/// The version that is written, and the newest that can be read.
pub const FORMAT_VERSION: u8 = 1;

/// The first byte starts no text in ASCII or UTF-8.
const MAGIC: &[u8] = b"\x89BCODE";
const VERSION_AT: usize = 6;
const WORD_SIZE_AT: usize = 7;
const LENGTH_AT: Range<usize> = 8..16;
pub const HEADER_BYTES: usize = LENGTH_AT.end;
const CHECKSUM_BYTES: usize = 4;

/// Whether `bytes` begin as an object or an image does.
pub fn is_object_file(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

/// The file that holds these words.
pub fn seal(w: WordSize, words: &[u8]) -> Vec<u8> {
    let end = HEADER_BYTES + words.len();
    let length = end + CHECKSUM_BYTES;
    let mut file = vec![0; length];
    file[..MAGIC.len()].copy_from_slice(MAGIC);
    file[VERSION_AT] = FORMAT_VERSION;
    file[WORD_SIZE_AT] = w.bits() as u8;
    BigEndian::write_u64(&mut file[LENGTH_AT], length as u64);
    file[HEADER_BYTES..end].copy_from_slice(words);
    let checksum = checksum(&file);
    BigEndian::write_u32(&mut file[end..], checksum);
    file
}

/// The word size and the words of an intact file.
pub fn open(file: &[u8]) -> Result<(WordSize, &[u8]), ReadError> {
    let found = file.len();
    if file.is_empty() {
        return Err(ReadError::Empty);
    }
    if !is_object_file(file) && !MAGIC.starts_with(file) {
        return Err(ReadError::NotAnObject);
    }
    // A later version may change everything after its number, the checksum too.
    if let Some(&version) = file.get(VERSION_AT).filter(|&&version| version > FORMAT_VERSION) {
        return Err(ReadError::NewerVersion(version));
    }
    if found < HEADER_BYTES + CHECKSUM_BYTES {
        return Err(ReadError::Truncated { found, expected: None });
    }

    let end = found - CHECKSUM_BYTES;
    let expected = usize::try_from(BigEndian::read_u64(&file[LENGTH_AT])).unwrap_or(usize::MAX);
    let sums_right = checksum(file) == BigEndian::read_u32(&file[end..]);
    if !sums_right && found < expected {
        return Err(ReadError::Truncated { found, expected: Some(expected) });
    }
    if !sums_right && found > expected {
        return Err(ReadError::Extended(found - expected));
    }
    if !sums_right || found != expected {
        return Err(ReadError::Altered);
    }

    if file[VERSION_AT] == 0 {
        return Err(ReadError::Malformed("there is no format version 0"));
    }
    let w = WordSize::new(file[WORD_SIZE_AT].into());
    let w = w.ok_or(ReadError::Malformed("its word size is not from 16 to 64"))?;
    Ok((w, &file[HEADER_BYTES..end]))
}

/// The CRC-32 of all that comes before the checksum. The file's real length stands in for the
/// stated one, so that damage to the stated length is not mistaken for truncation.
fn checksum(file: &[u8]) -> u32 {
    let mut crc = crc32fast::Hasher::new();
    crc.update(&file[..LENGTH_AT.start]);
    crc.update(&(file.len() as u64).to_be_bytes());
    crc.update(&file[HEADER_BYTES..file.len() - CHECKSUM_BYTES]);
    crc.finalize()
}
