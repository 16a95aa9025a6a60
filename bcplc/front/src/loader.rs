//! How source text reaches the compiler, which does no I/O of its own.

use std::borrow::Cow;

use bcpl_word::Numbering;

/// A file as it was saved, in any of the encodings that the compiler recognises.
#[derive(Clone, Debug)]
pub struct SourceFile {
    /// The name to show in diagnostics, and to resolve the file's own `GET`s against.
    pub name: String,
    pub bytes: Cow<'static, [u8]>,
}

/// One `GET` directive.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Request<'a> {
    /// The string after `GET`, as written.
    pub name: &'a str,
    /// The [`SourceFile::name`] of the file that holds the directive.
    pub from: &'a str,
    /// Which version of a built-in header is wanted.
    pub numbering: Numbering,
}

/// The file that a `GET` names.
#[derive(Clone, Debug)]
pub enum Header {
    /// One of the user's files.
    File(SourceFile),
    /// A header of the run-time library. Its names are found in either case, and a program's own
    /// definition hides an `EXTERNAL` that it declares.
    BuiltIn(SourceFile),
}

/// Why a `GET` has no file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum LoadError {
    /// There is no such file in these places, which are listed for the user.
    NotFound { searched: Vec<String> },
    /// The file is there, but cannot be read.
    Unreadable { name: String, reason: String },
}

/// Finds the files that `GET` names. It may be asked for one file several times.
pub trait Loader {
    fn load(&mut self, request: &Request<'_>) -> Result<Header, LoadError>;
}
