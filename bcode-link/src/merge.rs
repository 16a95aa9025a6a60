//! Joining placed modules into one object.
//!
//! The code is streamed as the report intends: a reference to an ENTRY that is already placed is
//! resolved on the spot, and one to a later ENTRY leaves a zero word and a PATCH for the loader.

use crate::{
    definitions::{Definition, Definitions},
    module::{Module, Placement},
};
use bcode::{
    Address, CodeWord, DebugInfo, GlobalInit, Line, Local, Object, Patch, Procedure, Relocation,
    Section, Symbol,
};
use std::collections::{HashMap, HashSet};

/// What becomes of the references to one of a module's EXTERNALs.
#[derive(Clone, Copy)]
enum Resolution {
    Placed(Address),
    Later(Address),
    /// An index into the result's EXTERNALs.
    Undefined(usize),
}

pub fn code_and_symbols(modules: &[Module], definitions: &Definitions) -> Object {
    let mut result = Object::default();
    result.code.reserve_exact(modules.iter().map(|module| module.object.code.len()).sum());
    let mut undefined = HashMap::new();
    let mut replaced_cells = Vec::new();

    for (index, Module { object, placement }) in modules.iter().enumerate() {
        let mut resolutions = Vec::new();
        for external in &object.externals {
            resolutions.push(match definitions.entry(&external.name) {
                Some(entry) if entry.module > index => {
                    Resolution::Later(definitions.address(entry))
                }
                Some(entry) => Resolution::Placed(definitions.address(entry)),
                None => {
                    Resolution::Undefined(*undefined.entry(&external.name).or_insert_with(|| {
                        result.externals.push(relocate_symbol(external.clone(), placement));
                        result.externals.len() - 1
                    }))
                }
            });
        }
        append_code(object, placement, &resolutions, &mut result);

        let here = |address| Some(Definition { module: index, address });
        for entry in &object.entries {
            let winner = definitions.entry(&entry.name);
            if winner == here(entry.address) {
                result.entries.push(relocate_symbol(entry.clone(), placement));
            } else if let Some(winner) = winner {
                replaced_cells
                    .push((placement.relocate(entry.address), definitions.address(winner)));
            }
        }
        for &GlobalInit { number, address } in &object.global_inits {
            if definitions.global(number) == here(address) {
                result
                    .global_inits
                    .push(GlobalInit { number, address: placement.relocate(address) });
            }
        }
    }

    // A section reaches its own ENTRY's cell directly. If the program has replaced that procedure,
    // the library's cell must hold the replacement too.
    for (replaced, winner) in replaced_cells {
        let cells = [replaced, winner].map(|cell| result.code[cell.0 as usize]);
        if cells.iter().all(|cell| cell.relocation == Relocation::Relocatable) {
            result.code[replaced.0 as usize] = cells[1];
        }
    }
    result
}

fn append_code(
    object: &Object,
    placement: &Placement,
    resolutions: &[Resolution],
    result: &mut Object,
) {
    let relocatable =
        |to: Address| CodeWord { value: to.0.into(), relocation: Relocation::Relocatable };
    result.patches.extend(object.patches.iter().map(|patch| Patch {
        address: placement.relocate(patch.address),
        value: placement.relocate(patch.value),
    }));
    for &word in &object.code {
        let word = match word.relocation {
            Relocation::Absolute => word,
            Relocation::Relocatable => relocatable(placement.relocate(Address(word.value as u32))),
            Relocation::External => match resolutions[word.value as usize] {
                Resolution::Placed(address) => relocatable(address),
                Resolution::Later(value) => {
                    result
                        .patches
                        .push(Patch { address: Address(result.code.len() as u32), value });
                    CodeWord { value: 0, relocation: Relocation::Absolute }
                }
                Resolution::Undefined(index) => CodeWord { value: index as u64, ..word },
            },
        };
        result.code.push(word);
    }
}

/// Moves what describes each module's code into `result`, leaving only where the module went.
pub fn descriptions(modules: Vec<Module>, result: &mut Object) -> Vec<Placement> {
    let mut debug = DebugMerger::default();
    let mut placements = Vec::new();
    for Module { object, placement } in modules {
        let relocate_section = |section: Section| Section {
            extent: placement.relocate_extent(section.extent),
            ..section
        };
        result.sections.extend(object.sections.into_iter().map(relocate_section));
        let procedures = object.procedures.into_iter();
        result.procedures.extend(procedures.map(|each| relocate_procedure(each, &placement)));
        result.data.extend(object.data.into_iter().map(|data| placement.relocate_extent(data)));
        debug.append(object.debug, &placement);
        placements.push(placement);
    }
    result.debug = debug.merged;
    placements
}

fn relocate_symbol(symbol: Symbol, placement: &Placement) -> Symbol {
    Symbol { address: placement.relocate(symbol.address), ..symbol }
}

fn relocate_procedure(mut procedure: Procedure, placement: &Placement) -> Procedure {
    procedure.extent = placement.relocate_extent(procedure.extent);
    let vectors = procedure.vectors.iter_mut().map(|vector| &mut vector.at);
    for address in vectors.chain(&mut procedure.labels) {
        *address = placement.relocate(*address);
    }
    procedure
}

/// Modules share headers, so each file and each global's name is kept once.
#[derive(Default)]
struct DebugMerger {
    merged: DebugInfo,
    file_numbers: HashMap<String, u32>,
    global_names: HashSet<(u32, String)>,
}

impl DebugMerger {
    fn append(&mut self, debug: DebugInfo, placement: &Placement) {
        let files: Vec<u32> = debug.files.into_iter().map(|file| self.file_number(file)).collect();
        let merged = &mut self.merged;

        // A line holds until the next, and must not run on into a module that starts without one.
        let starts_with_line = debug.lines.first().is_some_and(|line| line.address == Address(0));
        if let Some(&last) = merged.lines.last().filter(|last| last.line != 0 && !starts_with_line)
        {
            merged.lines.push(Line { address: placement.extent.start, line: 0, ..last });
        }
        merged.lines.extend(debug.lines.into_iter().map(|line| Line {
            address: placement.relocate(line.address),
            file: files[line.file as usize],
            ..line
        }));

        let symbol = |symbol| relocate_symbol(symbol, placement);
        let local = |local: Local| Local { scope: placement.relocate_extent(local.scope), ..local };
        merged.procedures.extend(debug.procedures.into_iter().map(symbol));
        merged.statics.extend(debug.statics.into_iter().map(symbol));
        merged.locals.extend(debug.locals.into_iter().map(local));
        let is_new = |name: &(u32, String)| self.global_names.insert(name.clone());
        merged.globals.extend(debug.globals.into_iter().filter(is_new));
    }

    fn file_number(&mut self, name: String) -> u32 {
        *self.file_numbers.entry(name).or_insert_with_key(|name| {
            self.merged.files.push(name.clone());
            self.merged.files.len() as u32 - 1
        })
    }
}
