//! Finds the loops of a procedure, from the back edges of a depth-first walk.

use super::ir::{BlockId, Body};

/// The edges that lead back to a block on the walk's current path, as (source, header). Every cycle
/// has one.
fn back_edges(body: &Body) -> Vec<(BlockId, BlockId)> {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        Unseen,
        OnPath,
        Finished,
    }
    let mut state = vec![State::Unseen; body.blocks.len()];
    let mut edges = Vec::new();
    for root in [Body::ENTRY].into_iter().chain(body.labels.iter().copied()) {
        if state[root.index()] != State::Unseen {
            continue;
        }
        state[root.index()] = State::OnPath;
        let mut path = vec![(root, body.successors(root).into_iter())];
        while let Some((block, successors)) = path.last_mut() {
            match successors.next().map(|next| (next, state[next.index()])) {
                Some((next, State::Unseen)) => {
                    state[next.index()] = State::OnPath;
                    path.push((next, body.successors(next).into_iter()));
                }
                Some((next, State::OnPath)) => edges.push((*block, next)),
                Some((_, State::Finished)) => {}
                None => {
                    state[block.index()] = State::Finished;
                    path.pop();
                }
            }
        }
    }
    edges
}

pub(super) fn mark_headers(body: &mut Body) {
    for (source, header) in back_edges(body) {
        body.blocks[header.index()].latches.push(source);
    }
}
