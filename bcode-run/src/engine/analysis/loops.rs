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
    // Any cycle through a computed GOTO passes a label, so it will do to make each a header.
    let skips_gotos = body.has_dense_gotos();
    if skips_gotos {
        edges.extend(body.labels.iter().map(|&label| (label, label)));
    }
    let successors = |id: BlockId| {
        (if skips_gotos { body.named_successors(id) } else { body.successors(id) }).into_iter()
    };
    for root in [Body::ENTRY].into_iter().chain(body.labels.iter().copied()) {
        if state[root.index()] != State::Unseen {
            continue;
        }
        state[root.index()] = State::OnPath;
        let mut path = vec![(root, successors(root))];
        while let Some((block, untried)) = path.last_mut() {
            match untried.next().map(|next| (next, state[next.index()])) {
                Some((next, State::Unseen)) => {
                    state[next.index()] = State::OnPath;
                    path.push((next, successors(next)));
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
