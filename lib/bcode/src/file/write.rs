//! An object to bytes.
//!
//! What a linker needs first comes first: symbols, then code and patches, then names and lines.
//! An empty list has no record.

use super::{
    RecordKind, envelope,
    extension::Field,
    record::{longest_list, opening_word},
    words::{WordWriter, file_bytes_per_word},
};
use crate::{CodeWord, Invalid, Object, Patch, Symbol};

impl Object {
    /// The object's file. An object that could not be read back is refused.
    pub fn write(&self) -> Result<Vec<u8>, Invalid> {
        self.validate()?;
        let out = &mut WordWriter::new(self.word_size);
        records(out, RecordKind::Entry, self.entries.iter(), symbol);
        records(out, RecordKind::External, self.externals.iter(), symbol);
        extension(out, RecordKind::Numbering, self.numbering.as_slice());
        extension(out, RecordKind::Section, &self.sections);
        extension(out, RecordKind::GlobalInit, &self.global_inits);
        extension(out, RecordKind::GlobalUse, &self.global_uses);
        records(out, RecordKind::Code, self.code.chunks(out.w.bits() as usize), code_block);
        records(out, RecordKind::Patch, self.patches.iter(), patch);
        extension(out, RecordKind::Procedure, &self.procedures);
        extension(out, RecordKind::Data, &self.data);
        extension(out, RecordKind::File, &self.debug.files);
        extension(out, RecordKind::Line, &self.debug.lines);
        extension(out, RecordKind::ProcedureName, &self.debug.procedures);
        extension(out, RecordKind::LocalName, &self.debug.locals);
        extension(out, RecordKind::StaticName, &self.debug.statics);
        extension(out, RecordKind::GlobalName, &self.debug.globals);
        out.word(opening_word(out.w, RecordKind::End, 0));
        Ok(envelope::seal(out.w, &out.bytes))
    }
}

/// Writes a list in as many records as its length needs.
fn records<T>(
    out: &mut WordWriter,
    kind: RecordKind,
    mut operands: impl ExactSizeIterator<Item = T>,
    write: impl Fn(&mut WordWriter, T),
) {
    while operands.len() > 0 {
        let list_size = operands.len().min(longest_list(out.w));
        out.word(opening_word(out.w, kind, list_size));
        operands.by_ref().take(list_size).for_each(|operand| write(out, operand));
    }
}

/// Writes records of our own, whose list size counts words.
fn extension(out: &mut WordWriter, kind: RecordKind, items: &[impl Field]) {
    let mut body = WordWriter::new(out.w);
    items.iter().for_each(|item| item.write(&mut body));
    let word_bytes = file_bytes_per_word(out.w);
    for part in body.bytes.chunks(longest_list(out.w).saturating_mul(word_bytes)) {
        out.word(opening_word(out.w, kind, part.len() / word_bytes));
        out.bytes.extend_from_slice(part);
    }
}

fn symbol(out: &mut WordWriter, symbol: &Symbol) {
    out.name(&symbol.name);
    out.word(symbol.address.0.into());
}

fn patch(out: &mut WordWriter, patch: &Patch) {
    out.word(patch.address.0.into());
    out.word(patch.value.0.into());
}

/// Two words of flags, the first word's highest, then the words.
fn code_block(out: &mut WordWriter, words: &[CodeWord]) {
    let unused = out.w.bits() as usize - words.len();
    let flags = words.iter().fold(0, |flags, word| flags << 2 | word.relocation as u128);
    let flags = flags << (2 * unused);
    out.word((flags >> out.w.bits()) as u64);
    out.word(flags as u64 & out.w.mask());
    words.iter().for_each(|word| out.word(word.value));
}
