//! The `interp` engine: threaded code over frame cells, specialised by word size.
//!
//! Frames and link words are in memory exactly as under `step`. The interpreter does only what is
//! common and cannot go wrong; for the rest it sets the machine's registers and gives way.

mod compute;
mod control;
mod expression;
mod first_run;
mod fuse;
mod inline;
mod operand;
mod select;
mod thread;
mod translate;
pub(crate) mod word;

use crate::{
    engine::{
        Machine,
        analysis::{
            Bodies,
            ir::{BlockId, Body, Cell, CodeAddress, Exit, Expr},
        },
        coverage::Coverage,
        handover::Arrival,
    },
    machine::{Point, Registers, Return, fault::Stop, program::ProcedureId},
};
use bcpl_system::memory::Table;
use expression::Origin;
use first_run::FirstRuns;
use inline::{Expanded, Loops, Omitted};
use std::{collections::BTreeMap, io, ptr, rc::Rc};
use thread::{Context, Op, Reason, Regs, Reply};
use translate::Code;
use word::Word;

/// How far P may advance by native calls, each of which advances it by at least two words. A
/// program that goes deeper gives way, and starts again on an empty native stack.
const WINDOW: u64 = if cfg!(tail_calls) { 1 << 14 } else { 1 << 10 };

pub(crate) struct Interpreter<W: Word> {
    context: Context<W>,
    callable: Table<*const Op<W>>,
    labels: Table<*const Op<W>>,
    /// For each word of code, where a return to it goes on, if its operation is not null.
    resumable: Table<Entry<W>>,
    /// Whether the dispatcher wants to see each change of coroutine.
    reports_transfers: bool,
    /// By the host address of the first operation, with what each block leaves unwritten.
    procedures: BTreeMap<usize, (Code<W>, Vec<Omitted>)>,
}

/// The start of a translated block.
pub(crate) struct Entry<W: Word> {
    op: *mut Op<W>,
    address: CodeAddress,
    frame: Cell,
    is_counted: bool,
}

impl<W: Word> Clone for Entry<W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<W: Word> Copy for Entry<W> {}

impl<W: Word> Entry<W> {
    pub(crate) fn address(self) -> CodeAddress {
        self.address
    }
}

impl<W: Word> Interpreter<W> {
    pub(crate) fn new(
        machine: &Machine,
        coverage: Option<Rc<Coverage>>,
        reports_transfers: bool,
    ) -> io::Result<Self> {
        let code = &machine.program.code;
        assert_eq!(size_of::<W::Cell>(), crate::machine::memory::cell_bytes(machine.word_size()));
        let length = (code.end - code.start) as usize;
        // SAFETY: zeros are null pointers, numbers and `false`.
        let (callable, labels, resumable) =
            unsafe { (Table::zeroed(length)?, Table::zeroed(length)?, Table::zeroed(length)?) };
        let context = Context {
            memory: machine.memory.start().cast(),
            words: machine.memory.words(),
            word_size: machine.word_size(),
            frame_limit: ptr::null_mut(),
            code_start: code.start,
            code_words: code.end - code.start,
            callable: callable.start(),
            labels: labels.start(),
            machine: ptr::null_mut(),
            first_runs: coverage.map(FirstRuns::new),
            t: W::cell(0),
            reason: Reason::Redo,
            stop: None,
            saved: (ptr::null(), ptr::null_mut()),
        };
        let procedures = BTreeMap::new();
        Ok(Interpreter { context, callable, labels, resumable, reports_transfers, procedures })
    }

    /// Translates a procedure, and gives the entry to each of its blocks. With a `countdown`, its
    /// entry and its loops give way as [`Arrival::Hot`] when they have run that often.
    pub(crate) fn add(
        &mut self,
        machine: &Machine,
        bodies: &Bodies,
        procedure: ProcedureId,
        countdown: Option<i32>,
    ) -> Option<Vec<Entry<W>>> {
        let body = bodies.get(machine, procedure)?;
        let loops = if countdown.is_some() { Loops::Called } else { Loops::Copied };
        let Expanded { body: whole, omitted, moved } = Expanded::new(machine, bodies, body, loops);
        let extent = machine.program.procedure(procedure).extent;
        let mut code = translate::translate::<W>(&whole, extent, countdown)?;
        let first = code.ops.as_mut_ptr();
        if let Some(first_runs) = &mut self.context.first_runs {
            let enters_copy = |id: BlockId| {
                omitted
                    .get(id.index() + 1)
                    .is_some_and(|next| next.links.len() > omitted[id.index()].links.len())
            };
            let is_watched =
                |&id: &BlockId| translate::is_always_entered(whole.block(id)) || enters_copy(id);
            for id in whole.block_ids().filter(is_watched) {
                let op = first.wrapping_add(code.starts[id.index()]).cast();
                // SAFETY: the block starts at an operation of code that this interpreter keeps.
                unsafe { first_runs.watch(op, whole.block(id).address, control::first_run::<W>) };
            }
        }
        let entry = |id: BlockId| Entry {
            op: first.wrapping_add(code.starts[moved[id.index()].index()]),
            address: body.block(id).address,
            frame: whole.block(moved[id.index()]).room,
            is_counted: countdown.is_some() && body.is_counted(id),
        };
        let entries: Vec<Entry<W>> = body.block_ids().map(entry).collect();

        let index = |address: u32| (u64::from(address) - self.context.code_start) as usize;
        self.callable[index(body.block(Body::ENTRY).address)] = entries[0].op;
        for &label in &body.labels {
            self.labels[index(body.block(label).address)] = entries[label.index()].op;
        }
        for block in &body.blocks {
            if let Exit::Call(call) = &block.exit {
                self.resumable[index(call.return_address)] = entries[call.next.index()];
            }
        }
        self.procedures.insert(first.addr(), (code, omitted));
        Some(entries)
    }

    /// Sets how many more times a counted block runs before it pauses.
    pub(crate) fn set_countdown(&mut self, entry: Entry<W>, countdown: i32) {
        if entry.is_counted {
            // SAFETY: the operation is a counter in code that this interpreter owns.
            unsafe { (*entry.op).a = countdown };
        }
    }

    /// Runs from `entry` in the frame at P.
    pub(crate) fn run(
        &mut self,
        machine: &mut Machine,
        mut entry: Entry<W>,
    ) -> Result<Arrival, Stop> {
        let w = W::FIXED.unwrap_or(machine.word_size());
        if !machine.has_room(machine.registers.p, entry.frame.into()) {
            return Ok(Arrival::NeedsStep);
        }
        // A block that follows a function call expects the result in the accumulator too.
        let mut acc = machine.memory.read_as(w, machine.registers.s).unwrap_or(0);
        loop {
            let frame = machine.registers.p;
            let value = self.run_frame(machine, entry, acc);
            let reason = self.context.reason;
            let arrival = match reason {
                Reason::Fnrn | Reason::Rtrn => {
                    (machine.registers.p, machine.registers.t) = (frame, value.into());
                    let how = if reason == Reason::Fnrn { Return::Fnrn } else { Return::Rtrn };
                    machine.leave(w, how).map(|()| Arrival::Ordinary)?
                }
                Reason::Transferred if self.reports_transfers => return Ok(Arrival::Resumed),
                Reason::Transferred => Arrival::Resumed,
                Reason::Stopped => {
                    return Err(self.context.stop.take().expect("a stop has a reason"));
                }
                _ => return self.give_way(machine, reason),
            };
            let Registers { c, p, s, t } = machine.registers;
            entry = self.resumable[(c - self.context.code_start) as usize];
            if entry.op.is_null() || !machine.has_room(p, entry.frame.into()) {
                return Ok(arrival);
            }
            machine.memory.write_as(w, s.wrapping_add(1), t)?;
            acc = t;
        }
    }

    /// Runs until the frame at P, for which the stack must have room, returns or gives way.
    #[inline(always)]
    fn run_frame(&mut self, machine: &mut Machine, entry: Entry<W>, acc: i64) -> Reply<W> {
        let (frame, memory) = (machine.registers.p, machine.memory.start().cast::<W::Cell>());
        self.context.frame_limit =
            memory.wrapping_add(machine.stack.end.min(frame + WINDOW) as usize);
        self.context.t = W::cell(machine.registers.t);
        self.context.machine = ptr::from_mut(machine).cast();
        let fp = memory.wrapping_add(frame as usize);
        let regs =
            Regs { ip: entry.op, fp, acc: W::cell(acc), memory, context: &raw mut self.context };
        // SAFETY: the frame is within the stack, after which memory has `STACK_SLACK` words.
        unsafe { regs.run() }
    }

    fn give_way(&mut self, machine: &mut Machine, reason: Reason) -> Result<Arrival, Stop> {
        let (ip, fp) = self.context.saved;
        machine.registers.t = self.context.t.into();
        let frame = ((fp.addr() - machine.memory.start().addr()) / size_of::<W::Cell>()) as u64;
        if reason == Reason::Hot {
            // SAFETY: the operation is a counter, which holds its block's start.
            let (address, depth) = unsafe { ((*ip).b as u32, (*ip).c as u32) };
            machine.continue_at(Point { address, depth }, frame);
            return Ok(Arrival::Hot);
        }

        let (first, (code, omitted)) =
            self.procedures.range(..=ip.addr()).next_back().expect("an operation has a procedure");
        let Origin { block, point } = code.origins[(ip.addr() - first) / size_of::<Op<W>>()];
        let Omitted { links, arguments } = &omitted[block.index()];
        for (cell, source) in arguments {
            let value = match *source {
                Expr::Const(value) => value,
                Expr::Cell(cell) => machine.memory.read(frame as i64 + i64::from(cell))?,
                Expr::Fixed(address) => machine.memory.read(address.into())?,
                _ => unreachable!("an omitted argument needs no computing"),
            };
            machine.memory.write(frame as i64 + i64::from(*cell), value)?;
        }
        let innermost = machine.link(machine.word_size(), frame, links)?;
        machine.registers.p = innermost;
        if let Some(stop) = self.context.stop.take() {
            return Err(stop);
        }
        let depth = point.depth - (innermost - frame) as Cell;
        machine.continue_at(Point { depth, ..point }, innermost);
        Ok(Arrival::NeedsStep)
    }
}
