//! Frames, and places in the code at which the shape of the frame is known.

/// The frame cells that hold the caller's P and the return address.
pub(crate) const LINK_WORDS: u64 = 2;

/// The index of a word in the current frame.
pub(crate) type Cell = u32;

/// An address in the program vector.
pub(crate) type CodeAddress = u32;

/// A place at which `step` can take over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Point {
    pub(crate) address: CodeAddress,
    /// How many cells the frame has there: S is `P + depth - 1`.
    pub(crate) depth: Cell,
}

impl Point {
    /// Where the depth is unknown it does not matter either.
    pub(crate) fn new(address: CodeAddress, depth: Option<Cell>) -> Point {
        Point { address, depth: depth.unwrap_or(LINK_WORDS as Cell) }
    }
}

/// What it takes to write the link words of a call that an engine made without them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    /// The cell of the caller's frame at which the callee's starts.
    pub(crate) frame: Cell,
    pub(crate) return_address: CodeAddress,
}
