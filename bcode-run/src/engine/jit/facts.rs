//! What the JIT needs to know of a procedure besides its body: which cells can live in registers,
//! where each is live, and what its loops are.

use crate::{
    engine::analysis::ir::{BlockId, Body, Cell, Exit, Expr},
    machine::LINK_WORDS,
};
use bcode::HostCall;
use fixedbitset::FixedBitSet;
use std::{collections::BTreeSet, ops::Range};

/// How many of a procedure's arguments arrive in registers.
pub(super) const REGISTER_ARGUMENTS: Cell = 5;
pub(super) const FIRST_ARGUMENT: Cell = LINK_WORDS as Cell;

/// Past these, compiling would take longer than it could save.
const MOST_NODES: usize = 50_000;
const MOST_LIVENESS_BITS: usize = 1 << 24;
/// How many statements each analysis may visit, since some visit one many times.
const MOST_VISITS: usize = 20 * MOST_NODES;

pub(super) struct Facts<'a> {
    pub(super) body: &'a Body,
    /// The count of statements and expression nodes.
    pub(super) size: usize,
    pub(super) has_floats: bool,
    /// Whether any return has a value.
    pub(super) is_function: bool,
    /// How many arguments it takes in registers.
    pub(super) arity: Cell,
    /// The cells that its pointers to locals reach, in order, or `None` if that may be any.
    pub(super) exposed: Option<Vec<Cell>>,
    /// Outermost first.
    pub(super) loops: Vec<Loop>,
    /// The cells that the code names, in order. Sets of cells hold indexes into this.
    cells: Vec<Cell>,
    in_memory: FixedBitSet,
    live_in: Vec<FixedBitSet>,
    /// What is live at any label that a `longjump` may reach.
    live_at_labels: FixedBitSet,
}

pub(super) struct Loop {
    pub(super) header: BlockId,
    pub(super) blocks: Vec<BlockId>,
}

/// Holds an analysis to [`MOST_VISITS`].
struct Visits<'a> {
    body: &'a Body,
    left: usize,
}

impl<'a> Visits<'a> {
    fn new(body: &'a Body) -> Self {
        Visits { body, left: MOST_VISITS }
    }

    /// `None` if a visit to this block is one too many.
    fn count(&mut self, id: BlockId) -> Option<()> {
        let block = self.body.block(id);
        let ways_on = match &block.exit {
            Exit::Switch { cases, .. } => cases.len(),
            Exit::Goto(_) => self.body.labels.len(),
            _ => 0,
        };
        self.left = self.left.checked_sub(block.statements.len() + 1 + ways_on)?;
        Some(())
    }
}

/// The cells that an exit reads other than through its expressions.
fn implicit_reads(body: &Body, id: BlockId) -> Range<Cell> {
    let block = body.block(id);
    match &block.exit {
        Exit::Call(call) => call.argument_cells(),
        Exit::Step { .. } => {
            let depth = block.exit_point.depth;
            depth.saturating_sub(HostCall::MOST_ARGUMENTS as Cell).max(FIRST_ARGUMENT)..depth
        }
        _ => 0..0,
    }
}

impl<'a> Facts<'a> {
    /// `None` if the procedure is too large to be worth compiling.
    pub(super) fn new(body: &'a Body, exposed: Option<Vec<Cell>>) -> Option<Facts<'a>> {
        let mut facts = Facts {
            body,
            size: 0,
            has_floats: false,
            is_function: body.blocks.iter().any(|b| matches!(b.exit, Exit::Return(Some(_)))),
            arity: 0,
            exposed,
            loops: Vec::new(),
            cells: Vec::new(),
            in_memory: FixedBitSet::new(),
            live_in: Vec::new(),
            live_at_labels: FixedBitSet::new(),
        };
        facts.survey();
        if facts.size > MOST_NODES
            || body.has_dense_gotos()
            || facts.cells.len() * body.blocks.len() > MOST_LIVENESS_BITS
        {
            return None;
        }
        let predecessors = predecessors(body);
        facts.find_live_cells(&predecessors)?;
        facts.find_memory_cells()?;
        facts.loops = find_loops(body, &predecessors)?;

        let in_registers = FIRST_ARGUMENT..(FIRST_ARGUMENT + REGISTER_ARGUMENTS).min(body.frame);
        let is_needed = |cell: &Cell| facts.is_exposed(*cell) || facts.is_live_at_entry(*cell);
        facts.arity =
            in_registers.rev().find(is_needed).map_or(0, |last| last + 1 - FIRST_ARGUMENT);
        Some(facts)
    }

    fn survey(&mut self) {
        let body = self.body;
        let mut cells = BTreeSet::new();
        for id in body.block_ids() {
            let block = body.block(id);
            cells.extend(block.statements.iter().filter_map(|statement| statement.action.result()));
            cells.extend(implicit_reads(body, id));
            self.size += block.statements.len() + implicit_reads(body, id).len();
            match &block.exit {
                Exit::Call(call) => drop(cells.insert(call.frame)),
                Exit::Switch { cases, .. } => self.size += cases.len() / 4,
                _ => self.size += 1,
            }
            body.each_node(id, |_, node| {
                self.size += 1;
                match *node {
                    Expr::Cell(cell) => drop(cells.insert(cell)),
                    Expr::Unary(op, _) => self.has_floats |= op.is_float(),
                    Expr::Binary(op, ..) => self.has_floats |= op.is_float(),
                    _ => {}
                }
            });
        }
        self.cells = cells.into_iter().collect();
    }

    fn find_live_cells(&mut self, predecessors: &[Vec<BlockId>]) -> Option<()> {
        let (body, mut visits) = (self.body, Visits::new(self.body));
        self.live_at_labels = FixedBitSet::with_capacity(self.cells.len());
        self.live_in = vec![self.live_at_labels.clone(); body.blocks.len()];
        loop {
            let mut pending: BTreeSet<BlockId> = body.block_ids().collect();
            while let Some(id) = pending.pop_last() {
                visits.count(id)?;
                let live = self.live_before(id, 0);
                if live != self.live_in[id.index()] {
                    pending.extend(&predecessors[id.index()]);
                    self.live_in[id.index()] = live;
                }
            }
            let known = self.live_at_labels.count_ones(..);
            body.labels.iter().for_each(|id| self.live_at_labels |= &self.live_in[id.index()]);
            if self.live_at_labels.count_ones(..) == known {
                return Some(());
            }
        }
    }

    /// A cell stays in memory if a pointer may reach it.
    ///
    /// A cell at the place of a `VEC` may be one of its elements, which the optimiser names directly,
    /// or a variable of another block. It is taken for an element if it is ever named with the whole
    /// vector on the stack, or if it is live, and so would be written back, where the vector is made.
    fn find_memory_cells(&mut self) -> Option<()> {
        let first_from = |start: Cell| self.cells.partition_point(|&cell| cell < start);
        let mut in_memory = FixedBitSet::with_capacity(self.cells.len());
        in_memory.extend((0..self.cells.len()).filter(|&index| self.is_exposed(self.cells[index])));
        let (deepest, mut visits) = (self.deepest_mentions(), Visits::new(self.body));
        for id in self.body.block_ids() {
            let mut vectors = Vec::new();
            self.body.each_node(id, |statement, node| {
                if let Expr::CellAddress { cell, vector_words: Some(words) } = *node {
                    vectors.push((statement, cell, cell.saturating_add(words)));
                }
            });
            for (statement, start, end) in vectors {
                visits.count(id)?;
                let live = self.live_before(id, statement + 1);
                let is_element = |&index: &usize| deepest[index] >= end || live.contains(index);
                in_memory.extend((first_from(start)..first_from(end)).filter(is_element));
            }
        }
        self.in_memory = in_memory;
        Some(())
    }

    /// For each cell, the greatest depth at which a statement names it.
    fn deepest_mentions(&self) -> Vec<Cell> {
        let mut deepest = vec![0; self.cells.len()];
        for id in self.body.block_ids() {
            let block = self.body.block(id);
            let mut note = |statement: usize, cell: Cell| {
                let deepest = &mut deepest[self.index(cell)];
                *deepest = block.point(statement).depth.max(*deepest);
            };
            for (index, statement) in block.statements.iter().enumerate() {
                statement.action.result().into_iter().for_each(|cell| note(index, cell));
            }
            self.body.each_node(id, |index, node| {
                if let Expr::Cell(cell) = *node {
                    note(index, cell);
                }
            });
        }
        deepest
    }

    fn index(&self, cell: Cell) -> usize {
        self.cells.binary_search(&cell).expect("the survey finds every cell")
    }

    /// What is live once the block's exit has read its operands.
    fn live_out(&self, id: BlockId) -> FixedBitSet {
        let mut live = FixedBitSet::with_capacity(self.cells.len());
        for next in self.body.successors(id) {
            live.union_with(&self.live_in[next.index()]);
        }
        match &self.body.block(id).exit {
            Exit::Call(call) => {
                live.union_with(&self.live_at_labels);
                live.remove_range(self.index(call.frame)..);
            }
            Exit::Step { .. } => live.union_with(&self.live_at_labels),
            _ => {}
        }
        live
    }

    /// What is live before a statement, or before the exit if there is no such statement.
    fn live_before(&self, id: BlockId, statement: usize) -> FixedBitSet {
        let block = self.body.block(id);
        let mut live = self.live_out(id);
        let read = |live: &mut FixedBitSet, exprs: Vec<&Expr>| {
            for expr in exprs {
                expr.each(&mut |node| {
                    if let Expr::Cell(cell) = *node {
                        live.insert(self.index(cell));
                    }
                });
            }
        };
        live.extend(implicit_reads(self.body, id).map(|cell| self.index(cell)));
        read(&mut live, block.exit.operands());
        for statement in block.statements.iter().skip(statement).rev() {
            if let Some(cell) = statement.action.result() {
                live.remove(self.index(cell));
            }
            read(&mut live, statement.action.operands());
        }
        live
    }

    /// What it takes to plan any unit of the procedure, as so many instructions to compile.
    pub(super) fn planning_effort(&self) -> usize {
        (self.size + self.loops.iter().map(|found| found.blocks.len()).sum::<usize>()) / 8
    }

    pub(super) fn is_in_memory(&self, cell: Cell) -> bool {
        match self.cells.binary_search(&cell) {
            Ok(index) => self.in_memory.contains(index),
            Err(_) => self.is_exposed(cell),
        }
    }

    fn is_exposed(&self, cell: Cell) -> bool {
        self.exposed.as_ref().is_none_or(|cells| cells.binary_search(&cell).is_ok())
    }

    fn is_live_at_entry(&self, cell: Cell) -> bool {
        self.cells.binary_search(&cell).is_ok_and(|index| self.live_in[0].contains(index))
    }

    fn cells_of(&self, set: &FixedBitSet, depth: Cell) -> Vec<Cell> {
        set.ones().map(|index| self.cells[index]).filter(|&cell| cell < depth).collect()
    }

    /// The cells whose values matter at the start of a block.
    pub(super) fn live_at_start(&self, id: BlockId) -> Vec<Cell> {
        self.cells_of(&self.live_in[id.index()], self.body.block(id).depth.unwrap_or(Cell::MAX))
    }

    /// The cells whose values matter before a statement, or before the exit.
    pub(super) fn live_at_statement(&self, id: BlockId, statement: usize) -> Vec<Cell> {
        let block = self.body.block(id);
        // The depth is not known after a join, until the code sets it.
        let depth = if block.depth.is_none() { Cell::MAX } else { block.point(statement).depth };
        self.cells_of(&self.live_before(id, statement), depth)
    }

    /// The cells whose values matter while the call that ends a block is in progress.
    pub(super) fn live_during_call(&self, id: BlockId) -> Vec<Cell> {
        self.cells_of(&self.live_out(id), Cell::MAX)
    }
}

fn predecessors(body: &Body) -> Vec<Vec<BlockId>> {
    let mut predecessors = vec![Vec::new(); body.blocks.len()];
    for id in body.block_ids() {
        for next in body.successors(id) {
            let known: &mut Vec<BlockId> = &mut predecessors[next.index()];
            if known.last() != Some(&id) {
                known.push(id);
            }
        }
    }
    predecessors
}

/// A loop is its header and the blocks that reach a latch without passing the header.
fn find_loops(body: &Body, predecessors: &[Vec<BlockId>]) -> Option<Vec<Loop>> {
    let (mut loops, mut visits) = (Vec::new(), Visits::new(body));
    let mut last_seen_in = vec![None; body.blocks.len()];
    for header in body.block_ids().filter(|&id| !body.block(id).latches.is_empty()) {
        last_seen_in[header.index()] = Some(header);
        let mut blocks = vec![header];
        let mut pending = body.block(header).latches.clone();
        while let Some(id) = pending.pop() {
            if last_seen_in[id.index()].replace(header) != Some(header) {
                visits.count(id)?;
                blocks.push(id);
                pending.extend(&predecessors[id.index()]);
            }
        }
        loops.push(Loop { header, blocks });
    }
    loops.sort_by_key(|found| std::cmp::Reverse(found.blocks.len()));
    Some(loops)
}
