//! The BCPL run-time library and its headers.
//!
//! Each file under `src/bcpl` is one section. The build script compiles them all for the common
//! word sizes, and makes an index of what each supplies, which holds for every word size. A linker
//! therefore decodes, or for another word size compiles, only the sections that a program needs.

mod compile;
mod header;
mod names;
mod optional;
#[cfg(test)]
mod tests;
mod variant;

pub use header::header;
// For the compiler alone.
#[doc(hidden)]
pub use optional::optional_header;
// For the linker alone.
#[doc(hidden)]
pub use {
    names::{Home, Kind, Member, members},
    variant::Variant,
};

use bcode::Object;
use bcpl_front::SourceFile;
use bcpl_word::{Numbering, WordSize};

/// One section of the library.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SectionId(u16);

/// The library for one word size and numbering. Making one costs nothing.
#[derive(Clone, Copy)]
pub struct Library {
    word_size: WordSize,
    numbering: Numbering,
    index: &'static Index,
}

/// What the build script found under one numbering. The first three tables are sorted.
struct Index {
    globals: &'static [(u32, SectionId)],
    entries: &'static [(&'static str, SectionId)],
    names: &'static [(&'static str, SectionId)],
    /// For each count of bits that was compiled beforehand, every section's object file.
    objects: &'static [(u32, &'static [&'static [u8]])],
}

// Defines SOURCES, which is each section's path and text, and the indexes CINTCODE and CLASSIC.
include!(concat!(env!("OUT_DIR"), "/sections.rs"));

impl Library {
    pub fn new(word_size: WordSize, numbering: Numbering) -> Library {
        let index = match numbering {
            Numbering::Cintcode => &CINTCODE,
            Numbering::Classic => &CLASSIC,
        };
        Library { word_size, numbering, index }
    }

    /// The section that initialises this global, or whose initialiser assigns it.
    pub fn supplier_of_global(&self, number: u32) -> Option<SectionId> {
        look_up(self.index.globals, number)
    }

    pub fn supplier_of_entry(&self, name: &str) -> Option<SectionId> {
        look_up(self.index.entries, name)
    }

    pub fn section_named(&self, name: &str) -> Option<SectionId> {
        look_up(self.index.names, name)
    }

    pub fn object(&self, section: SectionId) -> Object {
        let bits = self.word_size.bits();
        match self.index.objects.iter().find(|&&(compiled_for, _)| compiled_for == bits) {
            Some((_, files)) => Object::read(files[usize::from(section.0)])
                .expect("the build script wrote this object"),
            None => self
                .compile(section, &Variant::default())
                .expect("the library compiles at every word size"),
        }
    }

    /// A section as the variant has it, or why it cannot be so.
    #[doc(hidden)]
    pub fn variant(&self, section: SectionId, variant: &Variant) -> Result<Object, String> {
        let usual = self.object(section);
        if variant.changes(&usual) { self.compile(section, variant) } else { Ok(usual) }
    }

    fn compile(&self, section: SectionId, variant: &Variant) -> Result<Object, String> {
        let (path, text) = SOURCES[usize::from(section.0)];
        let source = SourceFile { name: path.into(), bytes: text.into() };
        compile::compile(source, self.word_size, self.numbering, variant)
    }
}

fn look_up<Key: Ord + Copy>(table: &[(Key, SectionId)], key: Key) -> Option<SectionId> {
    let place = table.binary_search_by_key(&key, |&(key, _)| key).ok()?;
    Some(table[place].1)
}
