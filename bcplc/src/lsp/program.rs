//! One source with its headers, as the front end read it, in the protocol's terms.
//!
//! The front end counts bytes through all the files. The protocol counts lines, and UTF-16 units
//! within a line.

use bcpl_front::editor::{Analysis, Span, Symbol};
use lsp_types::{Position, Range};
use std::{
    iter,
    path::{Path, PathBuf},
};

/// Where the lines of a text start. They end as the protocol says: in LF, CR LF or CR.
pub struct Lines(Vec<usize>);

impl Lines {
    pub fn of(text: &str) -> Lines {
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| {
            bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n')
        };
        Lines(iter::once(0).chain((0..bytes.len()).filter(ends_line).map(|end| end + 1)).collect())
    }

    /// A position beyond the end of its line, or of the text, means that end.
    pub fn offset(&self, text: &str, position: Position) -> usize {
        let Some(&start) = self.0.get(position.line as usize) else { return text.len() };
        let mut units = 0;
        let is_beyond = |character: char| {
            units += character.len_utf16();
            units > position.character as usize || matches!(character, '\n' | '\r')
        };
        text[start..].find(is_beyond).map_or(text.len(), |offset| start + offset)
    }

    pub fn position(&self, text: &str, offset: usize) -> Position {
        let offset = text.floor_char_boundary(offset);
        let line = self.0.partition_point(|&start| start <= offset) - 1;
        Position::new(line as u32, units(&text[self.0[line]..offset]))
    }
}

pub fn units(text: &str) -> u32 {
    (if text.is_ascii() { text.len() } else { text.encode_utf16().count() }) as u32
}

pub struct Program {
    pub analysis: Analysis,
    /// For each source. A built-in header has none.
    paths: Vec<Option<PathBuf>>,
    lines: Vec<Lines>,
    /// For each first symbol, the symbol that defines its procedure if any does, or else itself.
    definers: Vec<usize>,
}

impl Program {
    pub fn new(analysis: Analysis, paths: Vec<Option<PathBuf>>) -> Program {
        let lines = analysis.sources().iter().map(|source| Lines::of(source.text())).collect();
        let symbols = &analysis.index.symbols;
        let mut definers: Vec<_> = (0..symbols.len()).collect();
        for (index, symbol) in symbols.iter().enumerate().filter(|(_, it)| it.definition.is_some())
        {
            definers[symbol.first] = index;
        }
        Program { analysis, paths, lines, definers }
    }

    pub fn path(&self, file: usize) -> Option<&Path> {
        self.paths[file].as_deref()
    }

    pub fn file(&self, path: &Path) -> Option<usize> {
        self.paths.iter().position(|it| it.as_deref() == Some(path))
    }

    pub fn file_of(&self, span: Span) -> usize {
        self.analysis.file_at(span.start)
    }

    pub fn text(&self, span: Span) -> &str {
        self.analysis.text(span)
    }

    /// The text of its file that comes before `span`, and after it.
    pub fn around(&self, span: Span) -> (&str, &str) {
        let file = self.file_of(span);
        let (start, text) = (self.analysis.start_of(file), self.analysis.sources()[file].text());
        let offset =
            |position: u32| text.floor_char_boundary(position.saturating_sub(start) as usize);
        (&text[..offset(span.start)], &text[offset(span.end)..])
    }

    pub fn locate(&self, file: usize, position: Position) -> u32 {
        let text = self.analysis.sources()[file].text();
        self.analysis.start_of(file) + self.lines[file].offset(text, position) as u32
    }

    pub fn range(&self, span: Span) -> Range {
        let file = self.file_of(span);
        let (start, text) = (self.analysis.start_of(file), self.analysis.sources()[file].text());
        let position = |at: u32| self.lines[file].position(text, (at - start) as usize);
        Range::new(position(span.start), position(span.end.max(span.start)))
    }

    pub fn symbols(&self) -> &[Symbol] {
        &self.analysis.index.symbols
    }

    /// The name at a position or just before it, and its symbol.
    pub fn mention_at(&self, position: u32) -> Option<(Span, &Symbol)> {
        let mentions = &self.analysis.index.mentions;
        let &(span, symbol) =
            mentions[..mentions.partition_point(|it| it.0.start <= position)].last()?;
        (position <= span.end).then(|| (span, &self.symbols()[symbol]))
    }

    /// Every mention of the same thing as `symbol`, and whether each declares it.
    pub fn mentions_of(&self, symbol: &Symbol) -> impl Iterator<Item = (Span, bool)> {
        let all =
            self.analysis.index.mentions.iter().map(|&(span, it)| (span, &self.symbols()[it]));
        all.filter(|(_, it)| it.first == symbol.first).map(|(span, it)| (span, span == it.span))
    }

    pub fn first(&self, symbol: &Symbol) -> &Symbol {
        &self.symbols()[symbol.first]
    }

    pub fn definer(&self, symbol: &Symbol) -> &Symbol {
        &self.symbols()[self.definers[symbol.first]]
    }

    pub fn is_built_in(&self, span: Span) -> bool {
        self.path(self.file_of(span)).is_none()
    }

    pub fn is_same_name(&self, first: &str, second: &str) -> bool {
        first == second || !self.analysis.is_modern() && first.eq_ignore_ascii_case(second)
    }
}
