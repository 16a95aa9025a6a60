//! Zeroed memory.
//!
//! The allocator would have to clear a large block, and so make the browser find room for all of
//! it. Growing WebAssembly's memory gives zeros that cost nothing until they are touched. That memory
//! never shrinks, so such a block is not used again; a process here lasts for one command.

use crate::terms::Access;
use std::{
    alloc::{self, Layout},
    io::{self, ErrorKind},
    ops::Range,
};

pub const PAGE_BYTES: usize = 1 << 16;
/// Enough for any type.
const ALIGNMENT: usize = 16;

/// Zeroed bytes that can be read and written.
pub struct Pages {
    start: *mut u8,
    layout: Layout,
}

impl Pages {
    pub fn new(bytes: usize) -> io::Result<Pages> {
        let layout = Layout::from_size_align(bytes.max(1), ALIGNMENT);
        let layout = layout.map_err(|_| ErrorKind::OutOfMemory)?;
        let start = if is_small(layout) {
            // SAFETY: the size is not zero.
            unsafe { alloc::alloc_zeroed(layout) }
        } else {
            grow(bytes.div_ceil(PAGE_BYTES))
        };
        if start.is_null() {
            Err(ErrorKind::OutOfMemory.into())
        } else {
            Ok(Pages { start, layout })
        }
    }

    #[inline(always)]
    pub fn start(&self) -> *mut u8 {
        self.start
    }

    #[inline(always)]
    pub fn bytes(&self) -> usize {
        self.layout.size()
    }

    /// All of WebAssembly's memory can be read and written, and none of it executed.
    pub fn protect(&self, _: Range<usize>, access: Access) -> io::Result<()> {
        if access == Access::ReadWrite { Ok(()) } else { Err(ErrorKind::Unsupported.into()) }
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        if is_small(self.layout) {
            // SAFETY: `new` had this block from the allocator, with this layout.
            unsafe { alloc::dealloc(self.start, self.layout) }
        }
    }
}

fn is_small(layout: Layout) -> bool {
    layout.size() < PAGE_BYTES
}

/// The first of some new pages, or null.
#[cfg(target_arch = "wasm32")]
fn grow(pages: usize) -> *mut u8 {
    match std::arch::wasm32::memory_grow(0, pages) {
        usize::MAX => std::ptr::null_mut(),
        first => std::ptr::with_exposed_provenance_mut(first * PAGE_BYTES),
    }
}

/// Only lints, which read this folder on every system, see this.
#[cfg(not(target_arch = "wasm32"))]
fn grow(_pages: usize) -> *mut u8 {
    std::ptr::null_mut()
}
