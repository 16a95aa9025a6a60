//! Analysis of a procedure's BCODE, done once and shared by the interpreter and the JIT.
//!
//! Following control from the entry point gives the depth of the stack at every instruction
//! ([`flow`]). That turns stack slots into numbered frame cells, and runs of instructions into
//! statements over expression trees ([`lower`], [`ir`]). Nothing in the image is trusted: a
//! procedure that breaks any assumption gets no [`Body`], and runs on `step`.

pub(crate) mod aliasing;
mod decode;
mod flow;
#[cfg_attr(not(jit), expect(dead_code, reason = "some of it is for the JIT alone"))]
pub(crate) mod ir;
mod loops;
mod lower;

use crate::{engine::Machine, machine::program::ProcedureId};
use aliasing::{Aliasing, Mutability};
use ir::Body;
use std::cell::OnceCell;

/// The bodies of an image's procedures, each analysed when it is first wanted.
pub(crate) struct Bodies {
    bodies: Vec<OnceCell<Option<Box<Body>>>>,
    aliasing: OnceCell<Aliasing>,
}

impl Bodies {
    pub(crate) fn new(machine: &Machine) -> Bodies {
        let bodies = machine.program.image.procedures.iter().map(|_| OnceCell::new()).collect();
        Bodies { bodies, aliasing: OnceCell::new() }
    }

    pub(crate) fn get(&self, machine: &Machine, id: ProcedureId) -> Option<&Body> {
        self.bodies[id.0].get_or_init(|| analyse(machine, id).map(Box::new)).as_deref()
    }

    /// How the global or static at `address` can change.
    pub(crate) fn mutability(&self, machine: &Machine, address: u32) -> Mutability {
        self.aliasing.get_or_init(|| Aliasing::new(machine)).of(address)
    }
}

fn analyse(machine: &Machine, id: ProcedureId) -> Option<Body> {
    if machine.program.procedure(id).frame > Body::LARGEST_FRAME.into() {
        return None;
    }
    let flow = flow::follow(machine, id)?;
    let mut body = lower::lower(machine, id, &flow)?;
    loops::mark_headers(&mut body);
    Some(body)
}
