//! The interface on Unix.

pub mod clock;
pub mod file;
pub mod pages;
pub mod process;
pub mod signal;
pub mod stack;
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
pub mod trap;
