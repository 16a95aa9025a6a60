//! What must hold before the fast form of a loop runs. These checks alone keep it inside memory.

use super::{Ready, Values, turns_per_round};
use crate::engine::jit::{
    counted::{
        Counted, FEWEST_TURNS, Stream, Test,
        graph::{Id, Node, Place},
        lanes,
    },
    emit::Emitter,
};
use cranelift_codegen::ir::{Block, InstBuilder, Value, condcodes::IntCC};
use std::collections::BTreeSet;

/// Turns and strides are kept below this, so that their product cannot overflow.
const LARGEST: i64 = 1 << 28;

/// A stream's bytes, as offsets from the start of memory.
#[derive(Clone, Copy)]
struct Extent {
    /// The lowest that the first turn uses.
    first: Value,
    /// The lowest and the highest that any turn uses.
    low: Value,
    high: Value,
}

impl Emitter<'_, '_, '_> {
    /// Goes to `ordinary` if the fast form cannot run.
    pub(super) fn check_counted(&mut self, counted: &Counted, ordinary: Block) -> Ready {
        let graph = &counted.graph;
        let mut first: Values = vec![None; graph.len()];
        let (mut extents, mut pointers) =
            (vec![None; counted.streams.len()], vec![None; counted.streams.len()]);
        let mut turns = None;
        // What stands still comes first, since the count and the other streams may be made from it.
        let mut order: Vec<usize> = (0..counted.streams.len()).collect();
        let is_steady_load = |number: usize| {
            let stream = &counted.streams[number];
            graph.known(stream.stride) == Some(0) && !stream.is_written
        };
        order.sort_by_key(|&number| !is_steady_load(number));
        for number in order {
            let stream = &counted.streams[number];
            let count = match is_steady_load(number) {
                true => self.wide_constant(1),
                false => {
                    *turns.get_or_insert_with(|| self.count_turns(counted, &mut first, ordinary))
                }
            };
            let (extent, stride) = self.check_stream(counted, stream, count, &mut first, ordinary);
            let memory = self.memory_start();
            let pointer = self.b.ins().iadd(memory, extent.first);
            (extents[number], pointers[number]) = (Some(extent), Some((pointer, stride)));
            for id in graph.ids().filter(|id| counted.is_steady[id.0]) {
                if matches!(graph[id], Node::Load(access) if counted.places[access].0 == number) {
                    first[id.0] = Some(self.load_element(stream.place, (pointer, 0)));
                }
            }
        }
        let extents: Vec<Extent> = extents.into_iter().flatten().collect();
        self.check_overlaps(counted, &extents, ordinary);
        let turns = turns.expect("some stream moves");
        Ready { turns, first, pointers: pointers.into_iter().flatten().collect() }
    }

    fn count_turns(&mut self, counted: &Counted, first: &mut Values, ordinary: Block) -> Value {
        let Test { value, step, limit, includes_limit } = counted.test;
        let [value, limit] = [value, limit].map(|id| self.scalar(counted, id, first));
        let (from, to) = if step > 0 { (value, limit) } else { (limit, value) };
        let is_over = self.b.ins().icmp(IntCC::SignedGreaterThanOrEqual, from, to);
        self.leave_if(is_over, ordinary);

        let distance = self.b.ins().isub(to, from);
        let distance = self.unsigned(distance);
        let distance = self.b.ins().iadd_imm_s(distance, -i64::from(!includes_limit));
        let largest = self.wide_constant(LARGEST);
        let steps = self.b.ins().udiv_imm_u(distance, step.abs());
        let steps = self.b.ins().umin(steps, largest);
        let turns = self.b.ins().iadd_imm_s(steps, i64::from(!counted.leaves_last_turn));
        let round = turns_per_round(counted);
        let is_short =
            self.b.ins().icmp_imm_u(IntCC::UnsignedLessThan, turns, round.max(FEWEST_TURNS));
        self.leave_if(is_short, ordinary);
        self.b.ins().band_imm_s(turns, -round)
    }

    /// Gives the stream's extent, which is within memory, and its stride in bytes.
    fn check_stream(
        &mut self,
        counted: &Counted,
        stream: &Stream,
        turns: Value,
        first: &mut Values,
        ordinary: Block,
    ) -> (Extent, Value) {
        let (words, cell) =
            (self.machine.memory.words() as i64, i64::from(self.target.cell.bytes()));
        let element = self.element_bytes(stream.place);
        let stride = match counted.graph.known(stream.stride) {
            Some(stride) => self.wide_constant(stride),
            None => self.moderate(counted, stream.stride, first, ordinary),
        };
        let stride = self.b.ins().imul_imm_s(stride, element);
        let (Place::Word(vector) | Place::Byte { vector, .. }) = stream.place;
        let vector = self.scalar(counted, vector, first);
        let vector = self.unsigned(vector);
        self.leave_unless_below(vector, words, ordinary);
        let mut start = self.b.ins().imul_imm_s(vector, cell);

        let later = self.b.ins().iadd_imm_s(turns, -1);
        let travel = self.b.ins().imul(later, stride);
        if let Place::Byte { index, .. } = stream.place {
            // An index that stays this small cannot wrap.
            let index = self.moderate(counted, index, first, ordinary);
            let last = self.b.ins().iadd(index, travel);
            self.leave_unless_moderate(last, ordinary);
            start = self.b.ins().iadd(start, index);
        }
        let end = self.b.ins().iadd(start, travel);
        let (low, high) = match counted.graph.known(stream.stride) {
            Some(0..) => (start, end),
            Some(_) => (end, start),
            None => (self.b.ins().smin(start, end), self.b.ins().smax(start, end)),
        };
        let high = self.b.ins().iadd_imm_s(high, (stream.width + 1) * element - 1);
        if low != start || element == 1 {
            self.leave_unless_below(low, words * cell, ordinary);
        }
        self.leave_unless_below(high, words * cell, ordinary);
        (Extent { first: start, low, high }, stride)
    }

    fn moderate(
        &mut self,
        counted: &Counted,
        id: Id,
        first: &mut Values,
        ordinary: Block,
    ) -> Value {
        let value = self.scalar(counted, id, first);
        let value = self.widen(value);
        self.leave_unless_moderate(value, ordinary);
        value
    }

    fn leave_unless_moderate(&mut self, value: Value, ordinary: Block) {
        let raised = self.b.ins().iadd_imm_s(value, LARGEST);
        self.leave_unless_below(raised, 2 * LARGEST, ordinary);
    }

    fn leave_unless_below(&mut self, value: Value, limit: i64, ordinary: Block) {
        let is_outside = self.b.ins().icmp_imm_u(IntCC::UnsignedGreaterThanOrEqual, value, limit);
        self.leave_if(is_outside, ordinary);
    }

    /// Only where the fast form changes the order of two accesses must they be apart.
    fn check_overlaps(&mut self, counted: &Counted, extents: &[Extent], ordinary: Block) {
        let graph = &counted.graph;
        let is_still = |number: usize| graph.known(counted.streams[number].stride) == Some(0);
        let is_early = |access: usize| {
            let stream = counted.places[access].0;
            is_still(stream) && !counted.streams[stream].is_written
                || counted.source_of(access).is_some()
        };
        let (mut apart, mut staggered) = (BTreeSet::new(), BTreeSet::new());
        for (earlier, later) in lanes::conflicts(graph) {
            let ((x, x_offset), (y, y_offset)) = (counted.places[earlier], counted.places[later]);
            let [x_bytes, y_bytes] = [x, y].map(|it| self.element_bytes(counted.streams[it].place));
            if x == y {
                continue;
            }
            if is_early(earlier) || is_early(later) || counted.lanes.is_some() && x_bytes != y_bytes
            {
                apart.insert((x.min(y), x.max(y)));
            } else if counted.lanes.is_some() {
                staggered.insert((x, y, (y_offset - x_offset) * x_bytes, x_bytes));
            }
        }
        for (x, y) in apart {
            let [below, above] = [(x, y), (y, x)].map(|(x, y)| {
                self.b.ins().icmp(IntCC::UnsignedLessThanOrEqual, extents[x].low, extents[y].high)
            });
            let overlaps = self.b.ins().band(below, above);
            self.leave_if(overlaps, ordinary);
        }
        let Some(lanes) = &counted.lanes else { return };
        for (x, y, offset, element) in staggered {
            let ahead = self.b.ins().isub(extents[y].first, extents[x].first);
            let ahead = self.b.ins().iadd_imm_s(ahead, offset);
            let ahead = self.b.ins().imul_imm_s(ahead, lanes.direction);
            let ahead = self.b.ins().iadd_imm_s(ahead, -1);
            let overtakes =
                self.b.ins().icmp_imm_u(IntCC::UnsignedLessThan, ahead, lanes.count * element - 1);
            self.leave_if(overtakes, ordinary);
        }
    }
}
