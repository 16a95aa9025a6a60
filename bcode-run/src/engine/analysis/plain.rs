//! Bodies as their own instructions give them, before anything is known of the rest of the program.

use super::{flow, ir::Body, lower};
use crate::{engine::Machine, machine::program::ProcedureId};
use std::cell::OnceCell;

/// Those that an analysis of the whole program has had to look into.
pub(super) struct PlainBodies(Vec<OnceCell<Option<Box<Body>>>>);

impl PlainBodies {
    pub(super) fn new(machine: &Machine) -> PlainBodies {
        PlainBodies(machine.program.image.procedures.iter().map(|_| OnceCell::new()).collect())
    }

    pub(super) fn get(&self, machine: &Machine, id: ProcedureId) -> Option<&Body> {
        self.0[id.0].get_or_init(|| analyse(machine, id).map(Box::new)).as_deref()
    }
}

pub(super) fn analyse(machine: &Machine, id: ProcedureId) -> Option<Body> {
    if machine.program.procedure(id).frame > Body::LARGEST_FRAME.into() {
        return None;
    }
    lower::lower(machine, id, &flow::follow(machine, id)?)
}
