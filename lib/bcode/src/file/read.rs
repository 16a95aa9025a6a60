//! Bytes to an object.
//!
//! The report's records are read as they come. An item of our own may straddle two records, so
//! their words are joined by kind and read after END.

use super::{
    ReadError, Record, RecordKind, envelope,
    extension::Field,
    record::{FIRST_SKIPPABLE, split_opening_word},
    words::{WordReader, file_bytes_per_word, narrow},
};
use crate::{Address, CodeWord, Object, Patch, Relocation, Symbol, limits::most_words};
use std::{borrow::Cow, collections::BTreeMap};

impl Object {
    /// Reads an object or an image, which is then known to be [valid](Object::validate).
    pub fn read(file: &[u8]) -> Result<Object, ReadError> {
        Object::read_showing_records(file, |_| ())
    }

    /// Like [`Object::read`], but also shows each record to `observe`, in the file's order.
    pub fn read_showing_records(
        file: &[u8],
        mut observe: impl FnMut(Record),
    ) -> Result<Object, ReadError> {
        let (w, body) = envelope::open(file)?;
        let mut reader = Reader {
            words: WordReader { w, rest: body },
            object: Object { word_size: w, ..Object::default() },
            extensions: BTreeMap::new(),
        };
        loop {
            let before = reader.words.rest.len();
            if before == 0 {
                return Err(ReadError::Malformed("it has no END"));
            }
            let (operator, list_size) = split_opening_word(w, reader.words.word()?);
            reader.operands(operator, list_size)?;
            observe(Record {
                offset: envelope::HEADER_BYTES + body.len() - before,
                operator,
                list_size: list_size as u64,
                words: (before - reader.words.rest.len()) / file_bytes_per_word(w) - 1,
            });
            if operator == RecordKind::End as u32 {
                return reader.finish();
            }
        }
    }
}

struct Reader<'a> {
    words: WordReader<'a>,
    object: Object,
    extensions: BTreeMap<RecordKind, Cow<'a, [u8]>>,
}

impl Reader<'_> {
    fn operands(&mut self, operator: u32, list_size: usize) -> Result<(), ReadError> {
        match RecordKind::from_operator(operator) {
            Some(RecordKind::Entry) => self.list(list_size, Self::entry),
            Some(RecordKind::External) => self.list(list_size, Self::external),
            Some(RecordKind::Code) => self.list(list_size, Self::code_block),
            Some(RecordKind::Patch) => self.list(list_size, Self::patch),
            Some(RecordKind::End) if list_size == 0 && self.words.rest.is_empty() => Ok(()),
            Some(RecordKind::End) => Err(ReadError::Malformed("something follows END")),
            Some(kind) => {
                let part = self.words.take(list_size)?;
                let so_far = self.extensions.entry(kind);
                so_far.and_modify(|words| words.to_mut().extend(part)).or_insert(part.into());
                Ok(())
            }
            None if operator >= FIRST_SKIPPABLE => self.words.take(list_size).map(drop),
            None if operator == 0 => Err(ReadError::Malformed("a record has no operator")),
            None => Err(ReadError::NewerRecord(operator)),
        }
    }

    fn list(
        &mut self,
        size: usize,
        operand: impl Fn(&mut Self) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        (0..size).try_for_each(|_| operand(self))
    }

    fn address(&mut self) -> Result<Address, ReadError> {
        narrow(self.words.word()?).map(Address)
    }

    fn symbol(&mut self) -> Result<Symbol, ReadError> {
        Ok(Symbol { name: self.words.name()?, address: self.address()? })
    }

    fn entry(&mut self) -> Result<(), ReadError> {
        self.symbol().map(|symbol| self.object.entries.push(symbol))
    }

    fn external(&mut self) -> Result<(), ReadError> {
        self.symbol().map(|symbol| self.object.externals.push(symbol))
    }

    fn patch(&mut self) -> Result<(), ReadError> {
        let patch = Patch { address: self.address()?, value: self.address()? };
        self.object.patches.push(patch);
        Ok(())
    }

    fn code_block(&mut self) -> Result<(), ReadError> {
        let w = self.words.w;
        if self.object.code.len() as u64 > most_words(w) {
            return Err(ReadError::Malformed("it has more code than an object may"));
        }
        let flags = u128::from(self.words.word()?) << w.bits() | u128::from(self.words.word()?);
        let mut flags = flags << (u128::BITS - 2 * w.bits());
        while flags != 0 {
            let flag = flags >> (u128::BITS - 2);
            flags <<= 2;
            let relocation = match flag {
                0 => continue,
                1 => Relocation::Absolute,
                2 => Relocation::Relocatable,
                _ => Relocation::External,
            };
            self.object.code.push(CodeWord { value: self.words.word()?, relocation });
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Object, ReadError> {
        self.object.numbering = match self.items(RecordKind::Numbering)?[..] {
            [] => None,
            [numbering] => Some(numbering),
            _ => return Err(ReadError::Malformed("it states its numbering twice")),
        };
        self.object.sections = self.items(RecordKind::Section)?;
        self.object.global_inits = self.items(RecordKind::GlobalInit)?;
        self.object.global_uses = self.items(RecordKind::GlobalUse)?;
        self.object.procedures = self.items(RecordKind::Procedure)?;
        self.object.data = self.items(RecordKind::Data)?;
        self.object.debug.files = self.items(RecordKind::File)?;
        self.object.debug.lines = self.items(RecordKind::Line)?;
        self.object.debug.procedures = self.items(RecordKind::ProcedureName)?;
        self.object.debug.locals = self.items(RecordKind::LocalName)?;
        self.object.debug.statics = self.items(RecordKind::StaticName)?;
        self.object.debug.globals = self.items(RecordKind::GlobalName)?;
        self.object.validate().map_err(ReadError::Invalid)?;
        Ok(self.object)
    }

    fn items<T: Field>(&self, kind: RecordKind) -> Result<Vec<T>, ReadError> {
        let rest = self.extensions.get(&kind).map_or(&[][..], |words| words);
        let mut words = WordReader { w: self.words.w, rest };
        let mut items = Vec::new();
        while !words.rest.is_empty() {
            items.push(T::read(&mut words)?);
        }
        Ok(items)
    }
}
