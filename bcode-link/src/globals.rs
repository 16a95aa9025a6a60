//! What the whole program does with the global vector, and the mistakes that this shows.

use crate::{LinkError, Warning, definitions::Definitions, module::Module};
use bcode::GlobalUse;
use std::collections::{BTreeMap, HashSet};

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

/// A warning for each global that the program calls and that nothing could have set.
pub fn called_but_unset(
    modules: &[Module],
    definitions: &Definitions,
    all_uses: &[GlobalUse],
) -> Vec<Warning> {
    let never_set = |used: &&GlobalUse| {
        !used.assigned && !used.address_taken && definitions.global(used.number).is_none()
    };
    let mut unreported: HashSet<u32> =
        all_uses.iter().filter(never_set).map(|u| u.number).collect();

    let mut warnings = Vec::new();
    for module in modules.iter().filter(|module| !module.is_pulled_in()) {
        let mut names = None;
        for &GlobalUse { number, called, .. } in &module.object.global_uses {
            if called && unreported.remove(&number) {
                let names = names.get_or_insert_with(|| module.global_names());
                let name = names.get(&number).map(|&name| name.to_owned());
                warnings.push(Warning::CalledButUnset { number, name, file: module.name().into() });
            }
        }
    }
    warnings
}
