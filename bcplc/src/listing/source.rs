//! The text of a source file, as lines in colour that are safe to show.

use bcpl_cli::escape;
use bcpl_front::{
    Compilation,
    editor::{Piece, pieces},
};

const TAB: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Colour {
    Plain,
    Comment,
    Keyword,
    Number,
    String,
    Directive,
    /// A name before a bracket.
    Procedure,
}

/// Tabs are expanded, and nothing is left that a terminal would obey.
#[derive(Default)]
pub struct Line {
    pub runs: Vec<(Colour, String)>,
    /// In characters.
    pub width: usize,
}

impl Line {
    pub fn text(&self) -> String {
        self.runs.iter().map(|(_, text)| text.as_str()).collect()
    }

    fn push(&mut self, colour: Colour, text: &str) {
        let mut shown = String::new();
        for (index, part) in text.split('\t').enumerate() {
            let (spaces, part) = (if index > 0 { TAB - self.width % TAB } else { 0 }, escape(part));
            shown.extend(std::iter::repeat_n(' ', spaces).chain(part.chars()));
            self.width += spaces + part.chars().count();
        }
        match self.runs.last_mut() {
            Some((last, run)) if *last == colour => run.push_str(&shown),
            _ if shown.is_empty() => {}
            _ => self.runs.push((colour, shown)),
        }
    }
}

pub fn lines(compilation: &Compilation, file: usize) -> Vec<Line> {
    let text = compilation.sources()[file].text();
    let mut colours = vec![Colour::Plain; text.len()];
    for (bytes, piece) in pieces(compilation, file) {
        let is_called = text[bytes.end..].starts_with('(');
        colours[bytes].fill(match piece {
            Piece::Comment => Colour::Comment,
            Piece::Keyword => Colour::Keyword,
            Piece::Number => Colour::Number,
            Piece::String => Colour::String,
            Piece::Directive => Colour::Directive,
            Piece::Name if is_called => Colour::Procedure,
            Piece::Name | Piece::Mark => Colour::Plain,
        });
    }
    let mut next = 0;
    let coloured = |whole: &str| {
        let (mut line, mut start) = (Line::default(), next);
        next += whole.len();
        for run in colours[start..start + whole.trim_end().len()].chunk_by(Colour::eq) {
            line.push(run[0], &text[start..start + run.len()]);
            start += run.len();
        }
        line
    };
    text.split_inclusive('\n').map(coloured).collect()
}
