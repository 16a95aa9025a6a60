//! Jumps and branches.
//!
//! Cranelift keeps the shape of control as it is given, so this does two things that it does not:
//! it repeats a loop's test at the bottom, and it turns a choice between cheap values into a
//! conditional move, which cannot be mispredicted.

use super::{Emitter, address::fields_apart, leave::Work};
use crate::engine::{
    analysis::ir::{Action, BlockId, Cell, CodeAddress, Exit, Expr},
    jit::{counted, plan::InstanceId},
};
use bcpl_word::{BinaryOp, WordSize};
use cranelift_codegen::ir::{Block, InstBuilder, Value, condcodes::IntCC};

/// The most operators in an arm that is computed whether it is wanted or not.
const MOST_SPECULATED: usize = 2;

/// One side of a branch that only computes a value.
#[derive(Clone, Copy)]
struct Arm<'a> {
    value: &'a Expr,
    destination: Destination,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Destination {
    /// The cell, and then the block at which the arms meet.
    Cell(Cell, BlockId),
    Result,
}

/// Whether it is harmless and quick to compute `expr` needlessly, just after `condition`.
fn is_cheap(expr: &Expr, condition: &Expr) -> bool {
    cost(expr, condition) <= MOST_SPECULATED
}

fn cost(expr: &Expr, condition: &Expr) -> usize {
    let mut is_known = false;
    condition.each(&mut |part| is_known |= part.is_same_as(expr));
    let own = match expr {
        _ if is_known || expr.operands().is_empty() => return 0,
        Expr::Unary(op, _) if !op.is_float() => 1,
        Expr::Binary(BinaryOp::LShift | BinaryOp::RShift, operands, _)
            if matches!(operands[1], Expr::Const(0..16)) =>
        {
            1
        }
        Expr::Binary(BinaryOp::LShift | BinaryOp::RShift | BinaryOp::Div | BinaryOp::Rem, ..) => {
            return usize::MAX;
        }
        Expr::Binary(op, ..) if !op.is_float() => 1,
        _ => return usize::MAX,
    };
    expr.operands().iter().map(|operand| cost(operand, condition)).fold(own, usize::saturating_add)
}

impl<'a> Emitter<'_, 'a, '_> {
    pub(super) fn branch(&mut self, condition: &Expr, targets: [BlockId; 2]) {
        match self.evaluate(condition) {
            Some(truth) => self.jump(self.instance, targets[usize::from(truth == 0)]),
            None if self.try_select(condition, targets).is_some() => {}
            None => self.plain_branch(condition, targets),
        }
    }

    fn plain_branch(&mut self, condition: &Expr, targets: [BlockId; 2]) {
        let condition = self.condition(condition);
        let [yes, no] = targets.map(|target| self.edge(target));
        self.b.ins().brif(condition, yes, [], no, []);
    }

    /// The condition and the targets, if the block heads a loop and does nothing but test.
    fn loop_test(&self, id: BlockId) -> Option<(&'a Expr, [BlockId; 2])> {
        let block = self.current().body().block(id);
        let Exit::Branch { condition, if_true, if_false } = &block.exit else { return None };
        (block.statements.is_empty() && !block.latches.is_empty())
            .then_some((condition, [*if_true, *if_false]))
    }

    fn arm(&self, id: BlockId) -> Option<Arm<'a>> {
        let instance = self.current();
        let block = instance.body().block(id);
        if !instance.is_included[id.index()] || instance.body().is_counted(id) {
            return None;
        }
        match (block.statements.as_slice(), &block.exit) {
            ([], Exit::Return(Some(value))) => {
                Some(Arm { value, destination: Destination::Result })
            }
            ([only], Exit::Jump(join)) => match &only.action {
                Action::SetCell(cell, value) if !instance.facts.is_in_memory(*cell) => {
                    Some(Arm { value, destination: Destination::Cell(*cell, *join) })
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// Emits nothing unless it succeeds.
    fn try_select(&mut self, condition: &Expr, targets: [BlockId; 2]) -> Option<()> {
        let arms = targets.map(|target| self.arm(target));
        // With only one arm, the other way leaves the cell as it is.
        let one_armed = (0..2).find_map(|side| match arms[side]?.destination {
            Destination::Cell(cell, join) if join == targets[1 - side] => Some((side, cell)),
            _ => None,
        });
        let unchanged = one_armed.map(|(_, cell)| Expr::Cell(cell));
        let [yes, no] = match one_armed {
            Some((side, _)) => {
                let mut both = [arms[side]?; 2];
                both[1 - side].value = unchanged.as_ref()?;
                both
            }
            None => [arms[0]?, arms[1]?],
        };
        if yes.destination != no.destination {
            return None;
        }

        let value = match (yes.value, no.value) {
            (Expr::Load(first, at), Expr::Load(second, other))
                if self.are_on_one_line(*at, *other)
                    && !(is_cheap(yes.value, condition) && is_cheap(no.value, condition)) =>
            {
                self.select_load(condition, [first, second], *at)?
            }
            (first, second) => self.select(condition, [first, second])?,
        };
        match yes.destination {
            Destination::Result => self.return_value(Some(value)),
            Destination::Cell(cell, join) => {
                self.set_cell(cell, value);
                self.jump(self.instance, join);
            }
        }
        Some(())
    }

    fn select(&mut self, condition: &Expr, values: [&Expr; 2]) -> Option<Value> {
        if !values.into_iter().all(|value| is_cheap(value, condition)) {
            return None;
        }
        let condition = self.condition(condition);
        let [yes, no] = values.map(|value| self.word(value));
        Some(self.b.ins().select(condition, yes, no))
    }

    /// Two fields of one record are both loaded, if both are in memory, so that a walk down a tree
    /// need not wait for its comparison before it loads.
    fn select_load(
        &mut self,
        condition: &Expr,
        addresses: [&Expr; 2],
        at: CodeAddress,
    ) -> Option<Value> {
        addresses.iter().all(|address| is_cheap(address, condition)).then_some(())?;
        let condition = self.condition(condition);
        let [yes, no] = addresses.map(|address| self.word(address));
        let load_chosen = |e: &mut Self| {
            let address = e.b.ins().select(condition, yes, no);
            e.load_from(address, at)
        };
        let Some(distance) = fields_apart(addresses) else { return Some(load_chosen(self)) };
        let (lower, apart) = (if distance < 0 { no } else { yes }, distance.unsigned_abs());
        let (lower, last) = (self.unsigned(lower), self.machine.memory.words() - 1 - apart);
        let is_outside = self.b.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, lower, last as i64);
        let is_kept_wide = self.machine.word_size() == WordSize::W32;
        let widen = |e: &mut Self, word| if is_kept_wide { e.unsigned(word) } else { word };
        let load_one = |e: &mut Self| {
            let word = load_chosen(e);
            widen(e, word)
        };
        let chosen = self.either(is_outside, load_one, |e| {
            let [yes, no] = if distance < 0 { [apart, 0] } else { [0, apart] }.map(|field| {
                let word = e.pointer_field(lower, field);
                widen(e, word)
            });
            e.b.ins().select(condition, yes, no)
        });
        Some(self.narrow_pointer(chosen))
    }

    /// Whether a fault in either instruction reads the same.
    fn are_on_one_line(&self, first: CodeAddress, second: CodeAddress) -> bool {
        let [first, second] = [first, second].map(|at| self.machine.program.source_line(at.into()));
        first.is_some() && first == second
    }

    /// Ends the current Cranelift block by going to a block of an instance.
    pub(super) fn jump(&mut self, instance: InstanceId, id: BlockId) {
        self.instance = instance;
        if self.is_outside_loop(id) { self.enter(id) } else { self.jump_to_ordinary(id) }
    }

    /// Whether `id` heads a loop that the current block is no part of.
    fn is_outside_loop(&self, id: BlockId) -> bool {
        let found = self.current().facts.innermost_loop(id);
        found.is_some_and(|found| found.header == id && !found.blocks.contains(&self.block))
    }

    /// Goes to a block of the current instance from outside any loop that it heads.
    pub(super) fn enter(&mut self, id: BlockId) {
        match self.fast_loop(id) {
            Some(fast) => {
                self.hold(&self.current().held[id.index()]);
                self.b.ins().jump(fast, []);
            }
            None => self.jump_to_ordinary(id),
        }
    }

    /// The start of the fast form of the loop that `id` heads, if it has one.
    fn fast_loop(&mut self, id: BlockId) -> Option<Block> {
        let found = self.current().facts.innermost_loop(id).filter(|found| found.header == id)?;
        if let Some(&known) = self.fast_loops.get(&(self.instance.0, id)) {
            return known;
        }
        let counted =
            counted::recognise(self.machine, self.knowledge, self.plan, self.instance, found);
        let block = counted.map(|counted| self.detour(Work::FastLoop(id, Box::new(counted))));
        self.fast_loops.insert((self.instance.0, id), block);
        block
    }

    pub(super) fn jump_to_ordinary(&mut self, id: BlockId) {
        let test = self.loop_test(id).filter(|_| self.current().is_included[id.index()]);
        let Some((condition, targets)) = test else { return self.plain_jump(id) };
        self.hold(&self.current().held[id.index()]);
        self.block = id;
        if self.target.has_budget {
            self.spend_budget(self.current().body().block(id).address);
        }
        self.plain_branch(condition, targets);
    }

    /// A jump that repeats no test, and so makes no edges that might call for more.
    pub(super) fn plain_jump(&mut self, id: BlockId) {
        let next = if self.current().is_included[id.index()] {
            self.hold(&self.current().held[id.index()]);
            self.block_for(self.instance, id)
        } else {
            self.give_way_at_boundary(id)
        };
        self.b.ins().jump(next, []);
    }

    /// The Cranelift block to branch to in order to reach `id`.
    pub(super) fn edge(&mut self, id: BlockId) -> Block {
        self.edges += 1;
        let instance = self.current();
        if !instance.is_included[id.index()] {
            self.give_way_at_boundary(id)
        } else if self.is_outside_loop(id) && self.fast_loop(id).is_some() {
            self.detour(Work::Enter(id))
        } else if self.holds(&instance.held[id.index()]) {
            self.block_for(self.instance, id)
        } else {
            self.detour_to(id)
        }
    }

    fn block_for(&mut self, instance: InstanceId, id: BlockId) -> Block {
        *self.blocks.entry((instance.0, id)).or_insert_with(|| {
            let block = self.b.create_block();
            self.unfilled.push((instance, id, block));
            block
        })
    }
}
