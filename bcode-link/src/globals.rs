//! What the whole program does with the global vector, and the mistakes that this shows.

use crate::{LinkError, Warning, definitions::Definitions, module::Module};
use bcode::{Disassembler, GlobalUse, Object, Reference};
use std::collections::{BTreeMap, HashMap, HashSet};

/// The global that a program is entered through, in both numberings.
const START: u32 = 1;

pub fn merge_uses(modules: &[Module]) -> Vec<GlobalUse> {
    let mut merged = BTreeMap::new();
    for used in modules.iter().flat_map(|module| &module.object.global_uses) {
        let all: &mut GlobalUse = merged.entry(used.number).or_insert(*used);
        all.read |= used.read;
        all.called |= used.called;
        all.assigned |= used.assigned;
        all.address_taken |= used.address_taken;
    }
    merged.into_values().collect()
}

pub fn missing_start(modules: &[Module], definitions: &Definitions) -> Option<LinkError> {
    if definitions.global(START).is_some() {
        return None;
    }
    let not_global = modules.iter().find_map(|module| {
        let mut procedures = module.object.debug.procedures.iter();
        let start = procedures.find(|procedure| procedure.name.eq_ignore_ascii_case("start"))?;
        Some(module.place_of(start.address))
    });
    Some(LinkError::NoStart { not_global })
}

/// A warning for each global that the program calls or reads, and that nothing could have set.
pub fn used_but_unset(
    modules: &[Module],
    definitions: &Definitions,
    all_uses: &[GlobalUse],
) -> Vec<Warning> {
    let never_set = |used: &&GlobalUse| {
        !used.assigned && !used.address_taken && definitions.global(used.number).is_none()
    };
    let mut unreported: HashSet<u32> =
        all_uses.iter().filter(never_set).map(|u| u.number).collect();

    // Through the address of one of its globals a program can set them all.
    let mut own_uses =
        modules.iter().filter(|it| !it.is_pulled_in()).flat_map(|it| &it.object.global_uses);
    let has_pointer = own_uses.any(|used| used.address_taken);

    let mut warnings = Vec::new();
    for module in modules.iter().filter(|module| !module.is_pulled_in()) {
        let mut names = None;
        let mut lines = None;
        for &GlobalUse { number, called, read, .. } in &module.object.global_uses {
            let is_variable = read && number > START && !has_pointer;
            if (called || is_variable) && unreported.remove(&number) {
                let names = names.get_or_insert_with(|| module.global_names());
                let name = names.get(&number).map(|&name| name.to_owned());
                let file = module.name().into();
                warnings.push(if called {
                    Warning::CalledButUnset { number, name, file }
                } else {
                    let line =
                        lines.get_or_insert_with(|| first_lines(&module.object)).remove(&number);
                    Warning::ReadButUnset { number, name, file, line }
                });
            }
        }
    }
    warnings
}

/// The file and line on which each global is first used.
fn first_lines(object: &Object) -> HashMap<u32, (String, u32)> {
    let (mut found, debug) = (HashMap::new(), &object.debug);
    for item in Disassembler::new(object).all_items() {
        let started = debug.lines.partition_point(|line| line.address <= item.extent.start);
        if let Some(Reference::Global(number)) = item.reference
            && let Some(line) = debug.lines[..started].last().filter(|line| line.line > 0)
            && let Some(file) = debug.files.get(line.file as usize)
        {
            found.entry(number).or_insert_with(|| (file.clone(), line.line));
        }
    }
    found
}
