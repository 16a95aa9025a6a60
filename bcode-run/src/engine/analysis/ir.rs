//! The register form of a procedure: blocks of statements over expression trees.
//!
//! Expressions change nothing, and when a statement begins the frame holds exactly what it would
//! under `step`. So an engine that cannot finish a statement has `step` do it again from its
//! [`Point`], and gets `step`'s behaviour, faults included.

pub(crate) use crate::machine::{Cell, CodeAddress, Link, Point};
use crate::machine::{LINK_WORDS, coroutine::Transfer};
use bcode::HostCall;
use bcpl_word::{BinaryOp, UnaryOp, WordSize};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct BlockId(pub(crate) u32);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Expr {
    Const(i64),
    Cell(Cell),
    /// The word at an address in the global or program vector.
    Fixed(u32),
    /// The address of a frame cell, and whether that starts a `VEC`.
    CellAddress {
        cell: Cell,
        vector_words: Option<Cell>,
    },
    Unary(UnaryOp, Box<Expr>),
    /// Like those below, with the instruction to blame for a fault.
    Binary(BinaryOp, Box<[Expr; 2]>, CodeAddress),
    Load(Box<Expr>, CodeAddress),
    Byte(Box<[Expr; 2]>, CodeAddress),
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    SetCell(Cell, Expr),
    SetFixed(u32, Expr),
    Store {
        value: Expr,
        address: Expr,
        at: CodeAddress,
    },
    StoreByte {
        vector: Expr,
        index: Expr,
        value: Expr,
        at: CodeAddress,
    },
    Service {
        call: HostCall,
        arguments: Vec<Expr>,
        result: Cell,
        at: CodeAddress,
    },
    /// Puts the caller's P in the cell.
    Level(Cell),
    /// Puts the start or the end of the current stack in the cell.
    StackBound(StackBound, Cell),
    /// What MOD leaves in T.
    SetT(Expr),
    /// Checks that the stack has the block's `room`.
    Reserve,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StackBound {
    Start,
    End,
}

#[derive(Clone, Debug)]
pub(crate) enum Exit {
    Jump(BlockId),
    Branch {
        condition: Expr,
        if_true: BlockId,
        if_false: BlockId,
    },
    /// The cases are in ascending order.
    Switch {
        value: Expr,
        cases: Vec<(i64, BlockId)>,
        default: BlockId,
    },
    Goto(Expr),
    Call(Call),
    /// FNRN, or RTRN if there is no value.
    Return(Option<Expr>),
    /// A change of coroutine.
    Transfer {
        how: Transfer,
        coroutine: Expr,
        value: Expr,
        at: CodeAddress,
    },
    /// An operation that is left to `step`, which may then go on to `next`.
    Step {
        next: Option<BlockId>,
        /// Whether it is `longjump`, with its level and its label on top of the stack.
        is_long_jump: bool,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub(crate) callee: Expr,
    /// The cell at which the new frame starts, and in which `next` finds the result.
    pub(crate) frame: Cell,
    /// How many arguments are in the new frame.
    pub(crate) arguments: Cell,
    pub(crate) return_address: CodeAddress,
    /// Whether a PUSHT follows. `next` starts after it.
    pub(crate) has_result: bool,
    /// Whether the T that the callee leaves may be seen later than that.
    pub(crate) keeps_t: bool,
    pub(crate) next: BlockId,
}

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub(crate) point: Point,
    pub(crate) action: Action,
}

#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub(crate) address: CodeAddress,
    /// `None` where paths disagree, so that the code sets S before it uses it.
    pub(crate) depth: Option<Cell>,
    /// No cell that the block uses is at or above this.
    pub(crate) room: Cell,
    /// The blocks that loop back to this one. It is a loop header if there are any.
    pub(crate) latches: Vec<BlockId>,
    pub(crate) statements: Vec<Statement>,
    pub(crate) exit_point: Point,
    pub(crate) exit: Exit,
}

#[derive(Clone, Debug)]
pub(crate) struct Body {
    /// In address order, so the first is the entry.
    pub(crate) blocks: Vec<Block>,
    /// The blocks that a computed GOTO or a `longjump` may reach.
    pub(crate) labels: Vec<BlockId>,
    /// The cells that the stack must have on entry. A block that needs more reserves them.
    pub(crate) frame: Cell,
    /// Whether a caller may look at T after an RTRN.
    pub(crate) shows_t: bool,
}

impl Body {
    pub(crate) const ENTRY: BlockId = BlockId(0);
    /// Cells are numbered below this, so that their offsets in bytes fit 32 bits.
    pub(crate) const LARGEST_FRAME: Cell = 1 << 27;

    pub(crate) fn block(&self, id: BlockId) -> &Block {
        &self.blocks[id.index()]
    }

    pub(crate) fn block_ids(&self) -> impl DoubleEndedIterator<Item = BlockId> + use<> {
        (0..self.blocks.len() as u32).map(BlockId)
    }

    /// The count of its statements and exits.
    pub(crate) fn size(&self) -> usize {
        self.blocks.iter().map(|block| block.statements.len() + 1).sum()
    }

    /// Calls `visit` on every expression node of a block, with the index of its statement.
    pub(crate) fn each_node(&self, id: BlockId, mut visit: impl FnMut(usize, &Expr)) {
        let block = self.block(id);
        let operands = block.statements.iter().map(|statement| statement.action.operands());
        for (index, exprs) in operands.chain([block.exit.operands()]).enumerate() {
            exprs.iter().for_each(|expr| expr.each(&mut |node| visit(index, node)));
        }
    }

    /// Whether a copy of it can stand in a caller without adding much to the caller's frame.
    pub(crate) fn has_small_frame(&self) -> bool {
        const LARGEST: Cell = 64;
        self.blocks.iter().all(|block| block.room <= LARGEST)
    }

    /// Whether running the block often is a reason to compile: it is the entry or heads a loop.
    pub(crate) fn is_counted(&self, id: BlockId) -> bool {
        id == Body::ENTRY || !self.block(id).latches.is_empty()
    }

    /// Whether control can come back from a call of it, other than by a change of coroutine.
    pub(crate) fn returns(&self) -> bool {
        self.blocks.iter().any(|block| matches!(block.exit, Exit::Return(_) | Exit::Goto(_)))
    }

    /// The call that returns to the block, if there is one.
    pub(crate) fn call_before(&self, id: BlockId) -> Option<&Call> {
        match &self.blocks[id.index().checked_sub(1)?].exit {
            Exit::Call(call) if call.next == id => Some(call),
            _ => None,
        }
    }

    /// Whether there are too many ways from a computed GOTO to a label to go through them all.
    pub(crate) fn has_dense_gotos(&self) -> bool {
        const MOST_WAYS: usize = 400;
        let gotos = self.blocks.iter().filter(|block| matches!(block.exit, Exit::Goto(_))).count();
        gotos.saturating_mul(self.labels.len()) > MOST_WAYS
    }

    /// The cases of a computed GOTO, in ascending order.
    pub(crate) fn label_values(&self, w: WordSize) -> Vec<(i64, BlockId)> {
        let value = |label| w.wrap(self.block(label).address.into());
        let mut cases: Vec<_> = self.labels.iter().map(|&label| (value(label), label)).collect();
        cases.sort_unstable();
        cases.dedup();
        cases
    }

    /// The blocks to which `id` can pass control, other than by `longjump`.
    pub(crate) fn successors(&self, id: BlockId) -> Vec<BlockId> {
        match self.block(id).exit {
            Exit::Goto(_) => self.labels.clone(),
            _ => self.named_successors(id),
        }
    }

    /// The same, but for where a computed GOTO may lead.
    pub(crate) fn named_successors(&self, id: BlockId) -> Vec<BlockId> {
        match &self.block(id).exit {
            Exit::Jump(next) | Exit::Call(Call { next, .. }) => vec![*next],
            Exit::Branch { if_true, if_false, .. } => vec![*if_true, *if_false],
            Exit::Switch { cases, default, .. } => {
                cases.iter().map(|&(_, target)| target).chain([*default]).collect()
            }
            Exit::Step { next, .. } => next.iter().copied().collect(),
            Exit::Goto(_) | Exit::Return(_) | Exit::Transfer { .. } => Vec::new(),
        }
    }
}

impl Action {
    /// The expressions that it evaluates, in order.
    pub(crate) fn operands(&self) -> Vec<&Expr> {
        match self {
            Action::SetCell(_, value) | Action::SetFixed(_, value) | Action::SetT(value) => {
                vec![value]
            }
            Action::Store { value, address, .. } => vec![value, address],
            Action::StoreByte { vector, index, value, .. } => vec![vector, index, value],
            Action::Service { arguments, .. } => arguments.iter().collect(),
            Action::Level(_) | Action::StackBound(..) | Action::Reserve => Vec::new(),
        }
    }

    /// The frame cell that it sets.
    pub(crate) fn result(&self) -> Option<Cell> {
        match *self {
            Action::SetCell(cell, _) | Action::Level(cell) | Action::StackBound(_, cell) => {
                Some(cell)
            }
            Action::Service { result, .. } => Some(result),
            _ => None,
        }
    }
}

impl Exit {
    /// Renumbers the blocks that it names.
    pub(crate) fn retarget(&mut self, new: impl Fn(BlockId) -> BlockId) {
        let targets = match self {
            Exit::Jump(next) | Exit::Call(Call { next, .. }) => vec![next],
            Exit::Branch { if_true, if_false, .. } => vec![if_true, if_false],
            Exit::Switch { cases, default, .. } => {
                cases.iter_mut().map(|(_, target)| target).chain([default]).collect()
            }
            Exit::Step { next, .. } => next.iter_mut().collect(),
            Exit::Goto(_) | Exit::Return(_) | Exit::Transfer { .. } => Vec::new(),
        };
        targets.into_iter().for_each(|target| *target = new(*target));
    }

    pub(crate) fn operands(&self) -> Vec<&Expr> {
        match self {
            Exit::Branch { condition: value, .. }
            | Exit::Switch { value, .. }
            | Exit::Goto(value)
            | Exit::Call(Call { callee: value, .. })
            | Exit::Return(Some(value)) => vec![value],
            Exit::Transfer { coroutine, value, .. } => vec![coroutine, value],
            Exit::Jump(_) | Exit::Return(None) | Exit::Step { .. } => Vec::new(),
        }
    }
}

impl Call {
    pub(crate) fn link(&self) -> Link {
        Link { frame: self.frame, return_address: self.return_address }
    }

    /// Where the arguments are in the caller's frame.
    pub(crate) fn argument_cells(&self) -> Range<Cell> {
        let first = self.frame + LINK_WORDS as Cell;
        first..first + self.arguments
    }
}

impl BlockId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Block {
    /// The start of a statement, or of the exit if there is no such statement.
    pub(crate) fn point(&self, statement: usize) -> Point {
        self.statements.get(statement).map_or(self.exit_point, |statement| statement.point)
    }

    pub(crate) fn start(&self) -> Point {
        Point::new(self.address, self.depth)
    }
}

impl Expr {
    pub(crate) fn binary(op: BinaryOp, left: Expr, right: Expr, at: CodeAddress) -> Expr {
        Expr::Binary(op, Box::new([left, right]), at)
    }

    pub(crate) fn operands(&self) -> &[Expr] {
        match self {
            Expr::Unary(_, operand) | Expr::Load(operand, _) => std::slice::from_ref(operand),
            Expr::Binary(_, operands, _) | Expr::Byte(operands, _) => operands.as_slice(),
            _ => &[],
        }
    }

    /// Visits this expression and every one within it.
    pub(crate) fn each(&self, visit: &mut impl FnMut(&Expr)) {
        visit(self);
        self.operands().iter().for_each(|operand| operand.each(visit));
    }

    /// Whether it computes the same, wherever in the code it stands.
    pub(crate) fn is_same_as(&self, other: &Expr) -> bool {
        let is_like = match (self, other) {
            (Expr::Unary(op, _), Expr::Unary(other, _)) => op == other,
            (Expr::Binary(op, ..), Expr::Binary(other, ..)) => op == other,
            (Expr::Load(..), Expr::Load(..)) | (Expr::Byte(..), Expr::Byte(..)) => true,
            _ => self == other,
        };
        is_like && self.operands().iter().zip(other.operands()).all(|(x, y)| x.is_same_as(y))
    }

    pub(crate) fn can_fault(&self) -> bool {
        let divides = matches!(self, Expr::Binary(BinaryOp::Div | BinaryOp::Rem, ..));
        let loads = matches!(self, Expr::Load(..) | Expr::Byte(..));
        divides || loads || self.operands().iter().any(Expr::can_fault)
    }
}
