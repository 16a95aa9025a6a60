//! Loads and runs BCODE images.
//!
//! Each part uses only those before it: the `machine`, the `host` services, the `engine`s, a
//! `session` that runs an image on them, the tools that `watch` one, and on top the `command`
//! and the `captured` runs of the tests.

#[doc(hidden)]
pub mod captured;
mod command;
mod engine;
mod host;
mod machine;
mod session;
mod watch;

pub use command::{RunArgs, run_command};
