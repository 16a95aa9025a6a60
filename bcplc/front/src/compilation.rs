//! What a compilation hands back: the OCODE, the files that were read, and the messages.

use crate::{
    diagnostic::{self, Diagnostics, MessageFormat},
    index::Index,
    source::Source,
};

/// The outcome of compiling one source file.
#[derive(Debug)]
pub struct Compilation {
    /// `None` if there were errors.
    pub program: Option<ocode::Program>,
    pub(crate) sources: Vec<Source>,
    pub(crate) diagnostics: Diagnostics,
    pub(crate) modern: bool,
    pub(crate) index: Option<Box<Index>>,
    /// The globals that have been warned of as unset, which a linker need not do again.
    #[doc(hidden)]
    pub unset_globals: Vec<u32>,
}

impl Compilation {
    /// The files read, each once, the main one first. They are in the order of
    /// [`ocode::Program::files`].
    pub fn sources(&self) -> &[Source] {
        &self.sources
    }

    /// The errors and warnings as text, which is empty if there are none.
    pub fn render(&self, format: MessageFormat, colour: bool) -> String {
        diagnostic::render(&self.diagnostics, &self.sources, format, colour)
    }
}
