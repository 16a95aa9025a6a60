//! Translates OCODE to BCODE objects.
//!
//! Each section goes through `lower`, `optimise`, `depth`, `placement`, `layout` and `emit`, in
//! that order. `code` is the form that they share.

mod code;
mod compact;
mod depth;
mod emit;
mod error;
mod expression;
mod layout;
mod limits;
mod lower;
mod optimise;
mod placement;
mod statistics;
mod switch;

pub use error::Error;
pub use statistics::Statistics;

use bcode::{Extent, Object};
use bcpl_word::WordSize;
use code::{ByLabel, Unit};
use layout::Layout;
use ocode::{Position, Program};
use optimise::Step;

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

/// The size of the program after one more step has been taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stage {
    pub name: &'static str,
    pub words: u64,
}

pub fn translate(program: &Program, options: &Options) -> Result<Translation, Error> {
    let word_size = program.word_size;
    let most = bcode::most_words(word_size);
    let last = if options.optimise { Step::LAST } else { Step::None };
    let mut emitter = emit::Emitter::new(program, options);
    let mut words = 0;
    for section in 0..program.sections.len() {
        let (unit, taken) = prepare(program, section, last)?;
        let layout = arrange(&unit, word_size, last, options.compact);
        words += layout.words;
        // The later sections are still measured, so as to say by how much the whole is too big.
        if words <= most {
            emitter.section(section, &unit, &layout, &taken);
        }
    }
    if words > most {
        let message = bcode::Invalid::TooBig { words, word_size }.to_string();
        return Err(Error { position: None, message });
    }
    Ok(emitter.finish())
}

/// The program's size as the appendix gives it, and then with each step that `options` allows
/// added to those before it. This translates the program once for each.
pub fn stages(program: &Program, options: &Options) -> Result<Vec<Stage>, Error> {
    let stage = |name, last, compacts| {
        let mut words = 0;
        for section in 0..program.sections.len() {
            let (unit, _) = prepare(program, section, last)?;
            words += arrange(&unit, program.word_size, last, compacts).words;
        }
        Ok(Stage { name, words })
    };
    let mut stages = vec![stage("plain translation", Step::None, false)?];
    if options.compact {
        stages.push(stage("compaction", Step::None, true)?);
    }
    for (last, name) in Step::NAMED.into_iter().filter(|_| options.optimise) {
        stages.push(stage(name, last, options.compact)?);
    }
    Ok(stages)
}

/// A section's final instructions, and the labels whose address is taken.
fn prepare(
    program: &Program,
    section: usize,
    last: Step,
) -> Result<(Unit<'_>, ByLabel<bool>), Error> {
    let mut unit = lower::lower(program, section)?;
    optimise::optimise(&mut unit, last, program.word_size);
    let taken = unit.taken_labels();
    depth::insert_sets(&mut unit, &taken);
    Ok((unit, taken))
}

fn arrange<'a>(unit: &'a Unit, w: WordSize, last: Step, compacts: bool) -> Layout<'a> {
    let data = if last >= Step::Placement && compacts {
        placement::near_users(unit, w)
    } else {
        placement::at_ends(unit)
    };
    layout::lay_out(unit, &data, w, compacts)
}
