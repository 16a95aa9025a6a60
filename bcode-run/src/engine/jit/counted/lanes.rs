//! Whether consecutive turns of a counted loop can run side by side, in the lanes of vector registers.

use super::{
    Change, Counted,
    graph::{Graph, Id, Node, Place},
};
use bcpl_word::{BinaryOp, UnaryOp, WordSize};

const VECTOR_BITS: u32 = 128;

pub(crate) struct Lanes {
    pub(crate) count: i64,
    /// 1 or -1: the stride of every stream that moves.
    pub(crate) direction: i64,
    /// Whether a lane holds only the low byte of a word, which is all that is stored.
    pub(crate) are_bytes: bool,
    pub(crate) reductions: Vec<Reduction>,
}

/// A variable that gathers a value from each turn, in a way for which their order does not matter.
#[derive(Clone, Copy)]
pub(crate) struct Reduction {
    pub(crate) change: Change,
    pub(crate) how: Gathering,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Gathering {
    /// Keeping only these low bits.
    Sum {
        mask: i64,
    },
    Bitwise(BinaryOp),
    Least,
    Greatest,
}

pub(super) fn choose(counted: &Counted, w: WordSize) -> Option<Lanes> {
    let graph = &counted.graph;
    let moving =
        || counted.streams.iter().filter(|it| it.is_written || graph.known(it.stride) != Some(0));
    let direction = graph.known(moving().next()?.stride).filter(|stride| stride.abs() == 1)?;
    moving().all(|stream| graph.known(stream.stride) == Some(direction)).then_some(())?;

    // A variable that no turn reads needs only the last turn's value.
    let is_wanted = counted.wanted();
    let read = counted.carried.iter().filter(|change| is_wanted[change.start.0]);
    let reductions: Vec<Reduction> = read
        .map(|&change| Some(Reduction { change, how: gathering(graph, change)? }))
        .collect::<Option<_>>()?;
    let stored = || graph.accesses.iter().filter_map(|access| access.stored);
    for Reduction { change, .. } in &reductions {
        let others = reductions.iter().map(|it| it.change).filter(|it| it.start != change.start);
        (!graph.parts_of(stored().chain(others.map(|it| it.by)))[change.start.0]).then_some(())?;
    }

    let is_computed = graph.parts_of(stored().chain(reductions.iter().map(|it| it.change.by)));
    let nodes = || {
        graph.ids().filter(|id| is_computed[id.0] && !counted.is_steady[id.0]).map(|id| graph[id])
    };
    let is_bytes = |place: Place| matches!(place, Place::Byte { .. });
    let are_bytes = moving().all(|it| is_bytes(it.place))
        && reductions.is_empty()
        && nodes().all(works_on_low_byte);
    let has_words_only = moving().all(|it| !is_bytes(it.place));
    let can_widen = w == WordSize::W32 || has_words_only;
    (are_bytes || can_widen && nodes().all(|node| works_on_words(graph, node, w))).then_some(())?;

    let count = i64::from(VECTOR_BITS / if are_bytes { 8 } else { w.bits() });
    let overtakes = |(earlier, later): (usize, usize)| {
        let ((stream, first), (other, second)) = (counted.places[earlier], counted.places[later]);
        stream == other && (1..count).contains(&((second - first) * direction))
    };
    (!conflicts(graph).any(overtakes)).then_some(Lanes { count, direction, are_bytes, reductions })
}

/// The pairs of accesses, in order, of which at least one is a store.
pub(crate) fn conflicts(graph: &Graph) -> impl Iterator<Item = (usize, usize)> {
    let pairs =
        (0..graph.accesses.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
    pairs.filter(|&(earlier, later)| {
        graph.accesses[earlier].stored.or(graph.accesses[later].stored).is_some()
    })
}

fn gathering(graph: &Graph, Change { start, by, .. }: Change) -> Option<Gathering> {
    let is_free = |id: Id| !graph.parts_of([id])[start.0];
    let is_step = |x, y| x == start && is_free(y) || y == start && is_free(x);
    let is_sum = |id: Id| {
        let mut terms = graph.sum(id).terms;
        terms.remove(&start) == Some(1) && terms.into_keys().all(is_free)
    };
    let is_low_bits = |mask: &i64| mask & mask.wrapping_add(1) == 0;
    match graph[by] {
        Node::Least(x, y) if is_step(x, y) => Some(Gathering::Least),
        Node::Greatest(x, y) if is_step(x, y) => Some(Gathering::Greatest),
        Node::Binary(op @ (BinaryOp::LogAnd | BinaryOp::LogOr | BinaryOp::Neqv), x, y)
            if is_step(x, y) =>
        {
            Some(Gathering::Bitwise(op))
        }
        Node::Binary(BinaryOp::LogAnd, x, y) if is_sum(x) => {
            graph.known(y).filter(is_low_bits).map(|mask| Gathering::Sum { mask })
        }
        _ => is_sum(by).then_some(Gathering::Sum { mask: -1 }),
    }
}

/// Whether the low byte of the result depends only on the low bytes of the operands.
fn works_on_low_byte(node: Node) -> bool {
    use BinaryOp::*;
    matches!(
        node,
        Node::Start(_)
            | Node::Load(_)
            | Node::Unary(UnaryOp::Neg | UnaryOp::Not, _)
            | Node::Binary(Plus | Minus | LogAnd | LogOr | Neqv | Eqv, ..)
    )
}

/// Whether the processor has an instruction for it.
fn works_on_words(graph: &Graph, node: Node, w: WordSize) -> bool {
    use BinaryOp::*;
    match node {
        Node::Unary(UnaryOp::Fix, _) | Node::Binary(Rem, ..) => false,
        Node::Unary(UnaryOp::Float, _) | Node::Binary(Mult, ..) => w == WordSize::W32,
        Node::Binary(Div, _, y) => graph.known(y).is_some_and(|it| it > 1 && it.count_ones() == 1),
        Node::Binary(LShift | RShift, _, y) => {
            graph.known(y).is_some_and(|it| (0..w.bits().into()).contains(&it))
        }
        _ => true,
    }
}
