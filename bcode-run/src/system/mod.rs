//! What is asked of the operating system.

pub(crate) mod interrupt;
pub(crate) mod mapping;
