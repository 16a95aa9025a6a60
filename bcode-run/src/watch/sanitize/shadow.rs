//! What is known of each word besides its value: which of its bits are set, and where it came from.
//!
//! A shadow travels with its word through every copy. So a pointer is checked against the region
//! that it was made from, wherever it has been since, and an unset value is traced to its cell.

use super::regions::{Kind, RegionId};
use bcpl_word::WordSize;

/// Where a word came from. Sites are addresses in the code.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u32)]
pub(super) enum Note {
    /// It owes nothing to any address.
    Number = 0,
    /// It may be an address, but of no known region.
    Address,
    /// It has addresses of two regions in it, and so may take a pointer from one to the other.
    Distance,
    Pointer(RegionId),
    /// A link word of a call that passed so many arguments.
    Link {
        arguments: u32,
    },
    /// An unset frame cell that was read at `site`, in a call that returns to `link`.
    UnsetCell {
        site: u32,
        cell: u32,
        link: u32,
    },
    /// An unset element of the vector that was made at `site`.
    UnsetElement {
        kind: Kind,
        site: u32,
        index: u32,
    },
    UnsetGlobal(u32),
    /// Some other unset word.
    UnsetWord,
}

#[derive(Clone, Copy)]
pub(super) struct Shadow {
    /// The bits that have a value, and all those above the word.
    set: u64,
    pub(super) note: Note,
}

impl Shadow {
    pub(super) const NUMBER: Shadow = Shadow::set(Note::Number);
    pub(super) const ADDRESS: Shadow = Shadow::set(Note::Address);
    /// An unset word that has yet to be read, and so to be given a note. All its bytes are 0.
    pub(super) const BLANK: Shadow = Shadow { set: 0, note: Note::Number };

    pub(super) const fn set(note: Note) -> Shadow {
        Shadow { set: u64::MAX, note }
    }

    pub(super) fn unset(w: WordSize, note: Note) -> Shadow {
        Shadow { set: !w.mask(), note }
    }

    #[inline]
    pub(super) fn is_set(self) -> bool {
        self.set == u64::MAX
    }

    #[inline]
    pub(super) fn is_blank(self) -> bool {
        self.set == 0 && matches!(self.note, Note::Number)
    }

    pub(super) fn unset_bits(self) -> u64 {
        !self.set
    }

    /// What is left of an unset word once only `bits` are in doubt.
    pub(super) fn with_unset_bits(self, bits: u64) -> Shadow {
        if bits == 0 { Shadow::ADDRESS } else { Shadow { set: !bits, ..self } }
    }
}
