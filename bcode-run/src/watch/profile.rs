//! `--profile`: exact counts of instructions for each procedure and each chain of calls.
//!
//! Each coroutine has a shadow of its stack. Returns, `longjump` and changes of coroutine are all
//! followed in one way: find the shadow of the machine's stack, and drop the frames above P.
//!
//! A recursive call rejoins the chain of the procedure's outermost activation. So no chain names a
//! procedure twice, and no instruction counts twice in a total.

use super::percentage;
use crate::{
    engine::{Machine, step::Flow},
    machine::{backtrace::describe, fault::Stop, program::Program},
};
use bcode::{HostCall, Instruction, Operation};
use bcpl_cli::escape;
use rustc_hash::FxHashMap;
use std::{cmp::Reverse, collections::BTreeMap, iter, mem};

/// A procedure is known by the address that was called.
type Callee = u64;
/// An index into [`Profile::chains`].
type ChainId = usize;

/// A sequence of calls from the bottom of a stack.
struct Chain {
    caller: Option<ChainId>,
    callee: Callee,
    calls: u64,
    /// The instructions executed in the last procedure itself.
    own: u64,
    /// Those executed from its outermost entry to its exit, in the same coroutine.
    total: u64,
}

struct Activation {
    p: u64,
    chain: ChainId,
    /// The shadow's clock on entry, unless the call is recursive.
    entered: Option<u64>,
}

#[derive(Default)]
struct Shadow {
    /// The first address of the machine's stack.
    base: u64,
    /// The instructions executed on this stack.
    clock: u64,
    activations: Vec<Activation>,
    active: FxHashMap<Callee, ChainId>,
}

#[derive(Default)]
pub(super) struct Profile {
    chains: Vec<Chain>,
    chain_ids: FxHashMap<(Option<ChainId>, Callee), ChainId>,
    current: Shadow,
    /// By base.
    suspended: FxHashMap<u64, Shadow>,
    pub(super) deepest_frames: usize,
    pub(super) coroutine_changes: u64,
}

#[derive(Default)]
struct Row {
    calls: u64,
    own: u64,
    total: u64,
}

impl Profile {
    /// Executes the instruction at C, and accounts for it.
    pub(super) fn step(&mut self, machine: &mut Machine) -> Result<Flow, Stop> {
        self.current.clock += 1;
        if let Some(activation) = self.current.activations.last() {
            self.chains[activation.chain].own += 1;
        }
        let at = machine.registers.c;
        let flow = machine.step()?;
        match flow {
            Flow::Next | Flow::Jump => {}
            Flow::Call => self.enter(machine),
            Flow::Return => self.leave_frames_from(machine.registers.p + 1),
            Flow::Leap => self.follow_leap(machine, at),
        }
        Ok(flow)
    }

    /// Notes that the machine has entered a procedure at the bottom of a stack.
    pub(super) fn begin_stack(&mut self, machine: &Machine) {
        self.change_stack(machine.stack.start);
        // A deleted coroutine may have had the same place.
        self.leave_frames_from(0);
        self.enter(machine);
    }

    /// Closes the totals of the procedures that never returned.
    pub(super) fn finish(&mut self) {
        self.leave_frames_from(0);
        for shadow in mem::take(&mut self.suspended).into_values() {
            self.current = shadow;
            self.leave_frames_from(0);
        }
    }

    fn follow_leap(&mut self, machine: &Machine, from: u64) {
        self.coroutine_changes += u64::from(machine.stack.start != self.current.base);
        let operation = machine.fetch(from).and_then(Instruction::operation);
        if operation == Some(Operation::Host(HostCall::StartCo)) {
            self.begin_stack(machine);
        } else {
            self.change_stack(machine.stack.start);
            self.leave_frames_from(machine.registers.p.saturating_add(1));
        }
    }

    fn change_stack(&mut self, base: u64) {
        if base != self.current.base {
            let next = self.suspended.remove(&base).unwrap_or(Shadow { base, ..Shadow::default() });
            let previous = mem::replace(&mut self.current, next);
            self.suspended.insert(previous.base, previous);
        }
    }

    fn enter(&mut self, machine: &Machine) {
        let (callee, p) = (machine.registers.c, machine.registers.p);
        // Only damaged code puts a frame over its caller's, but the shadow must not grow for it.
        self.leave_frames_from(p);
        let activation = match self.current.active.get(&callee) {
            Some(&chain) => Activation { p, chain, entered: None },
            None => {
                let chain = self.extend_chain(callee);
                self.current.active.insert(callee, chain);
                Activation { p, chain, entered: Some(self.current.clock) }
            }
        };
        self.chains[activation.chain].calls += 1;
        self.current.activations.push(activation);
        self.deepest_frames = self.deepest_frames.max(self.current.activations.len());
    }

    fn extend_chain(&mut self, callee: Callee) -> ChainId {
        let caller = self.current.activations.last().map(|activation| activation.chain);
        *self.chain_ids.entry((caller, callee)).or_insert_with(|| {
            self.chains.push(Chain { caller, callee, calls: 0, own: 0, total: 0 });
            self.chains.len() - 1
        })
    }

    fn leave_frames_from(&mut self, lowest: u64) {
        let shadow = &mut self.current;
        while let Some(activation) = shadow.activations.pop_if(|top| top.p >= lowest) {
            if let Some(entered) = activation.entered {
                let chain = &mut self.chains[activation.chain];
                chain.total += shadow.clock - entered;
                shadow.active.remove(&chain.callee);
            }
        }
    }

    pub(super) fn calls(&self) -> u64 {
        self.chains.iter().map(|chain| chain.calls).sum()
    }

    /// A row for each procedure, the busiest first.
    pub(super) fn table(&self, program: &Program) -> String {
        let mut rows: BTreeMap<Callee, Row> = BTreeMap::new();
        for chain in &self.chains {
            let row = rows.entry(chain.callee).or_default();
            row.calls += chain.calls;
            row.own += chain.own;
            row.total += chain.total;
        }
        let all = rows.values().map(|row| row.own).sum();
        let mut rows = Vec::from_iter(rows);
        rows.sort_by_key(|(_, row)| Reverse(row.own));

        let mut text = format!("{:>12}{:>20}{:>18}  procedure\n", "self", "total", "calls");
        for (callee, Row { calls, own, total }) in rows {
            let (own_share, total_share) = (percentage(own, all), percentage(total, all));
            let place = describe(program, callee);
            text +=
                &format!("{own:>12} {own_share} {total:>12} {total_share} {calls:>10}  {place}\n");
        }
        text
    }

    /// Lines such as `start;sort;swap 120`, which is what flame graph tools read.
    pub(super) fn folded_stacks(&self, program: &Program) -> String {
        // Procedures may share a name, so different chains may share a line.
        let mut lines: BTreeMap<String, u64> = BTreeMap::new();
        for last in self.chains.iter().filter(|chain| chain.own > 0) {
            let chains = iter::successors(Some(last), |chain| Some(&self.chains[chain.caller?]));
            let mut names = Vec::from_iter(chains.map(|chain| frame_name(program, chain.callee)));
            names.reverse();
            *lines.entry(names.join(";")).or_default() += last.own;
        }
        lines.iter().map(|(stack, count)| format!("{stack} {count}\n")).collect()
    }
}

/// A name without the separators of the folded format.
fn frame_name(program: &Program, callee: Callee) -> String {
    match program.procedure_name(callee) {
        Some(name) => escape(name).replace([';', ' '], "_"),
        None => format!("address_{}", callee - program.code.start),
    }
}
