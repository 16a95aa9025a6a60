//! Proves which words a pointer made with `@` is used to reach.
//!
//! The pointer is followed from cell to cell, and into the procedures that it is passed to. The proof
//! holds while it is only copied, compared, moved by constants, and used to load and store. Anything
//! else, such as keeping it in a vector or adding a variable to it, loses track of it.

use super::{
    ir::{Action, BlockId, Body, Cell, Exit, Expr},
    plain::PlainBodies,
};
use crate::{engine::Machine, machine::program::ProcedureId};
use bcode::HostCall;
use bcpl_word::BinaryOp;
use rustc_hash::{FxHashMap, FxHashSet};
use std::{collections::BTreeSet, ops::Range};

/// How many statements may be visited for each of the procedure's own, and besides those.
const VISITS_PER_STATEMENT: usize = 16;
const SPARE_VISITS: usize = 1000;

/// Gives the procedure that a call is sure to reach.
pub(super) type Callees<'a> = &'a dyn Fn(&Expr) -> Option<ProcedureId>;

/// The pointers in question.
#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    /// Those to the procedure's own locals. A word is then known by its cell.
    #[cfg_attr(not(jit), expect(dead_code, reason = "only the JIT moves locals out of memory"))]
    Frame,
    /// Those with these addresses.
    Fixed(&'a [u32]),
}

/// A statement, or the exit if the block has no such statement.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Step {
    procedure: ProcedureId,
    block: BlockId,
    statement: usize,
}

/// A cell that may hold a pointer to `word`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Holder {
    cell: Cell,
    word: i64,
}

/// Tells whether a leaf of an expression is the pointer, and to which word.
type Source<'a> = &'a dyn Fn(&Expr) -> Option<i64>;

struct Tracker<'a, 'image> {
    machine: &'a Machine<'image>,
    bodies: &'a PlainBodies,
    callees: Callees<'a>,
    reached: BTreeSet<i64>,
    seen: FxHashSet<(Step, Holder)>,
    pending: Vec<(Step, Holder)>,
}

/// The words that the pointers which `procedure` makes can reach, or `None` if that is not known.
pub(super) fn reach(
    machine: &Machine,
    bodies: &PlainBodies,
    callees: Callees,
    procedure: ProcedureId,
    origin: Origin,
) -> Option<BTreeSet<i64>> {
    let body = bodies.get(machine, procedure)?;
    let (reached, seen, pending) = Default::default();
    let mut tracker = Tracker { machine, bodies, callees, reached, seen, pending };
    let addresses: FxHashSet<u64> = match origin {
        Origin::Frame => FxHashSet::default(),
        Origin::Fixed(addresses) => addresses.iter().map(|&address| address.into()).collect(),
    };
    let made = |expr: &Expr| match (origin, expr) {
        (Origin::Frame, &Expr::CellAddress { cell, vector_words: None }) => Some(cell.into()),
        (_, &Expr::Const(value)) => {
            addresses.get(&machine.word_size().unsigned(value)).map(|&word| word as i64)
        }
        _ => None,
    };
    for block in body.block_ids() {
        for statement in 0..=body.block(block).statements.len() {
            tracker.examine(body, Step { procedure, block, statement }, &made)?;
        }
    }
    let most = SPARE_VISITS + VISITS_PER_STATEMENT * body.size();
    while let Some((step, holder)) = tracker.pending.pop() {
        tracker.follow(step, holder).filter(|()| tracker.seen.len() <= most)?;
    }
    let own_frame = matches!(origin, Origin::Frame).then_some(procedure);
    tracker.holders_are_private(own_frame).then_some(tracker.reached)
}

/// Whether the body takes the address of a local, and the cells of its vectors.
fn exposure(body: &Body) -> (bool, Vec<Range<Cell>>) {
    let (mut takes_address, mut vectors) = (false, Vec::new());
    for id in body.block_ids() {
        body.each_node(id, |_, node| match *node {
            Expr::CellAddress { cell, vector_words: Some(words) } => {
                vectors.push(cell..cell.saturating_add(words));
            }
            Expr::CellAddress { .. } => takes_address = true,
            _ => {}
        });
    }
    vectors.sort_by_key(|cells| (cells.start, cells.end));
    vectors.dedup();
    (takes_address, vectors)
}

impl Tracker<'_, '_> {
    /// Whether no pointer can fetch this one from a cell that holds it.
    fn holders_are_private(&self, own_frame: Option<ProcedureId>) -> bool {
        let holders: FxHashSet<_> =
            self.seen.iter().map(|it| (it.0.procedure, it.1.cell)).collect();
        let mut exposures = FxHashMap::default();
        holders.into_iter().all(|(id, cell)| {
            let Some(body) = self.bodies.get(self.machine, id) else { return false };
            let (takes_address, vectors) = exposures.entry(id).or_insert_with(|| exposure(body));
            let is_reached = match own_frame == Some(id) {
                true => self.reached.contains(&cell.into()),
                false => *takes_address,
            };
            !is_reached && !vectors.iter().any(|cells| cells.contains(&cell))
        })
    }

    fn hold(&mut self, step: Step, holder: Holder) {
        if self.seen.insert((step, holder)) {
            self.pending.push((step, holder));
        }
    }

    /// Carries `holder` past one statement or exit.
    fn follow(&mut self, step: Step, holder: Holder) -> Option<()> {
        let body = self.bodies.get(self.machine, step.procedure)?;
        let block = body.block(step.block);
        self.examine(body, step, &|expr| {
            (*expr == Expr::Cell(holder.cell)).then_some(holder.word)
        })?;
        if let Some(statement) = block.statements.get(step.statement) {
            if statement.action.result() != Some(holder.cell) {
                self.hold(Step { statement: step.statement + 1, ..step }, holder);
            }
            return Some(());
        }
        let mut next = body.successors(step.block);
        match &block.exit {
            Exit::Call(call) if call.argument_cells().contains(&holder.cell) => {
                let procedure = (self.callees)(&call.callee)?;
                let entry = Step { procedure, block: Body::ENTRY, statement: 0 };
                self.hold(entry, Holder { cell: holder.cell - call.frame, ..holder });
                return Some(());
            }
            Exit::Call(call) if holder.cell >= call.frame => return Some(()),
            // A `longjump` may come back to any label.
            Exit::Call(_) | Exit::Transfer { .. } => next.extend(&body.labels),
            Exit::Step { .. } => return None,
            _ => {}
        }
        for block in next {
            if body.block(block).depth.is_none_or(|depth| holder.cell < depth) {
                self.hold(Step { block, statement: 0, ..step }, holder);
            }
        }
        Some(())
    }

    /// Notes what one statement or exit does with the pointer.
    fn examine(&mut self, body: &Body, step: Step, source: Source) -> Option<()> {
        let block = body.block(step.block);
        let Some(statement) = block.statements.get(step.statement) else {
            return match &block.exit {
                Exit::Branch { condition, .. } => self.value(condition, source).map(drop),
                exit => exit.operands().into_iter().try_for_each(|it| self.number(it, source)),
            };
        };
        match &statement.action {
            Action::SetCell(cell, value) => {
                if let Some(word) = self.value(value, source)? {
                    let next = Step { statement: step.statement + 1, ..step };
                    self.hold(next, Holder { cell: *cell, word });
                }
                Some(())
            }
            Action::SetT(address) => self.value(address, source).map(drop),
            Action::Store { value, address, .. } => {
                self.number(value, source)?;
                self.access(address, source)
            }
            Action::StoreByte { vector, index, value, .. } => {
                self.number(value, source)?;
                self.access_byte(vector, index, source)
            }
            // The last argument of these is where a second result goes.
            Action::Service { call: HostCall::MulDiv | HostCall::Maths, arguments, .. } => {
                let (second_result, others) = arguments.split_last()?;
                others.iter().try_for_each(|other| self.number(other, source))?;
                self.access(second_result, source)
            }
            action => action.operands().into_iter().try_for_each(|it| self.number(it, source)),
        }
    }

    /// The word that `expr` points at, if it is the pointer. The outer `None` is a loss of track.
    fn value(&mut self, expr: &Expr, source: Source) -> Option<Option<i64>> {
        if let Some(word) = source(expr) {
            return Some(Some(word));
        }
        match expr {
            Expr::Load(address, _) => self.access(address, source)?,
            Expr::Byte(operands, _) => self.access_byte(&operands[0], &operands[1], source)?,
            Expr::Binary(op, operands, _) => {
                let [x, y] = [self.value(&operands[0], source)?, self.value(&operands[1], source)?];
                match (op, x, y, &**operands) {
                    (BinaryOp::Plus, Some(word), None, [_, Expr::Const(offset)])
                    | (BinaryOp::Plus, None, Some(word), [Expr::Const(offset), _]) => {
                        return word.checked_add(*offset).map(Some);
                    }
                    (BinaryOp::Minus, Some(word), None, [_, Expr::Const(offset)]) => {
                        return word.checked_sub(*offset).map(Some);
                    }
                    _ if op.is_comparison() || x.or(y).is_none() => {}
                    _ => return None,
                }
            }
            _ => expr.operands().iter().try_for_each(|operand| self.number(operand, source))?,
        }
        Some(None)
    }

    /// `None` unless the value of `expr` has nothing to do with the pointer.
    fn number(&mut self, expr: &Expr, source: Source) -> Option<()> {
        self.value(expr, source)?.is_none().then_some(())
    }

    fn access(&mut self, address: &Expr, source: Source) -> Option<()> {
        let word = self.value(address, source)?;
        self.reached.extend(word.map(|word| self.wrapped(word)));
        Some(())
    }

    fn access_byte(&mut self, vector: &Expr, index: &Expr, source: Source) -> Option<()> {
        self.number(index, source)?;
        let Some(word) = self.value(vector, source)? else { return Some(()) };
        let Expr::Const(index) = index else { return None };
        let words = index.div_euclid(self.machine.word_size().bytes_per_word().into());
        self.reached.insert(self.wrapped(word.checked_add(words)?));
        Some(())
    }

    fn wrapped(&self, word: i64) -> i64 {
        self.machine.word_size().unsigned(word) as i64
    }
}
