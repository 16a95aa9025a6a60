//! What a program carries, and how that is found again in its file.
//!
//! The options, each ended by a space, are followed by a newline and the image. Then comes a trailer:
//! the length and the CRC-32 of all that, most significant byte first, and a tag. The trailer ends
//! the file, unless `strip` or a signature has put something after it.

use memchr::memmem;
use std::io::{self, Read, Seek, SeekFrom};

const TAG: &[u8; 16] = b"\x7fBCPL program\r\n\x1a";
const TRAILER_BYTES: usize = size_of::<u64>() + size_of::<u32>() + TAG.len();

/// How much of a file's end is read at first. It is enough for most programs.
const FIRST_READ_BYTES: u64 = 1 << 16;

pub struct Cargo {
    pub options: Vec<String>,
    pub image: Vec<u8>,
}

impl Cargo {
    pub fn pack(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        bytes.extend(self.options.iter().flat_map(|option| option.bytes().chain(*b" ")));
        bytes.push(b'\n');
        bytes.extend(&self.image);
        let (length, checksum) = (bytes.len() as u64, crc32fast::hash(&bytes));
        bytes.extend(length.to_be_bytes());
        bytes.extend(checksum.to_be_bytes());
        bytes.extend(TAG);
        bytes
    }

    /// Reads ever more of the end of `file`. `None` if there is no whole cargo in it.
    pub fn find(mut file: impl Read + Seek) -> io::Result<Option<Cargo>> {
        let length = file.seek(SeekFrom::End(0))?;
        let mut wanted = FIRST_READ_BYTES;
        loop {
            let start = file.seek(SeekFrom::Start(length.saturating_sub(wanted)))?;
            let mut end = vec![0; (length - start) as usize];
            file.read_exact(&mut end)?;
            let cargo =
                memmem::rfind(&end, TAG).and_then(|at| Cargo::unpack(&end[..at + TAG.len()]));
            if cargo.is_some() || start == 0 {
                return Ok(cargo);
            }
            wanted *= 4;
        }
    }

    /// The cargo whose trailer ends `bytes`.
    fn unpack(bytes: &[u8]) -> Option<Cargo> {
        let (before, trailer) = bytes.split_last_chunk::<TRAILER_BYTES>()?;
        let (&length, rest) = trailer.split_first_chunk()?;
        let length = usize::try_from(u64::from_be_bytes(length)).ok()?;
        let body = &before[before.len().checked_sub(length)?..];
        if crc32fast::hash(body) != u32::from_be_bytes(*rest.first_chunk()?) {
            return None;
        }
        let newline = body.iter().position(|&byte| byte == b'\n')?;
        let options = str::from_utf8(&body[..newline]).ok()?.split_terminator(' ');
        Some(Cargo {
            options: options.map(String::from).collect(),
            image: body[newline + 1..].into(),
        })
    }
}
