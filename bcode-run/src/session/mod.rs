//! A run: loading an image, entering it, and ending well.

mod launch;
mod run;

pub(crate) use launch::Launch;
pub(crate) use run::{Ending, Environment, Session};
