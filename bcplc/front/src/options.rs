//! What the caller may choose about a compilation.

use std::{fmt, str::FromStr};

use bcpl_word::{Numbering, WordSize};

/// The three kinds of BCPL.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Today's BCPL, in which case matters.
    Modern,
    /// The 1979 standard, in which case does not matter.
    Classic,
    /// The classic language written in lower case. It is read exactly as `Classic` is.
    LowerCase,
}

impl Dialect {
    /// The layout of the global vector that programs in this dialect expect.
    pub fn numbering(self) -> Numbering {
        match self {
            Dialect::Modern => Numbering::Cintcode,
            Dialect::Classic | Dialect::LowerCase => Numbering::Classic,
        }
    }

    pub(crate) fn is_modern(self) -> bool {
        self == Dialect::Modern
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Dialect::Modern => "modern",
            Dialect::Classic => "classic",
            Dialect::LowerCase => "lower-case",
        })
    }
}

impl FromStr for Dialect {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "modern" => Ok(Dialect::Modern),
            "classic" => Ok(Dialect::Classic),
            "lower-case" => Ok(Dialect::LowerCase),
            _ => Err("the dialect is `modern`, `classic` or `lower-case`".into()),
        }
    }
}

/// The settings of [`compile`](crate::compile). Start from `Options::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    pub word_size: WordSize,
    /// `None` to tell the dialect from the source.
    pub dialect: Option<Dialect>,
    /// `None` to take the numbering from the program's header, or else from its dialect.
    pub numbering: Option<Numbering>,
    /// The conditional compilation tags that start out set.
    pub tags: Vec<String>,
    /// Whether `a, b := b, a` evaluates every right side before it assigns any.
    pub parallel_assignment: bool,
    /// The names of the warnings not to give.
    pub allowed_warnings: Vec<String>,
    /// Whether the other warnings are errors.
    pub deny_warnings: bool,
    /// Whether no other file is known to belong to the program.
    #[doc(hidden)]
    pub stands_alone: bool,
    pub(crate) for_editor: bool,
}
