//! Virtual memory.
//!
//! Windows sets aside room in its paging file for every accessible page, touched or not. An
//! inaccessible page is only reserved, which costs nothing.

use super::checked;
use crate::terms::Access;
use std::{io, ops::Range, ptr};
use windows_sys::Win32::System::Memory::{
    MEM_COMMIT, MEM_RELEASE, MEM_RESERVE, PAGE_EXECUTE_READ, PAGE_NOACCESS, PAGE_READWRITE,
    VirtualAlloc, VirtualFree, VirtualProtect,
};

pub fn page_bytes() -> usize {
    4096
}

/// Zeroed pages.
pub struct Pages {
    start: *mut u8,
    bytes: usize,
}

impl Pages {
    /// Pages that can be read and written.
    pub fn new(bytes: usize) -> io::Result<Pages> {
        Pages::allocate(bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE)
    }

    pub fn inaccessible(bytes: usize) -> io::Result<Pages> {
        Pages::allocate(bytes, MEM_RESERVE, PAGE_NOACCESS)
    }

    fn allocate(bytes: usize, how: u32, protection: u32) -> io::Result<Pages> {
        // SAFETY: the system chooses an address that is not in use.
        let start = unsafe { VirtualAlloc(ptr::null(), bytes.max(1), how, protection) };
        if start.is_null() {
            return Err(io::Error::last_os_error());
        }
        Ok(Pages { start: start.cast(), bytes })
    }

    #[inline(always)]
    pub fn start(&self) -> *mut u8 {
        self.start
    }

    #[inline(always)]
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn protect(&self, bytes: Range<usize>, access: Access) -> io::Result<()> {
        if bytes.is_empty() {
            return Ok(());
        }
        let protection = match access {
            Access::None => PAGE_NOACCESS,
            Access::ReadWrite => PAGE_READWRITE,
            Access::ReadExecute => PAGE_EXECUTE_READ,
        };
        let first = self.start.wrapping_add(bytes.start).cast();
        // SAFETY: the pages are this mapping's, and no reference to them is ever made.
        unsafe {
            // Only pages that are committed already have a protection to change.
            checked(VirtualProtect(first, bytes.len(), protection, &mut 0)).or_else(|_| {
                checked(
                    (!VirtualAlloc(first, bytes.len(), MEM_COMMIT, protection).is_null()).into(),
                )
            })
        }
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: the allocation is ours alone, and is not used again.
        unsafe { VirtualFree(self.start.cast(), 0, MEM_RELEASE) };
    }
}
