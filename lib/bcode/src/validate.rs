//! The check that an [`Object`] keeps the promises made in its description.
//!
//! Reading, writing and loading all go through it, so a later stage may index by any address or
//! index that an object holds. It says nothing of what the code does when it runs.

use crate::{
    Address, Extent, Object, Procedure, Relocation, Symbol,
    limits::{MOST_CELLS, MOST_NAME_BYTES, most_words},
};
use bcpl_word::WordSize;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Invalid {
    TooBig {
        words: u64,
        word_size: WordSize,
    },
    /// An ENTRY or an EXTERNAL has a name of this many bytes.
    NameTooLong(usize),
    /// The word at this address does not suit its relocation flag.
    Word(Address),
    /// What is described is out of range.
    OutOfRange(&'static str),
    /// What are described overlap, or are not in ascending order.
    OutOfOrder(&'static str),
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Invalid::TooBig { words, word_size } => {
                let most = most_words(word_size);
                write!(
                    f,
                    "the program is too big by {} words: it has {words}, and the most at \
                     {word_size} bits to a word is {most}",
                    words.saturating_sub(most)
                )
            }
            Invalid::NameTooLong(bytes) => {
                write!(f, "a symbol's name has {bytes} bytes, and the most is {MOST_NAME_BYTES}")
            }
            Invalid::Word(Address(at)) => write!(f, "the word at address {at} is out of range"),
            Invalid::OutOfRange(what) => write!(f, "{what} is out of range"),
            Invalid::OutOfOrder(what) => write!(f, "{what} overlap or are out of order"),
        }
    }
}

impl std::error::Error for Invalid {}

impl Object {
    /// Checks that everything is in range and in order.
    ///
    /// An address that names a word (a symbol, a place to patch) lies inside the code. One that is
    /// only a value (in a relocatable word, a PATCH or a global) may also be the code's end.
    pub fn validate(&self) -> Result<(), Invalid> {
        self.validate_code()?;
        self.validate_linkage()?;
        self.validate_extents(self.sections.iter().map(|section| section.extent), "sections")?;
        self.validate_extents(self.data.iter().copied(), "stretches of data")?;
        self.validate_extents(self.procedures.iter().map(|each| each.extent), "procedures")?;
        self.procedures.iter().try_for_each(validate_procedure)?;
        self.validate_debug_info()
    }

    fn validate_code(&self) -> Result<(), Invalid> {
        let words = self.code.len() as u64;
        if words > most_words(self.word_size) {
            return Err(Invalid::TooBig { words, word_size: self.word_size });
        }
        let bad = self.code.iter().position(|word| match word.relocation {
            Relocation::Absolute => word.value > self.word_size.mask(),
            Relocation::Relocatable => word.value > words,
            Relocation::External => word.value >= self.externals.len() as u64,
        });
        bad.map_or(Ok(()), |at| Err(Invalid::Word(Address(at as u32))))
    }

    fn validate_linkage(&self) -> Result<(), Invalid> {
        let mut names = self.entries.iter().chain(&self.externals).map(|symbol| &symbol.name);
        if let Some(name) = names.find(|name| name.len() > MOST_NAME_BYTES) {
            return Err(Invalid::NameTooLong(name.len()));
        }
        self.validate_symbols(&self.entries, "an ENTRY's address")?;
        self.validate_symbols(&self.externals, "an EXTERNAL's address")?;
        in_range(self.externals.len() as u64 <= self.word_size.mask(), "the count of EXTERNALs")?;
        for patch in &self.patches {
            let word = self.code.get(patch.address.0 as usize);
            let patchable = word.is_some_and(|word| word.relocation != Relocation::External);
            in_range(patchable && self.reaches(patch.value), "a PATCH")?;
        }
        let inits_fit = self.global_inits.iter().all(|init| self.reaches(init.address));
        in_range(inits_fit, "a global's initial value")?;
        in_order(self.global_uses.is_sorted_by(|a, b| a.number < b.number), "the globals used")
    }

    fn validate_debug_info(&self) -> Result<(), Invalid> {
        let debug = &self.debug;
        for line in &debug.lines {
            let has_file = (line.file as usize) < debug.files.len();
            in_range(has_file && self.reaches(line.address), "a line's file or address")?;
        }
        in_order(debug.lines.is_sorted_by_key(|line| line.address), "lines")?;
        self.validate_symbols(&debug.procedures, "a named procedure's address")?;
        in_order(debug.procedures.is_sorted_by_key(|name| name.address), "procedures' names")?;
        self.validate_symbols(&debug.statics, "a static's address")?;
        for local in &debug.locals {
            in_range(local.cell <= MOST_CELLS && self.covers(local.scope), "a local")?;
        }
        Ok(())
    }

    fn validate_symbols(&self, symbols: &[Symbol], what: &'static str) -> Result<(), Invalid> {
        in_range(symbols.iter().all(|symbol| (symbol.address.0 as usize) < self.code.len()), what)
    }

    fn validate_extents(
        &self,
        extents: impl Iterator<Item = Extent>,
        what: &'static str,
    ) -> Result<(), Invalid> {
        let mut reached = Address(0);
        for extent in extents {
            in_range(self.covers(extent), "the extent of a section, a procedure or data")?;
            in_order(reached <= extent.start, what)?;
            reached = extent.end;
        }
        Ok(())
    }

    fn reaches(&self, address: Address) -> bool {
        address.0 as usize <= self.code.len()
    }

    fn covers(&self, extent: Extent) -> bool {
        extent.start <= extent.end && self.reaches(extent.end)
    }
}

fn validate_procedure(procedure: &Procedure) -> Result<(), Invalid> {
    let Procedure { extent, frame, vectors, labels } = procedure;
    in_range(extent.contains(extent.start), "a procedure's entry point")?;
    in_range(*frame <= MOST_CELLS, "the size of a frame")?;
    let vectors_fit = vectors.iter().all(|v| extent.contains(v.at) && v.words <= MOST_CELLS);
    in_range(vectors_fit, "a VEC")?;
    in_order(vectors.is_sorted_by_key(|vector| vector.at), "a procedure's VECs")?;
    in_range(labels.iter().all(|&label| extent.contains(label)), "a procedure's label")?;
    in_order(labels.is_sorted(), "a procedure's labels")
}

fn in_range(holds: bool, what: &'static str) -> Result<(), Invalid> {
    if holds { Ok(()) } else { Err(Invalid::OutOfRange(what)) }
}

fn in_order(holds: bool, what: &'static str) -> Result<(), Invalid> {
    if holds { Ok(()) } else { Err(Invalid::OutOfOrder(what)) }
}
