//! Decides where a procedure checks the stack.
//!
//! One check on entry serves most procedures. But a `VEC` needs room only once its declaration is
//! reached, so blocks that need far more than the entry does check again. Where a check fails,
//! `step` takes over, and it alone decides whether the stack has overflowed.

use super::ir::{Action, Body, Cell, Statement};

/// Blocks whose needs are this close share a check.
const SPREAD: Cell = 64;

pub(super) fn reserve(body: &mut Body) {
    let on_entry = body.block(Body::ENTRY).room;
    let mut needs: Vec<Cell> = body.blocks.iter().map(|block| block.room.max(on_entry)).collect();
    needs.sort_unstable();
    let mut levels = Vec::new();
    let mut rest = needs.as_slice();
    while let Some(&least) = rest.first() {
        let (near, far) = rest.split_at(rest.partition_point(|&need| need <= least + SPREAD));
        levels.extend(near.last());
        rest = far;
    }
    body.frame = levels[0];
    for block in &mut body.blocks {
        block.room = levels[levels.partition_point(|&level| level < block.room)];
    }
    if levels.len() == 1 {
        return;
    }

    let mut assured: Vec<Cell> = body.blocks.iter().map(|block| block.room).collect();
    body.labels.iter().for_each(|label| assured[label.index()] = body.frame);
    for id in body.block_ids() {
        for next in body.named_successors(id) {
            assured[next.index()] = assured[next.index()].min(body.block(id).room);
        }
    }
    for (block, assured) in body.blocks.iter_mut().zip(assured) {
        if assured < block.room {
            let check = Statement { point: block.start(), action: Action::Reserve };
            block.statements.insert(0, check);
        }
    }
}
