//! Turns each block's stack code into statements.
//!
//! Values that are pushed stay pending, as trees, for as long as only operators consume them.
//! Anything else first writes every pending value to its cell, lowest first, which is the order
//! in which they were computed.

use super::{
    decode::{Decoded, Direct, Operand, decode},
    flow::BlockStarts,
    ir::{
        Action, Block, BlockId, Body, Call, Cell, CodeAddress, Exit, Expr, Point, StackBound,
        Statement,
    },
};
use crate::{
    engine::Machine,
    machine::{LINK_WORDS, coroutine::Transfer, program::ProcedureId},
};
use bcode::{HostCall, Operation, Procedure};
use bcpl_word::{BinaryOp, Selector};
use std::ops::Range;

/// Trees are kept low, to bound both recursion and the scratch cells that evaluation needs.
const TALLEST_TREE: u32 = 12;

struct Pending {
    value: Expr,
    /// Where its computation began.
    point: Point,
    height: u32,
}

struct Lowering<'a, 'image> {
    machine: &'a Machine<'image>,
    record: &'a Procedure,
    starts: &'a [CodeAddress],
    /// Covers every cell that a pointer may reach.
    exposed: Range<Cell>,
    /// The instruction in hand.
    at: CodeAddress,
    /// Where the statement in hand began.
    point: Point,
    /// The number of cells on the stack, of which the top ones are `pending`.
    depth: Cell,
    pending: Vec<Pending>,
    /// The most cells that the block has used.
    room: Cell,
    /// The height of the tallest operand taken for the instruction in hand.
    height: u32,
    statements: Vec<Statement>,
}

pub(super) fn lower(machine: &Machine, id: ProcedureId, blocks: &BlockStarts) -> Option<Body> {
    let record = machine.program.procedure(id);
    let starts: Vec<CodeAddress> = blocks.keys().copied().collect();
    let mut lowering = Lowering {
        machine,
        record,
        starts: &starts,
        exposed: 0..0,
        at: 0,
        point: Point::new(0, None),
        depth: 0,
        room: 0,
        pending: Vec::new(),
        height: 0,
        statements: Vec::new(),
    };
    let lower_blocks = |lowering: &mut Lowering| -> Option<Vec<Block>> {
        blocks.iter().map(|(&address, &depth)| lowering.block(address, depth)).collect()
    };
    let mut blocks = lower_blocks(&mut lowering)?;
    // Only now is it known which cells a pointer may reach, and that changes what may stay pending.
    if !lowering.exposed.is_empty() {
        blocks = lower_blocks(&mut lowering)?;
    }
    let labels = (record.labels.iter())
        .map(|&label| lowering.block_at(machine.program.absolute(label) as CodeAddress))
        .collect::<Option<_>>()?;
    let frame = blocks.iter().map(|block| block.room).max()?;
    Some(Body { blocks, labels, frame, shows_t: true })
}

impl Lowering<'_, '_> {
    fn block(&mut self, address: CodeAddress, depth: Option<Cell>) -> Option<Block> {
        self.depth = Point::new(address, depth).depth;
        (self.at, self.room) = (address, self.depth);
        let exit = loop {
            let (decoded, next) = decode(self.machine, self.at)?;
            if let Some(exit) = self.instruction(decoded, next)? {
                break exit;
            }
            (self.at, self.room) = (next, self.room.max(self.depth));
            if let Some(block) = self.block_at(next) {
                self.settle_all();
                self.point = Point { address: next, depth: self.depth };
                break Exit::Jump(block);
            }
        };
        let statements = std::mem::take(&mut self.statements);
        let (exit_point, room) = (self.point, self.room);
        Some(Block { address, depth, room, latches: Vec::new(), statements, exit_point, exit })
    }

    fn block_at(&self, address: CodeAddress) -> Option<BlockId> {
        self.starts.binary_search(&address).ok().map(|index| BlockId(index as u32))
    }

    /// Gives the block's exit if the instruction ends it.
    fn instruction(&mut self, decoded: Decoded, next: CodeAddress) -> Option<Option<Exit>> {
        self.prepare(&decoded);
        self.point = Point { address: self.at, depth: self.depth };
        self.height = 0;
        let exit = match decoded {
            _ if decoded.needs_step() => {
                let next = if decoded.falls_through() { Some(self.block_at(next)?) } else { None };
                let is_long_jump =
                    matches!(decoded, Decoded::Operation(Operation::Host(HostCall::LongJump)));
                Exit::Step { next, is_long_jump }
            }
            Decoded::Load(operand) => {
                let value = self.effective(operand)?;
                if let Expr::CellAddress { cell, vector_words } = value {
                    self.expose(
                        vector_words.map_or(0..Cell::MAX, |n| cell..cell.saturating_add(n)),
                    );
                }
                return self.push(value);
            }
            Decoded::Store(operand) => {
                let value = self.pop();
                let action = self.store(value, self.effective(operand)?)?;
                return self.emit(action);
            }
            Decoded::SetDepth(depth) => {
                self.depth = depth;
                return Some(None);
            }
            Decoded::Modify(op) => {
                let [address, operand] = self.pop_all();
                let old = self.load(address.clone())?;
                let action =
                    self.store(Expr::binary(op, old, operand, self.at), address.clone())?;
                self.emit(Action::SetT(address));
                return self.emit(action);
            }
            Decoded::Operation(operation) => return self.operation(operation),
            Decoded::Jump(target) => Exit::Jump(self.block_at(target)?),
            Decoded::JumpThrough(operand) => Exit::Goto(self.effective(operand)?),
            Decoded::JumpIf { sense, target } => {
                let (taken, not_taken) = (self.block_at(target)?, self.block_at(next)?);
                let (if_true, if_false) =
                    if sense { (taken, not_taken) } else { (not_taken, taken) };
                Exit::Branch { condition: self.pop(), if_true, if_false }
            }
            Decoded::Switch(table) => {
                let (cases, default) = table.read(self.machine)?;
                let cases = (cases.into_iter())
                    .map(|(value, target)| Some((value, self.block_at(target)?)))
                    .collect::<Option<_>>()?;
                Exit::Switch { value: self.pop(), cases, default: self.block_at(default)? }
            }
            Decoded::Call { frame, return_address, has_result } => {
                self.room = self.room.max(frame + LINK_WORDS as Cell);
                Exit::Call(Call {
                    callee: self.pop(),
                    frame,
                    arguments: self.depth.saturating_sub(frame + LINK_WORDS as Cell),
                    return_address,
                    has_result,
                    keeps_t: true,
                    next: self.block_at(next)?,
                })
            }
        };
        self.settle_all();
        Some(Some(exit))
    }

    /// Settles the pending values that the instruction cannot take as trees.
    fn prepare(&mut self, decoded: &Decoded) {
        let first_pending = self.depth - self.pending.len() as Cell;
        let top_can_fault = || self.pending.last().is_some_and(|top| top.value.can_fault());
        let must_settle = match *decoded {
            Decoded::SetDepth(_) => true,
            // The cell may be a variable that has only just been declared.
            Decoded::Load(Operand { direct: Direct::CellAddress(cell), .. }) => {
                cell >= first_pending && cell < self.depth
            }
            // It reads memory after computing the value, so the value must fault first.
            Decoded::Modify(_) => top_can_fault(),
            _ => decoded.needs_step(),
        };
        if must_settle || self.pending.last().is_some_and(|top| top.height >= TALLEST_TREE) {
            self.settle_all();
        }
        if let Decoded::Operation(Operation::Rv | Operation::GetByte | Operation::SlctAp) = decoded
        {
            self.settle_exposed(decoded.stack_effect().0);
        }
    }

    /// Before a read through a pointer: a pending value below the read's `operands` may belong to
    /// the very variable that it reads.
    fn settle_exposed(&mut self, operands: Cell) {
        let first_pending = self.depth - self.pending.len() as Cell;
        let end = (self.depth - operands).min(self.exposed.end);
        if end > first_pending.max(self.exposed.start) {
            self.settle_lowest((end - first_pending) as usize);
        }
    }

    fn expose(&mut self, cells: Range<Cell>) {
        self.exposed = if self.exposed.is_empty() {
            cells
        } else {
            self.exposed.start.min(cells.start)..self.exposed.end.max(cells.end)
        };
    }

    fn operation(&mut self, operation: Operation) -> Option<Option<Exit>> {
        let at = self.at;
        let value = match operation {
            Operation::True => Expr::Const(-1),
            Operation::False => Expr::Const(0),
            Operation::Unary(op) => Expr::Unary(op, Box::new(self.pop())),
            Operation::Binary(op) => Expr::Binary(op, Box::new(self.pop_all()), at),
            Operation::GetByte => Expr::Byte(Box::new(self.pop_all()), at),
            Operation::Rv => {
                let address = self.pop();
                self.load(address)?
            }
            Operation::SlctAp => {
                let [vector, selector] = self.pop_all();
                let (address, mask, shift) = self.field(vector, &selector)?;
                let field = self.with(BinaryOp::LogAnd, self.load(address)?, mask);
                self.with(BinaryOp::RShift, field, shift)
            }
            Operation::SlctSt => {
                let [vector, selector, value] = self.pop_all();
                let (address, mask, shift) = self.field(vector, &selector)?;
                let kept = self.with(BinaryOp::LogAnd, self.load(address.clone())?, !mask);
                let new = self.with(BinaryOp::LShift, value, shift);
                let new = self.with(BinaryOp::LogAnd, new, mask);
                let action = self.store(Expr::binary(BinaryOp::LogOr, new, kept, at), address)?;
                return self.emit(action);
            }
            Operation::Stind => {
                let [value, address] = self.pop_all();
                let action = self.store(value, address)?;
                return self.emit(action);
            }
            Operation::PutByte => {
                let [vector, index, value] = self.pop_all();
                return self.emit(Action::StoreByte { vector, index, value, at });
            }
            Operation::Host(call) => return self.host_call(call),
            _ => {
                let exit = match operation {
                    Operation::Rtrn => Exit::Return(None),
                    Operation::Fnrn => Exit::Return(Some(self.pop())),
                    Operation::Goto => Exit::Goto(self.pop()),
                    _ => return None,
                };
                self.settle_all();
                return Some(Some(exit));
            }
        };
        self.push(value)
    }

    fn host_call(&mut self, call: HostCall) -> Option<Option<Exit>> {
        let at = self.at;
        let mut arguments: Vec<Expr> = (0..call.arguments()).map(|_| self.pop()).collect();
        arguments.reverse();
        self.settle_all();
        if let Some(how) = Transfer::of(call) {
            let value = arguments.pop()?;
            let coroutine = arguments.pop().unwrap_or(Expr::Const(0));
            return Some(Some(Exit::Transfer { how, coroutine, value, at }));
        }
        let result = self.depth;
        self.depth += 1;
        self.emit(match call {
            HostCall::Level => Action::Level(result),
            HostCall::StackInfo => match arguments[0] {
                Expr::Const(0) => Action::StackBound(StackBound::Start, result),
                Expr::Const(1) => Action::StackBound(StackBound::End, result),
                // As a vector of no words, this P reaches no variable.
                Expr::Const(_) => {
                    Action::SetCell(result, Expr::CellAddress { cell: 0, vector_words: Some(0) })
                }
                _ => return None,
            },
            _ => Action::Service { call, arguments, result, at },
        })
    }

    /// The address, mask and shift of a field. Its selector must be a constant.
    fn field(&self, vector: Expr, selector: &Expr) -> Option<(Expr, i64, i64)> {
        let w = self.machine.word_size();
        let &Expr::Const(selector) = selector else { return None };
        let selector = Selector::unpack(w, selector);
        let address = self.with(BinaryOp::Plus, vector, selector.offset.into());
        Some((address, w.wrap(selector.mask(w) as i64), selector.shift.into()))
    }

    /// `value op constant`, unless that is just `value`.
    fn with(&self, op: BinaryOp, value: Expr, constant: i64) -> Expr {
        let identity = if op == BinaryOp::LogAnd { -1 } else { 0 };
        if constant == identity {
            return value;
        }
        Expr::binary(op, value, Expr::Const(constant), self.at)
    }

    fn effective(&self, operand: Operand) -> Option<Expr> {
        let direct = match operand.direct {
            Direct::Const(value) => Expr::Const(value),
            Direct::CellAddress(cell) if u64::from(cell) <= self.record.frame => {
                Expr::CellAddress { cell, vector_words: self.vector_words() }
            }
            Direct::CellAddress(_) => return None,
        };
        if operand.indirect { self.load(direct) } else { Some(direct) }
    }

    /// The size of the `VEC`, if the instruction in hand is recorded as taking the address of one.
    fn vector_words(&self) -> Option<Cell> {
        let at = self.machine.program.relative(self.at.into())?;
        let index = self.record.vectors.binary_search_by_key(&at, |vector| vector.at).ok()?;
        self.record.vectors[index].words.try_into().ok()
    }

    fn load(&self, address: Expr) -> Option<Expr> {
        Some(match address {
            Expr::CellAddress { cell, .. } => Expr::Cell(self.variable(cell)?),
            _ => match self.fixed(&address) {
                Some(fixed) => Expr::Fixed(fixed),
                None => Expr::Load(Box::new(address), self.at),
            },
        })
    }

    fn store(&self, value: Expr, address: Expr) -> Option<Action> {
        Some(match address {
            Expr::CellAddress { cell, .. } => Action::SetCell(self.variable(cell)?, value),
            _ => match self.fixed(&address) {
                Some(fixed) => Action::SetFixed(fixed, value),
                None => Action::Store { value, address, at: self.at },
            },
        })
    }

    /// `cell`, if the code may name it: it is on the stack and is not a link word.
    fn variable(&self, cell: Cell) -> Option<Cell> {
        (LINK_WORDS as Cell..self.depth).contains(&cell).then_some(cell)
    }

    fn fixed(&self, address: &Expr) -> Option<u32> {
        let &Expr::Const(address) = address else { return None };
        let address = self.machine.word_size().unsigned(address);
        (address < self.machine.program.code.end).then_some(address as u32)
    }

    fn push(&mut self, value: Expr) -> Option<Option<Exit>> {
        self.pending.push(Pending { value, point: self.point, height: self.height + 1 });
        self.depth += 1;
        Some(None)
    }

    fn pop(&mut self) -> Expr {
        self.depth -= 1;
        let Some(top) = self.pending.pop() else { return Expr::Cell(self.depth) };
        self.point = top.point;
        self.height = self.height.max(top.height);
        top.value
    }

    /// Pops `N` values, and gives them in the order in which they were pushed.
    fn pop_all<const N: usize>(&mut self) -> [Expr; N] {
        let mut values = std::array::from_fn(|_| self.pop());
        values.reverse();
        values
    }

    fn emit(&mut self, action: Action) -> Option<Option<Exit>> {
        self.settle_all();
        self.statements.push(Statement { point: self.point, action });
        Some(None)
    }

    fn settle_all(&mut self) {
        self.settle_lowest(self.pending.len());
    }

    fn settle_lowest(&mut self, count: usize) {
        let first = self.depth - self.pending.len() as Cell;
        for (cell, Pending { value, point, .. }) in (first..).zip(self.pending.drain(..count)) {
            self.statements.push(Statement { point, action: Action::SetCell(cell, value) });
        }
    }
}
