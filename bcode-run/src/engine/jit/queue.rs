//! The units that are waiting for their machine code.
//!
//! A faulty program may behave differently once it is compiled, so the moment of the change must not
//! depend on the time or on another thread. The queue has a clock of its own, which only the
//! program's execution advances, and gives each unit a time at which its code should be ready. The
//! code is not used sooner, and is waited for if it is late.

use super::{
    codegen::{self, Code, Source, Worker},
    compiler::Unit,
};
use cranelift_codegen::{Context, isa::OwnedTargetIsa};
use std::collections::VecDeque;

/// Time on the queue's clock, in units of about one interpreted statement.
pub(super) type Ticks = u64;

/// What Cranelift takes over a unit, and over each of its instructions. These err on the low side,
/// as waiting costs no more than having no second thread.
const TICKS_PER_UNIT: Ticks = 30_000;
const TICKS_PER_INSTRUCTION: Ticks = 1000;
/// But a long wait would make a short run slower than on the interpreter, so each instruction past
/// this many is given its full time.
const SHORT_UNIT: Ticks = 4000;
const TICKS_PER_FURTHER_INSTRUCTION: Ticks = 3000;

/// One for the worker to be compiling, and one for it to go on with.
const MOST_WAITING: usize = 2;

struct Waiting {
    unit: Unit,
    due: Ticks,
    /// `None` if the worker has it.
    source: Option<Source>,
}

pub(super) struct Queue {
    now: Ticks,
    /// Whether units are due as soon as they are added.
    is_prompt: bool,
    waiting: VecDeque<Waiting>,
    worker: Option<Worker>,
    isa: OwnedTargetIsa,
    context: Context,
}

impl Queue {
    pub(super) fn new(isa: OwnedTargetIsa, is_prompt: bool) -> Queue {
        let worker = if is_prompt { None } else { Worker::start(isa.clone()) };
        Queue { now: 0, is_prompt, waiting: VecDeque::new(), worker, isa, context: Context::new() }
    }

    pub(super) fn advance(&mut self, ticks: Ticks) {
        self.now += ticks;
    }

    /// Whether a new unit would have to wait for more than the one in hand.
    pub(super) fn is_busy(&self) -> bool {
        self.waiting.len() >= MOST_WAITING
    }

    pub(super) fn add(&mut self, unit: Unit, source: Source) {
        let size = source.function.dfg.num_insts() as Ticks;
        let cost = TICKS_PER_UNIT
            + TICKS_PER_INSTRUCTION * size.min(SHORT_UNIT)
            + TICKS_PER_FURTHER_INSTRUCTION * size.saturating_sub(SHORT_UNIT);
        let start = self.waiting.back().map_or(self.now, |last| last.due.max(self.now));
        let due = if self.is_prompt { self.now } else { start + cost };
        let mut source = Some(source);
        if let Some(worker) = &self.worker {
            source.take().into_iter().for_each(|source| worker.request(source));
        }
        self.waiting.push_back(Waiting { unit, due, source });
    }

    /// The next unit whose time has come, with its code unless Cranelift refused it.
    pub(super) fn next_due(&mut self) -> Option<(Unit, Option<Code>)> {
        let Waiting { unit, source, .. } = self.waiting.pop_front_if(|it| it.due <= self.now)?;
        let code = match source {
            Some(source) => codegen::generate(&mut self.context, &*self.isa, source),
            None => self.worker.as_ref().and_then(Worker::wait),
        };
        Some((unit, code))
    }
}
