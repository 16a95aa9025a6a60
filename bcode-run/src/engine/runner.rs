//! The choice of engine, and what every engine offers.

use super::Machine;
use crate::machine::fault::Stop;

/// How instructions are executed. Every engine gives the same results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Engine {
    /// Start on the interpreter and compile what is hot
    #[default]
    Auto,
    /// Compile each procedure to machine code when it is first called
    Jit,
    /// Translate each procedure once and interpret that
    Interp,
    /// Decode the packed words one at a time
    Step,
}

/// Something that executes instructions.
pub(crate) trait Runner {
    /// Runs from C until the machine stops.
    fn run(&mut self, machine: &mut Machine) -> Stop;
}

/// The `step` engine with nothing watching.
pub(crate) struct Stepper;

impl Runner for Stepper {
    fn run(&mut self, machine: &mut Machine) -> Stop {
        loop {
            if let Err(stop) = machine.step() {
                return stop;
            }
        }
    }
}
