//! What Unix and Windows supply in the same way.

pub mod clock;
pub mod file;
pub mod finish;
pub mod process;
pub mod stack;
