//! Translates expressions and statements into operations.
//!
//! Variables and small constants are operands as they stand. Of an operation's other operands, the
//! last is computed into the accumulator and the rest into scratch cells above the stack.

use super::{
    control,
    operand::Source,
    select::{self, Width},
    thread::{Handler, Op},
    word::Word,
};
use crate::{
    engine::analysis::ir::{Action, BlockId, Body, Cell, Expr, StackBound},
    engine::reciprocal::reciprocal,
    machine::Point,
};
use bcode::HostCall;
use bcpl_word::BinaryOp;

/// The statement that an operation is part of.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub(super) block: BlockId,
    pub(super) point: Point,
}

/// Collects the operations of one procedure.
pub(super) struct Emitter<W: Word> {
    pub(super) ops: Vec<Op<W>>,
    /// For each operation, where it came from.
    pub(super) origins: Vec<Origin>,
    origin: Origin,
    /// The first scratch cell not in use.
    scratch: Cell,
    /// The furthest that any scratch cell has been above the stack.
    pub(super) highest_scratch: Cell,
    /// The variable whose value the accumulator is known to hold. Reading it there saves waiting
    /// for the store.
    pub(super) in_acc: Option<Source>,
}

/// The operand that stands for `expr`, if it needs no computing.
pub(super) fn leaf(expr: &Expr) -> Option<Source> {
    match *expr {
        Expr::Const(value) => value.try_into().ok().map(Source::Immediate),
        Expr::Cell(cell) => Some(Source::Slot(cell)),
        Expr::Fixed(address) => Some(Source::Fixed(address)),
        _ => None,
    }
}

/// The width, vector and index, if `expr` is an element of a vector.
pub(super) fn element(expr: &Expr) -> Option<(Width, [&Expr; 2])> {
    match expr {
        Expr::Load(address, _) => Some((Width::Word, vector_and_index(address))),
        Expr::Byte(operands, _) => Some((Width::Byte, operands.each_ref())),
        _ => None,
    }
}

fn vector_and_index(address: &Expr) -> [&Expr; 2] {
    match address {
        Expr::Binary(BinaryOp::Plus, operands, _) => match operands.each_ref() {
            [constant @ Expr::Const(_), other] => [other, constant],
            both => both,
        },
        _ => [address, &Expr::Const(0)],
    }
}

/// `expr` as an expression plus a constant.
pub(super) fn displaced(expr: &Expr) -> (&Expr, i32) {
    let Expr::Binary(op, operands, _) = expr else { return (expr, 0) };
    let (op, [x, y]) = constant_last(*op, operands);
    match (op, leaf(y)) {
        (BinaryOp::Plus, Some(Source::Immediate(n))) => (x, n),
        (BinaryOp::Minus, Some(Source::Immediate(n))) if n != i32::MIN => (x, -n),
        _ => (expr, 0),
    }
}

/// The operator and operands, with any constant on the right if the operator allows it.
pub(super) fn constant_last(op: BinaryOp, [x, y]: &[Expr; 2]) -> (BinaryOp, [&Expr; 2]) {
    match (x, op.swapped()) {
        (Expr::Const(_), Some(swapped)) => (swapped, [y, x]),
        _ => (op, [x, y]),
    }
}

impl<W: Word> Emitter<W> {
    pub(super) fn new() -> Self {
        let origin = Origin { block: Body::ENTRY, point: Point::new(0, None) };
        let (ops, origins) = (Vec::new(), Vec::new());
        Emitter { ops, origins, origin, scratch: 0, highest_scratch: 0, in_acc: None }
    }

    pub(super) fn begin_statement(&mut self, block: BlockId, point: Point) {
        self.origin = Origin { block, point };
        self.scratch = point.depth;
    }

    pub(super) fn emit(&mut self, handler: Handler<W>, [a, b, c, d]: [i32; 4]) {
        self.ops.push(Op { handler, a, b, c, d });
        self.origins.push(self.origin);
    }

    /// Emits an operation that puts its result in `to` and the accumulator.
    fn emit_to(&mut self, handler: Handler<W>, [a, b, c]: [i32; 3], to: Source) {
        self.emit(handler, [a, b, c, to.field()]);
        self.in_acc = Some(to);
    }

    /// `room` is that of the action's block.
    pub(super) fn action(&mut self, action: &Action, room: Cell) {
        match action {
            Action::SetCell(cell, value) => self.compute(value, Source::Slot(*cell)),
            Action::SetFixed(address, value) => self.compute(value, Source::Fixed(*address)),
            Action::Store { value, address, .. } => {
                self.store(Width::Word, vector_and_index(address), value);
            }
            Action::StoreByte { vector, index, value, .. } => {
                self.store(Width::Byte, [vector, index], value);
            }
            Action::Level(cell) => self.copy(Source::Slot(0), Source::Slot(*cell)),
            Action::StackBound(bound, cell) => {
                let fields = [(*bound == StackBound::End).into(), 0, 0];
                self.emit_to(control::stack_bound::<W>, fields, Source::Slot(*cell));
            }
            Action::SetT(value) => {
                let [value] = self.operands([value]);
                self.emit(select::set_t::<W>(value), [value.field(), 0, 0, 0]);
            }
            Action::Reserve => self.emit(control::reserve::<W>, [room as i32, 0, 0, 0]),
            Action::Service { call, arguments, result, at } => {
                self.service(*call, arguments, Source::Slot(*result), *at as i32);
            }
        }
    }

    /// Does two plain copies into cells, such as a call's arguments, as one operation.
    pub(super) fn try_two_copies(&mut self, first: &Action, second: &Action) -> bool {
        let (Action::SetCell(c, x), Action::SetCell(d, y)) = (first, second) else { return false };
        let (Some(x), Some(y)) = (leaf(x), leaf(y)) else { return false };
        let x = self.forwarded(x);
        let fields = [x.field(), y.field(), *c as i32];
        self.emit_to(select::copy_two::<W>(x, y), fields, Source::Slot(*d));
        true
    }

    fn store(&mut self, width: Width, [vector, index]: [&Expr; 2], value: &Expr) {
        let (index, displacement) = displaced(index);
        let [vector, index, value] = self.operands([vector, index, value]);
        let sources = self.with_variable_first([vector, index, value]);
        let [a, b, c] = sources.map(Source::field);
        self.emit(select::store::<W>(width, sources), [a, b, c, displacement]);
        // The store may have changed any variable.
        self.in_acc = None;
    }

    fn service(&mut self, call: HostCall, arguments: &[Expr], result: Source, at: i32) {
        if select::has_quick_way(call) {
            let [a, b] = self.operands([0, 1].map(|n| arguments.get(n).unwrap_or(&Expr::Const(0))));
            let fields = [a.field(), b.field(), at];
            return self.emit_to(select::serve_quickly::<W>(call, a, b), fields, result);
        }
        let first = self.scratch as i32;
        for argument in arguments {
            self.compute_to_scratch(argument);
        }
        self.emit_to(control::serve::<W>, [first, call.code() as i32, at], result);
    }

    /// Computes `expr` into `to`, which only the last operation changes.
    pub(super) fn compute(&mut self, expr: &Expr, to: Source) {
        let scratch = self.scratch;
        match expr {
            _ if let Some(source) = leaf(expr) => self.copy(source, to),
            _ if let Some((width, [vector, index])) = element(expr) => {
                let (index, displacement) = displaced(index);
                let sources = self.operands([vector, index]);
                let [vector, index] = self.with_variable_first(sources);
                let handler = select::load::<W>(width, vector, index, to);
                self.emit_to(handler, [vector.field(), index.field(), displacement], to);
            }
            &Expr::Const(value) => {
                let halves = [value as i32, (value >> 32) as i32, 0];
                self.emit_to(select::wide_constant::<W>(to), halves, to);
            }
            &Expr::CellAddress { cell, .. } => {
                self.emit_to(select::cell_address::<W>(to), [cell as i32, 0, 0], to);
            }
            Expr::Unary(op, operand) => {
                let sources = self.operands([operand]);
                let [x] = self.with_variable_first(sources);
                self.emit_to(select::unary::<W>(*op, x, to), [x.field(), 0, 0], to);
            }
            Expr::Binary(op, operands, _) if self.try_fused(*op, operands, to).is_some() => {}
            Expr::Binary(op, operands, _) => self.binary(constant_last(*op, operands), to),
            _ => unreachable!("variables and elements are dealt with above"),
        }
        self.scratch = scratch;
    }

    fn binary(&mut self, (op, operands): (BinaryOp, [&Expr; 2]), to: Source) {
        let [x, y] = if select::takes_only_slots(op) {
            let x = self.in_slot(operands[0]);
            match leaf(operands[1]) {
                Some(constant @ Source::Immediate(_)) => [x, constant],
                _ => [x, self.in_slot(operands[1])],
            }
        } else {
            let sources = self.operands(operands);
            self.with_variable_first(sources)
        };
        match (op, y) {
            (BinaryOp::Div | BinaryOp::Rem, Source::Immediate(divisor @ 2..)) => {
                let fields = [x.field(), divisor, reciprocal(divisor) as i32];
                self.emit_to(select::divide_by_constant::<W>(op, x, to), fields, to);
            }
            _ => self.emit_to(select::binary::<W>(op, x, y, to), [x.field(), y.field(), 0], to),
        }
    }

    fn copy(&mut self, source: Source, to: Source) {
        let source = self.forwarded(source);
        self.emit_to(select::copy::<W>(source, to), [source.field(), 0, 0], to);
    }

    /// Makes each expression available as an operand.
    pub(super) fn operands<const N: usize>(&mut self, exprs: [&Expr; N]) -> [Source; N] {
        let last_computed = exprs.iter().rposition(|expr| leaf(expr).is_none());
        let sources = std::array::from_fn(|index| match leaf(exprs[index]) {
            Some(source) => source,
            None if Some(index) == last_computed => {
                self.compute(exprs[index], Source::Acc);
                Source::Acc
            }
            None => self.compute_to_scratch(exprs[index]),
        });
        sources.map(|source| self.forwarded(source))
    }

    /// Few operations want a constant as their first operand, so none has handlers for that.
    pub(super) fn with_variable_first<const N: usize>(
        &mut self,
        mut sources: [Source; N],
    ) -> [Source; N] {
        if let constant @ Source::Immediate(_) = sources[0] {
            if let Some(acc) = sources.iter().position(|&source| source == Source::Acc) {
                let saved = self.new_scratch();
                self.copy(Source::Acc, saved);
                sources[acc..].iter_mut().filter(|s| **s == Source::Acc).for_each(|s| *s = saved);
            }
            self.copy(constant, Source::Acc);
            sources[0] = Source::Acc;
        }
        sources
    }

    /// The slot that holds `expr`, computing it into a scratch cell if need be.
    pub(super) fn in_slot(&mut self, expr: &Expr) -> Source {
        match expr {
            &Expr::Cell(cell) => Source::Slot(cell),
            _ => self.compute_to_scratch(expr),
        }
    }

    fn compute_to_scratch(&mut self, expr: &Expr) -> Source {
        self.compute(expr, Source::Slot(self.scratch));
        self.new_scratch()
    }

    pub(super) fn new_scratch(&mut self) -> Source {
        self.highest_scratch = self.highest_scratch.max(self.scratch - self.origin.point.depth);
        self.scratch += 1;
        Source::Slot(self.scratch - 1)
    }

    fn forwarded(&self, source: Source) -> Source {
        if self.in_acc == Some(source) { Source::Acc } else { source }
    }
}
