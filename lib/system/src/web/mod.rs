//! The interface in a web page's worker, as WebAssembly.
//!
//! Files, arguments and clocks come through WASI, the usual system interface of WebAssembly, which
//! the page supplies in memory. What WASI lacks is in [`page`]. There are no signals, as the page
//! stops a program by ending its worker, and no threads.

pub mod clock;
pub mod display;
pub mod file;
mod page;
pub mod pages;
pub mod process;
pub mod signal;
pub mod stack;
