//! Anonymous mappings.

use crate::terms::Access;
use memmap2::{MmapOptions, MmapRaw};
use std::{io, ops::Range};

pub const PAGE_BYTES: usize = 4096;

/// Zeroed pages that can be read and written.
pub struct Pages(MmapRaw);

impl Pages {
    pub fn new(bytes: usize) -> io::Result<Pages> {
        Ok(Pages(MmapOptions::new().len(bytes).no_reserve_swap().map_anon()?.into()))
    }

    #[inline(always)]
    pub fn start(&self) -> *mut u8 {
        self.0.as_mut_ptr()
    }

    #[inline(always)]
    pub fn bytes(&self) -> usize {
        self.0.len()
    }

    pub fn protect(&self, bytes: Range<usize>, access: Access) -> io::Result<()> {
        let protection = match access {
            Access::None => libc::PROT_NONE,
            Access::ReadWrite => libc::PROT_READ | libc::PROT_WRITE,
            Access::ReadExecute => libc::PROT_READ | libc::PROT_EXEC,
        };
        let first = self.start().wrapping_add(bytes.start);
        // SAFETY: the pages are this mapping's, and no reference to them is ever made.
        match unsafe { libc::mprotect(first.cast(), bytes.len(), protection) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }
}
