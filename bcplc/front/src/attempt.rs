//! One attempt to compile a source in one dialect.
//!
//! Each outer declaration goes through all the passes before the next is read, so its tokens and
//! tree are still in the cache, and their memory is used again.

use bumpalo::Bump;
use ocode::Program;
use rustc_hash::FxHashSet;

use crate::{
    compilation::Compilation,
    diagnostic::Diagnostics,
    lex::Ending,
    loader::Loader,
    numbering,
    options::{Dialect, Options},
    parse::Parser,
    reading::{Hindsight, Reading},
    source::Files,
    translate::{Translation, Translator},
    vocabulary::Lexicon,
};

/// The main file, decoded.
#[derive(Clone, Copy)]
pub struct MainFile<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

/// A compilation, and how well its dialect suited the text.
pub struct Attempt {
    pub compilation: Compilation,
    pub has_older_forms: bool,
    /// Whether an editor's reading had to be made again, to close a block.
    pub closed_a_block: bool,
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
            && (other.compilation.diagnostics.stopped() && self.refused_tokens == 0
                || self.errors() <= other.errors()
                    && (self.refused_tokens, self.errors())
                        < (other.refused_tokens, other.errors()))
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
    let mut hindsight = Hindsight::default();
    loop {
        let arena = Bump::new();
        let known = hindsight.size();
        let mut reading = Reading {
            arena: &arena,
            options,
            modern,
            files: Files::new(&arena, loader, header_numbering),
            lexicon: Lexicon::new(&arena, modern),
            diagnostics: Diagnostics::new(&options.allowed_warnings, options.for_editor),
            unsure_names: FxHashSet::default(),
            incomplete: false,
            refused_tokens: 0,
            has_older_forms: false,
            hindsight,
            index: options.for_editor.then(Default::default),
        };
        reading.files.add_main(main.name, main.text);
        let translation = reading.run_passes();
        if reading.hindsight.size() == known {
            return reading.conclude(translation, dialect);
        }
        hindsight = reading.hindsight;
    }
}

impl<'a> Reading<'a> {
    fn run_passes(&mut self) -> Translation<'a> {
        for word in &self.hindsight.soft_names {
            let name = self.lexicon.intern(self.arena.alloc_str(word));
            self.lexicon.release(name);
        }
        let mut tree_arena = Bump::with_capacity(1 << 16);
        let mut parser = Parser::new(self);
        let mut translator = Translator::new(self);
        loop {
            tree_arena.reset();
            let (outer, ending) = parser.next(&tree_arena, translator.reading);
            match (translator.reading.incomplete, translator.reading.options.for_editor) {
                (false, _) => translator.translate(outer),
                (true, true) => translator.translate_quietly(outer),
                (true, false) => {}
            }
            if ending != Ending::Declaration {
                translator.end_section();
            }
            if ending == Ending::Text {
                return translator.finish();
            }
        }
    }

    fn conclude(self, mut translation: Translation<'a>, dialect: Dialect) -> Attempt {
        let files = self.files.list();
        let has_built_in_header = files.iter().any(|file| file.built_in);
        if !has_built_in_header && let Some(last) = translation.sections.last_mut() {
            numbering::declare(&translation.globals, last);
        }
        let program = (self.diagnostics.errors() == 0).then(|| Program {
            word_size: self.options.word_size,
            numbering: match self.options.numbering {
                Some(chosen) => Some(chosen),
                None if has_built_in_header => Some(dialect.numbering()),
                None => numbering::infer(&translation.globals, dialect),
            },
            files: files.iter().map(|file| file.name.clone()).collect(),
            sections: translation.sections,
        });
        let compilation = Compilation {
            program,
            sources: self.files.into_sources(),
            diagnostics: self.diagnostics,
            modern: self.modern,
            index: self.index.map(Box::new),
            unset_globals: translation.unset_globals,
        };
        Attempt {
            compilation,
            has_older_forms: self.has_older_forms,
            closed_a_block: self.hindsight.unclosed.is_some(),
            refused_tokens: self.refused_tokens,
        }
    }
}
