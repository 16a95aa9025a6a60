//! The interface on Unix.

pub mod clock;
pub mod file;
#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
pub mod native;
pub mod pages;
pub mod process;
pub mod signal;
pub mod stack;
