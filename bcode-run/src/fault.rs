//! The reasons for which a program stops.

use std::fmt;

/// Why the machine cannot go on to the next instruction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// `stop(n)`, FINISH, or the return from `start`.
    Exit(i64),
    Fault(Cause),
    /// Ctrl-C.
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
    /// A host service's complaint, in its own words.
    Host(String),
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
            Cause::Host(message) => f.write_str(message),
        }
    }
}
