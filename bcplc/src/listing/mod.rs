//! `--emit bcode` and `--emit html`: source, OCODE and BCODE shown together.
//!
//! The translator says which OCODE operation each word came from, and the OCODE says which line
//! each operation came from. This file joins the three into rows, which `text` and `html` lay out.

mod explain;
mod html;
mod source;
mod text;

pub use html::html;
pub use text::text;

use bcode::{Base, Content, Disassembler, Item, Object, Reference, Symbol, quote};
use bcpl_cli::escape;
use bcpl_front::Compilation;
use ocode::{Op, Position, Program, SourceLine};
use ocode2bcode::{SpanKind, Translation};
use std::collections::HashMap;

pub struct Listing<'a> {
    name: &'a str,
    /// The files that the OCODE names. Those whose text is not at hand have no lines.
    files: Vec<File>,
    operations: Vec<Operation<'a>>,
    /// In address order.
    words: Vec<Words>,
    summary: String,
}

struct File {
    name: String,
    lines: Vec<source::Line>,
}

/// An OCODE operation.
struct Operation<'a> {
    op: &'a Op,
    text: String,
    line: Option<SourceLine>,
}

/// An instruction, or one word of a table or of data.
struct Words {
    address: u32,
    /// Indexes [`Listing::operations`].
    operation: usize,
    /// The procedure that starts here.
    heading: Option<String>,
    content: Content,
    hex: String,
    fields: Option<Fields>,
    /// Where the operand leads, if it is an address.
    target: Option<u32>,
    /// What the operand is called, or nothing.
    name: String,
    is_compacted: bool,
}

/// An instruction's bit fields. All but D are in binary.
struct Fields {
    size: String,
    op: String,
    modifier: String,
    d: i64,
}

impl<'a> Listing<'a> {
    /// `compilation` has the files of `program`, if they are at hand. `translation` must have its spans.
    pub fn new(
        name: &'a str,
        compilation: Option<&Compilation>,
        program: &'a Program,
        translation: &Translation,
    ) -> Self {
        let file = |(index, name): (usize, &String)| File {
            name: escape(name).into_owned(),
            lines: compilation.map_or(Vec::new(), |it| source::lines(it, index)),
        };
        let (operations, indices) = operations(program);
        let object = &translation.object;
        let disassembler = Disassembler::new(object);
        let mut words = Vec::new();
        // A switch's table can be read only together with its instruction.
        for spans in translation.spans.chunk_by(|_, next| next.kind == SpanKind::Table) {
            let mut extent = spans[0].extent;
            extent.end = spans[spans.len() - 1].extent.end;
            let origin = spans[0].origin;
            let op = &program.sections[origin.section].ops[origin.op];
            for (index, item) in disassembler.items(extent).enumerate() {
                let name = match (op, item.content) {
                    (Op::Lstr(text), Content::Data(_)) => characters(text, index, object),
                    _ => disassembler.operand_name(item).unwrap_or_default(),
                };
                words.push(describe(item, indices[&origin], object, &name));
            }
        }
        for Symbol { name, address } in &object.debug.procedures {
            if let Ok(first) = words.binary_search_by_key(&address.0, |words| words.address) {
                words[first].heading = Some(escape(name).into_owned());
            }
        }
        let statistics = &translation.statistics;
        let summary = format!(
            "{} words of {} bits; {} of {} references to labels compacted",
            object.code.len(),
            object.word_size,
            statistics.compacted_references,
            statistics.references
        );
        Listing {
            name,
            files: program.files.iter().enumerate().map(file).collect(),
            operations,
            words,
            summary,
        }
    }

    fn source_text(&self, line: SourceLine) -> Option<String> {
        let lines = &self.files[line.file.0 as usize].lines;
        lines.get((line.line as usize).checked_sub(1)?).map(source::Line::text)
    }
}

/// The operations worth showing, and where each is among them.
fn operations(program: &Program) -> (Vec<Operation<'_>>, HashMap<Position, usize>) {
    let (mut operations, mut indices) = (Vec::new(), HashMap::new());
    for (section, code) in program.sections.iter().enumerate() {
        let mut line = None;
        for (index, op) in code.ops.iter().enumerate() {
            match op {
                Op::Line(source) => line = Some(*source),
                Op::Local { .. }
                | Op::EndLocals(_)
                | Op::GlobalName { .. }
                | Op::StaticName { .. } => {}
                _ => {
                    indices.insert(Position { section, op: index }, operations.len());
                    operations.push(Operation { op, text: op.to_string(), line });
                }
            }
        }
    }
    (operations, indices)
}

/// The part of a string that one of its words holds. The first starts with the length.
fn characters(text: &[u8], word: usize, object: &Object) -> String {
    let per_word = object.word_size.bytes_per_word() as usize;
    let start_of = |word: usize| (word * per_word).saturating_sub(1).min(text.len());
    quote(&text[start_of(word)..start_of(word + 1)], '"')
}

fn describe(item: Item, operation: usize, object: &Object, name: &str) -> Words {
    let bits = object.word_size.bits();
    let code = &object.code[item.extent.start.0 as usize..item.extent.end.0 as usize];
    let digits = bits.div_ceil(4) as usize;
    let hex: Vec<_> = code.iter().map(|word| format!("{:0digits$X}", word.value)).collect();
    let instruction = match item.content {
        Content::Instruction(instruction) => Some(instruction),
        _ => None,
    };
    let top = code[0].value >> (bits - 7);
    Words {
        address: item.extent.start.0,
        operation,
        heading: None,
        content: item.content,
        hex: hex.join(" "),
        fields: instruction.map(|instruction| Fields {
            size: format!("{:b}", top >> 6),
            op: format!("{:03b}", top >> 3 & 7),
            modifier: format!("{:03b}", top & 7),
            d: instruction.d,
        }),
        target: match item.reference {
            Some(Reference::Address(address)) => Some(address.0),
            _ => None,
        },
        name: escape(name).into_owned(),
        is_compacted: instruction.is_some_and(|instruction| instruction.base == Base::Program),
    }
}
