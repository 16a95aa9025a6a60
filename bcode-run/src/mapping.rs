//! Zeroed pages from the operating system, which cost nothing until they are touched.

use memmap2::{MmapOptions, MmapRaw};
use std::{
    io,
    marker::PhantomData,
    ops::{Deref, DerefMut},
};

#[cfg(jit)]
pub(crate) const PAGE_BYTES: usize = 4096;

pub(crate) struct Mapping {
    pages: MmapRaw,
}

impl Mapping {
    pub(crate) fn zeroed(bytes: usize) -> io::Result<Mapping> {
        let pages = MmapOptions::new().len(bytes).no_reserve_swap().map_anon()?;
        Ok(Mapping { pages: pages.into() })
    }

    #[cfg(jit)]
    pub(crate) fn inaccessible(bytes: usize) -> io::Result<Mapping> {
        let mapping = Mapping::zeroed(bytes)?;
        mapping.protect(0..bytes, libc::PROT_NONE)?;
        Ok(mapping)
    }

    #[inline(always)]
    pub(crate) fn start(&self) -> *mut u8 {
        self.pages.as_mut_ptr()
    }

    /// Sets the access allowed to a range of whole pages.
    #[cfg(jit)]
    pub(crate) fn protect(&self, bytes: std::ops::Range<usize>, access: i32) -> io::Result<()> {
        assert!(bytes.end <= self.pages.len());
        // SAFETY: the pages are this mapping's, and no reference to them is ever made.
        match unsafe { libc::mprotect(self.start().add(bytes.start).cast(), bytes.len(), access) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }
}

/// A large array of which little is used.
pub(crate) struct Table<T> {
    mapping: Mapping,
    length: usize,
    elements: PhantomData<T>,
}

impl<T> Table<T> {
    /// # Safety
    /// Zero bytes must be a valid `T`.
    pub(crate) unsafe fn zeroed(length: usize) -> io::Result<Table<T>> {
        Ok(Table {
            mapping: Mapping::zeroed(length * size_of::<T>())?,
            length,
            elements: PhantomData,
        })
    }

    /// The first element, as a pointer that stays valid while the table lives.
    pub(crate) fn start(&self) -> *mut T {
        self.mapping.start().cast()
    }
}

impl<T> Deref for Table<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: the mapping is aligned, long enough, and began as valid elements.
        unsafe { std::slice::from_raw_parts(self.start(), self.length) }
    }
}

impl<T> DerefMut for Table<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as for `deref`.
        unsafe { std::slice::from_raw_parts_mut(self.start(), self.length) }
    }
}
