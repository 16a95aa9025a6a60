//! The BCPL front end: source text to OCODE.
//!
//! [`compile`] takes a file in any of the three dialects and does no I/O: the files that it `GET`s
//! come from a [`Loader`].
//!
//! ```text
//! bytes --source--> text --lex--> tokens --parse--> tree --translate--> OCODE
//! ```

mod attempt;
mod compilation;
mod diagnostic;
#[doc(hidden)]
pub mod editor;
mod foreign;
mod guess;
mod handle;
mod index;
mod lex;
mod limits;
mod loader;
mod numbering;
mod options;
mod parse;
mod reading;
mod slips;
mod source;
mod translate;
mod tree;
mod vocabulary;

use attempt::{Attempt, MainFile, attempt};
pub use compilation::Compilation;
pub use diagnostic::MessageFormat;
#[doc(hidden)]
pub use diagnostic::WARNING_NAMES;
use diagnostic::{Diagnostic, Diagnostics};
pub use limits::MAX_SOURCE_BYTES;
pub use loader::{Header, LoadError, Loader, Request, SourceFile};
pub use options::{Dialect, Options};
pub use source::Source;

/// Compiles one source file, with the files that it `GET`s.
pub fn compile(source: SourceFile, loader: &mut dyn Loader, options: &Options) -> Compilation {
    if source.bytes.len() > MAX_SOURCE_BYTES {
        return too_large(&source.name, loader, options);
    }
    let text = source::decode(&source.bytes);
    let main = MainFile { name: &source.name, text: &text };
    let mut compilation = match options.dialect {
        Some(dialect) => attempt(main, dialect, loader, options).compilation,
        None => best_attempt(main, loader, options).compilation,
    };
    if compilation.program.is_none()
        && !compilation.diagnostics.hit_limit()
        && let Some(error) = foreign::recognise(&text)
    {
        compilation.diagnostics = Diagnostics::default();
        compilation.diagnostics.report(error);
    }
    if options.deny_warnings {
        compilation.diagnostics.deny_warnings();
        compilation.program.take_if(|_| compilation.diagnostics.errors() > 0);
    }
    compilation
}

/// Compiles in the dialect that the text looks like, and if that fails tries the other.
fn best_attempt(main: MainFile<'_>, loader: &mut dyn Loader, options: &Options) -> Attempt {
    let guess = guess::guess(main.text);
    let first = attempt(main, guess.dialect, loader, options);
    if guess.dialect == Dialect::Classic
        && first.compilation.program.as_ref().is_some_and(numbering::uses_cintcodes_variables)
        && let second = attempt(main, Dialect::Modern, loader, options)
        && second.errors() == 0
    {
        return second;
    }
    // A file LIBHDR beside the program answers `GET "libhdr"` too, and its names are in capitals.
    let has_older_header = first
        .compilation
        .sources
        .iter()
        .any(|file| !file.is_built_in() && file.name().ends_with("LIBHDR"));
    let plainly_modern = guess.plainly_modern && !has_older_header;
    let other = match guess.dialect {
        _ if first.errors() == 0 || first.compilation.diagnostics.hit_limit() => None,
        Dialect::Modern if plainly_modern && !first.misparsed() && !guess.mixed_case => None,
        // Blocks are often open while they are typed, and two more readings would be felt.
        Dialect::Modern if plainly_modern && first.closed_a_block && !guess.mixed_case => None,
        Dialect::Modern => Some(Dialect::Classic),
        Dialect::Classic => Some(Dialect::Modern),
        // Reserved words in lower case rule the modern reading out.
        Dialect::LowerCase => None,
    };
    let second = other.map(|dialect| attempt(main, dialect, loader, options)).filter(|second| {
        second.fits_better_than(&first)
            && (!plainly_modern || second.parses_more_than(&first) && !second.has_older_forms)
    });
    second.unwrap_or(first)
}

fn too_large(name: &str, loader: &mut dyn Loader, options: &Options) -> Compilation {
    let empty = attempt(MainFile { name, text: "" }, Dialect::Modern, loader, options);
    let mut compilation = Compilation { program: None, ..empty.compilation };
    let message = format!("the file is too large: the limit is {} MiB", MAX_SOURCE_BYTES >> 20);
    compilation.diagnostics.report(Diagnostic::error(Default::default(), message));
    compilation
}
