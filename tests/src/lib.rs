//! Helpers for tests that run the real tools.
//!
//! A test makes a [`Scratch`] folder, puts files in it, runs command lines there, and makes
//! assertions about each [`Outcome`]. The tools are built on first use.

mod outcome;
mod scratch;
mod tools;

pub use outcome::Outcome;
pub use scratch::Scratch;
pub use tools::{ENGINES, TOOLS, repository, tool_folder};
