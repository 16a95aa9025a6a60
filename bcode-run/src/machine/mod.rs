//! The BCODE machine: its memory and registers, the image loaded into it, and the ways in which
//! control passes between frames and between coroutines. It executes nothing by itself.

pub(crate) mod backtrace;
pub(crate) mod coroutine;
pub(crate) mod fault;
mod frame;
pub(crate) mod loader;
pub(crate) mod memory;
pub(crate) mod program;
mod state;

pub(crate) use frame::*;
pub(crate) use state::*;
