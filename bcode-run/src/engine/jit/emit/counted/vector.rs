//! Operations on several turns at once. Each lane must give what the scalar operation gives.

use super::Values;
use crate::engine::jit::{
    counted::{
        Counted,
        graph::{Id, Node, Place},
        lanes::{Gathering, Lanes},
    },
    emit::{
        Emitter,
        expression::{float_condition, integer_condition},
    },
};
use bcpl_word::{BinaryOp, UnaryOp};
use cranelift_codegen::ir::{
    ConstantData, Endianness, InstBuilder, MemFlagsData, Type, Value,
    types::{I8, I8X16, I32, I32X4},
};

impl Emitter<'_, '_, '_> {
    fn lane_type(&self, lanes: &Lanes) -> Type {
        let lane = if lanes.are_bytes { I8 } else { self.target.word };
        lane.by(lanes.count as u32).expect("the lanes fill a vector register")
    }

    fn lane_of(&mut self, lanes: &Lanes, word: Value) -> Value {
        if lanes.are_bytes { self.b.ins().ireduce(I8, word) } else { word }
    }

    pub(super) fn splat(&mut self, lanes: &Lanes, word: Value) -> Value {
        let (lane, all) = (self.lane_of(lanes, word), self.lane_type(lanes));
        self.b.ins().splat(all, lane)
    }

    /// A counter's values in the first turns, in the order in which their elements lie in memory.
    pub(super) fn progression(&mut self, lanes: &Lanes, start: Value, step: Value) -> Value {
        let (mut all, mut value) = (self.splat(lanes, start), start);
        for turn in 1..lanes.count {
            value = self.b.ins().iadd(value, step);
            let lane = self.lane_of(lanes, value);
            let position = if lanes.direction > 0 { turn } else { lanes.count - 1 - turn };
            all = self.b.ins().insertlane(all, lane, position as u8);
        }
        all
    }

    /// Lanes that [`Emitter::gather`] would make `start` from.
    pub(super) fn scatter(&mut self, lanes: &Lanes, how: Gathering, start: Value) -> Value {
        if !matches!(how, Gathering::Sum { .. } | Gathering::Bitwise(BinaryOp::Neqv)) {
            return self.splat(lanes, start);
        }
        let zero = self.constant(0);
        let zeros = self.splat(lanes, zero);
        self.b.ins().insertlane(zeros, start, 0)
    }

    pub(super) fn gather(&mut self, how: Gathering, all: Value) -> Value {
        let mut total = self.b.ins().extractlane(all, 0);
        for position in 1..self.b.func.dfg.value_type(all).lane_count() {
            let lane = self.b.ins().extractlane(all, position as u8);
            total = match how {
                Gathering::Sum { mask } => {
                    let (sum, mask) = (self.b.ins().iadd(total, lane), self.constant(mask));
                    self.b.ins().band(sum, mask)
                }
                Gathering::Bitwise(op) => self.binary(op, total, lane, 0),
                Gathering::Least => self.b.ins().smin(total, lane),
                Gathering::Greatest => self.b.ins().smax(total, lane),
            };
        }
        total
    }

    pub(super) fn load_lanes(
        &mut self,
        lanes: &Lanes,
        place: Place,
        (pointer, offset): (Value, i32),
    ) -> Value {
        let (all, flags) = (self.lane_type(lanes), self.regions.unaligned);
        if lanes.are_bytes || matches!(place, Place::Word(_)) {
            return self.b.ins().load(all, flags, pointer, offset);
        }
        let four = self.b.ins().load(I32, flags, pointer, offset);
        let four = self.b.ins().scalar_to_vector(I32X4, four);
        let bytes = self.recast(I8X16, four);
        let halves = self.b.ins().uwiden_low(bytes);
        self.b.ins().uwiden_low(halves)
    }

    pub(super) fn store_lanes(
        &mut self,
        lanes: &Lanes,
        place: Place,
        (pointer, offset): (Value, i32),
        mut value: Value,
    ) {
        if !lanes.are_bytes && !matches!(place, Place::Word(_)) {
            let low_bytes: ConstantData = (0..16).map(|index: u8| index % 4 * 4).collect();
            let low_bytes = self.b.func.dfg.immediates.push(low_bytes);
            let bytes = self.recast(I8X16, value);
            let packed = self.b.ins().shuffle(bytes, bytes, low_bytes);
            let packed = self.recast(I32X4, packed);
            value = self.b.ins().extractlane(packed, 0);
        }
        self.b.ins().store(self.regions.unaligned, value, pointer, offset);
    }

    fn recast(&mut self, to: Type, value: Value) -> Value {
        self.b.ins().bitcast(to, MemFlagsData::new().with_endianness(Endianness::Little), value)
    }

    /// The node in every lane. What is steady, carried or loaded must be in `values` already.
    pub(super) fn vector(&mut self, counted: &Counted, id: Id, values: &mut Values) -> Value {
        if let Some(value) = values[id.0] {
            return value;
        }
        let node = counted.graph[id];
        let x: Vec<Value> =
            node.operands().iter().map(|&it| self.vector(counted, it, values)).collect();
        let words = self.b.func.dfg.value_type(x[0]);
        let floats = self.target.float.by(words.lane_count()).unwrap_or(words);
        let is_float = matches!(node, Node::Binary(op, ..) if op.is_float())
            || matches!(node, Node::Unary(UnaryOp::FAbs | UnaryOp::FNeg, _));
        let x: Vec<Value> =
            x.into_iter().map(|it| if is_float { self.as_type(floats, it) } else { it }).collect();
        let value = match node {
            Node::Unary(UnaryOp::Abs, _) => self.b.ins().iabs(x[0]),
            Node::Unary(UnaryOp::Neg, _) => self.b.ins().ineg(x[0]),
            Node::Unary(UnaryOp::Not, _) => self.b.ins().bnot(x[0]),
            Node::Unary(UnaryOp::Float, _) => self.b.ins().fcvt_from_sint(floats, x[0]),
            Node::Unary(UnaryOp::FAbs, _) => self.b.ins().fabs(x[0]),
            Node::Unary(UnaryOp::FNeg, _) => self.b.ins().fneg(x[0]),
            Node::Binary(op, _, y) => {
                self.on_lanes(op, x[0], x[1], counted.graph.known(y).unwrap_or(0))
            }
            Node::Select(..) => self.b.ins().bitselect(x[0], x[1], x[2]),
            Node::Least(..) => self.b.ins().smin(x[0], x[1]),
            Node::Greatest(..) => self.b.ins().smax(x[0], x[1]),
            _ => unreachable!("{node:?} is not computed in lanes"),
        };
        *values[id.0].insert(self.as_type(words, value))
    }

    /// For shifts and division, `y` is `constant`.
    fn on_lanes(&mut self, op: BinaryOp, x: Value, y: Value, constant: i64) -> Value {
        let bits = i64::from(self.target.word.bits());
        match op {
            _ if let Some(code) = integer_condition(op) => self.b.ins().icmp(code, x, y),
            _ if let Some(code) = float_condition(op) => self.b.ins().fcmp(code, x, y),
            BinaryOp::LShift => self.b.ins().ishl_imm_u(x, constant),
            BinaryOp::RShift => self.b.ins().ushr_imm_u(x, constant),
            BinaryOp::Div => {
                // A negative number is raised first, so that the shift rounds toward zero.
                let places = i64::from(constant.ilog2());
                let sign = self.b.ins().sshr_imm_u(x, bits - 1);
                let bias = self.b.ins().ushr_imm_u(sign, bits - places);
                let raised = self.b.ins().iadd(x, bias);
                self.b.ins().sshr_imm_u(raised, places)
            }
            _ => self.plain_binary(op, x, y),
        }
    }
}
