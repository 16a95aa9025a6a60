//! Joining the code and the symbols of placed modules.
//!
//! The code is streamed as the report intends: a reference to an ENTRY that is already placed is
//! resolved on the spot, and one to a later ENTRY leaves a zero word and a PATCH for the loader.

use crate::{
    definitions::{Definition, Definitions},
    module::{Module, Placement},
};
use bcode::{Address, CodeWord, GlobalInit, Object, Patch, Relocation, Symbol};
use std::collections::HashMap;

pub fn code_and_symbols(modules: &[Module], definitions: &Definitions) -> Object {
    let mut merger = Merger {
        definitions,
        result: Object::default(),
        undefined: HashMap::new(),
        replaced_cells: Vec::new(),
    };
    merger.result.code.reserve_exact(modules.iter().map(|module| module.object.code.len()).sum());
    for (index, module) in modules.iter().enumerate() {
        merger.append_code(index, module);
        merger.append_definitions(index, module);
    }
    merger.finish()
}

struct Merger<'a> {
    definitions: &'a Definitions<'a>,
    result: Object,
    /// The index of each of the result's EXTERNALs.
    undefined: HashMap<&'a str, usize>,
    /// The cell of each library ENTRY that was replaced, and the cell that replaced it.
    replaced_cells: Vec<(Address, Address)>,
}

/// What becomes of the references to one of a module's EXTERNALs.
#[derive(Clone, Copy)]
enum Resolution {
    Placed(Address),
    Later(Address),
    /// An index into the result's EXTERNALs.
    Undefined(usize),
}

impl<'a> Merger<'a> {
    fn append_code(&mut self, index: usize, Module { object, placement }: &'a Module) {
        let resolutions: Vec<_> =
            object.externals.iter().map(|name| self.resolve(name, index, placement)).collect();
        let Object { code, patches, .. } = &mut self.result;
        patches.extend(object.patches.iter().map(|patch| Patch {
            address: placement.relocate(patch.address),
            value: placement.relocate(patch.value),
        }));
        for &word in &object.code {
            let here = Address(code.len() as u32);
            code.push(match word.relocation {
                Relocation::Absolute => word,
                Relocation::Relocatable => pointer(placement.relocate(Address(word.value as u32))),
                Relocation::External => match resolutions[word.value as usize] {
                    Resolution::Placed(address) => pointer(address),
                    Resolution::Later(value) => {
                        patches.push(Patch { address: here, value });
                        CodeWord { value: 0, relocation: Relocation::Absolute }
                    }
                    Resolution::Undefined(index) => CodeWord { value: index as u64, ..word },
                },
            });
        }
    }

    fn resolve(&mut self, external: &'a Symbol, user: usize, placement: &Placement) -> Resolution {
        if let Some(entry) = self.definitions.entry(&external.name) {
            let address = self.definitions.address(entry);
            let is_later = entry.module > user;
            return if is_later { Resolution::Later(address) } else { Resolution::Placed(address) };
        }
        let externals = &mut self.result.externals;
        let index = self.undefined.entry(&external.name).or_insert_with(|| {
            externals.push(placement.relocate_symbol(external.clone()));
            externals.len() - 1
        });
        Resolution::Undefined(*index)
    }

    /// Keeps those of a module's ENTRYs and initial values that nothing has replaced.
    fn append_definitions(&mut self, index: usize, Module { object, placement }: &Module) {
        let own = |address| Some(Definition { module: index, address });
        for entry in &object.entries {
            let winner = self.definitions.entry(&entry.name);
            if winner == own(entry.address) {
                self.result.entries.push(placement.relocate_symbol(entry.clone()));
            } else if let Some(winner) = winner {
                let replaced = placement.relocate(entry.address);
                self.replaced_cells.push((replaced, self.definitions.address(winner)));
            }
        }
        for &GlobalInit { number, address } in &object.global_inits {
            if self.definitions.global(number) == own(address) {
                let address = placement.relocate(address);
                self.result.global_inits.push(GlobalInit { number, address });
            }
        }
    }

    /// A section reaches its own ENTRY's cell directly. If the program has replaced that procedure,
    /// the library's cell must hold the replacement too.
    fn finish(mut self) -> Object {
        let code = &mut self.result.code;
        for (replaced, winner) in self.replaced_cells {
            let (old, new) = (code[replaced.0 as usize], code[winner.0 as usize]);
            if [old, new].iter().all(|cell| cell.relocation == Relocation::Relocatable) {
                code[replaced.0 as usize] = new;
            }
        }
        self.result
    }
}

fn pointer(to: Address) -> CodeWord {
    CodeWord { value: to.0.into(), relocation: Relocation::Relocatable }
}
