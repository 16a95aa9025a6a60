//! Why a program cannot be translated.

use ocode::Position;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub(crate) position: Option<Position>,
    pub(crate) message: String,
}

impl Error {
    /// The operation at fault, unless the fault is the whole program's.
    pub fn position(&self) -> Option<Position> {
        self.position
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
