//! Joining the records that describe the code: sections, procedures, data, names and lines.

use crate::module::{Module, Placement};
use bcode::{Address, DebugInfo, Line, Local, Object, Procedure, Section};
use std::collections::{HashMap, HashSet};

/// Moves what describes each module's code into `result`, leaving only where the module went.
pub fn move_descriptions(modules: Vec<Module>, result: &mut Object) -> Vec<Placement> {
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

        let symbol = |symbol| placement.relocate_symbol(symbol);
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
