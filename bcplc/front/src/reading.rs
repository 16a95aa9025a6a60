//! What the passes share while they read a source in one dialect: the files, the names and the
//! diagnostics.

use bumpalo::Bump;
use rustc_hash::FxHashSet;

use crate::{
    diagnostic::{Diagnostic, Diagnostics},
    handle::Name,
    index::Index,
    options::Options,
    source::{Files, Span},
    vocabulary::Lexicon,
};

pub struct Reading<'a> {
    pub arena: &'a Bump,
    pub options: &'a Options,
    pub modern: bool,
    pub files: Files<'a>,
    pub lexicon: Lexicon<'a>,
    pub diagnostics: Diagnostics,
    /// Names not to report as undeclared: either they have been, or a faulty command held them.
    pub unsure_names: FxHashSet<Name>,
    /// Whether an error has lost so much that translating the rest would only give false errors.
    pub incomplete: bool,
    /// How many tokens were cut out with the commands that had syntax errors.
    pub refused_tokens: usize,
    /// Whether the text has `||`, `_` or a string in single quotes, each a slip in a modern program.
    pub has_older_forms: bool,
    pub hindsight: Hindsight,
    /// Only for an editor.
    pub index: Option<Index>,
}

/// What a program reveals too late, after text that depends on it has been read. When a
/// reading adds to this, which is rare, it starts again.
#[derive(Default)]
pub struct Hindsight {
    /// The soft reserved words that are used as names.
    pub soft_names: Vec<String>,
    /// The procedures and labels, by where they are defined, that are assigned to or have their
    /// address taken. Each needs a static cell.
    pub variable_entries: FxHashSet<Span>,
    /// For an editor: where a declaration with an unclosed block starts, and the error for it.
    pub unclosed: Option<(u32, Diagnostic)>,
}

impl Hindsight {
    pub fn size(&self) -> usize {
        self.soft_names.len() + self.variable_entries.len() + usize::from(self.unclosed.is_some())
    }
}
