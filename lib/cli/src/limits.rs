//! The limits that all the tools share.

/// The largest input file. It stops a device or a pipe that never ends from filling the memory.
pub const MOST_INPUT_MEBIBYTES: u64 = 256;

/// The longest chain of symbolic links that is followed to an output.
pub const MOST_LINKS: usize = 40;
