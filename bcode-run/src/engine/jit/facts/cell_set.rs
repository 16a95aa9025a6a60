//! Sets of the cells that a procedure may keep in registers, by their positions among those.

use std::ops::{BitAnd, BitOr, Not};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct CellSet(u64);

impl CellSet {
    pub(crate) const NONE: CellSet = CellSet(0);
    pub(crate) const ALL: CellSet = CellSet(u64::MAX);
    pub(super) const CAPACITY: usize = u64::BITS as usize;

    pub(super) fn starting_at(position: usize) -> CellSet {
        CellSet(u64::MAX.unbounded_shl(position as u32))
    }

    pub(super) fn contains(self, position: usize) -> bool {
        self.0 >> position & 1 != 0
    }
}

impl FromIterator<usize> for CellSet {
    fn from_iter<I: IntoIterator<Item = usize>>(positions: I) -> CellSet {
        CellSet(positions.into_iter().fold(0, |bits, position| bits | 1 << position))
    }
}

impl BitOr for CellSet {
    type Output = CellSet;

    fn bitor(self, other: CellSet) -> CellSet {
        CellSet(self.0 | other.0)
    }
}

impl BitAnd for CellSet {
    type Output = CellSet;

    fn bitand(self, other: CellSet) -> CellSet {
        CellSet(self.0 & other.0)
    }
}

impl Not for CellSet {
    type Output = CellSet;

    fn not(self) -> CellSet {
        CellSet(!self.0)
    }
}
