//! Switches and computed GOTOs.
//!
//! Close values index a table of jumps. Scattered ones, such as the addresses of labels, first index a
//! table of case numbers, and only very scattered ones are searched.

use super::{Emitter, leave::Work};
use crate::engine::analysis::ir::{BlockId, Expr};
use cranelift_codegen::ir::{
    Block, BlockCall, InstBuilder, JumpTableData, MemFlagsData, Value,
    condcodes::IntCC,
    types::{I32, I64},
};
use rustc_hash::FxHashMap;

/// A few conditional branches are quicker than one indirect jump, and easier to predict.
const FEWEST_CASES_FOR_JUMPS: u64 = 6;
const FEWEST_CASES_FOR_NUMBERS: u64 = 13;
/// The most values of its range that fall to each case, for a table of jumps and for one of numbers.
const SPARSEST_JUMPS: u64 = 3;
const SPARSEST_NUMBERS: u64 = 256;

/// A table that gives each value from `first` its case's number, counted from 1, or else 0.
#[derive(Clone, Copy)]
pub(super) struct Numbering {
    first: i64,
    /// The last entry stands for all the values outside the range.
    last_index: u64,
    table: *const u32,
}

fn span<T>(cases: &[(i64, T)]) -> u64 {
    cases.first().zip(cases.last()).map_or(0, |(first, last)| last.0.abs_diff(first.0))
}

impl Emitter<'_, '_, '_> {
    pub(super) fn switch(&mut self, value: &Expr, cases: &[(i64, BlockId)], otherwise: Block) {
        let value = self.word(value);
        let mut edges = FxHashMap::default();
        let mut edge = |id: BlockId| {
            let explored = Some(id).filter(|id| !self.current().is_unexplored[id.index()]);
            *edges.entry(explored).or_insert_with(|| match explored {
                Some(id) => self.edge(id),
                None => self.unexplored_cases(),
            })
        };
        let cases: Vec<(i64, Block)> = cases.iter().map(|&(value, id)| (value, edge(id))).collect();
        let (span, count) = (span(&cases), cases.len() as u64);
        let is_sparse = span >= count * SPARSEST_JUMPS;
        let fewest = if is_sparse { FEWEST_CASES_FOR_NUMBERS } else { FEWEST_CASES_FOR_JUMPS };
        if count < fewest || span >= count * SPARSEST_NUMBERS {
            self.search(value, &cases, otherwise);
        } else if is_sparse {
            let numbering = self.number_cases(&cases);
            let number = self.look_up(numbering, value);
            let targets: Vec<Block> =
                [otherwise].into_iter().chain(cases.iter().map(|it| it.1)).collect();
            self.jump_by_table(number, &targets, otherwise);
        } else {
            // A few more entries save a subtraction.
            let first = if (0..count as i64).contains(&cases[0].0) { 0 } else { cases[0].0 };
            let span = span + cases[0].0.abs_diff(first);
            let mut targets = vec![otherwise; span as usize + 1];
            cases.iter().for_each(|case| targets[case.0.abs_diff(first) as usize] = case.1);
            let mut index = self.distance(value, first);
            if self.target.word == I64 {
                let past_end = self.b.ins().iconst(I64, span as i64 + 1);
                index = self.b.ins().umin(index, past_end);
                index = self.b.ins().ireduce(I32, index);
            }
            self.jump_by_table(index, &targets, otherwise);
        }
    }

    fn search(&mut self, value: Value, cases: &[(i64, Block)], otherwise: Block) {
        if cases.len() <= 3 {
            for &(case, target) in cases {
                let case = self.constant(case);
                let is_equal = self.b.ins().icmp(IntCC::Equal, value, case);
                self.leave_if(is_equal, target);
            }
            self.b.ins().jump(otherwise, []);
            return;
        }
        let (lower, upper) = cases.split_at(cases.len() / 2);
        let blocks = [(); 2].map(|()| self.b.create_block());
        let middle = self.constant(upper[0].0);
        let is_lower = self.b.ins().icmp(IntCC::SignedLessThan, value, middle);
        self.b.ins().brif(is_lower, blocks[0], [], blocks[1], []);
        for (block, cases) in blocks.into_iter().zip([lower, upper]) {
            self.enter_new_block(block);
            self.search(value, cases, otherwise);
        }
    }

    fn distance(&mut self, value: Value, from: i64) -> Value {
        let from = self.constant(from);
        self.b.ins().isub(value, from)
    }

    fn jump_by_table(&mut self, index: Value, targets: &[Block], otherwise: Block) {
        let dfg = &mut self.b.func.dfg;
        let targets: Vec<BlockCall> = targets.iter().map(|&to| dfg.block_call(to, [])).collect();
        let table = JumpTableData::new(dfg.block_call(otherwise, []), &targets);
        let table = self.b.create_jump_table(table);
        self.b.ins().br_table(index, table);
    }

    fn number_cases<T>(&mut self, cases: &[(i64, T)]) -> Numbering {
        let (first, last_index) = (cases[0].0, span(cases) + 1);
        let mut numbers = vec![0; last_index as usize + 1];
        cases.iter().zip(1..).for_each(|(case, n)| numbers[case.0.abs_diff(first) as usize] = n);
        let table = numbers.as_ptr();
        self.records.tables.push(numbers);
        Numbering { first, last_index, table }
    }

    fn look_up(
        &mut self,
        Numbering { first, last_index, table }: Numbering,
        value: Value,
    ) -> Value {
        let index = self.distance(value, first);
        let last = self.constant(last_index as i64);
        let mut index = self.b.ins().umin(index, last);
        if self.target.word == I32 {
            index = self.b.ins().uextend(I64, index);
        }
        let offset = self.b.ins().ishl_imm_u(index, 2);
        let entry = self.b.ins().iadd_imm_u(offset, table.addr() as i64);
        self.b.ins().load(I32, MemFlagsData::trusted().with_readonly(), entry, 0)
    }

    /// If there are many, they all share one table of jumps.
    pub(super) fn goto(&mut self, value: &Expr) {
        let body = self.current().body();
        let elsewhere = self.needs_step();
        if !body.has_dense_gotos() {
            return self.switch(value, &body.label_values(self.machine.word_size()), elsewhere);
        }
        let value = self.word(value);
        let number = self.label_number(value, elsewhere);
        self.go_to_label(number);
    }

    /// The number of the current procedure's label at this address, unless it has none there.
    pub(super) fn label_number(&mut self, address: Value, otherwise: Block) -> Value {
        let numbering = self.labels().0;
        let number = self.look_up(numbering, address);
        let next = self.b.create_block();
        self.b.ins().brif(number, next, [], otherwise, []);
        self.enter_new_block(next);
        number
    }

    pub(super) fn go_to_label(&mut self, number: Value) {
        let dispatch = self.labels().1;
        let first = self.current().body().labels[0];
        self.hold(&self.current().held[first.index()]);
        self.b.ins().jump(dispatch, &[number.into()]);
    }

    fn labels(&mut self) -> (Numbering, Block) {
        if let Some(labels) = self.labels {
            return labels;
        }
        let cases = self.current().body().label_values(self.machine.word_size());
        let (numbering, dispatch) = (self.number_cases(&cases), self.detour(Work::Dispatch));
        self.b.append_block_param(dispatch, I32);
        *self.labels.insert((numbering, dispatch))
    }

    pub(super) fn dispatch(&mut self, block: Block) {
        let body = self.current().body();
        self.held = self.current().held[body.labels[0].index()].clone();
        let cases = body.label_values(self.machine.word_size());
        let mut targets: Vec<Block> = cases.iter().map(|&(_, id)| self.edge(id)).collect();
        targets.insert(0, targets[0]);
        self.jump_by_table(self.b.block_params(block)[0], &targets, targets[0]);
    }
}
