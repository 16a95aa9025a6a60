//! Who defines each ENTRY and initialises each global.
//!
//! The program's definition replaces the library's wherever either stands. Between two of the
//! program's own, two ENTRYs are an error, and of two initialisations the later wins.

use crate::{LinkError, Place, Warning, module::Module};
use bcode::Address;
use std::collections::HashMap;

/// An address in one of the modules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Definition {
    /// An index into the modules.
    pub module: usize,
    pub address: Address,
}

pub struct Definitions<'a> {
    modules: &'a [Module],
    entries: HashMap<&'a str, Definition>,
    globals: HashMap<u32, Definition>,
}

/// What to do about a second definition.
enum Contest {
    KeepFirst,
    TakeSecond,
    /// Both are the program's.
    Clash,
}

impl<'a> Definitions<'a> {
    pub fn collect(modules: &'a [Module]) -> (Self, Vec<LinkError>, Vec<Warning>) {
        let mut all = Definitions { modules, entries: HashMap::new(), globals: HashMap::new() };
        let (mut errors, mut warnings) = (Vec::new(), Vec::new());
        for (module, Module { object, .. }) in modules.iter().enumerate() {
            for entry in &object.entries {
                let definition = Definition { module, address: entry.address };
                errors.extend(all.define_entry(&entry.name, definition));
            }
            let mut names = None;
            for init in &object.global_inits {
                let definition = Definition { module, address: init.address };
                if let Some(places) = all.define_global(init.number, definition) {
                    let names = names.get_or_insert_with(|| modules[module].global_names());
                    let name = names.get(&init.number).map(|&name| name.to_owned());
                    warnings.push(Warning::InitialisedTwice { number: init.number, name, places });
                }
            }
        }
        (all, errors, warnings)
    }

    pub fn entry(&self, name: &str) -> Option<Definition> {
        self.entries.get(name).copied()
    }

    pub fn global(&self, number: u32) -> Option<Definition> {
        self.globals.get(&number).copied()
    }

    /// Where a definition lies in the result.
    pub fn address(&self, definition: Definition) -> Address {
        self.modules[definition.module].placement.relocate(definition.address)
    }

    /// An error for each name that is used and not defined, in order of first use.
    pub fn undefined_symbols(&self) -> Vec<LinkError> {
        let mut names = Vec::new();
        let mut users: HashMap<&str, Vec<Place>> = HashMap::new();
        for module in self.modules {
            for external in &module.object.externals {
                if self.entry(&external.name).is_none() {
                    let places = users.entry(&external.name).or_default();
                    if places.is_empty() {
                        names.push(external.name.as_str());
                    }
                    places.push(module.place_of(external.address));
                }
            }
        }
        if names.is_empty() {
            return Vec::new();
        }

        // The older dialects emit their names in lower case, which a modern user may not expect.
        let entries = self.modules.iter().flat_map(|module| &module.object.entries);
        let by_lower_case: HashMap<_, _> =
            entries.map(|entry| (entry.name.to_lowercase(), &entry.name)).collect();
        let error = |name: &str| LinkError::Undefined {
            name: name.to_owned(),
            users: users.remove(name).unwrap_or_default(),
            in_other_case: by_lower_case.get(&name.to_lowercase()).map(|&name| name.clone()),
        };
        names.into_iter().map(error).collect()
    }

    fn define_entry(&mut self, name: &'a str, second: Definition) -> Option<LinkError> {
        let first = self.entries.insert(name, second)?;
        match self.contest(first, second) {
            Contest::TakeSecond => None,
            Contest::KeepFirst => {
                self.entries.insert(name, first);
                None
            }
            Contest::Clash => {
                let places = self.places(first, second);
                Some(LinkError::DefinedTwice { name: name.to_owned(), places })
            }
        }
    }

    /// Gives both places if two of the program's sections initialise the global.
    fn define_global(&mut self, number: u32, second: Definition) -> Option<[Place; 2]> {
        let first = self.globals.insert(number, second)?;
        match self.contest(first, second) {
            Contest::TakeSecond => None,
            Contest::KeepFirst => {
                self.globals.insert(number, first);
                None
            }
            Contest::Clash if self.in_one_section(first, second) => None,
            Contest::Clash => Some(self.places(first, second)),
        }
    }

    fn contest(&self, first: Definition, second: Definition) -> Contest {
        let from_library = |d: Definition| self.modules[d.module].is_library_code(d.address);
        match (from_library(first), from_library(second)) {
            (_, true) => Contest::KeepFirst,
            (true, false) => Contest::TakeSecond,
            (false, false) => Contest::Clash,
        }
    }

    fn in_one_section(&self, first: Definition, second: Definition) -> bool {
        let extent = |d: Definition| self.modules[d.module].section_at(d.address).map(|s| s.extent);
        first.module == second.module && extent(first) == extent(second)
    }

    fn places(&self, first: Definition, second: Definition) -> [Place; 2] {
        [first, second].map(|d| self.modules[d.module].place_of(d.address))
    }
}
