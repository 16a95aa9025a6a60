//! How much a place must run before it is worth compiling.

use crate::engine::analysis::ir::{BlockId, Body, Exit};
use rustc_hash::FxHashSet;
use std::{cmp::Reverse, collections::BinaryHeap};

/// Code is compiled once interpreting it has cost a fair part of what compiling it will: after this
/// many entries or iterations, and some more for each statement of the procedure.
pub(super) const HOT: u32 = 1200;
const HOT_PER_STATEMENT: usize = 20;
/// An entry or iteration that runs more statements than this counts for more than one.
const USUAL_TURN: u32 = 8;
const CALL_STATEMENTS: u32 = 4;

/// How many turns, of so many statements each, earn the procedure a unit.
pub(super) fn threshold(body: &Body, turn: u32) -> u32 {
    let turns = HOT + (HOT_PER_STATEMENT * body.size()).min(1 << 20) as u32;
    turns * USUAL_TURN / turn.max(USUAL_TURN)
}

/// About how many statements run for each time that `start` does. Labels are taken to run in turn.
pub(super) fn turn(body: &Body, start: BlockId) -> u32 {
    let rivals = if is_threaded(body, start) { body.labels.len() as u32 } else { 1 };
    shortest_turn(body, start).saturating_mul(rivals)
}

/// Whether the block is one of the labels between which computed GOTOs pass.
pub(super) fn is_threaded(body: &Body, id: BlockId) -> bool {
    body.labels.binary_search(&id).is_ok()
        && body.blocks.iter().any(|block| matches!(block.exit, Exit::Goto(_)))
}

/// The fewest statements by which control gets from `start` back to it, or out of the procedure if it
/// is the entry.
fn shortest_turn(body: &Body, start: BlockId) -> u32 {
    let mut seen = FxHashSet::default();
    let mut nearest = BinaryHeap::from([Reverse((0, Some(start)))]);
    while let Some(Reverse((distance, id))) = nearest.pop() {
        let Some(id) = id else { return distance };
        if !seen.insert(id) {
            continue;
        }
        let block = body.block(id);
        let exit = if matches!(block.exit, Exit::Call(_)) { CALL_STATEMENTS } else { 1 };
        let distance = distance + block.statements.len() as u32 + exit;
        let next = body.named_successors(id);
        if matches!(block.exit, Exit::Goto(_)) || next.is_empty() && start == Body::ENTRY {
            nearest.push(Reverse((distance, None)));
        }
        nearest.extend(
            next.into_iter().map(|next| Reverse((distance, Some(next).filter(|&it| it != start)))),
        );
    }
    USUAL_TURN
}
