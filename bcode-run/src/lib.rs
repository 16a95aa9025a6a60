//! Loads, runs and debugs BCODE images.

mod fault;
mod host;
mod interrupt;
mod memory;
