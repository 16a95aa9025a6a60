//! Chooses what each loop holds in registers of its own.
//!
//! That is its busiest globals and statics, which are stored as soon as they change and loaded again
//! after a call. A loop that makes no call stores them only when it is left.

use super::{InstanceId, Planner, ROOT, Target};
use crate::engine::{
    analysis::{
        aliasing::Mutability,
        ir::{Action, BlockId, Body, Exit, Expr},
    },
    jit::facts::Loop,
};
use rustc_hash::FxHashMap;
use std::{collections::BTreeSet, rc::Rc};

/// If a loop added more globals, there would be no registers left to compute in. One with many blocks
/// uses few of them in any one turn.
const MOST_GLOBALS: usize = 8;
const MOST_GLOBALS_IN_LARGE_LOOP: usize = 7;
const LARGE_LOOP: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Held {
    Fixed(u32),
    /// Beside `Fixed`: the register alone is up to date.
    Unstored(u32),
    /// A copy of the address of memory, which then need not live across calls.
    MemoryStart,
}

/// How often each variable is mentioned in some blocks, and how many real calls they make.
#[derive(Default)]
struct Usage {
    mentions: FxHashMap<u32, usize>,
    assigned: BTreeSet<u32>,
    calls: usize,
    blocks: usize,
}

impl Planner<'_, '_, '_> {
    pub(super) fn choose_held(&mut self) {
        let mut usage = Usage::default();
        self.instances[ROOT.0]
            .body()
            .block_ids()
            .for_each(|block| self.count(ROOT, block, 1, &mut usage));
        self.hold(ROOT, Rc::from([]), usage.calls > 0);
    }

    fn hold(&mut self, id: InstanceId, inherited: Rc<[Held]>, unit_calls: bool) {
        let facts = self.instances[id.0].facts.clone();
        let mut held = vec![inherited; facts.body.blocks.len()];
        for found in &facts.loops {
            let is_included = |block: &BlockId| self.instances[id.0].is_included[block.index()];
            let latches = &facts.body.block(found.header).latches;
            if !facts.body.has_dense_gotos()
                && (!is_included(&found.header) || !latches.iter().any(is_included))
            {
                continue;
            }
            let mut all = held[found.header.index()].to_vec();
            if unit_calls && all.is_empty() {
                all.push(Held::MemoryStart);
            }
            let usage = self.usage_in(id, found);
            all.extend(self.busiest_globals(&usage, &all));
            let is_deferred = |at: &&u32| {
                usage.calls == 0
                    && all.contains(&Held::Fixed(**at))
                    && !all.contains(&Held::Unstored(**at))
            };
            let deferred: Vec<Held> =
                usage.assigned.iter().filter(is_deferred).map(|&at| Held::Unstored(at)).collect();
            all.extend(deferred);
            let all: Rc<[Held]> = all.into();
            found.blocks.iter().for_each(|block| held[block.index()] = all.clone());
        }

        let callees = &self.instances[id.0].callees;
        let inlined: Vec<_> =
            callees.iter().map(|(block, callee)| (*block, callee.target)).collect();
        for (block, target) in inlined {
            if let Target::Inline(callee) = target {
                self.hold(callee, held[block.index()].clone(), unit_calls);
            }
        }
        self.instances[id.0].held = held;
    }

    fn busiest_globals(&self, usage: &Usage, outer: &[Held]) -> Vec<Held> {
        let mut wanted: Vec<(usize, u32)> = (usage.mentions.iter())
            .filter(|&(&at, &mentions)| {
                mentions > 2 * usage.calls && !outer.contains(&Held::Fixed(at))
            })
            .filter(|(at, _)| self.knowledge.mutability(self.machine, **at) == Mutability::Named)
            .map(|(&address, &mentions)| (mentions, address))
            .collect();
        wanted.sort_unstable_by(|a, b| b.cmp(a));
        let most =
            if usage.blocks > LARGE_LOOP { MOST_GLOBALS_IN_LARGE_LOOP } else { MOST_GLOBALS };
        wanted.iter().take(most).map(|wanted| Held::Fixed(wanted.1)).collect()
    }

    fn usage_in(&self, id: InstanceId, found: &Loop) -> Usage {
        let mut usage = Usage::default();
        found.blocks.iter().for_each(|&block| self.count(id, block, 1, &mut usage));
        self.count_dispatch(id, found.header, &mut usage);
        usage
    }

    /// What comes before a switch at the top of a loop counts again for each of its cases.
    fn count_dispatch(&self, id: InstanceId, start: BlockId, usage: &mut Usage) {
        const MOST_BLOCKS_BEFORE: usize = 6;
        let (instance, mut top) = (&self.instances[id.0], vec![start]);
        while let [.., last] = top[..]
            && top.len() <= MOST_BLOCKS_BEFORE
        {
            match &instance.body().block(last).exit {
                Exit::Jump(next) => top.push(*next),
                Exit::Branch { if_true, if_false, .. } => top.push(*if_true.min(if_false)),
                Exit::Call(call) => {
                    if let Some(Target::Inline(callee)) =
                        instance.callees.get(&last).map(|it| it.target)
                    {
                        self.count_dispatch(callee, Body::ENTRY, usage);
                    }
                    top.push(call.next);
                }
                Exit::Switch { cases, .. } => {
                    let weight =
                        cases.iter().filter(|case| instance.is_included[case.1.index()]).count();
                    return top.iter().for_each(|&block| self.count(id, block, weight, usage));
                }
                _ => return,
            }
        }
    }

    fn count(&self, id: InstanceId, block: BlockId, weight: usize, usage: &mut Usage) {
        let instance = &self.instances[id.0];
        if !instance.is_included[block.index()] {
            return;
        }
        usage.blocks += 1;
        instance.body().each_node(block, |_, node| {
            if let Expr::Fixed(address) = *node {
                *usage.mentions.entry(address).or_default() += weight;
            }
        });
        for statement in &instance.body().block(block).statements {
            match statement.action {
                Action::Service { .. } => usage.calls += weight,
                Action::SetFixed(address, _) => drop(usage.assigned.insert(address)),
                _ => {}
            }
        }
        match instance.callees.get(&block).map(|callee| callee.target) {
            Some(Target::Inline(callee)) => {
                let blocks = self.instances[callee.0].body().block_ids();
                blocks.for_each(|block| self.count(callee, block, weight, usage));
            }
            Some(_) => usage.calls += weight,
            None => {}
        }
    }
}
