//! Translates a procedure's blocks into threaded code, fusing the common ends of blocks.

use super::{
    control,
    expression::{Emitter, Origin, constant_last, displaced, element, leaf},
    operand::Source,
    select::{self, Condition},
    thread::{Handler, Op},
    word::Word,
};
use crate::{
    engine::analysis::ir::{Action, Block, BlockId, Body, Cell, Exit, Expr, Statement},
    machine::{Point, STACK_SLACK},
};
use bcode::Extent;
use bcpl_word::BinaryOp;

/// A switch is indexed if at most this many values of its range fall to each case.
const SPARSEST_TABLE: u64 = 8;
/// Besides those, so that any switch on a character is indexed.
const SHORT_RANGE: u64 = 256;

pub(super) struct Code<W: Word> {
    /// The first holds the frame size, and the second is the entry. A pointer to the elements is
    /// kept while they are changed, so they are never borrowed.
    pub(super) ops: Vec<Op<W>>,
    pub(super) origins: Vec<Origin>,
    /// For each block, the index of its first operation.
    pub(super) starts: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Label {
    Start(BlockId),
    AfterSink(BlockId),
}

struct Translator<'a, W: Word> {
    body: &'a Body,
    extent: Extent,
    out: Emitter<W>,
    /// The operations whose `d` is to be the distance to a label.
    jumps: Vec<(usize, Label)>,
    /// For each block that has a [`sink`], the operation after it.
    after_sinks: Vec<usize>,
    /// What the counters start at, if there are to be any.
    countdown: Option<i32>,
    /// The block after the one in hand.
    following: BlockId,
}

/// With a `countdown`, the entry and each loop report when they have run that often.
pub(super) fn translate<W: Word>(
    body: &Body,
    extent: Extent,
    countdown: Option<i32>,
) -> Option<Code<W>> {
    let (out, jumps, following) = (Emitter::new(), Vec::new(), Body::ENTRY);
    let after_sinks = vec![0; body.blocks.len()];
    let mut translator = Translator { body, extent, out, jumps, after_sinks, countdown, following };
    translator.out.emit(control::redo::<W>, [body.frame as i32, 0, 0, 0]);

    let results = results_in_accumulator(body);
    let mut starts = Vec::with_capacity(body.blocks.len());
    for id in body.block_ids() {
        starts.push(translator.out.ops.len());
        translator.out.in_acc = results[id.index()];
        translator.block(id);
    }

    let Emitter { mut ops, origins, highest_scratch, .. } = translator.out;
    for (index, target) in translator.jumps {
        let target = match target {
            Label::Start(id) => starts[id.index()],
            Label::AfterSink(id) => translator.after_sinks[id.index()],
        };
        let distance = target as isize - index as isize;
        ops[index].d = (distance * size_of::<Op<W>>() as isize).try_into().ok()?;
    }
    let fits = u64::from(highest_scratch) < STACK_SLACK;
    fits.then_some(Code { ops, origins, starts })
}

/// For each block that only a function's return reaches, the cell of that result.
fn results_in_accumulator(body: &Body) -> Vec<Option<Source>> {
    let mut results = vec![None; body.blocks.len()];
    let mut ways_in = vec![0; body.blocks.len()];
    for id in body.block_ids() {
        match &body.block(id).exit {
            Exit::Goto(_) => continue,
            Exit::Call(call) if call.has_result => {
                results[call.next.index()] = Some(Source::Slot(call.frame));
            }
            _ => {}
        }
        body.successors(id).iter().for_each(|next| ways_in[next.index()] += 1);
    }
    body.labels.iter().for_each(|label| ways_in[label.index()] += 1);
    results.iter().zip(ways_in).map(|(result, ways)| result.filter(|_| ways == 1)).collect()
}

/// The condition that `expr` tests, and its operands.
fn condition(expr: &Expr) -> (Condition, [&Expr; 2]) {
    let Expr::Binary(op, operands, _) = expr else {
        return (Condition::Holds(BinaryOp::Ne), [expr, &Expr::Const(0)]);
    };
    match constant_last(*op, operands) {
        (op @ (BinaryOp::Eq | BinaryOp::Ne), [Expr::Binary(BinaryOp::LogAnd, and, _), zero])
            if *zero == Expr::Const(0) =>
        {
            let (and, operands) = constant_last(BinaryOp::LogAnd, and);
            (if op == BinaryOp::Eq { Condition::Disjoint } else { Condition::Holds(and) }, operands)
        }
        (op, operands) if op.is_comparison() || op == BinaryOp::LogAnd => {
            (Condition::Holds(op), operands)
        }
        _ => (Condition::Holds(BinaryOp::Ne), [expr, &Expr::Const(0)]),
    }
}

/// The cell and the amount, if the statement adds a slot or a constant to a cell.
fn increment(statement: &Statement) -> Option<(Cell, Source)> {
    let Action::SetCell(cell, sum @ Expr::Binary(op, operands, _)) = &statement.action else {
        return None;
    };
    let (x, amount) = match (op, &**operands, displaced(sum)) {
        (BinaryOp::Plus, [x, Expr::Cell(amount)], _) => (x, Source::Slot(*amount)),
        (_, _, (x, amount)) => (x, Source::Immediate(amount)),
    };
    (*x == Expr::Cell(*cell)).then_some((*cell, amount))
}

/// Whether it is better to repeat this exit than to jump to it.
fn is_short(exit: &Exit) -> bool {
    matches!(exit, Exit::Branch { .. } | Exit::Return(_) | Exit::Jump(_))
}

/// What a block does first with a value that was left on the stack for it.
enum Sink {
    Variable(Source),
    Result,
}

/// The cell in which the arms of a conditional expression leave their value for `block`, and where
/// it then goes. An arm can put it there directly.
fn sink(block: &Block) -> Option<(Cell, Sink)> {
    let top = block.depth?.checked_sub(1)?;
    let is_popped = block.point(1).depth <= top;
    let (value, sink) = match (block.statements.first().map(|first| &first.action), &block.exit) {
        (None, Exit::Return(Some(value))) => (value, Sink::Result),
        (Some(Action::SetCell(cell, value)), _) if is_popped => {
            (value, Sink::Variable(Source::Slot(*cell)))
        }
        (Some(Action::SetFixed(address, value)), _) if is_popped => {
            (value, Sink::Variable(Source::Fixed(*address)))
        }
        _ => return None,
    };
    (*value == Expr::Cell(top)).then_some((top, sink))
}

/// Whether the block has operations, and every run of it starts at the first.
pub(super) fn is_always_entered(block: &Block) -> bool {
    sink(block).is_none() && !(block.statements.is_empty() && is_short(&block.exit))
}

impl<W: Word> Translator<'_, W> {
    fn block(&mut self, id: BlockId) {
        let block = self.body.block(id);
        self.following = BlockId(id.0 + 1);
        if let Some(countdown) = self.countdown.filter(|_| self.body.is_counted(id)) {
            self.out.begin_statement(id, block.start());
            let Point { address, depth } = block.start();
            self.out.emit(control::count::<W>, [countdown, address as i32, depth as i32, 0]);
        }

        let mut statements = block.statements.as_slice();
        if let (Some(_), [first, rest @ ..]) = (sink(block), statements) {
            self.statements(id, std::slice::from_ref(first));
            self.after_sinks[id.index()] = self.out.ops.len();
            // The arms of the conditional come in here, with the accumulator as it is now.
            statements = rest;
        }
        if self.try_sink(id, statements).is_none() {
            self.finish(id, statements);
        }
    }

    /// Emits the last statements of `block`, and its exit.
    fn finish(&mut self, id: BlockId, statements: &[Statement]) {
        let ending_id = self.ending(id);
        let ending = self.body.block(ending_id);
        let fused = self.fused_increment(statements.last(), ending);
        self.statements(id, &statements[..statements.len() - usize::from(fused.is_some())]);
        self.out.begin_statement(ending_id, ending.exit_point);
        self.exit(&ending.exit, fused);
    }

    fn statements(&mut self, id: BlockId, mut statements: &[Statement]) {
        while let [first, rest @ ..] = statements {
            self.out.begin_statement(id, first.point);
            statements = match rest {
                [second, rest @ ..] if self.out.try_two_copies(&first.action, &second.action) => {
                    rest
                }
                _ => {
                    self.out.action(&first.action, self.body.block(id).room);
                    rest
                }
            };
        }
    }

    /// Finishes a block that is an arm of a conditional expression. Emits nothing if it is not.
    fn try_sink(&mut self, arm: BlockId, statements: &[Statement]) -> Option<()> {
        let block = self.body.block(arm);
        let (last, others) = statements.split_last()?;
        let (Action::SetCell(cell, value), &Exit::Jump(id)) = (&last.action, &block.exit) else {
            return None;
        };
        let join = self.body.block(id);
        let (_, sink) = sink(join).filter(|sink| sink.0 == *cell && !self.has_counter(id))?;
        self.statements(arm, others);
        self.out.begin_statement(arm, last.point);
        let Sink::Variable(variable) = sink else {
            self.fnrn(value);
            return Some(());
        };
        self.out.compute(value, variable);
        if join.statements.len() == 1 && is_short(&join.exit) {
            self.finish(id, &[]);
        } else {
            self.jumps.push((self.out.ops.len(), Label::AfterSink(id)));
            self.out.emit(control::jump::<W>, [0; 4]);
        }
        Some(())
    }

    fn has_counter(&self, id: BlockId) -> bool {
        self.countdown.is_some() && self.body.is_counted(id)
    }

    fn fnrn(&mut self, value: &Expr) {
        let [value] = self.out.operands([value]);
        self.out.emit(select::fnrn::<W>(value), [value.field(), 0, 0, 0]);
    }

    /// The block whose exit ends `block`. A jump to a bare test or return does that on the spot.
    fn ending(&self, block: BlockId) -> BlockId {
        let Exit::Jump(id) = self.body.block(block).exit else { return block };
        let target = self.body.block(id);
        let is_bare = target.statements.is_empty() && is_short(&target.exit);
        if is_bare && !self.has_counter(id) { id } else { block }
    }

    /// The last statement's increment, if the exit then compares that cell with something simple.
    fn fused_increment(&self, last: Option<&Statement>, ending: &Block) -> Option<(Cell, Source)> {
        let (cell, amount) = increment(last?)?;
        let Exit::Branch { condition: test, .. } = &ending.exit else { return None };
        let (condition, [x, y]) = condition(test);
        let fuses = condition.ordering().is_some() && *x == Expr::Cell(cell) && leaf(y).is_some();
        fuses.then_some((cell, amount))
    }

    fn exit(&mut self, exit: &Exit, increment: Option<(Cell, Source)>) {
        match exit {
            Exit::Jump(target) => self.jump(*target),
            Exit::Branch { condition: test, if_true, if_false } => {
                let (condition, operands) = condition(test);
                // The branch that is taken costs no more than the one that falls through, so
                // prefer whichever leaves no jump, or else leaves it outside a loop.
                let prefers_false = *if_true == self.following
                    || (*if_false != self.following && if_false < if_true);
                let (condition, taken, other) = match condition.negated() {
                    Some(negated) if prefers_false => (negated, *if_false, *if_true),
                    _ => (condition, *if_true, *if_false),
                };
                let (handler, fields) = self.test(condition, operands, increment);
                self.emit_jump(handler, fields, taken);
                self.jump(other);
            }
            Exit::Switch { value, cases, default } => self.switch(value, cases, *default),
            Exit::Goto(label) => {
                let ([label], Extent { start, end }) = (self.out.operands([label]), self.extent);
                let fields = [label.field(), start.0 as i32, (end.0 - start.0) as i32, 0];
                self.out.emit(select::goto::<W>(label), fields);
            }
            Exit::Call(call) => {
                let [callee] = self.out.operands([&call.callee]);
                let fields = [callee.field(), 0, call.return_address as i32, call.frame as i32];
                self.out.emit(select::call::<W>(callee), fields);
                self.jump(call.next);
            }
            Exit::Return(Some(value)) => self.fnrn(value),
            Exit::Return(None) => self.out.emit(control::rtrn::<W>, [0; 4]),
            Exit::Transfer { how, coroutine, value, at } => {
                // `cowait` has no coroutine to name, and any slot will do for none.
                let value = self.out.in_slot(value);
                let is_wait = *how == crate::machine::coroutine::Transfer::Wait;
                let coroutine = if is_wait { value } else { self.out.in_slot(coroutine) };
                let fields = [coroutine.field(), value.field(), *at as i32, 0];
                self.out.emit(select::transfer::<W>(*how), fields);
            }
            Exit::Step { .. } => self.out.emit(control::redo::<W>, [0; 4]),
        }
    }

    /// The branch that tests `condition`, after emitting whatever computes its operands.
    fn test(
        &mut self,
        condition: Condition,
        [x, y]: [&Expr; 2],
        increment: Option<(Cell, Source)>,
    ) -> (Handler<W>, [i32; 3]) {
        if let Some(ordering) = condition.ordering() {
            if let (Some((cell, amount)), Some(y)) = (increment, leaf(y)) {
                let fields = [cell as i32, amount.field(), y.field()];
                return (select::add_and_branch::<W>(ordering, amount, y), fields);
            }
            let swapped = ordering.swapped().and_then(|op| Some((op, element(y)?, x)));
            let direct = element(x).map(|element| (ordering, element, y));
            for (op, (width, [vector, index]), other) in swapped.into_iter().chain(direct) {
                // What is not a leaf will be in a slot or the accumulator, and either will do.
                let kinds = [vector, index, other].map(|expr| leaf(expr).unwrap_or(Source::Acc));
                if select::takes_load_and_branch(kinds) {
                    let [index, other] = self.out.operands([index, other]);
                    let sources = [kinds[0], index, other];
                    let handler = select::load_and_branch::<W>(op, width, sources);
                    return (handler, sources.map(Source::field));
                }
            }
        }
        let sources = self.out.operands([x, y]);
        let [x, y] = self.out.with_variable_first(sources);
        (select::branch::<W>(condition, x, y), [x.field(), y.field(), 0])
    }

    fn switch(&mut self, value: &Expr, cases: &[(i64, BlockId)], default: BlockId) {
        let [value] = self.out.operands([value]);
        let table = cases.first().zip(cases.last()).and_then(|(first, last)| {
            let span = last.0.abs_diff(first.0);
            let is_dense = span < cases.len() as u64 * SPARSEST_TABLE + SHORT_RANGE;
            Some((i32::try_from(first.0).ok()?, span as i32 + 1)).filter(|_| is_dense)
        });
        if let Some((first, length)) = table {
            self.out.emit(select::indexed_switch::<W>(value), [value.field(), first, length, 0]);
            let mut cases = cases.iter().peekable();
            for offset in 0..length {
                let case = cases.next_if(|case| case.0 == i64::from(first) + i64::from(offset));
                self.case([0; 3], case.map_or(default, |case| case.1));
            }
        } else {
            let fields = [value.field(), 0, cases.len() as i32, 0];
            self.out.emit(select::searched_switch::<W>(value), fields);
            for &(value, target) in cases {
                self.case([value as i32, (value >> 32) as i32, 0], target);
            }
        }
        self.case([0; 3], default);
    }

    fn case(&mut self, fields: [i32; 3], target: BlockId) {
        self.emit_jump(control::jump::<W>, fields, target);
    }

    fn jump(&mut self, target: BlockId) {
        if target != self.following {
            self.emit_jump(control::jump::<W>, [0; 3], target);
        }
    }

    fn emit_jump(&mut self, handler: Handler<W>, [a, b, c]: [i32; 3], target: BlockId) {
        self.jumps.push((self.out.ops.len(), Label::Start(target)));
        self.out.emit(handler, [a, b, c, 0]);
    }
}
