//! The objects being linked, and where each goes in the result.

use crate::{Input, LinkError, Place};
use bcode::{Address, Extent, Invalid, Object, Section, Symbol};
use bcpl_word::WordSize;
use std::collections::HashMap;

pub struct Module {
    pub object: Object,
    pub placement: Placement,
}

#[derive(Clone, Debug)]
pub struct Placement {
    pub origin: Origin,
    /// Empty until [`place`] has run.
    pub extent: Extent,
}

#[derive(Clone, Debug)]
pub enum Origin {
    File(String),
    /// A library section, with what it was first needed for.
    Library(String),
}

impl Module {
    pub fn new(object: Object, origin: Origin) -> Module {
        Module { object, placement: Placement { origin, extent: Extent::default() } }
    }

    pub fn from_input(Input { name, object }: Input) -> Result<Module, LinkError> {
        match object.validate() {
            Ok(()) => Ok(Module::new(object, Origin::File(name))),
            Err(reason) => Err(LinkError::InvalidInput { file: name, reason }),
        }
    }

    pub fn name(&self) -> &str {
        match &self.placement.origin {
            Origin::File(name) => name,
            Origin::Library(_) => "the library",
        }
    }

    pub fn is_pulled_in(&self) -> bool {
        matches!(self.placement.origin, Origin::Library(_))
    }

    /// Whether the word at `address` is the library's. An image that is linked again has both kinds.
    pub fn is_library_code(&self, address: Address) -> bool {
        self.is_pulled_in() || self.section_at(address).is_some_and(|section| section.from_library)
    }

    pub fn section_at(&self, address: Address) -> Option<&Section> {
        let sections = &self.object.sections;
        let index = sections.partition_point(|section| section.extent.end <= address);
        sections.get(index).filter(|section| section.extent.contains(address))
    }

    pub fn place_of(&self, address: Address) -> Place {
        let section = self.section_at(address).map(|section| section.name.clone());
        Place { file: self.name().to_owned(), section: section.filter(|name| !name.is_empty()) }
    }

    /// The first name that this module's source gave to each global.
    pub fn global_names(&self) -> HashMap<u32, &str> {
        let last_first = self.object.debug.globals.iter().rev();
        last_first.map(|(number, name)| (*number, name.as_str())).collect()
    }
}

impl Placement {
    /// Where an address of the module lies in the result.
    pub fn relocate(&self, address: Address) -> Address {
        Address(self.extent.start.0 + address.0)
    }

    pub fn relocate_symbol(&self, symbol: Symbol) -> Symbol {
        Symbol { address: self.relocate(symbol.address), ..symbol }
    }

    pub fn relocate_extent(&self, extent: Extent) -> Extent {
        Extent { start: self.relocate(extent.start), end: self.relocate(extent.end) }
    }
}

/// Lays the modules end to end.
pub fn place(modules: &mut [Module], word_size: WordSize) -> Result<(), LinkError> {
    let words = modules.iter().map(|module| module.object.code.len() as u64).sum();
    if words > bcode::most_words(word_size) {
        return Err(LinkError::TooBig(Invalid::TooBig { words, word_size }));
    }
    let mut start = Address(0);
    for module in modules {
        let end = Address(start.0 + module.object.code.len() as u32);
        module.placement.extent = Extent { start, end };
        start = end;
    }
    Ok(())
}
