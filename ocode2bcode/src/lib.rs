//! Translates OCODE to BCODE objects.
//!
//! Each section goes through `lower`, `optimise`, `depth`, `layout` and `emit`, in that order.
//! `code` is the form that they share.

mod code;
mod compact;
mod depth;
mod emit;
mod error;
mod expression;
mod layout;
mod limits;
mod lower;
mod switch;

pub use error::Error;

use bcode::{Extent, Object};
use ocode::{Position, Program};

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// False for the report's appendix and nothing more.
    pub optimise: bool,
    /// Whether references to nearby labels become single words.
    pub compact: bool,
    /// Whether to fill in [`Translation::spans`].
    pub spans: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options { optimise: true, compact: true, spans: false }
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Translation {
    pub object: Object,
    pub statistics: Statistics,
    /// Every word of the object in address order, if [`Options::spans`] asked for it.
    pub spans: Vec<Span>,
}

/// What the object's words are, and what was chosen for them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    pub single_instructions: u64,
    pub double_instructions: u64,
    /// The words that follow SWITCHB and SWITCHX.
    pub table_words: u64,
    pub data_words: u64,
    /// The instructions whose operand is a label.
    pub references: u64,
    pub compacted_references: u64,
    pub searched_switches: u64,
    pub indexed_switches: u64,
}

/// Some words of the object, and the operation that they came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub extent: Extent,
    pub origin: Position,
    pub kind: SpanKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpanKind {
    Instruction,
    /// The operands of SWITCHB or SWITCHX.
    Table,
    /// A static, a `TABLE` or a string.
    Data,
}

pub fn translate(program: &Program, options: &Options) -> Result<Translation, Error> {
    let w = program.word_size;
    let most = w.mask().min(limits::MOST_WORDS);
    let mut emitter = emit::Emitter::new(program, options);
    let mut words = 0;
    for section in 0..program.sections.len() {
        let mut unit = lower::lower(program, section)?;
        let taken = unit.taken_labels();
        depth::insert_sets(&mut unit, &taken);
        let data: Vec<_> = unit.data.iter().map(|datum| (layout::Gap::END, datum)).collect();
        let layout = layout::lay_out(&unit, &data, w, options.compact);
        words += layout.words;
        // The later sections are still measured, so as to say by how much the whole is too big.
        if words <= most {
            emitter.section(section, &unit, &layout, &taken);
        }
    }
    if words > most {
        let over = words - most;
        let message = format!(
            "the program needs {words} words, {over} more than the {most} that {w}-bit words can address"
        );
        return Err(Error { position: None, message });
    }
    Ok(emitter.finish())
}
