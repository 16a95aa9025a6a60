//! Loads, runs and debugs BCODE images.

mod fault;
mod memory;
