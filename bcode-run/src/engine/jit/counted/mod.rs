//! Recognises counted loops: those whose number of turns, and every address, is known on the way in.
//!
//! Such a loop gets a second, fast form, with stepped pointers, no bounds checks and several turns to
//! a round, in the lanes of vector registers if [`lanes`] allows. Checks before it make sure that it
//! cannot fault, and that nothing overlaps which must not. The ordinary form does the turns that are
//! left over, or all of them if a check fails.

pub(super) mod graph;
pub(super) mod lanes;
mod turn;

use super::{
    facts::Loop,
    knowledge::Knowledge,
    plan::{InstanceId, Plan},
};
use crate::engine::Machine;
use bcpl_word::{BinaryOp, WordSize};
use graph::{Graph, Id, Node, Place, Variable};
use lanes::Lanes;
use std::collections::BTreeMap;

/// A shorter loop is over before the checks have paid for themselves.
pub(super) const FEWEST_TURNS: i64 = 8;
/// Offsets and strides that are constants are below this.
const REACH: u64 = 1 << 20;
const MOST_STREAMS: usize = 8;
/// Without vectors, computing both ways of more branches than this is a loss.
const MOST_SCALAR_CHOICES: usize = 2;

pub(super) struct Counted {
    pub(super) graph: Graph,
    pub(super) test: Test,
    /// The variables to which each turn adds the same amount.
    pub(super) counters: Vec<Change>,
    /// The other variables that a turn sets.
    pub(super) carried: Vec<Change>,
    pub(super) streams: Vec<Stream>,
    /// For each access.
    pub(super) places: Vec<Position>,
    /// For each node, whether it is the same in every turn.
    pub(super) is_steady: Vec<bool>,
    /// Whether the ordinary form must do the last turn, for what the fast one does not keep.
    pub(super) leaves_last_turn: bool,
    pub(super) lanes: Option<Lanes>,
}

/// The loop goes on until `value`, which each turn moves by `step`, has passed `limit`.
pub(super) struct Test {
    pub(super) value: Id,
    pub(super) step: i64,
    pub(super) limit: Id,
    pub(super) includes_limit: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Change {
    pub(super) variable: Variable,
    pub(super) start: Id,
    /// What is added to a counter, or the new value of any other.
    pub(super) by: Id,
}

/// The number of a stream, and a distance in elements from its lowest access.
pub(super) type Position = (usize, i64);

/// Accesses that stay a constant distance apart.
pub(super) struct Stream {
    /// That of the lowest.
    pub(super) place: Place,
    /// How far the highest is above it.
    pub(super) width: i64,
    /// The elements by which each turn moves it.
    pub(super) stride: Id,
    pub(super) is_written: bool,
}

/// Works out how formulas change from one turn to the next.
struct Strides<'g> {
    graph: &'g mut Graph,
    is_steady: Vec<bool>,
    counters: Vec<Change>,
}

pub(super) fn recognise<'a>(
    machine: &Machine,
    knowledge: &Knowledge<'a>,
    plan: &Plan<'a>,
    id: InstanceId,
    found: &Loop,
) -> Option<Counted> {
    let w = machine.word_size();
    matches!(w, WordSize::W32 | WordSize::W64).then_some(())?;
    let mut turn = turn::run(machine, knowledge, plan, id, found)?;
    let live = plan.instances[id.0].facts.live_at_start(found.header);
    let mut changes = Vec::new();
    for (&variable, &by) in &turn.values {
        let start = turn.graph.node(Node::Start(variable));
        if by != start && !matches!(variable, Variable::Cell(cell) if !live.contains(&cell)) {
            changes.push(Change { variable, start, by });
        }
    }

    let is_steady = steadiness(&turn.graph, &changes);
    let mut strides = Strides { graph: &mut turn.graph, is_steady, counters: Vec::new() };
    let carried: Vec<Change> =
        changes.iter().copied().filter(|&it| strides.try_counter(it).is_none()).collect();
    let test = strides.test(turn.goes_on)?;
    let (streams, places) = strides.streams()?;
    let counters = strides.counters;
    let is_steady = steadiness(&turn.graph, &changes);
    // A load is made only once if it is steady, and must be so just when its stream stands idle.
    let is_idle =
        |stream: &Stream| turn.graph.known(stream.stride) == Some(0) && !stream.is_written;
    let is_consistent = |id: Id| match turn.graph[id] {
        Node::Load(index) => is_steady[id.0] == is_idle(&streams[places[index].0]),
        _ => true,
    };
    turn.graph.ids().all(is_consistent).then_some(())?;
    let moves = |stream: &Stream| turn.graph.known(stream.stride) != Some(0);
    (streams.iter().any(moves) && streams.len() <= MOST_STREAMS).then_some(())?;

    let (graph, leaves_last_turn) = (turn.graph, turn.sets_t);
    let mut counted = Counted {
        graph,
        test,
        counters,
        carried,
        streams,
        places,
        is_steady,
        leaves_last_turn,
        lanes: None,
    };
    counted.lanes = lanes::choose(&counted, w);
    if let Some(lanes) = &counted.lanes {
        counted.leaves_last_turn |= lanes.reductions.len() < counted.carried.len();
        return Some(counted);
    }
    let is_wanted = counted.wanted();
    let is_choice = |id: &Id| is_wanted[id.0] && matches!(counted.graph[*id], Node::Select(..));
    let choices = counted.graph.ids().filter(is_choice).count();
    let most =
        if plan.instances.iter().any(|it| it.facts.has_floats) { 0 } else { MOST_SCALAR_CHOICES };
    (!turn.has_conditional_store && choices <= most).then_some(counted)
}

/// A load from a steady place is steady, once the checks have shown that no store meets it.
fn steadiness(graph: &Graph, changes: &[Change]) -> Vec<bool> {
    let mut is_steady: Vec<bool> = Vec::new();
    for id in graph.ids() {
        is_steady.push(match graph[id] {
            Node::Start(_) => changes.iter().all(|change| change.start != id),
            Node::Load(index) => {
                let place = graph.accesses[index].place;
                let is_stored =
                    graph.accesses.iter().any(|it| it.stored.is_some() && it.place == place);
                !is_stored
                    && match place {
                        Place::Word(address) => is_steady[address.0],
                        Place::Byte { vector, index } => is_steady[vector.0] && is_steady[index.0],
                    }
            }
            node => node.operands().iter().all(|operand| is_steady[operand.0]),
        });
    }
    is_steady
}

impl Strides<'_> {
    /// Nodes are only ever added here to express strides, which are steady.
    fn is_steady(&self, id: Id) -> bool {
        self.is_steady.get(id.0).copied().unwrap_or(true)
    }

    fn try_counter(&mut self, change: Change) -> Option<()> {
        let mut sum = self.graph.sum(change.by);
        (sum.terms.remove(&change.start) == Some(1)).then_some(())?;
        sum.terms.keys().all(|&term| self.is_steady(term)).then_some(())?;
        let by = self.total(sum.constant, sum.terms);
        self.counters.push(Change { by, ..change });
        Some(())
    }

    fn total(&mut self, constant: i64, terms: impl IntoIterator<Item = (Id, i64)>) -> Id {
        let first = self.graph.constant(constant);
        terms.into_iter().fold(first, |total, (term, times)| {
            let times = self.graph.constant(times);
            let product = self.graph.binary(BinaryOp::Mult, term, times);
            self.graph.binary(BinaryOp::Plus, total, product)
        })
    }

    /// What each turn adds to the formula, if that is always the same.
    fn of(&mut self, id: Id, depth: usize) -> Option<Id> {
        let depth = depth.checked_sub(1)?;
        let mut strides = Vec::new();
        for (term, times) in self.graph.sum(id).terms {
            let stride = match self.graph[term] {
                _ if self.is_steady(term) => continue,
                Node::Binary(BinaryOp::Mult, x, y) if self.is_steady(x) || self.is_steady(y) => {
                    let (factor, other) = if self.is_steady(x) { (x, y) } else { (y, x) };
                    let stride = self.of(other, depth)?;
                    self.graph.binary(BinaryOp::Mult, factor, stride)
                }
                _ => self.counters.iter().find(|counter| counter.start == term)?.by,
            };
            strides.push((stride, times));
        }
        Some(self.total(0, strides))
    }

    fn test(&mut self, goes_on: Id) -> Option<Test> {
        use BinaryOp::{Ge, Gr, Le, Ls, Ne};
        let Node::Binary(op, x, y) = self.graph[goes_on] else { return None };
        let (op, value, limit) = if self.is_steady(y) { (op, x, y) } else { (op.swapped()?, y, x) };
        let step = self.of(value, 3).and_then(|step| self.graph.known(step))?;
        let ends = matches!((op, step), (Ls | Le, 1..) | (Gr | Ge, ..0) | (Ne, 1 | -1));
        (ends && self.is_steady(limit) && step.unsigned_abs() < REACH).then_some(Test {
            value,
            step,
            limit,
            includes_limit: matches!(op, Le | Ge),
        })
    }

    /// The streams, in the order of their first accesses, and each access's place among them.
    fn streams(&mut self) -> Option<(Vec<Stream>, Vec<Position>)> {
        let mut numbers = BTreeMap::new();
        let (mut streams, mut lowest, mut places) = (Vec::<Stream>::new(), Vec::new(), Vec::new());
        for access in self.graph.accesses.clone() {
            let (vector, index) = match access.place {
                Place::Word(address) => (None, address),
                Place::Byte { vector, index } => {
                    (Some(self.is_steady(vector).then_some(vector)?), index)
                }
            };
            let stride = self.of(index, 3)?;
            let sum = self.graph.sum(index);
            let is_near = |value: i64| value.unsigned_abs() < REACH;
            (is_near(sum.constant) && self.graph.known(stride).is_none_or(is_near)).then_some(())?;
            // What stands still may be needed for a later address, so each has a stream of its own.
            let is_still = self.graph.known(stride) == Some(0);
            let own = is_still.then_some(sum.constant);
            let number = *numbers.entry((vector, sum.terms, own)).or_insert(streams.len());
            if number == streams.len() {
                streams.push(Stream { place: access.place, width: 0, stride, is_written: false });
                lowest.push(sum.constant);
            }
            let stream = &mut streams[number];
            let highest = (lowest[number] + stream.width).max(sum.constant);
            if sum.constant < lowest[number] {
                (lowest[number], stream.place) = (sum.constant, access.place);
            }
            stream.width = highest - lowest[number];
            stream.is_written |= access.stored.is_some();
            places.push((number, sum.constant));
        }
        places.iter_mut().for_each(|(number, offset)| *offset -= lowest[*number]);
        Some((streams, places))
    }
}

impl Counted {
    /// For each node, whether the stores or the carried variables are made from it.
    pub(super) fn wanted(&self) -> Vec<bool> {
        let stored = self.graph.accesses.iter().filter_map(|access| access.stored);
        self.graph.parts_of(stored.chain(self.carried.iter().map(|change| change.by)))
    }

    /// The store of the turn before that wrote the word which this load reads.
    pub(super) fn source_of(&self, load: usize) -> Option<usize> {
        let (accesses, (stream, offset)) = (&self.graph.accesses, self.places[load]);
        let stride = self.graph.known(self.streams[stream].stride)?;
        let stores_at = |index: &usize, offset| {
            accesses[*index].stored.is_some() && self.places[*index] == (stream, offset)
        };
        let is_candidate = self.lanes.is_none()
            && accesses[load].stored.is_none()
            && matches!(accesses[load].place, Place::Word(_))
            && !(0..load).any(|index| stores_at(&index, offset));
        (0..accesses.len()).rfind(|index| is_candidate && stores_at(index, offset + stride))
    }
}
