//! Decides what goes into one piece of machine code: which blocks, which calls are inlined or made
//! direct, and which globals stay in registers in which loops.

use super::{facts::Facts, knowledge::Knowledge};
use crate::{
    engine::{
        Machine,
        analysis::{
            aliasing::Mutability,
            ir::{Action, BlockId, Body, Call, Cell, Exit, Expr, Statement},
        },
        handover::Place,
    },
    machine::program::ProcedureId,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// The sizes, in nodes, up to which a procedure is inlined: always, if it has run, and if it has
/// run and the call is in a loop.
const TINY: usize = 16;
const SMALL: usize = 70;
const SMALL_IN_LOOP: usize = 250;
/// How much inlining may add to a unit.
const INLINING_BUDGET: usize = 900;
const DEEPEST_INLINING: usize = 5;
/// How many copies of a recursive procedure may be nested, if it has no loop to need the registers.
const MOST_RECURSIVE_COPIES: usize = 3;
const MOST_GLOBALS_PER_LOOP: usize = 10;

/// How much of a procedure a unit holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    /// All of it. Other compiled code can call this kind.
    Procedure,
    /// One loop, entered at its header while the procedure is running.
    Loop,
    /// Everything that can follow a place at which the procedure is often resumed.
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
    pub(super) is_included: Vec<bool>,
    /// The cells that the included blocks set.
    pub(super) assigned: FxHashSet<Cell>,
    /// For each block, the cells that its innermost loop sets.
    pub(super) assigned_in_loop: Vec<Rc<FxHashSet<Cell>>>,
    /// The arguments that are constants and are never assigned.
    pub(super) constants: FxHashMap<Cell, i64>,
    pub(super) callees: FxHashMap<BlockId, Callee>,
    /// For each block, the addresses of the globals and statics that are held in registers there.
    pub(super) held: Vec<Rc<[u32]>>,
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

struct Planner<'p, 'a, 'image> {
    machine: &'p Machine<'image>,
    knowledge: &'p mut Knowledge<'a>,
    instances: Vec<Instance<'a>>,
    budget: usize,
}

/// How often each variable is mentioned in some blocks, and how many real calls they make.
#[derive(Default)]
struct Usage {
    mentions: FxHashMap<u32, usize>,
    calls: usize,
}

pub(super) fn plan<'a>(
    machine: &Machine,
    knowledge: &mut Knowledge<'a>,
    place: Place,
    scope: Scope,
) -> Option<Plan<'a>> {
    let facts = knowledge.facts(machine, place.procedure)?;
    let mut is_included = vec![scope == Scope::Procedure; facts.body.blocks.len()];
    match scope {
        Scope::Procedure => {}
        Scope::Remainder => is_included = reachable(facts.body, place.block),
        Scope::Loop => {
            let found = facts.loops.iter().find(|found| found.header == place.block)?;
            found.blocks.iter().for_each(|id| is_included[id.index()] = true);
        }
    }
    let root = Instance::new(place.procedure, facts, is_included);
    let mut planner =
        Planner { machine, knowledge, instances: vec![root], budget: INLINING_BUDGET };
    planner.resolve_calls(ROOT, false);
    planner.hold_globals(ROOT, Rc::from([]));

    let instances = planner.instances;
    let body = instances[ROOT.0].body();
    let overhang = |instance: &Instance| {
        let callers = std::iter::successors(instance.caller, |(id, _)| instances[id.0].caller);
        let (_, block) = callers.last()?;
        (instance.offset + u64::from(instance.body().frame))
            .checked_sub(body.block(block).room.into())
    };
    let overhang = instances.iter().filter_map(overhang).max().unwrap_or(0);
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

impl Plan<'_> {
    /// Whether the unit runs in a frame that was suspended, as its callers' will have been too.
    pub(super) fn is_resumed(&self) -> bool {
        let follows_call = self.instances[ROOT.0].body().call_before(self.start).is_some();
        self.scope == Scope::Remainder || follows_call
    }
}

fn assigned_in(body: &Body, blocks: impl Iterator<Item = BlockId>) -> FxHashSet<Cell> {
    let mut assigned = FxHashSet::default();
    for block in blocks.map(|id| body.block(id)) {
        assigned.extend(block.statements.iter().filter_map(|it| it.action.result()));
        if let Exit::Call(call) = &block.exit {
            assigned.insert(call.frame);
        }
    }
    assigned
}

fn reachable(body: &Body, from: BlockId) -> Vec<bool> {
    let mut is_reached = vec![false; body.blocks.len()];
    let mut pending = vec![from];
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_reached[id.index()], true) {
            pending.extend(body.successors(id));
        }
    }
    is_reached
}

impl<'a> Instance<'a> {
    fn new(procedure: ProcedureId, facts: Rc<Facts<'a>>, is_included: Vec<bool>) -> Self {
        let assigned =
            assigned_in(facts.body, facts.body.block_ids().filter(|id| is_included[id.index()]));
        let mut assigned_in_loop = vec![Rc::default(); is_included.len()];
        for found in &facts.loops {
            let cells = Rc::new(assigned_in(facts.body, found.blocks.iter().copied()));
            found.blocks.iter().for_each(|id| assigned_in_loop[id.index()] = cells.clone());
        }
        let (offset, caller, constants, callees, held) = Default::default();
        Instance {
            procedure,
            facts,
            offset,
            caller,
            is_included,
            assigned,
            assigned_in_loop,
            constants,
            callees,
            held,
        }
    }

    /// The arguments that the call ending `block` plainly sets to constants, by the callee's cells.
    fn constant_arguments(&self, block: BlockId) -> FxHashMap<Cell, i64> {
        let call = self.call(block);
        let mut constants = FxHashMap::default();
        for Statement { action, .. } in &self.body().block(block).statements {
            let Some(cell) = action.result().filter(|cell| call.argument_cells().contains(cell))
            else {
                continue;
            };
            match action {
                Action::SetCell(_, Expr::Const(value)) if !self.facts.is_in_memory(cell) => {
                    constants.insert(cell - call.frame, *value)
                }
                _ => constants.remove(&(cell - call.frame)),
            };
        }
        constants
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

impl<'a> Planner<'_, 'a, '_> {
    fn resolve_calls(&mut self, id: InstanceId, is_in_loop: bool) {
        let facts = self.instances[id.0].facts.clone();
        let mut depths = vec![usize::from(is_in_loop); facts.body.blocks.len()];
        facts.loops.iter().flat_map(|found| &found.blocks).for_each(|b| depths[b.index()] += 1);

        // The budget goes first to the calls in the deepest loops.
        let mut calls: Vec<BlockId> = (facts.body.block_ids())
            .filter(|&block| matches!(facts.body.block(block).exit, Exit::Call(_)))
            .filter(|block| self.instances[id.0].is_included[block.index()])
            .collect();
        calls.sort_by_key(|block| std::cmp::Reverse(depths[block.index()]));
        for block in calls {
            let callee = self.resolve(id, block, depths[block.index()] > 0);
            let indirect = Callee { target: Target::Indirect, guard: None };
            self.instances[id.0].callees.insert(block, callee.unwrap_or(indirect));
        }
    }

    fn resolve(&mut self, caller: InstanceId, block: BlockId, is_in_loop: bool) -> Option<Callee> {
        let machine = self.machine;
        let call = self.instances[caller.0].call(block);
        let (value, guard) = match call.callee {
            Expr::Const(value) => (value, None),
            Expr::Fixed(address) if !self.knowledge.changes_often(address) => {
                let value = machine.memory.read(address.into()).ok()?;
                let can_change =
                    self.knowledge.mutability(machine, address) != Mutability::Constant;
                (value, can_change.then_some((address, value)))
            }
            _ => return None,
        };
        let procedure = machine.program.procedure_at(machine.word_size().unsigned(value))?;
        let facts = self.knowledge.facts(machine, procedure)?;
        if !self.should_inline(caller, procedure, &facts, is_in_loop) {
            return Some(Callee { target: Target::Direct(procedure, facts.arity), guard });
        }

        self.budget = self.budget.saturating_sub(facts.size);
        let everything = vec![true; facts.body.blocks.len()];
        let mut inlined = Instance::new(procedure, facts, everything);
        inlined.offset = self.instances[caller.0].offset + u64::from(call.frame);
        inlined.caller = Some((caller, block));
        inlined.constants = self.instances[caller.0].constant_arguments(block);
        inlined.constants.retain(|&cell, _| {
            !inlined.assigned.contains(&cell) && !inlined.facts.is_in_memory(cell)
        });
        let id = InstanceId(self.instances.len());
        self.instances.push(inlined);
        self.resolve_calls(id, is_in_loop);
        Some(Callee { target: Target::Inline(id), guard })
    }

    fn should_inline(
        &self,
        caller: InstanceId,
        procedure: ProcedureId,
        facts: &Facts,
        is_in_loop: bool,
    ) -> bool {
        let outwards = |id: &InstanceId| self.instances[id.0].caller.map(|caller| caller.0);
        let chain = || std::iter::successors(Some(caller), outwards);
        let copies = chain().filter(|id| self.instances[id.0].procedure == procedure).count();
        if facts.exposed.is_none()
            || !facts.body.has_small_frame()
            || !facts.body.labels.is_empty()
            || chain().count() > DEEPEST_INLINING
            || copies >= if facts.loops.is_empty() { MOST_RECURSIVE_COPIES } else { 1 }
        {
            return false;
        }
        let largest = if is_in_loop && copies == 0 { SMALL_IN_LOOP } else { SMALL };
        let is_wrapper =
            facts.size <= TINY && copies == 0 && self.instances.len() < INLINING_BUDGET;
        is_wrapper || (self.knowledge.has_run(procedure) && facts.size <= largest.min(self.budget))
    }

    /// Loads each loop's busiest globals before it starts. They are stored as soon as they change,
    /// and loaded again after a call, so they must be busier than the calls are.
    fn hold_globals(&mut self, id: InstanceId, inherited: Rc<[u32]>) {
        let facts = self.instances[id.0].facts.clone();
        let mut held = vec![inherited; facts.body.blocks.len()];
        for found in &facts.loops {
            if !found.blocks.iter().all(|block| self.instances[id.0].is_included[block.index()]) {
                continue;
            }
            let mut usage = Usage::default();
            found.blocks.iter().for_each(|&block| self.count(id, block, &mut usage));
            let outer = &held[found.header.index()];
            let mut wanted: Vec<(usize, u32)> = (usage.mentions.into_iter())
                .filter(|(address, mentions)| {
                    *mentions > 2 * usage.calls && !outer.contains(address)
                })
                .filter(|(at, _)| self.knowledge.mutability(self.machine, *at) == Mutability::Named)
                .map(|(address, mentions)| (mentions, address))
                .collect();
            wanted.sort_unstable_by(|a, b| b.cmp(a));
            let added = wanted.iter().take(MOST_GLOBALS_PER_LOOP).map(|wanted| wanted.1);
            let all: Rc<[u32]> = outer.iter().copied().chain(added).collect();
            found.blocks.iter().for_each(|block| held[block.index()] = all.clone());
        }

        let callees = &self.instances[id.0].callees;
        let inlined: Vec<_> =
            callees.iter().map(|(block, callee)| (*block, callee.target)).collect();
        for (block, target) in inlined {
            if let Target::Inline(callee) = target {
                self.hold_globals(callee, held[block.index()].clone());
            }
        }
        self.instances[id.0].held = held;
    }

    fn count(&self, id: InstanceId, block: BlockId, usage: &mut Usage) {
        let instance = &self.instances[id.0];
        instance.body().each_node(block, |_, node| {
            if let Expr::Fixed(address) = *node {
                *usage.mentions.entry(address).or_default() += 1;
            }
        });
        for statement in &instance.body().block(block).statements {
            // A held variable would have to be saved across the call of the host.
            usage.calls += usize::from(matches!(statement.action, Action::Service { .. }));
        }
        match instance.callees.get(&block).map(|callee| callee.target) {
            Some(Target::Inline(callee)) => {
                let blocks = self.instances[callee.0].body().block_ids();
                blocks.for_each(|block| self.count(callee, block, usage));
            }
            Some(Target::Direct(callee, _)) if !self.knowledge.has_run(callee) => {}
            Some(_) => usage.calls += 1,
            None => {}
        }
    }
}
