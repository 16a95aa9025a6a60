//! Finds where the T register can be seen, so that the fast engines keep it only there.
//!
//! FNRN and MOD set T, and RTRN leaves it alone. So T is seen where a procedure that ends in RTRN is
//! called for a result. Few programs do that at all, and then nearly always to a routine that ends in
//! a call. If such a routine can instead hand back the T that it was entered with, T is kept
//! everywhere.

use super::{
    aliasing::{Aliasing, Mutability},
    ir::{Action, Block, BlockId, Body, Exit, Expr},
    plain::PlainBodies,
    sweep::Sweep,
};
use crate::{engine::Machine, machine::program::ProcedureId};
use fixedbitset::FixedBitSet;

pub(super) struct Results {
    /// The procedures after whose RTRN the caller may look at T, or `None` if T is kept everywhere.
    shown: Option<FixedBitSet>,
}

impl Results {
    pub(super) fn new(
        machine: &Machine,
        sweep: &Sweep,
        aliasing: &Aliasing,
        bodies: &PlainBodies,
    ) -> Results {
        Results { shown: find_shown(machine, sweep, aliasing, bodies) }
    }

    /// Says in the body where T matters, and drops the statements that set it in vain.
    pub(super) fn mark(&self, id: ProcedureId, body: &mut Body) {
        body.shows_t = self.shown.as_ref().is_none_or(|shown| shown.contains(id.0));
        let live = match body.shows_t {
            true => liveness(body, self.shown.is_none()),
            false => vec![Live::default(); body.blocks.len()],
        };
        for (block, own) in body.blocks.iter_mut().zip(&live) {
            if let Exit::Call(call) = &mut block.exit {
                call.keeps_t = live[call.next.index()].at_start;
            }
            let mut later = block.statements.iter().filter(|it| sets_t(&it.action)).count();
            block.statements.retain(|statement| {
                later -= usize::from(sets_t(&statement.action));
                !sets_t(&statement.action) || (later == 0 && own.at_exit)
            });
        }
    }
}

fn sets_t(action: &Action) -> bool {
    matches!(action, Action::SetT(_))
}

fn find_shown(
    machine: &Machine,
    sweep: &Sweep,
    aliasing: &Aliasing,
    bodies: &PlainBodies,
) -> Option<FixedBitSet> {
    let program = &machine.program;
    if sweep.is_irregular {
        return None;
    }
    let mut shown = FixedBitSet::with_capacity(program.image.procedures.len());
    let mut routines = shown.clone();
    for &at in &sweep.bare_returns {
        routines.insert(program.procedure_around(at.into())?.0);
    }
    let sure = |callee: &Expr| aliasing.sure_callee(machine, callee);
    let mut pending: Vec<_> = sweep.result_callees.iter().map(|it| sure(it.as_ref()?)).collect();
    let mut has_unknown_callee = false;
    while let Some(callee) = pending.pop() {
        let Some(id) = callee else {
            if !std::mem::replace(&mut has_unknown_callee, true) {
                let values = loose_values(sweep, aliasing);
                pending.extend(values.filter_map(|it| program.procedure_at(it.into())).map(Some));
            }
            continue;
        };
        if !routines.contains(id.0) || shown.put(id.0) {
            continue;
        }
        let body = bodies.get(machine, id)?;
        let live = liveness(body, false);
        if body.labels.iter().chain([&Body::ENTRY]).any(|id| live[id.index()].at_start) {
            return None;
        }
        pending.extend(body.blocks.iter().filter_map(|block| match &block.exit {
            Exit::Call(call) if live[call.next.index()].at_start => Some(sure(&call.callee)),
            _ => None,
        }));
    }
    Some(shown)
}

/// The addresses that a call may reach without naming them.
fn loose_values<'a>(sweep: &'a Sweep, aliasing: &'a Aliasing) -> impl Iterator<Item = u32> + 'a {
    let loaded = sweep.pointers.iter().filter(|(_, at)| at.is_some()).map(|it| it.0);
    let is_loose = |&&(word, _): &&(u32, u32)| {
        sweep.copied.contains(word as usize) || aliasing.of(word) != Mutability::Constant
    };
    loaded.chain(sweep.initial_addresses.iter().filter(is_loose).map(|it| it.1))
}

/// Whether the value of T matters.
#[derive(Clone, Copy, Default)]
struct Live {
    at_start: bool,
    at_exit: bool,
}

/// For each block of a procedure whose RTRN shows T. Unless T is kept `everywhere`, a callee sets it
/// before it can be seen.
fn liveness(body: &Body, everywhere: bool) -> Vec<Live> {
    let reads = |block: &Block| match block.exit {
        Exit::Return(None) => true,
        Exit::Call(_) | Exit::Goto(_) | Exit::Step { .. } => everywhere,
        _ => false,
    };
    let mut passed_on_by = vec![Vec::new(); body.blocks.len()];
    for id in body.block_ids() {
        if !matches!(body.block(id).exit, Exit::Call(_) | Exit::Goto(_)) {
            body.successors(id).iter().for_each(|next| passed_on_by[next.index()].push(id));
        }
    }
    let mut live = vec![Live::default(); body.blocks.len()];
    let mut pending: Vec<BlockId> = body.block_ids().filter(|&id| reads(body.block(id))).collect();
    while let Some(id) = pending.pop() {
        let own = &mut live[id.index()];
        if !std::mem::replace(&mut own.at_exit, true)
            && !body.block(id).statements.iter().any(|it| sets_t(&it.action))
        {
            own.at_start = true;
            pending.extend(&passed_on_by[id.index()]);
        }
    }
    live
}
