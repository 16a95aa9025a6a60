//! The linker's errors and warnings. Every name in them is escaped when shown.

use bcode::Invalid;
use bcpl_cli::escape;
use bcpl_word::{Numbering, WordSize};
use std::fmt;

/// How many users of an undefined symbol are named before the rest are only counted.
const MOST_USERS_NAMED: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    pub file: String,
    pub section: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LinkError {
    InvalidInput {
        file: String,
        reason: Invalid,
    },
    /// Two files that differ.
    WordSizes([(String, WordSize); 2]),
    Numberings([(String, Numbering); 2]),
    TooBig(Invalid),
    DefinedTwice {
        name: String,
        places: [Place; 2],
    },
    Undefined {
        name: String,
        users: Vec<Place>,
        in_other_case: Option<String>,
    },
    /// `not_global` is where a procedure called `start` is, if there is one.
    NoStart {
        not_global: Option<Place>,
    },
    /// Why a section of the library cannot have the numbers that the program leaves it.
    Library(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    InitialisedTwice {
        number: u32,
        name: Option<String>,
        places: [Place; 2],
    },
    CalledButUnset {
        number: u32,
        name: Option<String>,
        file: String,
    },
    /// `line` is the file and line of a use, if the object tells them.
    ReadButUnset {
        number: u32,
        name: Option<String>,
        file: String,
        line: Option<(String, u32)>,
    },
    /// A variable of the library is declared with two numbers, of which the library has the first.
    TwoNumbers {
        name: String,
        numbers: [u32; 2],
    },
}

impl Warning {
    /// The name of every warning.
    #[doc(hidden)]
    pub const NAMES: [&str; 3] = ["initialised-twice", "two-numbers", "unset-global"];

    /// The name by which a user silences it.
    pub fn name(&self) -> &'static str {
        let [initialised_twice, two_numbers, unset_global] = Warning::NAMES;
        match self {
            Warning::InitialisedTwice { .. } => initialised_twice,
            Warning::TwoNumbers { .. } => two_numbers,
            Warning::CalledButUnset { .. } | Warning::ReadButUnset { .. } => unset_global,
        }
    }
}

impl From<LinkError> for Vec<LinkError> {
    fn from(error: LinkError) -> Self {
        vec![error]
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&escape(&self.file))?;
        self.section.iter().try_for_each(|name| write!(f, " (section {})", escape(name)))
    }
}

impl fmt::Display for LinkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LinkError::InvalidInput { file, reason } => write!(f, "{}: {reason}", escape(file)),
            LinkError::WordSizes([(first, bits), (second, other)]) => {
                let (first, second) = (escape(first), escape(second));
                write!(f, "mixed word sizes: {first} has {bits} bits, but {second} has {other}")
            }
            LinkError::Numberings([(first, numbering), (second, other)]) => write!(
                f,
                "mixed numberings of the library's globals: {} uses the {numbering} one, but {} \
                 uses the {other} one; compile both with the same --library",
                escape(first),
                escape(second)
            ),
            LinkError::TooBig(reason) => reason.fmt(f),
            LinkError::Library(reason) => {
                write!(f, "the library does not fit the program's globals: {}", escape(reason))
            }
            LinkError::DefinedTwice { name, places: [first, second] } => {
                write!(f, "`{}` is defined twice: in {first} and in {second}", escape(name))
            }
            LinkError::Undefined { name, users, in_other_case } => {
                write!(f, "undefined symbol `{}`, used in ", escape(name))?;
                write_places(f, users)?;
                in_other_case.iter().try_for_each(|other| {
                    write!(f, "; `{}` is defined, but case matters", escape(other))
                })
            }
            LinkError::NoStart { not_global: None } => {
                write!(
                    f,
                    "the program has no `start`: nothing initialises global 1; a BCPL program begins at `LET start() BE ...`, not at `main`"
                )
            }
            LinkError::NoStart { not_global: Some(place) } => write!(
                f,
                "the `start` in {place} is not global 1, so the program has no entry point; \
                 add GET \"libhdr\" before it"
            ),
        }
    }
}

impl std::error::Error for LinkError {}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Warning::InitialisedTwice { number, name, places: [first, second] } => {
                write_global(f, *number, name.as_deref())?;
                write!(f, " is initialised in {first} and again in {second}; the later wins")
            }
            Warning::TwoNumbers { name, numbers: [first, other] } => write!(
                f,
                "the library's variable `{}` is declared as both global {first} and global \
                 {other}; the library uses {first}",
                escape(name)
            ),
            Warning::ReadButUnset { number, name, file, line } => {
                write_global(f, *number, name.as_deref())?;
                match line {
                    Some((file, line)) => write!(f, " is read at {}:{line}", escape(file))?,
                    None => write!(f, " is read in {}", escape(file))?,
                }
                f.write_str(
                    ", but nothing sets it; a global does not start at 0, so assign it first",
                )
            }
            Warning::CalledButUnset { number, name, file } => {
                write_global(f, *number, name.as_deref())?;
                write!(f, " is called in {}, but nothing initialises or assigns it", escape(file))
            }
        }
    }
}

fn write_global(f: &mut fmt::Formatter<'_>, number: u32, name: Option<&str>) -> fmt::Result {
    match name {
        Some(name) => write!(f, "`{}` (global {number})", escape(name)),
        None => write!(f, "global {number}"),
    }
}

fn write_places(f: &mut fmt::Formatter<'_>, places: &[Place]) -> fmt::Result {
    let named: Vec<String> = places.iter().take(MOST_USERS_NAMED).map(Place::to_string).collect();
    f.write_str(&named.join(", "))?;
    match places.len() - named.len() {
        0 => Ok(()),
        more => write!(f, " and {more} more"),
    }
}
