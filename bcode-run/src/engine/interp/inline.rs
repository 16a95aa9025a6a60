//! Copies small procedures that call nothing into their callers, before translation.
//!
//! A copy works in the cells that its frame would have had, so all that is saved is the call, the
//! return and the link words. Those are written if the interpreter has to give way inside it.

use crate::{
    engine::{
        Machine,
        analysis::{
            Bodies,
            ir::{Action, Block, BlockId, Body, Call, Cell, Exit, Expr, Statement},
        },
    },
    machine::{Link, Point},
};

/// The most statements and blocks in a procedure that is copied, its own copies included.
const LARGEST: usize = 32;
const DEEPEST: usize = 3;
/// How many statements and blocks may be added to one procedure.
const BUDGET: usize = 200_000;

pub(super) struct Expanded {
    pub(super) body: Body,
    /// For each block, the calls that it stands for, outermost first.
    pub(super) links: Vec<Vec<Link>>,
    /// Where each block of the original is now.
    pub(super) moved: Vec<BlockId>,
}

impl Expanded {
    pub(super) fn new(machine: &Machine, bodies: &Bodies, body: &Body, loops: Loops) -> Expanded {
        let (expander, mut budget) = (Expander { machine, bodies, loops }, BUDGET);
        let copy_for = |block: &Block| {
            let Exit::Call(call) = &block.exit else { return None };
            let copy = expander.callee(call, DEEPEST, LARGEST)?;
            budget = budget.checked_sub(copy.body.size())?;
            Some(copy)
        };
        Expanded::with_copies(body, body.blocks.iter().map(copy_for).collect())
    }
}

/// What becomes of a callee that has a loop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Loops {
    Copied,
    /// A copy's loop could not be counted.
    Called,
}

struct Expander<'a, 'image> {
    machine: &'a Machine<'image>,
    bodies: &'a Bodies,
    loops: Loops,
}

impl Expander<'_, '_> {
    /// Whether nothing in it needs a frame of its own, other than its calls.
    fn is_plain(&self, body: &Body) -> bool {
        let is_plain_block = |block: &Block| {
            !matches!(block.exit, Exit::Goto(_) | Exit::Transfer { .. } | Exit::Step { .. })
                && !block.statements.iter().any(|it| matches!(it.action, Action::Level(_)))
                && (self.loops == Loops::Copied || block.latches.is_empty())
        };
        body.labels.is_empty() && body.has_small_frame() && body.blocks.iter().all(is_plain_block)
    }

    /// The procedure that `call` is sure to reach, with all its own calls replaced, if that takes
    /// no more than `depth` levels and `room` statements and blocks.
    fn callee(&self, call: &Call, depth: usize, room: usize) -> Option<Expanded> {
        let depth = depth.checked_sub(1)?;
        let machine = self.machine;
        let procedure = self.bodies.sure_callee(machine, &call.callee)?;
        let extent = machine.program.procedure(procedure).extent;
        if (extent.end.0 - extent.start.0) as usize > 8 * LARGEST {
            return None;
        }
        let body = self.bodies.get(machine, procedure).filter(|body| self.is_plain(body))?;
        let is_routine = body.blocks.iter().any(|block| matches!(block.exit, Exit::Return(None)));
        if is_routine && call.has_result {
            return None;
        }
        let mut left = room.checked_sub(body.size())?;
        let copy_for = |block: &Block| {
            let Exit::Call(call) = &block.exit else { return Some(None) };
            let copy = self.callee(call, depth, left)?;
            left -= copy.body.size();
            Some(Some(copy))
        };
        let copies = body.blocks.iter().map(copy_for).collect::<Option<_>>()?;
        let copy = Expanded::with_copies(body, copies);
        let fits = call.frame + copy.body.frame <= Body::LARGEST_FRAME;
        (fits && copy.body.size() <= room).then_some(copy)
    }
}

impl Expanded {
    /// `body`, with the call that ends each block replaced by that block's copy, if it has one.
    fn with_copies(body: &Body, copies: Vec<Option<Expanded>>) -> Expanded {
        let mut next = 0;
        let mut place = |copy: &Option<Expanded>| {
            let id = BlockId(next);
            next += 1 + copy.as_ref().map_or(0, |copy| copy.body.blocks.len() as u32);
            id
        };
        let moved: Vec<BlockId> = copies.iter().map(&mut place).collect();

        let labels = body.labels.iter().map(|label| moved[label.index()]).collect();
        let beyond =
            body.blocks.iter().zip(&copies).map(|(block, copy)| match (&block.exit, copy) {
                (Exit::Call(call), Some(copy)) => {
                    (call.frame + copy.body.frame).saturating_sub(block.room)
                }
                _ => 0,
            });
        let extra = beyond.max().unwrap_or(0);
        let whole = Body { blocks: Vec::new(), labels, frame: body.frame + extra, ..*body };
        let mut out = Expanded { body: whole, links: Vec::new(), moved };
        for (block, copy) in body.blocks.iter().zip(copies) {
            let mut block = block.clone();
            block.exit.retarget(|id| out.moved[id.index()]);
            block.room += extra;
            let first = BlockId(out.body.blocks.len() as u32 + 1);
            let call = copy.as_ref().map(|_| std::mem::replace(&mut block.exit, Exit::Jump(first)));
            out.body.blocks.push(block);
            out.links.push(Vec::new());
            if let (Some(Exit::Call(call)), Some(copy)) = (call, copy) {
                out.append(copy, &call, first);
            }
        }
        out
    }

    /// Adds the blocks of `callee`, from `first`, in place of `call`.
    fn append(&mut self, callee: Expanded, call: &Call, first: BlockId) {
        for (mut block, links) in callee.body.blocks.into_iter().zip(callee.links) {
            shift_block(&mut block, call.frame);
            block.exit.retarget(|id| BlockId(first.0 + id.0));
            if let Exit::Return(result) = &mut block.exit {
                let actions = deliver(result.take(), call);
                let point = block.exit_point;
                block
                    .statements
                    .extend(actions.into_iter().map(|action| Statement { point, action }));
                block.exit = Exit::Jump(call.next);
            }
            self.body.blocks.push(block);
            self.links.push([call.link()].into_iter().chain(links).collect());
        }
    }
}

/// What takes the place of a return to `call`, with a result or without.
fn deliver(result: Option<Expr>, call: &Call) -> Vec<Action> {
    match result {
        Some(value) if call.keeps_t => {
            vec![Action::SetCell(call.frame, value), Action::SetT(Expr::Cell(call.frame))]
        }
        // A result that nobody wants is still computed if that may fault.
        Some(value) if call.has_result || value.can_fault() => {
            vec![Action::SetCell(call.frame, value)]
        }
        _ => Vec::new(),
    }
}

/// Renumbers the cells of a block whose frame starts at `offset` in another.
fn shift_block(block: &mut Block, offset: Cell) {
    let shift_point = |point: &mut Point| point.depth += offset;
    block.depth = block.depth.map(|depth| depth + offset);
    shift_point(&mut block.exit_point);
    for Statement { point, action } in &mut block.statements {
        shift_point(point);
        let (result, operands) = match action {
            Action::SetCell(cell, value) => (Some(cell), vec![value]),
            Action::SetFixed(_, value) | Action::SetT(value) => (None, vec![value]),
            Action::Store { value, address, .. } => (None, vec![value, address]),
            Action::StoreByte { vector, index, value, .. } => (None, vec![vector, index, value]),
            Action::Service { arguments, result, .. } => {
                (Some(result), arguments.iter_mut().collect())
            }
            Action::Level(cell) | Action::StackBound(_, cell) => (Some(cell), Vec::new()),
            Action::Reserve => (None, Vec::new()),
        };
        result.into_iter().for_each(|cell| *cell += offset);
        operands.into_iter().for_each(|operand| operand.shift(offset));
    }
    if let Exit::Branch { condition: value, .. }
    | Exit::Switch { value, .. }
    | Exit::Return(Some(value)) = &mut block.exit
    {
        value.shift(offset);
    }
}
