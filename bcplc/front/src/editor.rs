//! What a language server needs of the front end. None of this is a stable interface.
//!
//! [`analyse`] is a compilation that also keeps an [`Index`] of the names, and that reads on past
//! the errors at which a compilation would stop.

use std::ops::Range;

use bcpl_word::WordSize;

use crate::{
    Compilation, Loader, Options, Source, SourceFile,
    lex::{Lexeme, Lexer, Rules, older_comment},
    vocabulary::{Role, role},
};
pub use crate::{
    diagnostic::{Diagnostic, Severity},
    index::{Definition, Index, Sort, Symbol},
    source::Span,
    vocabulary::reserved::WORDS as RESERVED_WORDS,
};

pub struct Analysis {
    compilation: Compilation,
    word_size: WordSize,
    pub index: Index,
}

pub fn analyse(source: SourceFile, loader: &mut dyn Loader, options: &Options) -> Analysis {
    let options = Options { for_editor: true, ..options.clone() };
    let mut compilation = crate::compile(source, loader, &options);
    compilation.program = None;
    let mut index = *compilation.index.take().unwrap_or_default();
    index.finish();
    Analysis { compilation, word_size: options.word_size, index }
}

/// What a piece of text is, as far as can be told without parsing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    Comment,
    Keyword,
    Name,
    Number,
    String,
    Directive,
    /// An operator, a bracket or a stray character.
    Mark,
}

impl Analysis {
    pub fn sources(&self) -> &[Source] {
        self.compilation.sources()
    }

    /// The position at which one of the sources starts.
    pub fn start_of(&self, file: usize) -> u32 {
        self.sources()[file].start
    }

    pub fn file_at(&self, position: u32) -> usize {
        self.sources().partition_point(|source| source.start <= position) - 1
    }

    /// The name in the `GET` that first read a file.
    pub fn included_at(&self, file: usize) -> Option<Span> {
        self.sources()[file].included_at
    }

    pub fn text(&self, span: Span) -> &str {
        let source = &self.sources()[self.file_at(span.start)];
        let offset = |position: u32| position.saturating_sub(source.start) as usize;
        source.text().get(offset(span.start)..offset(span.end)).unwrap_or("")
    }

    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.compilation.diagnostics.all()
    }

    /// Whether the program is in the modern dialect, in which case matters.
    pub fn is_modern(&self) -> bool {
        self.compilation.modern
    }

    /// A constant's value, as it would be written.
    pub fn spell(&self, value: i64, is_float: bool) -> String {
        match self.word_size {
            _ if !is_float || !self.word_size.has_floats() => value.to_string(),
            WordSize::W32 => format!("{:?}", self.word_size.to_float(value) as f32),
            word => format!("{:?}", word.to_float(value)),
        }
    }

    /// Whether `word` would be read as a name.
    pub fn is_name(&self, word: &str) -> bool {
        let mut lexer = Lexer::with_extras(word, Rules { modern: self.is_modern() });
        lexer.next() == Some(Ok(Lexeme::Word))
            && lexer.slice() == word
            && !is_reserved(word, self.is_modern())
    }

    /// All of a file's text but its layout.
    pub fn pieces(&self, file: usize) -> Vec<(Span, Piece)> {
        let start = self.start_of(file);
        let span =
            |bytes: Range<usize>| Span::new(start + bytes.start as u32, start + bytes.end as u32);
        pieces(&self.compilation, file).into_iter().map(|(bytes, it)| (span(bytes), it)).collect()
    }
}

fn is_reserved(word: &str, modern: bool) -> bool {
    match modern {
        true => role(word, true) != Role::Name,
        false => role(&word.to_ascii_uppercase(), false) != Role::Name,
    }
}

/// All of a file's text but its layout, with the bytes of that text that each piece takes.
pub fn pieces(compilation: &Compilation, file: usize) -> Vec<(Range<usize>, Piece)> {
    let source = &compilation.sources()[file];
    let (text, modern) = (source.text(), compilation.modern || source.is_built_in());
    let mut lexer = Lexer::with_extras(text, Rules { modern });
    let (mut pieces, mut done) = (Vec::new(), 0);
    loop {
        let lexeme = lexer.next();
        // The lexer skips a comment that runs to the end of its line.
        let start = if lexeme.is_some() { lexer.span().start } else { text.len() };
        if let Some(offset) = text.get(done..start).and_then(|gap| gap.find(['/', '#'])) {
            pieces.push((done + offset..start, Piece::Comment));
        }
        let Some(lexeme) = lexeme else { return pieces };
        let piece = match lexeme {
            Ok(Lexeme::Newline) => None,
            Ok(Lexeme::Comment(_)) => Some(Piece::Comment),
            Ok(Lexeme::Symbol(_)) if !modern && older_comment(&mut lexer).is_some() => {
                Some(Piece::Comment)
            }
            Ok(Lexeme::Word) if is_reserved(lexer.slice(), compilation.modern) => {
                Some(Piece::Keyword)
            }
            Ok(Lexeme::Word) => Some(Piece::Name),
            Ok(Lexeme::Decimal | Lexeme::Based) => Some(Piece::Number),
            Ok(Lexeme::String(_) | Lexeme::Character(_)) => Some(Piece::String),
            Ok(Lexeme::Directive) => Some(Piece::Directive),
            _ => Some(Piece::Mark),
        };
        done = lexer.span().end;
        pieces.extend(piece.map(|piece| (start..done, piece)));
    }
}
