//! The reasons for which a program stops.

use std::fmt;

/// Why the machine cannot go on to the next instruction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// `stop(n)` or FINISH.
    Exit(i64),
    /// The procedure at the bottom of the stack has returned this, or 0 if it is a routine.
    Returned(i64),
    Fault(Cause),
    /// Ctrl-C, or another signal that ends a run.
    Interrupted,
    /// Nothing reads standard output any longer.
    OutputClosed,
}

/// What a program did wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    DivisionByZero,
    WildAddress(u64),
    StackOverflow,
    NotAProcedure(i64),
    /// A call through a global, described here, that still holds what the loader put there.
    UnsetGlobal(String),
    NotALabel(i64),
    DamagedLinks,
    UnknownOperation(i64),
    NoFloats,
    DeadLevel(i64),
    NotACoroutine(i64),
    ActiveCoroutine,
    OverBudget,
    StepLimit(u64),
    /// A host service's complaint, in its own words.
    Host(String),
    /// The sanitiser's report.
    Mistake(String),
}

impl From<Cause> for Stop {
    fn from(cause: Cause) -> Stop {
        Stop::Fault(cause)
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Cause::DivisionByZero => write!(f, "division by zero"),
            Cause::WildAddress(address) => write!(f, "address {address} is outside memory"),
            Cause::StackOverflow => write!(f, "stack overflow"),
            Cause::NotAProcedure(value) => write!(f, "call of {value}, which is not a procedure"),
            Cause::UnsetGlobal(global) => write!(f, "call of {global}, which nothing initialised"),
            Cause::NotALabel(value) => write!(f, "jump to {value}, which is not code"),
            Cause::DamagedLinks => write!(f, "cannot return: the link words were overwritten"),
            Cause::UnknownOperation(code) => write!(f, "unknown operation {code}"),
            Cause::NoFloats => write!(f, "floats need a word of 32 or 64 bits"),
            Cause::DeadLevel(level) => {
                write!(f, "longjump to {level}, which is not a live level of this stack")
            }
            Cause::NotACoroutine(value) => write!(f, "{value} is not a coroutine"),
            Cause::ActiveCoroutine => write!(f, "the coroutine is already active"),
            Cause::OverBudget => write!(f, "the program has run for too long"),
            Cause::StepLimit(steps) => write!(f, "the step limit of {steps} was reached"),
            Cause::Host(message) | Cause::Mistake(message) => f.write_str(message),
        }
    }
}
