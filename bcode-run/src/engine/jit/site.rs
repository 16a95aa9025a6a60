//! The places at which compiled code can be left.
//!
//! Compiled code writes no link words and keeps cells in registers. To give way, the innermost
//! frame stores its live cells, adds its site to the trail and returns with an "unwinding" status,
//! and each caller does the same. The trail then says which link words to write, and what to do.

use crate::{
    engine::analysis::ir::CodeAddress,
    machine::{Link, Point, coroutine::Transfer},
};
use rustc_hash::FxHashMap;

/// An index into the JIT's list of sites.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct SiteId(pub(super) u32);

pub(super) struct Site {
    /// The calls in progress within this native frame, outermost first.
    pub(super) links: Box<[Link]>,
    pub(super) event: Event,
}

/// What compiled code refers to, and so is kept for as long as it is.
#[derive(Default)]
pub(super) struct Records {
    pub(super) sites: Vec<Site>,
    /// The tables by which switches find the number of their case.
    pub(super) tables: Vec<Vec<u32>>,
    entries: FxHashMap<CodeAddress, SiteId>,
}

impl Records {
    /// The site for giving way at the entry point of a procedure that has no code.
    pub(super) fn entry_site(&mut self, entry: Point) -> SiteId {
        *self.entries.entry(entry.address).or_insert_with(|| {
            self.sites.push(Site { links: Box::new([]), event: Event::Entry(entry) });
            SiteId(self.sites.len() as u32 - 1)
        })
    }
}

#[derive(Clone, Copy)]
pub(super) enum Event {
    /// A callee is giving way; its site came earlier in the trail.
    Calling,
    /// The procedure cannot start in compiled code.
    Entry(Point),
    /// Control leaves the part of the procedure that the unit holds.
    Boundary(Point),
    /// Control has gone, or with `is_switch` is about to go, to a block that `unit` left out because
    /// it had never run.
    Unexplored {
        point: Point,
        is_switch: bool,
        unit: CodeAddress,
    },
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
