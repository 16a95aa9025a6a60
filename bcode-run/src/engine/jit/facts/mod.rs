//! What the JIT needs to know of a procedure besides its body: which cells can live in registers,
//! where each is live, and what its loops are.

mod cell_set;
mod loops;

use crate::{
    engine::analysis::ir::{BlockId, Body, Cell, Exit, Expr, Statement},
    machine::LINK_WORDS,
};
use bcode::HostCall;
use loops::Visits;
use rustc_hash::FxHashMap;
use std::{collections::BTreeSet, ops::Range};

pub(super) use cell_set::CellSet;
pub(super) use loops::{Loop, assigned_in};

/// How many of a procedure's arguments arrive in registers.
pub(super) const REGISTER_ARGUMENTS: Cell = 5;
pub(super) const FIRST_ARGUMENT: Cell = LINK_WORDS as Cell;

/// Past this, compiling would take longer than it could save.
const MOST_NODES: usize = 400_000;
/// The busiest cells may be registers. Any more would be spilled, and slow to compile.
const MOST_TRACKED_CELLS: usize = CellSet::CAPACITY;
/// Cranelift tells only so many depths of loop apart, so cells used only further out stay in memory.
const DEEPEST_RANKED: u32 = 9;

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
    /// Whether every cell that it uses is one that [`Facts::live_at_start`] knows of.
    pub(super) tracks_every_cell: bool,
    /// Outermost first.
    pub(super) loops: Vec<Loop>,
    /// For each block, the index of its innermost loop.
    innermost: Vec<Option<usize>>,
    /// The cells that may be registers, in order. Sets of cells hold indexes into this.
    cells: Vec<Cell>,
    in_memory: CellSet,
    live_in: Vec<CellSet>,
    /// For each block, the cells that it reads before it sets them, and those that it sets.
    effects: Vec<(CellSet, CellSet)>,
    /// What is live at any label that a `longjump` or a computed GOTO may reach.
    live_at_labels: CellSet,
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
            tracks_every_cell: false,
            loops: Vec::new(),
            innermost: vec![None; body.blocks.len()],
            cells: Vec::new(),
            in_memory: CellSet::NONE,
            live_in: Vec::new(),
            effects: Vec::new(),
            live_at_labels: CellSet::NONE,
        };
        let predecessors = loops::predecessors(body);
        facts.loops = loops::find(body, &predecessors)?;
        for (index, found) in facts.loops.iter().enumerate() {
            found.blocks.iter().for_each(|id| facts.innermost[id.index()] = Some(index));
        }
        facts.survey();
        if facts.size > MOST_NODES {
            return None;
        }
        facts.find_live_cells(&predecessors)?;
        facts.find_memory_cells()?;

        let in_registers = FIRST_ARGUMENT..(FIRST_ARGUMENT + REGISTER_ARGUMENTS).min(body.frame);
        let is_needed = |cell: &Cell| facts.is_exposed(*cell) || facts.is_live_at_entry(*cell);
        facts.arity =
            in_registers.rev().find(is_needed).map_or(0, |last| last + 1 - FIRST_ARGUMENT);
        Some(facts)
    }

    fn survey(&mut self) {
        let body = self.body;
        let mut depths = vec![0u32; body.blocks.len()];
        self.loops.iter().flat_map(|found| &found.blocks).for_each(|id| depths[id.index()] += 1);
        let ignored =
            depths.iter().max().map_or(0, |deepest| deepest.saturating_sub(DEEPEST_RANKED));
        let arguments = FIRST_ARGUMENT..FIRST_ARGUMENT + REGISTER_ARGUMENTS;
        let mut uses: FxHashMap<Cell, u64> = arguments.map(|cell| (cell, 1 << 60)).collect();
        for id in body.block_ids() {
            let block = body.block(id);
            let weight =
                depths[id.index()].checked_sub(ignored).map_or(0, |depth| 1 << (2 * depth));
            let mut note = |cell| *uses.entry(cell).or_default() += weight;
            block.statements.iter().filter_map(|it| it.action.result()).for_each(&mut note);
            implicit_reads(body, id).for_each(&mut note);
            self.size += block.statements.len() + implicit_reads(body, id).len() + 1;
            match &block.exit {
                Exit::Call(call) => note(call.frame),
                Exit::Switch { cases, .. } => self.size += cases.len() / 4,
                _ => {}
            }
            body.each_node(id, |_, node| {
                self.size += 1;
                match *node {
                    Expr::Cell(cell) => note(cell),
                    Expr::Unary(op, _) => self.has_floats |= op.is_float(),
                    Expr::Binary(op, ..) => self.has_floats |= op.is_float(),
                    _ => {}
                }
            });
        }
        self.cells = uses.keys().copied().filter(|cell| uses[cell] > 0).collect();
        self.cells.sort_unstable_by_key(|cell| (std::cmp::Reverse(uses[cell]), *cell));
        self.cells.truncate(MOST_TRACKED_CELLS);
        self.tracks_every_cell = self.cells.len() == uses.len();
        self.cells.sort_unstable();
    }

    fn find_live_cells(&mut self, predecessors: &[Vec<BlockId>]) -> Option<()> {
        let (body, mut visits) = (self.body, Visits::new(self.body));
        self.live_in = vec![CellSet::NONE; body.blocks.len()];
        let written =
            |id| self.set_of(body.block(id).statements.iter().filter_map(|it| it.action.result()));
        self.effects = body
            .block_ids()
            .map(|id| (self.walk_back(id, 0, CellSet::NONE), written(id)))
            .collect();
        loop {
            let mut pending: BTreeSet<BlockId> = body.block_ids().collect();
            while let Some(id) = pending.pop_last() {
                visits.count(id)?;
                let live = self.read_in(id) | (self.live_out(id) & !self.written_in(id));
                if live != self.live_in[id.index()] {
                    pending.extend(&predecessors[id.index()]);
                    self.live_in[id.index()] = live;
                }
            }
            let live =
                body.labels.iter().fold(CellSet::NONE, |live, id| live | self.live_in[id.index()]);
            if std::mem::replace(&mut self.live_at_labels, live) == live {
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
        let mut in_memory =
            self.set_of(self.cells.iter().copied().filter(|&cell| self.is_exposed(cell)));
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
                in_memory =
                    in_memory | (first_from(start)..first_from(end)).filter(is_element).collect();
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
                if let Some(index) = self.index(cell) {
                    deepest[index] = block.point(statement).depth.max(deepest[index]);
                }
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

    fn index(&self, cell: Cell) -> Option<usize> {
        self.cells.binary_search(&cell).ok()
    }

    fn set_of(&self, cells: impl IntoIterator<Item = Cell>) -> CellSet {
        cells.into_iter().filter_map(|cell| self.index(cell)).collect()
    }

    pub(super) fn cells_from(&self, first: Cell) -> CellSet {
        CellSet::starting_at(self.cells.partition_point(|&cell| cell < first))
    }

    pub(super) fn read_in(&self, id: BlockId) -> CellSet {
        self.effects[id.index()].0
    }

    pub(super) fn written_in(&self, id: BlockId) -> CellSet {
        self.effects[id.index()].1
    }

    pub(super) fn live_set_at_start(&self, id: BlockId) -> CellSet {
        self.live_in[id.index()]
    }

    /// What is live once the block's exit has read its operands.
    fn live_out(&self, id: BlockId) -> CellSet {
        let next = self.body.named_successors(id);
        let live = next.iter().fold(CellSet::NONE, |live, next| live | self.live_in[next.index()]);
        match &self.body.block(id).exit {
            Exit::Call(call) => (live | self.live_at_labels) & !self.cells_from(call.frame),
            Exit::Goto(_) | Exit::Step { .. } => live | self.live_at_labels,
            _ => live,
        }
    }

    /// What is live before a statement, or before the exit if there is no such statement.
    fn live_before(&self, id: BlockId, statement: usize) -> CellSet {
        self.walk_back(id, statement, self.live_out(id))
    }

    /// The same, given what is live at the end.
    fn walk_back(&self, id: BlockId, statement: usize, live: CellSet) -> CellSet {
        let block = self.body.block(id);
        let read = |exprs: Vec<&Expr>| {
            let mut read = CellSet::NONE;
            for expr in exprs {
                expr.each(&mut |node| {
                    if let Expr::Cell(cell) = *node {
                        read = read | self.set_of([cell]);
                    }
                });
            }
            read
        };
        let at_exit =
            live | self.set_of(implicit_reads(self.body, id)) | read(block.exit.operands());
        block.statements.iter().skip(statement).rev().fold(
            at_exit,
            |live, Statement { action, .. }| {
                (live & !self.set_of(action.result())) | read(action.operands())
            },
        )
    }

    /// What it takes to plan any unit of the procedure, as so many instructions to compile.
    pub(super) fn planning_effort(&self) -> usize {
        (self.size + self.loops.iter().map(|found| found.blocks.len()).sum::<usize>()) / 8
    }

    pub(super) fn is_in_memory(&self, cell: Cell) -> bool {
        self.index(cell).is_none_or(|index| self.in_memory.contains(index))
    }

    pub(super) fn innermost_loop(&self, id: BlockId) -> Option<&Loop> {
        self.innermost[id.index()].map(|index| &self.loops[index])
    }

    fn is_exposed(&self, cell: Cell) -> bool {
        self.exposed.as_ref().is_none_or(|cells| cells.binary_search(&cell).is_ok())
    }

    fn is_live_at_entry(&self, cell: Cell) -> bool {
        self.index(cell).is_some_and(|index| self.live_in[0].contains(index))
    }

    fn cells_of(&self, set: CellSet, depth: Cell) -> Vec<Cell> {
        (0..self.cells.len())
            .filter(|&index| set.contains(index))
            .map(|index| self.cells[index])
            .filter(|&cell| cell < depth)
            .collect()
    }

    /// The cells whose values matter at the start of a block.
    pub(super) fn live_at_start(&self, id: BlockId) -> Vec<Cell> {
        self.cells_of(self.live_in[id.index()], self.body.block(id).depth.unwrap_or(Cell::MAX))
    }

    /// The cells whose values matter before a statement, or before the exit.
    pub(super) fn live_at_statement(&self, id: BlockId, statement: usize) -> Vec<Cell> {
        let block = self.body.block(id);
        // The depth is not known after a join, until the code sets it.
        let depth = if block.depth.is_none() { Cell::MAX } else { block.point(statement).depth };
        self.cells_of(self.live_before(id, statement), depth)
    }

    /// Those of [`Facts::live_during_call`] that are registers and are in `among`.
    pub(super) fn registers_during_call(&self, id: BlockId, among: CellSet) -> Vec<Cell> {
        self.cells_of(self.live_out(id) & among & !self.in_memory, Cell::MAX)
    }

    /// The cells whose values matter while the call that ends a block is in progress.
    pub(super) fn live_during_call(&self, id: BlockId) -> Vec<Cell> {
        self.cells_of(self.live_out(id), Cell::MAX)
    }
}
