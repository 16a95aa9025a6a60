//! One attempt to compile a source in one dialect.
//!
//! A [`Reading`] is what the passes share: the files, the names and the diagnostics. Everything
//! else that they make lives in its arena and is gone once the OCODE exists.

use bumpalo::Bump;
use ocode::Program;
use rustc_hash::FxHashSet;

use crate::{
    Compilation,
    diagnostic::Diagnostics,
    lex::{Lexicon, Name},
    loader::Loader,
    numbering,
    options::{Dialect, Options},
    parse::parse,
    source::Files,
    translate::translate,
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
}

/// The main file, decoded.
#[derive(Clone, Copy)]
pub struct MainFile<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

/// A compilation, and how well its dialect suited the text.
pub struct Attempt {
    pub compilation: Compilation,
    refused_tokens: usize,
}

impl Attempt {
    /// Whether the symbols failed to make a program at all.
    pub fn misparsed(&self) -> bool {
        self.refused_tokens > 0 || self.compilation.diagnostics.stopped()
    }

    pub fn errors(&self) -> usize {
        self.compilation.diagnostics.errors()
    }

    /// Whether this attempt parsed more of the text, or as much with fewer errors.
    pub fn fits_better_than(&self, other: &Attempt) -> bool {
        // An attempt that stopped early has few faults only because it did not see the rest.
        !self.compilation.diagnostics.stopped()
            && self.errors() <= other.errors()
            && (self.refused_tokens, self.errors()) < (other.refused_tokens, other.errors())
    }

    pub fn parses_more_than(&self, other: &Attempt) -> bool {
        self.errors() == 0 || self.refused_tokens < other.refused_tokens
    }
}

pub fn attempt(
    main: MainFile<'_>,
    dialect: Dialect,
    loader: &mut dyn Loader,
    options: &Options,
) -> Attempt {
    let header_numbering = options.numbering.unwrap_or(dialect.numbering());
    let modern = dialect.is_modern();
    // The soft reserved words that this program uses as names. Finding more means starting again.
    let mut released: Vec<String> = Vec::new();
    loop {
        let arena = Bump::with_capacity(main.text.len().clamp(1 << 16, 1 << 20));
        let mut reading = Reading {
            arena: &arena,
            options,
            modern,
            files: Files::new(&arena, loader, header_numbering),
            lexicon: Lexicon::new(&arena, modern),
            diagnostics: Diagnostics::default(),
            unsure_names: FxHashSet::default(),
            incomplete: false,
            refused_tokens: 0,
        };
        reading.files.add_main(main.name, main.text);
        for word in &released {
            let name = reading.lexicon.intern(arena.alloc_str(word));
            reading.lexicon.release(name);
        }
        let parsed = parse(&mut reading);
        if !parsed.misread_words.is_empty() {
            released.extend(
                parsed.misread_words.iter().map(|&name| reading.lexicon.text(name).to_owned()),
            );
            continue;
        }

        let sound = !reading.incomplete && !reading.diagnostics.stopped();
        let translation = sound.then(|| translate(&parsed.sections, &mut reading));
        let files = reading.files.list();
        let program =
            translation.filter(|_| reading.diagnostics.errors() == 0).map(|translation| Program {
                word_size: options.word_size,
                numbering: match options.numbering.is_some()
                    || files.iter().any(|file| file.built_in)
                {
                    true => Some(header_numbering),
                    false => numbering::infer(&translation.globals, dialect),
                },
                files: files.iter().map(|file| file.name.clone()).collect(),
                sections: translation.sections,
            });
        let sources = reading.files.into_sources();
        let compilation = Compilation { program, sources, diagnostics: reading.diagnostics };
        return Attempt { compilation, refused_tokens: reading.refused_tokens };
    }
}
