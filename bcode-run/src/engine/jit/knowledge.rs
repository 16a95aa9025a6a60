//! What the JIT has learnt of the program, by analysis and by watching it run.

use super::facts::Facts;
use crate::{
    engine::{
        Machine,
        analysis::{Bodies, aliasing::Mutability},
    },
    machine::program::ProcedureId,
};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A variable that has held this many procedures is no longer expected to keep its value.
const MOST_CHANGES: u32 = 4;

pub(super) struct Knowledge<'a> {
    bodies: &'a Bodies,
    facts: FxHashMap<ProcedureId, Option<Rc<Facts<'a>>>>,
    has_run: Vec<bool>,
    /// How often compiled code has found a new procedure in the variable at each address.
    changes: FxHashMap<u32, u32>,
    /// About how many instructions have been compiled for the units of each procedure.
    efforts: FxHashMap<ProcedureId, usize>,
}

impl<'a> Knowledge<'a> {
    /// If `expects_all_to_run`, every procedure is treated as if it had run already.
    pub(super) fn new(machine: &Machine, bodies: &'a Bodies, expects_all_to_run: bool) -> Self {
        Knowledge {
            bodies,
            facts: FxHashMap::default(),
            has_run: vec![expects_all_to_run; machine.program.image.procedures.len()],
            changes: FxHashMap::default(),
            efforts: FxHashMap::default(),
        }
    }

    /// `None` if the procedure cannot be compiled.
    pub(super) fn facts(&mut self, machine: &Machine, id: ProcedureId) -> Option<Rc<Facts<'a>>> {
        let analyse = || {
            Facts::new(self.bodies.get(machine, id)?, self.bodies.exposed_cells(machine, id))
                .map(Rc::new)
        };
        self.facts.entry(id).or_insert_with(analyse).clone()
    }

    pub(super) fn mutability(&self, machine: &Machine, address: u32) -> Mutability {
        self.bodies.mutability(machine, address)
    }

    pub(super) fn has_run(&self, id: ProcedureId) -> bool {
        self.has_run[id.0]
    }

    pub(super) fn note_run(&mut self, id: ProcedureId) {
        self.has_run[id.0] = true;
    }

    pub(super) fn effort(&self, id: ProcedureId) -> usize {
        self.efforts.get(&id).copied().unwrap_or(0)
    }

    pub(super) fn note_effort(&mut self, id: ProcedureId, more: usize) {
        *self.efforts.entry(id).or_default() += more;
    }

    pub(super) fn changes_often(&self, address: u32) -> bool {
        self.changes.get(&address).is_some_and(|&changes| changes >= MOST_CHANGES)
    }

    pub(super) fn note_change(&mut self, address: u32) {
        *self.changes.entry(address).or_default() += 1;
    }
}
