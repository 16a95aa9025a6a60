//! Loads and runs BCODE images.
//!
//! The loader builds a `Machine`. `step` executes it as the report describes; `interp` and `jit`
//! work from the `analysis` of each procedure; and `dispatch` passes the program between them.

mod analysis;
mod backtrace;
#[doc(hidden)]
pub mod captured;
mod command;
mod coroutine;
mod debugger;
mod dispatch;
mod fault;
mod host;
mod interp;
mod interrupt;
#[cfg_attr(not(jit), path = "no_jit.rs")]
mod jit;
mod launch;
mod loader;
mod machine;
mod mapping;
mod memory;
mod program;
mod session;
mod step;
mod watch;

pub use command::{RunArgs, run_command};
