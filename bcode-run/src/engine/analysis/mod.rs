//! Analysis of a procedure's BCODE, done once and shared by the interpreter and the JIT.
//!
//! Following control from the entry point gives the depth of the stack at every instruction
//! ([`flow`]). That turns stack slots into numbered frame cells, and runs of instructions into
//! statements over expression trees ([`lower`], [`ir`]). Nothing in the image is trusted: a
//! procedure that breaks any assumption gets no [`Body`], and runs on `step`.
//!
//! One [`sweep`] of the whole program then tells which variables can change ([`aliasing`]), and
//! where the T register can be seen ([`results`]).

pub(crate) mod aliasing;
mod decode;
mod flow;
#[cfg_attr(not(jit), expect(dead_code, reason = "some of it is for the JIT alone"))]
pub(crate) mod ir;
mod loops;
mod lower;
mod plain;
mod pointers;
mod results;
mod rewrite;
mod room;
mod sweep;

use crate::{engine::Machine, machine::program::ProcedureId};
use aliasing::Aliasing;
use ir::{Body, Expr};
use plain::PlainBodies;
use results::Results;
use std::cell::OnceCell;
use sweep::Sweep;

/// The bodies of an image's procedures, each analysed when it is first wanted.
pub(crate) struct Bodies {
    bodies: Vec<OnceCell<Option<Box<Body>>>>,
    plain: PlainBodies,
    whole: OnceCell<(Aliasing, Results)>,
}

impl Bodies {
    pub(crate) fn new(machine: &Machine) -> Bodies {
        let bodies = machine.program.image.procedures.iter().map(|_| OnceCell::new()).collect();
        Bodies { bodies, plain: PlainBodies::new(machine), whole: OnceCell::new() }
    }

    pub(crate) fn get(&self, machine: &Machine, id: ProcedureId) -> Option<&Body> {
        let analyse = || {
            let mut body = plain::analyse(machine, id)?;
            loops::mark_headers(&mut body);
            self.whole(machine).1.mark(id, &mut body);
            room::reserve(&mut body);
            Some(Box::new(body))
        };
        self.bodies[id.0].get_or_init(analyse).as_deref()
    }

    fn whole(&self, machine: &Machine) -> &(Aliasing, Results) {
        self.whole.get_or_init(|| {
            let sweep = Sweep::new(machine);
            let aliasing = Aliasing::new(machine, &sweep, &self.plain);
            let results = Results::new(machine, &sweep, &aliasing, &self.plain);
            (aliasing, results)
        })
    }

    /// How the global or static at `address` can change.
    #[cfg(jit)]
    pub(crate) fn mutability(&self, machine: &Machine, address: u32) -> aliasing::Mutability {
        self.whole(machine).0.of(address)
    }

    /// The procedure that a call of `callee` is sure to reach.
    pub(crate) fn sure_callee(&self, machine: &Machine, callee: &Expr) -> Option<ProcedureId> {
        self.whole(machine).0.sure_callee(machine, callee)
    }

    /// The cells that the procedure's pointers to its own locals reach, or `None` if that may be
    /// any of them.
    #[cfg(jit)]
    pub(crate) fn exposed_cells(
        &self,
        machine: &Machine,
        id: ProcedureId,
    ) -> Option<Vec<ir::Cell>> {
        let callees = |callee: &Expr| self.sure_callee(machine, callee);
        let cells = pointers::reach(machine, &self.plain, &callees, id, pointers::Origin::Frame)?;
        cells.into_iter().map(|cell| cell.try_into().ok()).collect()
    }
}
