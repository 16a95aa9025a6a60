//! The two layouts of the global vector that the run-time library comes in.

use std::{fmt, str::FromStr};

/// A section that `NEEDS` this declares the library's globals itself, and gives all their names.
#[doc(hidden)]
pub const OWN_HEADER: &str = "$own_header";

/// A section that `NEEDS` this may make a stream with routines of its own.
#[doc(hidden)]
pub const OWN_STREAMS: &str = "$own_streams";

/// Which globals the library's routines occupy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Numbering {
    /// `wrch` is 41, `writef` 94, and users start at 200.
    Cintcode,
    /// `WRCH` is 14, `WRITEF` 76, and users start at 100.
    Classic,
}

impl fmt::Display for Numbering {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Numbering::Cintcode => "cintcode",
            Numbering::Classic => "classic",
        })
    }
}

impl FromStr for Numbering {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "cintcode" => Ok(Numbering::Cintcode),
            "classic" => Ok(Numbering::Classic),
            _ => Err("the library is either `cintcode` or `classic`".into()),
        }
    }
}
