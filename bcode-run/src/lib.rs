//! Loads and runs BCODE images.
//!
//! Each part uses only those before it: the `machine`, the `host` services, the `engine`s, a
//! `session` that runs an image on them, the tools that `watch` one, and the `command`.

mod command;
mod engine;
mod host;
mod machine;
mod session;
mod watch;

pub use command::{RunArgs, run_command};
#[doc(hidden)]
pub use session::captured;
