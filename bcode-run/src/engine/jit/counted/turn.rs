//! One turn of a loop as a formula: what it stores, and what its variables become.
//!
//! The turn is run on symbols. Both ways of a branch are taken, and where they meet each variable
//! becomes a choice. The loop must have one way out, and no call that is not inlined.

use super::graph::{Access, Graph, Id, Node, Place, Variable};
use crate::engine::{
    Machine,
    analysis::{
        aliasing::Mutability,
        ir::{Action, BlockId, Body, Cell, Exit, Expr},
    },
    jit::{
        facts::Loop,
        knowledge::Knowledge,
        plan::{Callee, Instance, InstanceId, Plan, Target},
    },
};
use bcpl_word::{BinaryOp, UnaryOp};
use std::collections::BTreeMap;

const MOST_BLOCKS: usize = 24;
const MOST_NODES: usize = 200;

/// The variables that the turn has set so far.
type Values = BTreeMap<Variable, Id>;

pub(super) struct Turn {
    pub(super) graph: Graph,
    pub(super) values: Values,
    /// True if the turn goes past the loop's test.
    pub(super) goes_on: Id,
    pub(super) sets_t: bool,
    pub(super) has_conditional_store: bool,
}

/// One way of reaching a block.
struct Path {
    when: Id,
    values: Values,
}

struct Runner<'r, 'a, 'image> {
    machine: &'r Machine<'image>,
    knowledge: &'r Knowledge<'a>,
    plan: &'r Plan<'a>,
    /// The offset of the frame of the instance that has the loop.
    base: u64,
    graph: Graph,
    goes_on: Option<Id>,
    sets_t: bool,
    has_conditional_store: bool,
}

pub(super) fn run<'a>(
    machine: &Machine,
    knowledge: &Knowledge<'a>,
    plan: &Plan<'a>,
    id: InstanceId,
    found: &Loop,
) -> Option<Turn> {
    let (base, graph) = (plan.instances[id.0].offset, Graph::new(machine.word_size()));
    let (goes_on, sets_t, has_conditional_store) = (None, false, false);
    let mut runner =
        Runner { machine, knowledge, plan, base, graph, goes_on, sets_t, has_conditional_store };
    let always = runner.graph.constant(-1);
    let values = runner.region(id, Some(found), always, Values::new())?;
    let Runner { graph, goes_on, sets_t, has_conditional_store, .. } = runner;
    Some(Turn { graph, values, goes_on: goes_on?, sets_t, has_conditional_store })
}

/// The blocks from `start`, each after all that lead to it. `None` if there is an inner loop.
fn in_order(body: &Body, start: BlockId, within: &dyn Fn(BlockId) -> bool) -> Option<Vec<BlockId>> {
    let mut order = Vec::new();
    let mut path = vec![(start, body.named_successors(start))];
    while let Some((id, untried)) = path.last_mut() {
        match untried.pop() {
            Some(next) if next == start || !within(next) || order.contains(&next) => {}
            Some(next) if !body.block(next).latches.is_empty() => return None,
            Some(next) => path.push((next, body.named_successors(next))),
            None => {
                order.push(*id);
                path.pop();
            }
        }
        if order.len() + path.len() > MOST_BLOCKS {
            return None;
        }
    }
    order.reverse();
    Some(order)
}

impl Runner<'_, '_, '_> {
    /// Runs a loop from its header back to it, or else a whole procedure, which is reached `when`.
    fn region(
        &mut self,
        id: InstanceId,
        found: Option<&Loop>,
        when: Id,
        values: Values,
    ) -> Option<Values> {
        let instance = &self.plan.instances[id.0];
        let start = found.map_or(Body::ENTRY, |found| found.header);
        let within = |block| found.is_none_or(|found| found.blocks.contains(&block));
        let always = self.graph.constant(-1);
        // The paths that have reached the end are filed under the start.
        let mut paths = BTreeMap::from([(start, vec![Path { when: always, values }])]);
        for block in in_order(instance.body(), start, &within)? {
            let mut path = self.join(paths.remove(&block)?)?;
            if paths.is_empty() {
                path.when = always;
            }
            instance.is_included[block.index()].then_some(())?;
            let overall = self.graph.binary(BinaryOp::LogAnd, when, path.when);
            for statement in &instance.body().block(block).statements {
                self.action(instance, &statement.action, overall, &mut path.values)?;
            }
            let next = match &instance.body().block(block).exit {
                Exit::Jump(next) => *next,
                Exit::Branch { condition, if_true, if_false } => {
                    let value = self.value(instance, condition, &path.values)?;
                    let mut holds = self.graph.truth(value);
                    let (mut next, mut other) = (*if_true, *if_false);
                    if !within(next) {
                        (next, other, holds) = (other, next, self.graph.unary(UnaryOp::Not, holds));
                    }
                    if within(other) {
                        let fails = self.graph.unary(UnaryOp::Not, holds);
                        let when = self.graph.binary(BinaryOp::LogAnd, path.when, fails);
                        path.when = self.graph.binary(BinaryOp::LogAnd, path.when, holds);
                        paths
                            .entry(other)
                            .or_default()
                            .push(Path { when, values: path.values.clone() });
                    } else if overall != always || self.goes_on.replace(holds).is_some() {
                        return None;
                    }
                    next
                }
                Exit::Call(call) => {
                    let Callee { target: Target::Inline(callee), guard: None } =
                        instance.callees[&block]
                    else {
                        return None;
                    };
                    let facts = &self.plan.instances[callee.0].facts;
                    let is_passed =
                        |&cell: &Cell| call.argument_cells().contains(&(call.frame + cell));
                    let is_plain = facts.loops.is_empty()
                        && facts.live_at_start(Body::ENTRY).iter().all(is_passed);
                    (is_plain && (!call.keeps_t || overall == always)).then_some(())?;
                    self.sets_t |= call.keeps_t;
                    path.values = self.region(callee, None, overall, path.values)?;
                    call.next
                }
                Exit::Return(result) if found.is_none() => {
                    let (caller, block) = instance.caller?;
                    let call = self.plan.instances[caller.0].call(block);
                    if let Some(result) = result {
                        let value = self.value(instance, result, &path.values)?;
                        path.values.insert(self.variable(instance, 0), value);
                    } else if call.has_result {
                        return None;
                    }
                    if call.has_result
                        && self.plan.instances[caller.0].facts.is_in_memory(call.frame)
                    {
                        return None;
                    }
                    start
                }
                _ => return None,
            };
            (within(next) && self.graph.len() <= MOST_NODES).then_some(())?;
            paths.entry(next).or_default().push(path);
        }
        Some(self.join(paths.remove(&start)?)?.values)
    }

    fn join(&mut self, paths: Vec<Path>) -> Option<Path> {
        paths.into_iter().reduce(|first, second| {
            let mut values = Values::new();
            for &variable in first.values.keys().chain(second.values.keys()) {
                let [x, y] = [&first, &second].map(|path| self.read(variable, &path.values));
                values.insert(variable, self.graph.select(second.when, y, x));
            }
            Path { when: self.graph.binary(BinaryOp::LogOr, first.when, second.when), values }
        })
    }

    fn variable(&self, instance: &Instance, cell: Cell) -> Variable {
        Variable::Cell((instance.offset - self.base) as Cell + cell)
    }

    fn read(&mut self, variable: Variable, values: &Values) -> Id {
        values.get(&variable).copied().unwrap_or_else(|| self.graph.node(Node::Start(variable)))
    }

    fn action(
        &mut self,
        instance: &Instance,
        action: &Action,
        when: Id,
        values: &mut Values,
    ) -> Option<()> {
        let operands = action.operands().into_iter().map(|it| self.value(instance, it, values));
        let is_always = |graph: &Graph| graph[when] == Node::Const(-1);
        let (place, value) = match (action, &*operands.collect::<Option<Vec<Id>>>()?) {
            (&Action::SetCell(cell, _), &[value]) if !instance.facts.is_in_memory(cell) => {
                values.insert(self.variable(instance, cell), value);
                return Some(());
            }
            (&Action::SetFixed(address, _), &[value])
                if self.mutability(address) == Mutability::Named =>
            {
                values.insert(Variable::Fixed(address), value);
                return Some(());
            }
            (Action::SetT(_), _) if is_always(&self.graph) => {
                self.sets_t = true;
                return Some(());
            }
            (Action::Store { .. }, &[value, address]) => (Place::Word(address), value),
            (Action::StoreByte { .. }, &[vector, index, value]) => {
                (Place::Byte { vector, index }, value)
            }
            _ => return None,
        };
        let mut stored = value;
        if !is_always(&self.graph) {
            self.has_conditional_store = true;
            let old = self.graph.load(place);
            stored = self.graph.select(when, value, old);
        }
        self.graph.accesses.push(Access { place, stored: Some(stored) });
        Some(())
    }

    fn mutability(&self, address: u32) -> Mutability {
        self.knowledge.mutability(self.machine, address)
    }

    /// `None` if it could fault other than by its address, or is not worth having here.
    fn value(&mut self, instance: &Instance, expr: &Expr, values: &Values) -> Option<Id> {
        let operands = expr.operands().iter().map(|operand| self.value(instance, operand, values));
        let operands: Vec<Id> = operands.collect::<Option<_>>()?;
        let frame_address = |graph: &mut Graph, cell: Cell| {
            graph.node(Node::Frame(instance.offset + u64::from(cell)))
        };
        Some(match *expr {
            Expr::Const(value) => self.graph.constant(value),
            Expr::Cell(cell) if instance.facts.is_in_memory(cell) => {
                // An inlined procedure's cells would have to be set on the way in.
                (instance.offset == self.base).then_some(())?;
                let address = frame_address(&mut self.graph, cell);
                self.graph.load(Place::Word(address))
            }
            Expr::Cell(cell) => match instance.constants.get(&cell) {
                Some(&value) => self.graph.constant(value),
                None => self.read(self.variable(instance, cell), values),
            },
            Expr::Fixed(address) => match self.mutability(address) {
                Mutability::Constant => {
                    self.graph.constant(self.machine.memory.read(address.into()).ok()?)
                }
                Mutability::Named => self.read(Variable::Fixed(address), values),
                Mutability::Aliased => {
                    let address = self.graph.constant(address.into());
                    self.graph.load(Place::Word(address))
                }
            },
            Expr::CellAddress { cell, .. } if instance.offset == self.base => {
                frame_address(&mut self.graph, cell)
            }
            Expr::CellAddress { .. } | Expr::Binary(BinaryOp::FMod, ..) => return None,
            Expr::Binary(BinaryOp::Div | BinaryOp::Rem, ..)
                if !matches!(self.graph[operands[1]], Node::Const(1..)) =>
            {
                return None;
            }
            Expr::Unary(op, _) => self.graph.unary(op, operands[0]),
            Expr::Binary(op, ..) => self.graph.binary(op, operands[0], operands[1]),
            Expr::Load(..) => self.graph.load(Place::Word(operands[0])),
            Expr::Byte(..) => {
                self.graph.load(Place::Byte { vector: operands[0], index: operands[1] })
            }
        })
    }
}
