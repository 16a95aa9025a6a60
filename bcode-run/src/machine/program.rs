//! An image in its place in memory: what the records say about each absolute address.

use bcode::{Address, Object, Procedure};
use bcpl_word::{Numbering, WordSize};
use std::ops::Range;

/// An index into the image's procedure records.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ProcedureId(pub(crate) usize);

#[derive(Clone)]
pub(crate) struct Program<'image> {
    pub(crate) image: &'image Object,
    /// Where the program vector lies.
    pub(crate) code: Range<u64>,
    /// Where the global vector lies; its start is G.
    pub(crate) globals: Range<u64>,
}

impl<'image> Program<'image> {
    pub(crate) fn absolute(&self, address: Address) -> u64 {
        self.code.start + u64::from(address.0)
    }

    /// The image's own address for `address`, if that is in the program vector.
    pub(crate) fn relative(&self, address: u64) -> Option<Address> {
        self.code.contains(&address).then(|| Address((address - self.code.start) as u32))
    }

    pub(crate) fn procedure(&self, id: ProcedureId) -> &'image Procedure {
        &self.image.procedures[id.0]
    }

    pub(crate) fn entry_point(&self, id: ProcedureId) -> u64 {
        self.absolute(self.procedure(id).extent.start)
    }

    pub(crate) fn procedure_around(&self, address: u64) -> Option<ProcedureId> {
        let address = self.relative(address)?;
        let procedures = &self.image.procedures;
        let index = procedures.partition_point(|p| p.extent.start <= address).checked_sub(1)?;
        procedures[index].extent.contains(address).then_some(ProcedureId(index))
    }

    /// The procedure whose entry point is `address`.
    pub(crate) fn procedure_at(&self, address: u64) -> Option<ProcedureId> {
        self.procedure_around(address).filter(|&id| self.entry_point(id) == address)
    }

    /// Whether `address` is in the program vector and is not static data.
    pub(crate) fn is_code(&self, address: u64) -> bool {
        self.relative(address).is_some_and(|address| {
            let data = &self.image.data;
            let next = data.partition_point(|extent| extent.end <= address);
            !data.get(next).is_some_and(|extent| extent.contains(address))
        })
    }

    pub(crate) fn is_library(&self, address: u64) -> bool {
        self.relative(address).is_some_and(|address| {
            let sections = &self.image.sections;
            let next = sections.partition_point(|section| section.extent.end <= address);
            sections.get(next).is_some_and(|it| it.from_library && it.extent.contains(address))
        })
    }

    /// Whether `address` is an entry point, or is code without a procedure record.
    pub(crate) fn is_callable(&self, address: u64) -> bool {
        match self.procedure_around(address) {
            Some(id) => self.entry_point(id) == address,
            None => self.is_code(address),
        }
    }

    /// What a global holds until something initialises it. Each peer's programs rely on its own
    /// choice: Cintcode's is a wild address that includes the global's number.
    pub(crate) fn unset_global(&self, number: u64) -> i64 {
        const CINTCODE_MARK: i64 = 0x8F8F_0000_u32 as i32 as i64;
        let marked = self.image.numbering == Some(Numbering::Cintcode)
            && self.image.word_size >= WordSize::W32;
        if marked { CINTCODE_MARK.wrapping_add(number as i64) } else { 0 }
    }

    /// `global 41 (wrch)`, or as much of that as is known.
    pub(crate) fn describe_global(&self, number: u64) -> String {
        match self.image.debug.globals.iter().find(|(known, _)| u64::from(*known) == number) {
            Some((_, name)) => format!("global {number} ({})", bcpl_cli::escape(name)),
            None => format!("global {number}"),
        }
    }

    /// The name of the procedure that holds `address`.
    pub(crate) fn procedure_name(&self, address: u64) -> Option<&'image str> {
        let entry = self.procedure(self.procedure_around(address)?).extent.start;
        let names = &self.image.debug.procedures;
        let index = names.binary_search_by_key(&entry, |symbol| symbol.address).ok()?;
        Some(&names[index].name)
    }

    /// The file and line from which the word at `address` was compiled.
    pub(crate) fn source_line(&self, address: u64) -> Option<(&'image str, u32)> {
        let address = self.relative(address)?;
        let debug = &self.image.debug;
        let index = debug.lines.partition_point(|line| line.address <= address).checked_sub(1)?;
        let line = debug.lines[index];
        (line.line > 0).then_some((debug.files.get(line.file as usize)?.as_str(), line.line))
    }
}
