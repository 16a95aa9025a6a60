//! The blocks of each loop.

use crate::engine::analysis::ir::{BlockId, Body, Cell, Exit};
use rustc_hash::FxHashSet;

/// How many statements each analysis may visit, since some visit one many times.
const MOST_VISITS: usize = 4_000_000;

pub(in crate::engine::jit) struct Loop {
    pub(in crate::engine::jit) header: BlockId,
    pub(in crate::engine::jit) blocks: Vec<BlockId>,
    /// The cells that it sets.
    pub(in crate::engine::jit) assigned: FxHashSet<Cell>,
}

/// Holds an analysis to [`MOST_VISITS`].
pub(super) struct Visits<'a> {
    body: &'a Body,
    left: usize,
}

impl<'a> Visits<'a> {
    pub(super) fn new(body: &'a Body) -> Self {
        Visits { body, left: MOST_VISITS }
    }

    /// `None` if a visit to this block is one too many.
    pub(super) fn count(&mut self, id: BlockId) -> Option<()> {
        let block = self.body.block(id);
        let ways_on = match &block.exit {
            Exit::Switch { cases, .. } => cases.len(),
            _ => 0,
        };
        self.left = self.left.checked_sub(block.statements.len() + 1 + ways_on)?;
        Some(())
    }
}

pub(in crate::engine::jit) fn assigned_in(
    body: &Body,
    blocks: impl Iterator<Item = BlockId>,
) -> FxHashSet<Cell> {
    let mut assigned = FxHashSet::default();
    for block in blocks.map(|id| body.block(id)) {
        assigned.extend(block.statements.iter().filter_map(|it| it.action.result()));
        if let Exit::Call(call) = &block.exit {
            assigned.insert(call.frame);
        }
    }
    assigned
}

/// These leave out computed GOTOs if there are too many.
pub(super) fn predecessors(body: &Body) -> Vec<Vec<BlockId>> {
    let mut predecessors = vec![Vec::new(); body.blocks.len()];
    let skips_gotos = body.has_dense_gotos();
    for id in body.block_ids() {
        for next in if skips_gotos { body.named_successors(id) } else { body.successors(id) } {
            let known: &mut Vec<BlockId> = &mut predecessors[next.index()];
            if known.last() != Some(&id) {
                known.push(id);
            }
        }
    }
    predecessors
}

/// A loop is its header and the blocks that reach a latch without passing the header. Where there are
/// many computed GOTOs, all that follows the labels is one loop. The outermost come first.
pub(super) fn find(body: &Body, predecessors: &[Vec<BlockId>]) -> Option<Vec<Loop>> {
    let (mut found, mut visits) = (Vec::new(), Visits::new(body));
    let mut last_seen_in = vec![None; body.blocks.len()];
    let mut is_header: Vec<bool> = body.blocks.iter().map(|it| !it.latches.is_empty()).collect();
    if body.has_dense_gotos() {
        body.labels.iter().for_each(|label| is_header[label.index()] = false);
        found.push(after_labels(body));
    }
    for header in body.block_ids().filter(|id| is_header[id.index()]) {
        last_seen_in[header.index()] = Some(header);
        let mut blocks = vec![header];
        let mut pending = body.block(header).latches.clone();
        while let Some(id) = pending.pop() {
            if last_seen_in[id.index()].replace(header) != Some(header) {
                visits.count(id)?;
                blocks.push(id);
                pending.extend(&predecessors[id.index()]);
            }
        }
        found.push(blocks);
    }
    found.sort_by_key(|blocks| std::cmp::Reverse(blocks.len()));
    let describe = |blocks: Vec<BlockId>| Loop {
        header: blocks[0],
        assigned: assigned_in(body, blocks.iter().copied()),
        blocks,
    };
    Some(found.into_iter().map(describe).collect())
}

fn after_labels(body: &Body) -> Vec<BlockId> {
    let (mut blocks, mut is_seen) = (Vec::new(), vec![false; body.blocks.len()]);
    let mut pending = body.labels.clone();
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_seen[id.index()], true) {
            blocks.push(id);
            pending.extend(body.named_successors(id));
        }
    }
    blocks
}
