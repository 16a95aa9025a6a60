//! The places at which compiled code can be left.
//!
//! Compiled code writes no link words and keeps cells in registers. To give way, the innermost
//! frame stores its live cells, adds its site to the trail and returns with an "unwinding" status,
//! and each caller does the same. The trail then says which link words to write, and what to do.

use crate::{
    engine::analysis::ir::CodeAddress,
    machine::{Link, Point, coroutine::Transfer},
};

/// An index into the JIT's list of sites.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct SiteId(pub(super) u32);

pub(super) struct Site {
    /// The calls in progress within this native frame, outermost first.
    pub(super) links: Box<[Link]>,
    pub(super) event: Event,
}

#[derive(Clone, Copy)]
pub(super) enum Event {
    /// A callee is giving way; its site came earlier in the trail.
    Calling,
    /// The procedure cannot start in compiled code.
    Entry(Point),
    /// Control leaves the part of the procedure that the unit holds.
    Boundary(Point),
    NeedsStep(Point),
    /// The variable at this address no longer holds the procedure that `unit` expects.
    NewCallee {
        point: Point,
        variable: u32,
        unit: CodeAddress,
    },
    /// The operands are the coroutine and the value.
    Transfer(Transfer, CodeAddress),
    /// The first operand is the address.
    WildAddress(CodeAddress),
    DivisionByZero(CodeAddress),
    /// A host service has stopped the machine.
    Stopped(CodeAddress),
    OverBudget(CodeAddress),
}
