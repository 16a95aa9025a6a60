//! Decides what goes into one piece of machine code: which blocks, which calls are inlined or made
//! direct ([`calls`]), and what stays in registers in which loops ([`held`]).

mod calls;
mod held;
mod saving;
mod shortcut;

use super::{
    facts::{Facts, assigned_in},
    knowledge::Knowledge,
};
use crate::{
    engine::{
        Machine,
        analysis::ir::{Block, BlockId, Body, Call, Cell, Exit},
        handover::Place,
    },
    machine::program::ProcedureId,
};
use calls::Budget;
use rustc_hash::{FxHashMap, FxHashSet};
use saving::Saving;
use std::rc::Rc;

pub(super) use calls::SMALL_IN_LOOP;
pub(super) use held::Held;
pub(super) use shortcut::Shortcut;

/// A unit that has had to be compiled again this often gets all its blocks.
const MOST_RENEWALS: u32 = 14;
/// A branch's arm of so few statements is compiled even if it has never run.
const SHORT_ARM: usize = 3;

/// How much of a procedure a unit holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    /// All of it. Other compiled code can call this kind.
    Procedure,
    /// One loop, entered at its header while the procedure is running.
    Loop,
    /// What follows a place at which the procedure is often resumed, until it is next suspended.
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct InstanceId(pub(super) usize);

/// One copy of a procedure's body in the unit.
pub(super) struct Instance<'a> {
    pub(super) procedure: ProcedureId,
    pub(super) facts: Rc<Facts<'a>>,
    /// Its frame's distance from the unit's P.
    pub(super) offset: u64,
    /// The block whose call it replaces.
    pub(super) caller: Option<(InstanceId, BlockId)>,
    pub(super) start: BlockId,
    pub(super) is_included: Vec<bool>,
    /// The cells that the included blocks set.
    pub(super) assigned: FxHashSet<Cell>,
    /// The blocks that are left out only because they have never run.
    pub(super) is_unexplored: Vec<bool>,
    /// For each block, whether it is known never to have run.
    pub(super) is_cold: Vec<bool>,
    /// The arguments that are constants and are never assigned.
    pub(super) constants: FxHashMap<Cell, i64>,
    pub(super) callees: FxHashMap<BlockId, Callee>,
    pub(super) shortcuts: FxHashMap<BlockId, Shortcut>,
    /// For each block, what its loops hold in registers.
    pub(super) held: Vec<Rc<[Held]>>,
    pub(super) saving: Saving,
}

#[derive(Clone, Copy)]
pub(super) struct Callee {
    pub(super) target: Target,
    /// The variable through which the call goes, and the value that `target` assumes it has.
    pub(super) guard: Option<(u32, i64)>,
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    Inline(InstanceId),
    /// With the number of arguments that it takes in registers.
    Direct(ProcedureId, u32),
    Indirect,
}

pub(super) struct Plan<'a> {
    pub(super) scope: Scope,
    pub(super) start: BlockId,
    pub(super) instances: Vec<Instance<'a>>,
    /// The cells from P that the unit needs on entry.
    pub(super) cells: u64,
    /// How far the inlined frames may reach beyond the room of the block that calls them.
    pub(super) overhang: u64,
}

pub(super) const ROOT: InstanceId = InstanceId(0);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Inlining {
    Full,
    /// Only of procedures that are smaller than a call.
    Wrappers,
}

struct Planner<'p, 'a, 'image> {
    machine: &'p Machine<'image>,
    knowledge: &'p mut Knowledge<'a>,
    instances: Vec<Instance<'a>>,
    budget: Budget,
    /// Whether to leave out the blocks that have never run.
    prunes: bool,
}

pub(super) fn plan<'a>(
    machine: &Machine,
    knowledge: &mut Knowledge<'a>,
    place: Place,
    scope: Scope,
    inlining: Inlining,
) -> Option<Plan<'a>> {
    let mut planner = Planner::new(machine, knowledge, place);
    let root = planner.instance(place, scope)?;
    if inlining == Inlining::Full {
        planner.budget = Budget::for_unit(root.statements());
    }
    planner.instances.push(root);
    // What a coroutine does between two waits is the body of a loop in all but name.
    planner.resolve_calls(ROOT, scope == Scope::Remainder);
    planner.choose_held();
    if planner.instances.iter().any(|instance| !instance.facts.loops.is_empty()) {
        saving::analyse(&mut planner.instances);
    }

    let instances = planner.instances;
    let body = instances[ROOT.0].body();
    let beyond = |instance: &Instance, own_block: Option<BlockId>, cells: Cell| {
        let callers = std::iter::successors(instance.caller, |(id, _)| instances[id.0].caller);
        let block = callers.last().map(|caller| caller.1).or(own_block)?;
        (instance.offset + u64::from(cells)).checked_sub(body.block(block).room.into())
    };
    let frames = instances.iter().filter_map(|it| beyond(it, None, it.body().frame));
    let shortcuts = instances.iter().flat_map(|it| {
        it.shortcuts
            .iter()
            .filter_map(move |(&block, shortcut)| beyond(it, Some(block), shortcut.room))
    });
    let overhang = frames.chain(shortcuts).max().unwrap_or(0);
    let largest = body.blocks.iter().map(|block| u64::from(block.room)).max()? + overhang;
    let cells = u64::from(body.block(place.block).room) + overhang;
    (largest <= Body::LARGEST_FRAME.into()).then_some(Plan {
        scope,
        start: place.block,
        instances,
        cells,
        overhang,
    })
}

/// How many statements a unit would have.
pub(super) fn size(
    machine: &Machine,
    knowledge: &mut Knowledge,
    place: Place,
    scope: Scope,
) -> Option<usize> {
    let plan = plan(machine, knowledge, place, scope, Inlining::Full)?;
    Some(plan.instances.iter().map(Instance::statements).sum())
}

impl Plan<'_> {
    /// Whether the unit runs in a frame that was suspended, as its callers' will have been too.
    pub(super) fn is_resumed(&self) -> bool {
        let follows_call = self.instances[ROOT.0].body().call_before(self.start).is_some();
        self.scope == Scope::Remainder || follows_call
    }
}

impl<'p, 'a, 'image> Planner<'p, 'a, 'image> {
    fn new(machine: &'p Machine<'image>, knowledge: &'p mut Knowledge<'a>, place: Place) -> Self {
        let prunes = knowledge.renewals(place) < MOST_RENEWALS;
        Planner { machine, knowledge, instances: Vec::new(), budget: Budget::NONE, prunes }
    }

    fn instance(&mut self, place: Place, scope: Scope) -> Option<Instance<'a>> {
        let facts = self.knowledge.facts(self.machine, place.procedure)?;
        let body = facts.body;
        let is_cold: Vec<bool> =
            body.blocks.iter().map(|it| self.prunes && self.knowledge.is_cold(it)).collect();
        let (is_included, is_unexplored) = self.included(&facts, &is_cold, place.block, scope)?;
        let assigned = assigned_in(body, body.block_ids().filter(|id| is_included[id.index()]));
        let (offset, caller, constants, callees, shortcuts, held, saving) = Default::default();
        let procedure = place.procedure;
        Some(Instance {
            procedure,
            facts,
            offset,
            caller,
            is_included,
            is_unexplored,
            is_cold,
            assigned,
            constants,
            callees,
            shortcuts,
            held,
            saving,
            start: place.block,
        })
    }

    /// The blocks within `scope` that control can reach from `start` without leaving the unit, and
    /// those at which it leaves for want of their having run.
    fn included(
        &mut self,
        facts: &Facts,
        is_cold: &[bool],
        start: BlockId,
        scope: Scope,
    ) -> Option<(Vec<bool>, Vec<bool>)> {
        let body = facts.body;
        let mut is_wanted = vec![scope != Scope::Loop; body.blocks.len()];
        if scope == Scope::Loop {
            let own = facts.loops.iter().find(|found| found.header == start);
            let found = own.or_else(|| facts.loops.iter().find(|it| it.blocks.contains(&start)))?;
            found.blocks.iter().for_each(|id| is_wanted[id.index()] = true);
        }
        let mut is_included = vec![false; body.blocks.len()];
        let mut is_unexplored = is_included.clone();
        // Each block, and whether it is wanted even if it is cold.
        let (mut pending, mut labels) = (vec![(start, true)], body.labels.as_slice());
        while let Some((id, is_needed)) = pending.pop() {
            let is_pruned = is_cold[id.index()] && !is_needed;
            is_unexplored[id.index()] = is_wanted[id.index()] && is_pruned;
            if is_pruned || !std::mem::take(&mut is_wanted[id.index()]) {
                continue;
            }
            is_included[id.index()] = true;
            let exit = &body.block(id).exit;
            if matches!(exit, Exit::Goto(_) | Exit::Call(_)) {
                pending.extend(std::mem::take(&mut labels).iter().map(|&label| (label, false)));
            }
            let is_short_arm = |arm: &Block| {
                let goes_on =
                    matches!(arm.exit, Exit::Jump(_) | Exit::Branch { .. } | Exit::Return(_));
                goes_on && arm.statements.len() <= SHORT_ARM && arm.latches.is_empty()
            };
            let has_arms = !is_cold[id.index()] && !matches!(exit, Exit::Switch { .. });
            if !matches!(exit, Exit::Call(call) if self.never_returns(call)) {
                let next = body.named_successors(id).into_iter();
                pending.extend(next.map(|next| (next, has_arms && is_short_arm(body.block(next)))));
            }
        }
        Some((is_included, is_unexplored))
    }
}

impl<'a> Instance<'a> {
    pub(super) fn statements(&self) -> usize {
        let included = self.body().blocks.iter().zip(&self.is_included).filter(|it| *it.1);
        included.map(|(block, _)| block.statements.len() + 1).sum()
    }

    pub(super) fn body(&self) -> &'a Body {
        self.facts.body
    }

    /// The call that ends `block`.
    pub(super) fn call(&self, block: BlockId) -> &'a Call {
        match &self.body().block(block).exit {
            Exit::Call(call) => call,
            _ => unreachable!("the block ends in a call"),
        }
    }
}
