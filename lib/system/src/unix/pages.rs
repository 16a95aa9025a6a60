//! Anonymous mappings.

use crate::terms::Access;
use memmap2::{MmapOptions, MmapRaw};
use std::{io, ops::Range};

/// The kernel chooses this: on AArch64 it may be 4, 16 or 64 KiB.
pub fn page_bytes() -> usize {
    // SAFETY: this takes no pointer.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE) as usize }
}

/// Zeroed pages.
pub struct Pages(MmapRaw);

impl Pages {
    /// Pages that can be read and written.
    pub fn new(bytes: usize) -> io::Result<Pages> {
        Ok(Pages(MmapOptions::new().len(bytes).no_reserve_swap().map_anon()?.into()))
    }

    pub fn inaccessible(bytes: usize) -> io::Result<Pages> {
        let pages = Pages::new(bytes)?;
        pages.protect(0..bytes, Access::None)?;
        Ok(pages)
    }

    #[inline(always)]
    pub fn start(&self) -> *mut u8 {
        self.0.as_mut_ptr()
    }

    #[inline(always)]
    pub fn bytes(&self) -> usize {
        self.0.len()
    }

    #[cfg(target_os = "linux")]
    pub fn prefer_large(&self, bytes: Range<usize>) {
        // A kernel without them refuses, which is no loss.
        let _ = self.0.advise_range(memmap2::Advice::HugePage, bytes.start, bytes.len());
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
