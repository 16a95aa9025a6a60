//! Copies small procedures that call nothing into their callers, before translation.
//!
//! A copy works in the cells that its frame would have had, so all that is saved is the call, the
//! return, the link words and the arguments that it can read where they came from. Those are all
//! written if the interpreter has to give way inside it.

use crate::{
    engine::{
        Machine,
        analysis::{
            Bodies,
            ir::{Action, Block, BlockId, Body, Call, Cell, Exit, Expr, Statement},
        },
    },
    machine::Link,
};

/// The most statements and blocks in a procedure that is copied, its own copies included.
const LARGEST: usize = 32;
const DEEPEST: usize = 3;
/// How many statements and blocks may be added to one procedure.
const BUDGET: usize = 200_000;

/// What `step` would have written on its way into a block of a copy. The outermost come first.
#[derive(Clone, Default)]
pub(super) struct Omitted {
    pub(super) links: Vec<Link>,
    /// Each cell, and the constant or the variable that has its value.
    pub(super) arguments: Vec<(Cell, Expr)>,
}

pub(super) struct Expanded {
    pub(super) body: Body,
    /// For each block.
    pub(super) omitted: Vec<Omitted>,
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
        let mut out = Expanded { body: whole, omitted: Vec::new(), moved };
        let exposes_cells = takes_addresses(body);
        for (block, copy) in body.blocks.iter().zip(copies) {
            let mut block = block.clone();
            block.exit.retarget(|id| out.moved[id.index()]);
            block.room += extra;
            let first = BlockId(out.body.blocks.len() as u32 + 1);
            let call = copy.as_ref().map(|_| std::mem::replace(&mut block.exit, Exit::Jump(first)));
            let (Some(Exit::Call(call)), Some(copy)) = (call, copy) else {
                out.push(block, Omitted::default());
                continue;
            };
            let arguments = take_plain_arguments(&mut block, &call, &copy.body, exposes_cells);
            out.push(block, Omitted::default());
            out.append(copy, &call, arguments, first);
        }
        out
    }

    fn push(&mut self, block: Block, omitted: Omitted) {
        self.body.blocks.push(block);
        self.omitted.push(omitted);
    }

    /// Adds the blocks of `callee`, from `first`, in place of `call`.
    fn append(
        &mut self,
        callee: Expanded,
        call: &Call,
        arguments: Vec<(Cell, Expr)>,
        first: BlockId,
    ) {
        for (mut block, inner) in callee.body.blocks.into_iter().zip(callee.omitted) {
            block.shift(call.frame);
            let mut substitute = |leaf: &mut Expr| {
                if let Some((_, source)) = arguments.iter().find(|it| *leaf == Expr::Cell(it.0)) {
                    *leaf = source.clone();
                }
            };
            block
                .expressions_mut()
                .into_iter()
                .for_each(|expr| expr.each_leaf_mut(&mut substitute));
            block.exit.retarget(|id| BlockId(first.0 + id.0));
            if let Exit::Return(result) = &mut block.exit {
                let actions = deliver(result.take(), call);
                let point = block.exit_point;
                block
                    .statements
                    .extend(actions.into_iter().map(|action| Statement { point, action }));
                block.exit = Exit::Jump(call.next);
            }
            let mut omitted = Omitted { links: vec![call.link()], arguments: arguments.clone() };
            omitted.links.extend(inner.links);
            for (cell, mut source) in inner.arguments {
                source.shift(call.frame);
                omitted.arguments.push((cell + call.frame, source));
            }
            self.push(block, omitted);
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

fn takes_addresses(body: &Body) -> bool {
    let mut found = false;
    for id in body.block_ids() {
        body.each_node(id, |_, node| found |= matches!(node, Expr::CellAddress { .. }));
    }
    found
}

/// Takes out the statements that only copy a constant or a variable to an argument, where `callee`
/// can change neither of the two.
fn take_plain_arguments(
    block: &mut Block,
    call: &Call,
    callee: &Body,
    exposes_cells: bool,
) -> Vec<(Cell, Expr)> {
    let actions = || callee.blocks.iter().flat_map(|block| &block.statements).map(|it| &it.action);
    let stores = actions().any(|it| {
        matches!(it, Action::Store { .. } | Action::StoreByte { .. } | Action::Service { .. })
    });
    let is_steady = |source: &Expr| match *source {
        Expr::Const(_) => true,
        Expr::Cell(cell) => cell < call.frame && !(stores && exposes_cells),
        Expr::Fixed(at) => {
            !stores && !actions().any(|it| matches!(*it, Action::SetFixed(other, _) if other == at))
        }
        _ => false,
    };
    let mut arguments = Vec::new();
    // Each argument from the last, for as long as one statement sets it from cells below the frame.
    let mut cells = call.argument_cells();
    let mut index = if takes_addresses(callee) { 0 } else { block.statements.len() };
    while let (Some(before), Some(cell)) = (index.checked_sub(1), cells.next_back()) {
        index = before;
        let Action::SetCell(set, source) = &block.statements[index].action else { break };
        let mut reads_frame = false;
        source.each(&mut |node| reads_frame |= matches!(*node, Expr::Cell(it) if it >= call.frame));
        if *set != cell || reads_frame || exposes_cells && source.can_fault() {
            break;
        }
        if is_steady(source) && actions().all(|it| it.result() != Some(cell - call.frame)) {
            arguments.push((cell, source.clone()));
            block.statements.remove(index);
        }
    }
    arguments
}
