//! Chooses how each call is made: by a copy of the callee, directly, or through a table.

use super::{Callee, Instance, InstanceId, Planner, ROOT, Scope, Target, shortcut};
use crate::{
    engine::{
        analysis::{
            aliasing::Mutability,
            ir::{Action, Block, BlockId, Body, Call, Cell, Exit, Expr, Statement},
        },
        handover::Place,
        jit::facts::Facts,
    },
    machine::program::ProcedureId,
};
use rustc_hash::FxHashMap;

/// The sizes, in nodes, up to which a procedure is inlined: always, if the budget allows, and if
/// the call is in a loop as well.
const TINY: usize = 16;
const SMALL: usize = 70;
pub(crate) const SMALL_IN_LOOP: usize = 250;
const LARGEST_SWITCH: usize = 40_000;
const DEEPEST_INLINING: usize = 6;
const MOST_INSTANCES: usize = 20_000;
/// How many copies of a recursive procedure may be nested, if it has no loop to need the registers.
const MOST_RECURSIVE_COPIES: usize = 3;

/// How many more nodes inlining may add to a unit.
pub(super) struct Budget {
    general: usize,
    /// Besides that, for small procedures. It grows with the unit, as each case of an emulator has
    /// as much need of its helpers as if it stood alone.
    helpers: usize,
    /// Whether the unit may still take in one large procedure that is mostly a switch, as the loop of
    /// an emulator calls to do each instruction.
    has_room_for_switch: bool,
}

impl Budget {
    pub(super) const NONE: Budget = Budget { general: 0, helpers: 0, has_room_for_switch: false };

    pub(super) fn for_unit(statements: usize) -> Budget {
        Budget {
            general: 900,
            helpers: Budget::for_helpers(statements),
            has_room_for_switch: statements <= SMALL,
        }
    }

    fn for_helpers(statements: usize) -> usize {
        (20 * statements).min(100_000)
    }

    fn spend(&mut self, nodes: usize, is_helper: bool) -> bool {
        let fund =
            if is_helper && nodes <= self.helpers { &mut self.helpers } else { &mut self.general };
        fund.checked_sub(nodes).map(|left| *fund = left).is_some()
    }
}

impl<'a> Planner<'_, 'a, '_> {
    pub(super) fn resolve_calls(&mut self, id: InstanceId, is_in_loop: bool) {
        let facts = self.instances[id.0].facts.clone();
        let mut calls: Vec<BlockId> = (facts.body.block_ids())
            .filter(|&block| matches!(facts.body.block(block).exit, Exit::Call(_)))
            .filter(|block| self.instances[id.0].is_included[block.index()])
            .collect();
        // The budget goes first to the calls in the tightest loops.
        calls.sort_by_key(|&block| {
            facts.innermost_loop(block).map_or(usize::MAX, |it| it.blocks.len())
        });
        for block in calls {
            let callee =
                self.resolve(id, block, is_in_loop || facts.innermost_loop(block).is_some());
            let indirect = Callee { target: Target::Indirect, guard: None };
            self.instances[id.0].callees.insert(block, callee.unwrap_or(indirect));
        }
    }

    /// The procedure that `call` is expected to reach, and the guard that it needs.
    fn expected(&self, call: &Call) -> Option<(ProcedureId, Option<(u32, i64)>)> {
        let machine = self.machine;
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
        Some((machine.program.procedure_at(machine.word_size().unsigned(value))?, guard))
    }

    /// Whether the call is one like `cowait`, from which control comes back in another unit.
    pub(super) fn never_returns(&mut self, call: &Call) -> bool {
        let facts = self.expected(call).and_then(|(id, _)| self.knowledge.facts(self.machine, id));
        facts.is_some_and(|facts| facts.size <= TINY && !facts.body.returns())
    }

    fn resolve(&mut self, caller: InstanceId, block: BlockId, is_in_loop: bool) -> Option<Callee> {
        let call = self.instances[caller.0].call(block);
        let (procedure, guard) = self.expected(call)?;
        let facts = self.knowledge.facts(self.machine, procedure)?;
        if !self.take_room_for(procedure, &facts, caller, is_in_loop) {
            let shortcut = shortcut::find(call, facts.body).map(|shortcut| (block, shortcut));
            self.instances[caller.0].shortcuts.extend(shortcut);
            return Some(Callee { target: Target::Direct(procedure, facts.arity), guard });
        }

        let mut inlined =
            self.instance(Place { procedure, block: Body::ENTRY }, Scope::Procedure)?;
        let outer = &self.instances[caller.0];
        inlined.offset = outer.offset + u64::from(call.frame);
        inlined.caller = Some((caller, block));
        inlined.constants = outer.constant_arguments(block);
        inlined.constants.retain(|&cell, _| {
            !inlined.assigned.contains(&cell) && !inlined.facts.is_in_memory(cell)
        });
        let id = InstanceId(self.instances.len());
        self.instances.push(inlined);
        self.resolve_calls(id, is_in_loop && facts.size <= SMALL_IN_LOOP);
        Some(Callee { target: Target::Inline(id), guard })
    }

    /// Whether the call should be inlined. If so, it is charged to the budget.
    fn take_room_for(
        &mut self,
        procedure: ProcedureId,
        facts: &Facts,
        caller: InstanceId,
        is_in_loop: bool,
    ) -> bool {
        let outwards = |id: &InstanceId| self.instances[id.0].caller.map(|caller| caller.0);
        let chain = || std::iter::successors(Some(caller), outwards);
        let copies = chain().filter(|id| self.instances[id.0].procedure == procedure).count();
        let is_large = facts.size > SMALL_IN_LOOP;
        let is_step = || {
            let is_switch = |block: &Block| matches!(block.exit, Exit::Switch { .. });
            let is_direct = is_in_loop && caller == ROOT && copies == 0 && facts.loops.is_empty();
            is_direct
                && facts.size <= LARGEST_SWITCH
                && facts.body.blocks.iter().take(8).any(is_switch)
        };
        if is_large && !(self.budget.has_room_for_switch && is_step())
            || facts.exposed.is_none()
            || !facts.tracks_every_cell
            || !facts.body.has_small_frame()
            || !facts.body.labels.is_empty()
            || self.instances.len() >= MOST_INSTANCES
            || chain().count() > DEEPEST_INLINING
            || copies >= if facts.loops.is_empty() { MOST_RECURSIVE_COPIES } else { 1 }
        {
            return false;
        }
        if is_large {
            self.budget.has_room_for_switch = false;
            self.budget.helpers += Budget::for_helpers(facts.body.size());
            return true;
        }
        let is_wrapper = facts.size <= TINY && copies == 0;
        let is_small = facts.size <= SMALL;
        let is_wanted = is_small || is_in_loop && copies == 0;
        is_wrapper || is_wanted && self.budget.spend(facts.size, is_small && copies == 0)
    }
}

impl Instance<'_> {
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
}
