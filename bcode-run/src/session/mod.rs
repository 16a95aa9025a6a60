//! A run: loading an image, entering it, and ending well.

pub mod captured;
mod launch;
mod run;

pub(crate) use launch::Launch;
pub(crate) use run::{Ending, Environment, Session};
