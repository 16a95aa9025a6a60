//! The engines. `step` executes the machine as the report describes; `interp` and `jit` work from
//! the `analysis` of each procedure; and `dispatch` passes the program between them.

pub(crate) mod analysis;
mod coverage;
pub(crate) mod dispatch;
mod handover;
mod interp;
#[cfg_attr(not(jit), path = "no_jit.rs")]
mod jit;
mod reciprocal;
mod runner;
mod serve;
pub(crate) mod step;

pub use runner::Engine;
pub(crate) use runner::{Runner, Stepper};
pub(crate) use serve::Machine;
