//! Reads OCODE text: our own form, the two papers' spellings, obcpl's numbers and procode's listing.
//!
//! One parser takes them all, since no spelling means two things. A file without our header is
//! then brought into line by `foreign`. Whether the operations make sense together (labels, the
//! stack) is for the translator to say; [`Reading::line`] places its errors in the text.

mod encoding;
mod foreign;
mod parser;
mod scanner;

use crate::{Op, Position, Program, Section, limits::MOST_BYTES};
use bcpl_word::{Numbering, WordSize};
use parser::{Form, Parsed};
use std::fmt;

#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Must agree with the text, if that gives one.
    pub word_size: Option<WordSize>,
    /// Overrides the text.
    pub numbering: Option<Numbering>,
}

/// An error or a warning about a line of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    /// Counted from 1.
    pub line: u32,
    pub text: String,
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.text)
    }
}

impl std::error::Error for Message {}

#[derive(Clone, Debug)]
pub struct Reading {
    pub program: Program,
    pub warnings: Vec<Message>,
    lines: Vec<Vec<u32>>,
}

impl Reading {
    /// The line of the text that holds the operation at `position`.
    pub fn line(&self, position: Position) -> u32 {
        self.lines[position.section][position.op]
    }
}

/// A section's operations, and the line of each.
#[derive(Default)]
struct Lined {
    ops: Vec<Op>,
    lines: Vec<u32>,
}

impl Lined {
    fn push(&mut self, op: Op, line: u32) {
        self.ops.push(op);
        self.lines.push(line);
    }
}

pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Reading, Message> {
    if bytes.len() > MOST_BYTES {
        let text = format!("the file is larger than the limit of {} MiB", MOST_BYTES >> 20);
        return Err(Message { line: 1, text });
    }
    let mut parsed = parser::parse(&encoding::decode(bytes))?;
    if parsed.form != Form::Own {
        foreign::normalise(&mut parsed)?;
    }
    let Parsed { form, word_size, numbering, files, mut sections, .. } = parsed;
    let word_size = match (word_size, options.word_size) {
        (Some(given), Some(wanted)) if form == Form::Own && given != wanted => {
            let text = format!("this OCODE is for {given}-bit words, not {wanted}-bit words");
            return Err(Message { line: 1, text });
        }
        (given, wanted) => wanted.or(given).unwrap_or_default(),
    };
    let warnings = wrap_constants(&mut sections, word_size);
    let (sections, lines) =
        sections.into_iter().map(|Lined { ops, lines }| (Section { ops }, lines)).unzip();
    let numbering = options.numbering.or(numbering);
    Ok(Reading { program: Program { word_size, numbering, files, sections }, warnings, lines })
}

/// Wraps every constant to the word, with a warning for each that loses bits.
fn wrap_constants(sections: &mut [Lined], w: WordSize) -> Vec<Message> {
    let mut warnings = Vec::new();
    for section in sections {
        for (op, &line) in section.ops.iter_mut().zip(&section.lines) {
            let mut wrap = |value: &mut i64| {
                let wrapped = w.wrap(*value);
                if wrapped != *value && w.unsigned(*value) != *value as u64 {
                    let text = format!("{value} does not fit in {w} bits, and becomes {wrapped}");
                    warnings.push(Message { line, text });
                }
                *value = wrapped;
            };
            match op {
                Op::Ln(value) | Op::ItemN(value) => wrap(value),
                Op::Switchon { cases, .. } => cases.iter_mut().for_each(|(value, _)| wrap(value)),
                _ => {}
            }
        }
    }
    warnings
}
