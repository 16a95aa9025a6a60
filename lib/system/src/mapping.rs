//! Zeroed pages from the operating system, which cost nothing until they are touched.

use crate::{platform::pages::Pages, terms::Access};
use std::{
    alloc::Layout,
    io,
    marker::PhantomData,
    ops::{Deref, DerefMut, Range},
};

/// The address sanitiser sees neither into compiled code nor past the ends of a mapping. So a
/// fuzzer's mappings lie between inaccessible pages, which reach further than any operand field.
const FENCE_BYTES: usize = if cfg!(fuzzing) { 1 << 31 } else { 0 };
const LARGEST_PAGE_BYTES: usize = 1 << 16;

pub struct Mapping {
    pages: Pages,
    bytes: usize,
}

impl Mapping {
    /// The start is aligned for any type whose size divides `bytes`, or to a page if that does.
    pub fn zeroed(bytes: usize) -> io::Result<Mapping> {
        let fenced = bytes.checked_next_multiple_of(LARGEST_PAGE_BYTES).filter(|_| cfg!(fuzzing));
        let length = fenced.map_or(bytes, |inside| inside.saturating_add(2 * FENCE_BYTES));
        let pages = Pages::new(length)?;
        let mapping = Mapping { pages, bytes };
        if fenced.is_some() {
            mapping.pages.protect(0..FENCE_BYTES, Access::None)?;
            mapping.pages.protect(length - FENCE_BYTES..length, Access::None)?;
        }
        Ok(mapping)
    }

    /// Address space alone, parts of which may be made accessible later. `bytes` is whole pages.
    #[cfg(any(unix, windows))]
    pub fn inaccessible(bytes: usize) -> io::Result<Mapping> {
        Ok(Mapping { pages: Pages::inaccessible(bytes + 2 * FENCE_BYTES)?, bytes })
    }

    #[inline(always)]
    pub fn start(&self) -> *mut u8 {
        self.pages.start().wrapping_add(self.offset())
    }

    /// The bytes end where the second fence starts, so that the least overrun meets it.
    #[inline(always)]
    fn offset(&self) -> usize {
        if cfg!(fuzzing) { self.pages.bytes() - FENCE_BYTES - self.bytes } else { 0 }
    }

    /// Sets the access allowed to a range of whole pages.
    pub fn protect(&self, bytes: Range<usize>, access: Access) -> io::Result<()> {
        assert!(bytes.end <= self.bytes);
        self.pages.protect(self.offset() + bytes.start..self.offset() + bytes.end, access)
    }

    /// Says that these bytes, if used at all, will be used in bulk. Only speed depends on it.
    pub fn prefer_large_pages(&self, bytes: Range<usize>) {
        assert!(bytes.start <= bytes.end && bytes.end <= self.bytes);
        #[cfg(target_os = "linux")]
        self.pages.prefer_large(self.offset() + bytes.start..self.offset() + bytes.end);
    }
}

/// A large array of which little is used.
pub struct Table<T> {
    mapping: Mapping,
    length: usize,
    elements: PhantomData<T>,
}

impl<T> Table<T> {
    /// # Safety
    /// Zero bytes must be a valid `T`.
    pub unsafe fn zeroed(length: usize) -> io::Result<Table<T>> {
        // A 32-bit host may map more than a slice can span.
        let layout = Layout::array::<T>(length).map_err(|_| io::ErrorKind::OutOfMemory)?;
        Ok(Table { mapping: Mapping::zeroed(layout.size())?, length, elements: PhantomData })
    }

    /// The first element, as a pointer that stays valid while the table lives.
    pub fn start(&self) -> *mut T {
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
