//! What the JIT has learnt of the program, by analysis and by watching it run.

use super::facts::Facts;
use crate::{
    engine::{
        Machine,
        analysis::{
            Bodies,
            aliasing::Mutability,
            ir::{Block, Body},
        },
        coverage::Coverage,
        handover::Place,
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
    coverage: Rc<Coverage>,
    /// How often compiled code has found a new procedure in the variable at each address.
    changes: FxHashMap<u32, u32>,
    /// About how many instructions have been compiled for the units of each procedure.
    efforts: FxHashMap<ProcedureId, usize>,
    /// How often the unit at each place has been compiled again, to take in blocks that it left out.
    renewals: FxHashMap<Place, u32>,
    /// For each place that the interpreter has reported, the fewest statements in one of its turns.
    turns: FxHashMap<Place, u32>,
}

impl<'a> Knowledge<'a> {
    pub(super) fn new(bodies: &'a Bodies, coverage: Rc<Coverage>) -> Self {
        Knowledge {
            bodies,
            facts: FxHashMap::default(),
            coverage,
            changes: FxHashMap::default(),
            efforts: FxHashMap::default(),
            renewals: FxHashMap::default(),
            turns: FxHashMap::default(),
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

    /// Whether the block is known never to have run.
    pub(super) fn is_cold(&self, block: &Block) -> bool {
        self.coverage.is_cold(block.address)
    }

    pub(super) fn effort(&self, id: ProcedureId) -> usize {
        self.efforts.get(&id).copied().unwrap_or(0)
    }

    pub(super) fn note_effort(&mut self, id: ProcedureId, more: usize) {
        *self.efforts.entry(id).or_default() += more;
    }

    pub(super) fn body(&self, machine: &Machine, id: ProcedureId) -> Option<&'a Body> {
        self.bodies.get(machine, id)
    }

    pub(super) fn turn(&self, place: Place) -> Option<u32> {
        self.turns.get(&place).copied()
    }

    pub(super) fn note_turn(&mut self, place: Place, statements: u32) {
        self.turns.insert(place, statements);
    }

    pub(super) fn renewals(&self, place: Place) -> u32 {
        self.renewals.get(&place).copied().unwrap_or(0)
    }

    pub(super) fn note_renewal(&mut self, place: Place) {
        *self.renewals.entry(place).or_default() += 1;
    }

    pub(super) fn changes_often(&self, address: u32) -> bool {
        self.changes.get(&address).is_some_and(|&changes| changes >= MOST_CHANGES)
    }

    pub(super) fn note_change(&mut self, address: u32) {
        *self.changes.entry(address).or_default() += 1;
    }
}
