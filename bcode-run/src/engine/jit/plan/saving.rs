//! Which cells are saved before each native call, and which are fetched again after it.
//!
//! Cranelift would spill a value that lives across a call by itself, but tends then to keep it in
//! memory everywhere, which ruins loops. So in a unit with a loop no cell does: each has a slot in the
//! native frame, and is a new value after the call. Every cell that is live during a call is in its slot.

use super::{Instance, Target};
use crate::engine::{
    analysis::ir::{BlockId, Exit},
    jit::facts::CellSet,
};

#[derive(Default)]
pub(crate) struct Saving {
    /// At each block's exit, the cells whose slots may be out of date.
    pub(crate) unsaved: Vec<CellSet>,
    /// At each block's start, what may be read before the next native call.
    pub(crate) wanted: Vec<Wanted>,
    /// Whether there is a native call in the instance or in those that are inlined in it.
    pub(crate) has_calls: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Wanted {
    pub(crate) cells: CellSet,
    /// Whether the instance may return, or give way, and so its callers' cells may be read.
    pub(crate) callers: bool,
}

pub(super) fn analyse(instances: &mut [Instance]) {
    // A callee comes after its caller.
    for index in (0..instances.len()).rev() {
        let instance = &instances[index];
        let has_calls = instance.callees.values().any(|callee| match callee.target {
            Target::Inline(id) => instances[id.0].saving.has_calls,
            _ => true,
        });
        instances[index].saving = match has_calls {
            true => Saving {
                unsaved: unsaved(instance),
                wanted: wanted(instance, instances),
                has_calls,
            },
            false => Saving::default(),
        };
    }
}

/// Whether the block is sure to end in a native call.
fn is_native(instance: &Instance, id: BlockId) -> bool {
    !instance.shortcuts.contains_key(&id)
        && instance
            .callees
            .get(&id)
            .is_some_and(|callee| !matches!(callee.target, Target::Inline(_)))
}

fn unsaved(instance: &Instance) -> Vec<CellSet> {
    let (body, facts) = (instance.body(), &instance.facts);
    let mut at_exit = vec![CellSet::NONE; body.blocks.len()];
    let mut is_reached = vec![false; body.blocks.len()];
    let starts = body.labels.iter().chain([&instance.start]);
    let mut pending: Vec<(BlockId, CellSet)> = starts.map(|&id| (id, CellSet::ALL)).collect();
    while let Some((id, arriving)) = pending.pop() {
        let all = at_exit[id.index()] | arriving | facts.written_in(id);
        let is_new = !std::mem::replace(&mut is_reached[id.index()], true);
        if (std::mem::replace(&mut at_exit[id.index()], all) != all || is_new)
            && instance.is_included[id.index()]
        {
            let mut leaving = if is_native(instance, id) { CellSet::NONE } else { all };
            if let Exit::Call(call) = &body.block(id).exit {
                leaving = leaving | facts.cells_from(call.frame);
            }
            pending.extend(body.named_successors(id).into_iter().map(|next| (next, leaving)));
        }
    }
    at_exit
}

/// Too little here costs only speed, so a few passes will do.
fn wanted(instance: &Instance, instances: &[Instance]) -> Vec<Wanted> {
    const PASSES: usize = 3;
    let (body, facts) = (instance.body(), &instance.facts);
    let everything = |id| Wanted { cells: facts.live_set_at_start(id), callers: true };
    let mut wanted: Vec<Wanted> = body
        .block_ids()
        .map(|id| if instance.is_included[id.index()] { Wanted::default() } else { everything(id) })
        .collect();
    let included: Vec<BlockId> =
        body.block_ids().rev().filter(|id| instance.is_included[id.index()]).collect();
    for &id in std::iter::repeat_n(&included, PASSES).flatten() {
        let block = body.block(id);
        let (may_give_way, goes_through) = match instance.callees.get(&id) {
            Some(callee) => match callee.target {
                Target::Inline(inner) => {
                    let inner = &instances[inner.0].saving;
                    (callee.guard.is_some(), !inner.has_calls || inner.wanted[0].callers)
                }
                target => (
                    callee.guard.is_some() || matches!(target, Target::Indirect),
                    !is_native(instance, id),
                ),
            },
            None => (
                !matches!(block.exit, Exit::Jump(_) | Exit::Branch { .. } | Exit::Switch { .. }),
                true,
            ),
        };
        let mut own = Wanted::default();
        for next in body.named_successors(id).into_iter().filter(|_| goes_through) {
            let later = wanted[next.index()];
            own = Wanted { cells: own.cells | later.cells, callers: own.callers || later.callers };
        }
        own.cells =
            ((own.cells & !facts.written_in(id)) | facts.read_in(id)) & facts.live_set_at_start(id);
        wanted[id.index()] = if may_give_way { everything(id) } else { own };
    }
    wanted
}
