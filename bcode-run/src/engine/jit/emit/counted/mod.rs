//! The fast form of a [counted](crate::engine::jit::counted) loop.
//!
//! [`checks`] counts the turns and finds the streams; this file makes the loop, with a round of several
//! turns for its body; and [`vector`] has the operations for turns that run side by side.

mod checks;
mod vector;

use super::Emitter;
use crate::engine::jit::counted::{
    Change, Counted,
    graph::{Id, Node, Place, Variable},
};
use cranelift_codegen::ir::{
    Block, BlockArg, InstBuilder, Type, Value,
    types::{I8, I64},
};

/// The value of each node, as far as it has been emitted.
type Values = Vec<Option<Value>>;

/// What is known when the checks have passed.
struct Ready {
    /// A multiple of the turns in a round, as 64 bits.
    turns: Value,
    /// The values in the first turn.
    first: Values,
    /// For each stream, the host's address of its lowest access, and its stride in bytes.
    pointers: Vec<(Value, Value)>,
}

/// What passes from one turn, or one set of lanes, to the next.
#[derive(Clone)]
struct State {
    /// The values of the `Start` and `Load` nodes that are not computed afresh.
    nodes: Vec<(Id, Value)>,
    /// For each stream, a host address and a displacement from it.
    pointers: Vec<(Value, i64)>,
}

/// How many copies of the turn, or of its lanes, make a round.
fn copies(counted: &Counted) -> i64 {
    let size = counted.wanted().iter().filter(|&&is_wanted| is_wanted).count();
    match (&counted.lanes, size) {
        (Some(lanes), ..24) if !lanes.are_bytes => 2,
        (None, ..8) => 4,
        (None, ..32) => 2,
        _ => 1,
    }
}

fn turns_per_round(counted: &Counted) -> i64 {
    copies(counted) * counted.lanes.as_ref().map_or(1, |lanes| lanes.count)
}

impl Emitter<'_, '_, '_> {
    /// Runs what turns it can, and goes on in a new block with the variables brought up to date.
    pub(super) fn fast_turns(&mut self, counted: &Counted) {
        let ordinary = self.b.create_block();
        let ready = self.check_counted(counted, ordinary);
        let last = self.rounds(counted, &ready);

        let turns = self.narrow(ready.turns);
        let mut first = ready.first;
        for counter in &counted.counters {
            let [start, step] =
                [counter.start, counter.by].map(|id| self.scalar(counted, id, &mut first));
            let more = self.b.ins().imul(step, turns);
            let value = self.b.ins().iadd(start, more);
            self.set_variable(counter.variable, value);
        }
        for change in &counted.carried {
            let Some(&(_, value)) = last.nodes.iter().find(|it| it.0 == change.start) else {
                continue;
            };
            let reduction = counted
                .lanes
                .iter()
                .flat_map(|it| &it.reductions)
                .find(|it| it.change.start == change.start);
            let value = match reduction {
                Some(reduction) => self.gather(reduction.how, value),
                None => self.as_type(self.target.word, value),
            };
            self.set_variable(change.variable, value);
        }
        self.b.ins().jump(ordinary, []);
        self.enter_new_block(ordinary);
    }

    fn set_variable(&mut self, variable: Variable, value: Value) {
        match variable {
            Variable::Cell(cell) => self.set_cell(cell, value),
            Variable::Fixed(address) => self.set_fixed(address, value),
        }
    }

    /// The loop itself. Gives the state after it.
    fn rounds(&mut self, counted: &Counted, ready: &Ready) -> State {
        let mut first = ready.first.clone();
        let is_wanted = counted.wanted();
        let mut steady: Values = vec![None; counted.graph.len()];
        let steps = counted.counters.iter().map(|counter| counter.by);
        for id in
            counted.graph.ids().filter(|id| is_wanted[id.0] && counted.is_steady[id.0]).chain(steps)
        {
            let value = self.scalar(counted, id, &mut first);
            steady[id.0] = Some(match &counted.lanes {
                Some(lanes) => self.splat(lanes, value),
                None => value,
            });
        }
        let initial = self.initial_state(counted, ready, &mut first);

        let [round, after] = [(); 2].map(|()| self.b.create_block());
        let moves =
            |stream: &usize| counted.graph.known(counted.streams[*stream].stride) != Some(0);
        let moving: Vec<usize> = (0..counted.streams.len()).filter(moves).collect();
        let arguments = self.flatten(&initial, &moving, ready.turns);
        let mut parameters = self.parameters_like(round, &arguments).into_iter();
        self.b.ins().jump(round, &arguments.into_iter().map(BlockArg::from).collect::<Vec<_>>());
        self.b.switch_to_block(round);
        let mut state = initial;
        state.nodes.iter_mut().zip(&mut parameters).for_each(|(node, value)| node.1 = value);
        moving
            .iter()
            .zip(&mut parameters)
            .for_each(|(&stream, value)| state.pointers[stream].0 = value);
        let left = parameters.next().expect("the count comes last");

        for _ in 0..copies(counted) {
            state = self.turn(counted, ready, steady.clone(), &state);
        }
        let left = self.b.ins().iadd_imm_s(left, -turns_per_round(counted));
        let arguments: Vec<BlockArg> =
            self.flatten(&state, &moving, left).into_iter().map(Into::into).collect();
        self.b.ins().brif(left, round, &arguments, after, []);
        self.b.seal_block(round);
        self.enter_new_block(after);
        state
    }

    fn parameters_like(&mut self, block: Block, values: &[Value]) -> Vec<Value> {
        let like =
            |value: &Value| self.b.append_block_param(block, self.b.func.dfg.value_type(*value));
        values.iter().map(like).collect()
    }

    fn flatten(&mut self, state: &State, moving: &[usize], left: Value) -> Vec<Value> {
        let pointers = moving.iter().map(|&stream| {
            let (pointer, displacement) = state.pointers[stream];
            self.b.ins().iadd_imm_s(pointer, displacement)
        });
        state.nodes.iter().map(|node| node.1).chain(pointers).chain([left]).collect()
    }

    fn initial_state(&mut self, counted: &Counted, ready: &Ready, first: &mut Values) -> State {
        let pointers = ready.pointers.iter().map(|&(pointer, _)| (pointer, 0)).collect();
        let mut state = State { nodes: Vec::new(), pointers };
        let is_wanted = counted.wanted();
        for counter in counted.counters.iter().filter(|it| is_wanted[it.start.0]) {
            let [start, step] =
                [counter.start, counter.by].map(|id| self.scalar(counted, id, first));
            let value =
                counted.lanes.as_ref().map_or(start, |lanes| self.progression(lanes, start, step));
            state.nodes.push((counter.start, value));
        }
        if let Some(lanes) = &counted.lanes {
            for reduction in &lanes.reductions {
                let start = self.scalar(counted, reduction.change.start, first);
                state
                    .nodes
                    .push((reduction.change.start, self.scatter(lanes, reduction.how, start)));
            }
            return state;
        }
        for &Change { start, by, .. } in &counted.carried {
            let value = self.scalar(counted, start, first);
            state.nodes.push((start, self.as_type(self.type_of(counted, by), value)));
        }
        for id in counted.graph.ids() {
            if let Node::Load(load) = counted.graph[id]
                && let Some(stored) =
                    counted.source_of(load).and_then(|it| counted.graph.accesses[it].stored)
            {
                let value = self.read_access(counted, load, &state);
                state.nodes.push((id, self.as_type(self.type_of(counted, stored), value)));
            }
        }
        state
    }

    /// One turn, or one for each lane.
    fn turn(
        &mut self,
        counted: &Counted,
        ready: &Ready,
        mut values: Values,
        state: &State,
    ) -> State {
        let graph = &counted.graph;
        let lanes = counted.lanes.as_ref().map_or(1, |lanes| lanes.count);
        state.nodes.iter().for_each(|&(id, value)| values[id.0] = Some(value));
        let is_wanted = counted.wanted();
        for (index, access) in graph.accesses.iter().enumerate() {
            if let Some(stored) = access.stored {
                let value = self.evaluate_node(counted, stored, &mut values);
                self.write_access(counted, index, state, value);
            } else if let Some(id) =
                graph.ids().find(|id| graph[*id] == Node::Load(index) && is_wanted[id.0])
                && values[id.0].is_none()
            {
                values[id.0] = Some(self.read_access(counted, index, state));
            }
        }

        let mut next = state.clone();
        for (id, value) in &mut next.nodes {
            let new = if let Some(counter) = counted.counters.iter().find(|it| it.start == *id) {
                let step = values[counter.by.0].expect("steps are steady");
                let step = if lanes == 1 { step } else { self.times(step, lanes) };
                self.b.ins().iadd(*value, step)
            } else {
                let source = match graph[*id] {
                    Node::Load(load) => {
                        counted.source_of(load).and_then(|it| graph.accesses[it].stored)
                    }
                    _ => counted.carried.iter().find(|it| it.start == *id).map(|it| it.by),
                };
                self.evaluate_node(
                    counted,
                    source.expect("it is carried or forwarded"),
                    &mut values,
                )
            };
            *value = self.as_type(self.b.func.dfg.value_type(*value), new);
        }
        for ((pointer, displacement), (stream, ready)) in
            next.pointers.iter_mut().zip(counted.streams.iter().zip(&ready.pointers))
        {
            match graph.known(stream.stride) {
                Some(stride) => *displacement += stride * lanes * self.element_bytes(stream.place),
                None => *pointer = self.b.ins().iadd(*pointer, ready.1),
            }
        }
        next
    }

    fn times(&mut self, value: Value, power_of_two: i64) -> Value {
        self.b.ins().ishl_imm_u(value, i64::from(power_of_two.ilog2()))
    }

    fn element_bytes(&self, place: Place) -> i64 {
        if matches!(place, Place::Word(_)) { self.target.cell.bytes().into() } else { 1 }
    }

    /// Where an access is. Lanes that count down start at the last one's element.
    fn locate(&self, counted: &Counted, access: usize, state: &State) -> (Value, i32) {
        let (stream, offset) = counted.places[access];
        let back =
            counted.lanes.as_ref().filter(|it| it.direction < 0).map_or(0, |it| it.count - 1);
        let (pointer, displacement) = state.pointers[stream];
        let bytes = (offset - back) * self.element_bytes(counted.streams[stream].place);
        (pointer, (displacement + bytes) as i32)
    }

    fn read_access(&mut self, counted: &Counted, access: usize, state: &State) -> Value {
        let (at, place) =
            (self.locate(counted, access, state), counted.graph.accesses[access].place);
        match &counted.lanes {
            Some(lanes) => self.load_lanes(lanes, place, at),
            None => self.load_element(place, at),
        }
    }

    fn load_element(&mut self, place: Place, (pointer, offset): (Value, i32)) -> Value {
        let (word, flags) = (self.target.word, self.regions.general);
        match place {
            Place::Word(_) => self.b.ins().load(word, flags, pointer, offset),
            Place::Byte { .. } => self.b.ins().uload8(word, flags, pointer, offset),
        }
    }

    fn write_access(&mut self, counted: &Counted, access: usize, state: &State, value: Value) {
        let (at, place) =
            (self.locate(counted, access, state), counted.graph.accesses[access].place);
        let value = match (&counted.lanes, place) {
            (Some(lanes), _) => return self.store_lanes(lanes, place, at, value),
            (None, Place::Word(_)) => value,
            (None, Place::Byte { .. }) => {
                let word = self.as_type(self.target.word, value);
                self.b.ins().ireduce(I8, word)
            }
        };
        self.b.ins().store(self.regions.general, value, at.0, at.1);
    }

    fn evaluate_node(&mut self, counted: &Counted, id: Id, values: &mut Values) -> Value {
        match &counted.lanes {
            Some(_) => self.vector(counted, id, values),
            None => self.scalar(counted, id, values),
        }
    }

    /// The kind of register in which the node is computed.
    fn type_of(&self, counted: &Counted, id: Id) -> Type {
        match counted.graph[id] {
            Node::Binary(op, ..) if op.is_float() && !op.is_comparison() => self.target.float,
            _ => self.target.word,
        }
    }

    /// The node as a word. Loads must be in `values` already.
    fn scalar(&mut self, counted: &Counted, id: Id, values: &mut Values) -> Value {
        if let Some(value) = values[id.0] {
            return self.as_type(self.target.word, value);
        }
        let node = counted.graph[id];
        let x: Vec<Value> =
            node.operands().iter().map(|&it| self.scalar(counted, it, values)).collect();
        let value = match node {
            Node::Const(value) => self.constant(value),
            Node::Start(Variable::Cell(cell)) => self.cell(cell),
            Node::Start(Variable::Fixed(address)) => self.fixed(address),
            Node::Frame(offset) => self.frame_address(offset),
            Node::Load(_) => unreachable!("loads are made in their order"),
            Node::Unary(op, _) => self.unary(op, x[0]),
            // Nothing here can fault, so there is no instruction to blame.
            Node::Binary(op, ..) => self.binary(op, x[0], x[1], 0),
            Node::Select(..) => self.b.ins().select(x[0], x[1], x[2]),
            Node::Least(..) => self.b.ins().smin(x[0], x[1]),
            Node::Greatest(..) => self.b.ins().smax(x[0], x[1]),
        };
        *values[id.0].insert(value)
    }

    fn wide_constant(&mut self, value: i64) -> Value {
        self.b.ins().iconst(I64, value)
    }
}
