//! The `interp` engine: threaded code over frame cells, specialised by word size.
//!
//! Frames and link words are in memory exactly as under `step`. The interpreter does only what is
//! common and cannot go wrong; for the rest it sets the machine's registers and gives way.

mod compute;
mod control;
mod expression;
mod operand;
mod select;
mod thread;
mod translate;
pub(crate) mod word;

use crate::{
    analysis::ir::{BlockId, Body, Cell, CodeAddress, Exit, Point},
    fault::Stop,
    machine::{Machine, STACK_SLACK},
    mapping::Table,
};
use std::{collections::BTreeMap, io, ptr};
use thread::{Context, Entrances, Op, Reason, Regs};
use translate::Code;
use word::Word;

pub(crate) struct Interpreter<W: Word> {
    context: Context<W>,
    entrances: Table<Entrances<W>>,
    /// By the host address of the first operation.
    procedures: BTreeMap<usize, Code<W>>,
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

/// Why the interpreter gave way. The machine's registers say where.
pub(crate) enum Pause {
    /// The next instruction is for `step`.
    NeedsStep,
    /// The block's countdown has run out.
    Hot,
    /// Another coroutine has been resumed.
    Transferred,
}

impl<W: Word> Interpreter<W> {
    pub(crate) fn new(machine: &Machine, reports_transfers: bool) -> io::Result<Self> {
        let code = &machine.program.code;
        assert_eq!(size_of::<W::Cell>(), crate::memory::cell_bytes(machine.word_size()));
        // SAFETY: null pointers are valid entrances.
        let entrances = unsafe { Table::zeroed((code.end - code.start) as usize)? };
        let context = Context {
            words: machine.memory.words(),
            word_size: machine.word_size(),
            stack_end: ptr::null_mut(),
            safe_frames: machine.memory.words(),
            code_start: code.start,
            code_words: code.end - code.start,
            entrances: entrances.start(),
            reports_transfers,
            machine: ptr::null_mut(),
            stop: None,
            saved: (ptr::null(), ptr::null_mut(), W::cell(0)),
        };
        Ok(Interpreter { context, entrances, procedures: BTreeMap::new() })
    }

    /// Translates a procedure, and gives the entry to each of its blocks. With a `countdown`, its
    /// entry and its loops pause as [`Pause::Hot`] once they have run that often.
    pub(crate) fn add(&mut self, body: &Body, countdown: Option<i32>) -> Option<Vec<Entry<W>>> {
        let mut code = translate::translate::<W>(body, self.context.word_size, countdown)?;
        let first = code.ops.as_mut_ptr();
        let frame = u64::from(body.frame);
        let entry = |id: BlockId| Entry {
            op: first.wrapping_add(code.starts[id.index()]),
            address: body.block(id).address,
            frame: body.frame,
            is_counted: countdown.is_some() && body.is_counted(id),
        };
        let entries: Vec<Entry<W>> = body.block_ids().map(entry).collect();

        let safe_frames = self.context.words.saturating_sub(frame + STACK_SLACK);
        self.context.safe_frames = self.context.safe_frames.min(safe_frames);
        let index = |address: u32| (u64::from(address) - self.context.code_start) as usize;
        self.entrances[index(body.block(Body::ENTRY).address)].call = entries[0].op;
        for block in &body.blocks {
            if let Exit::Call(call) = &block.exit {
                self.entrances[index(call.return_address)].resume = entries[call.next.index()].op;
            }
        }
        self.procedures.insert(first.addr(), code);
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
    pub(crate) fn run(&mut self, machine: &mut Machine, entry: Entry<W>) -> Result<Pause, Stop> {
        let frame = machine.registers.p;
        if !machine.has_room(frame, entry.frame.into()) {
            return Ok(Pause::NeedsStep);
        }
        let memory = machine.memory.start().cast::<W::Cell>();
        // A block that follows a function call expects the result in the accumulator too.
        let top = machine.memory.read_as(machine.word_size(), machine.registers.s).unwrap_or(0);
        self.context.stack_end = memory.wrapping_add(machine.stack.end as usize);
        self.context.machine = ptr::from_mut(machine).cast();
        let regs = Regs {
            ip: entry.op,
            fp: memory.wrapping_add(frame as usize),
            acc: W::cell(top),
            memory,
            context: &raw mut self.context,
        };
        // SAFETY: the frame is within the stack, after which memory has `STACK_SLACK` words.
        let reason = unsafe { regs.run() };

        let (ip, fp, _) = self.context.saved;
        let mut pause_at = |point: Point, pause: Pause| {
            machine.continue_at(point, ((fp.addr() - memory.addr()) / size_of::<W::Cell>()) as u64);
            Ok(pause)
        };
        match reason {
            Reason::Moved => Ok(Pause::Transferred),
            Reason::Stopped => Err(self.context.stop.take().expect("a stop has a reason")),
            Reason::Hot => {
                // SAFETY: the operation is a counter, which holds its block's start.
                let (address, depth) = unsafe { ((*ip).b as u32, (*ip).c as u32) };
                pause_at(Point { address, depth }, Pause::Hot)
            }
            _ => pause_at(self.point_of(ip), Pause::NeedsStep),
        }
    }

    fn point_of(&self, op: *const Op<W>) -> Point {
        let (first, code) =
            self.procedures.range(..=op.addr()).next_back().expect("an operation has a procedure");
        code.points[(op.addr() - first) / size_of::<Op<W>>()]
    }
}
