//! Analysis of a procedure's BCODE, done once and shared by the interpreter and the JIT.
//!
//! Following control from the entry point gives the depth of the stack at every instruction
//! ([`flow`]). That turns stack slots into numbered frame cells, and runs of instructions into
//! statements over expression trees ([`lower`], [`ir`]). Nothing in the image is trusted: a
//! procedure that breaks any assumption gets no [`Body`], and runs on `step`.

pub(crate) mod decode;
mod flow;
#[cfg_attr(not(jit), expect(dead_code, reason = "some of it is for the JIT alone"))]
pub(crate) mod ir;
mod loops;
mod lower;

use crate::{machine::Machine, program::ProcedureId};
use ir::Body;
use std::cell::OnceCell;

/// Cells are numbered below this, so that their offsets in bytes fit 32 bits.
const LARGEST_FRAME: u64 = 1 << 27;

/// The bodies of an image's procedures, each analysed when it is first wanted.
pub(crate) struct Bodies(Vec<OnceCell<Option<Box<Body>>>>);

impl Bodies {
    pub(crate) fn new(machine: &Machine) -> Bodies {
        Bodies(machine.program.image.procedures.iter().map(|_| OnceCell::new()).collect())
    }

    pub(crate) fn get(&self, machine: &Machine, id: ProcedureId) -> Option<&Body> {
        self.0[id.0].get_or_init(|| analyse(machine, id).map(Box::new)).as_deref()
    }
}

fn analyse(machine: &Machine, id: ProcedureId) -> Option<Body> {
    if machine.program.procedure(id).frame > LARGEST_FRAME {
        return None;
    }
    let flow = flow::follow(machine, id)?;
    let mut body = lower::lower(machine, id, &flow)?;
    loops::mark_headers(&mut body);
    Some(body)
}
