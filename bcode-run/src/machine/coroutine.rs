//! Coroutines: the host operations that change stacks.
//!
//! A coroutine is the address of a control block, laid out as Cintcode programs expect and followed
//! by its stack. It is always suspended in a library procedure, and is resumed by returning from
//! that procedure, so P is all that has to be saved. The block is in the program's memory, so
//! nothing in it is trusted.

use crate::machine::{
    LINK_WORDS, RETURN_TO_HOST, Return, STACK_SLACK, State,
    fault::{Cause, Stop},
    memory::Record,
};
use bcode::HostCall;
use bcpl_word::WordSize;
use std::ops::Range;

/// P while suspended.
pub(crate) const FRAME: u64 = 0;
/// 0 unless the coroutine is active.
pub(crate) const PARENT: u64 = 1;
/// The address past the end of the stack.
pub(crate) const STACK_END: u64 = 5;
pub(crate) const CONTROL_WORDS: u64 = 6;

/// The main program's parent.
const NO_PARENT: i64 = -1;

pub(crate) struct Coroutines {
    /// 0 until the library asks for coroutines.
    current: u64,
    root: u64,
    /// The cell that mirrors `current` for the program.
    current_cell: u64,
    main_stack: Range<u64>,
}

/// The ways of passing control to a suspended coroutine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Transfer {
    Call,
    Wait,
    Resume,
    Change,
}

impl Transfer {
    pub(crate) fn of(call: HostCall) -> Option<Transfer> {
        match call {
            HostCall::CallCo => Some(Transfer::Call),
            HostCall::CoWait => Some(Transfer::Wait),
            HostCall::ResumeCo => Some(Transfer::Resume),
            HostCall::ChangeCo => Some(Transfer::Change),
            _ => None,
        }
    }
}

impl Coroutines {
    pub(crate) fn new(main_stack: Range<u64>) -> Coroutines {
        Coroutines { current: 0, root: 0, current_cell: 0, main_stack }
    }

    /// Makes the main program current again, and gives its stack.
    pub(crate) fn return_to_root(&mut self) -> Range<u64> {
        self.current = self.root;
        self.main_stack.clone()
    }
}

/// What compiled code needs in order to change coroutine by itself.
#[cfg(jit)]
impl Coroutines {
    /// Its control block is in memory.
    pub(crate) fn current(&self) -> u64 {
        self.current
    }

    pub(crate) fn root(&self) -> u64 {
        self.root
    }

    pub(crate) fn main_stack_start(&self) -> u64 {
        self.main_stack.start
    }

    pub(crate) fn current_cell(&self) -> u64 {
        self.current_cell
    }

    /// Catches up with such a change, and gives the new stack.
    pub(crate) fn changed_to(&mut self, coroutine: u64, stack_end: u64) -> Range<u64> {
        self.current = coroutine;
        let is_root = coroutine == self.root;
        (if is_root { self.main_stack.start } else { coroutine + CONTROL_WORDS })..stack_end
    }
}

impl<H> State<'_, H> {
    pub(crate) fn make_root_coroutine(&mut self, root: i64, cell: i64) -> Result<(), Cause> {
        let w = self.word_size();
        let cell = w.unsigned(cell);
        let root = w.unsigned(root);
        let block = self.memory.record::<CONTROL_WORDS>(w, root)?;
        block.set(STACK_END, self.stack.end as i64);
        block.set(PARENT, NO_PARENT);
        self.memory.write_as(w, cell, root as i64)?;
        let main_stack = self.coroutines.main_stack.clone();
        self.coroutines = Coroutines { current: root, root, current_cell: cell, main_stack };
        Ok(())
    }

    pub(crate) fn start_coroutine(&mut self, coroutine: i64, body: i64) -> Result<(), Stop> {
        let w = self.word_size();
        let target = w.unsigned(coroutine);
        let (block, stack) =
            self.control_block(w, target).ok_or(Cause::NotACoroutine(coroutine))?;
        let frame = stack.start;
        block.set(PARENT, self.coroutines.current as i64);
        self.memory.write_as(w, self.coroutines.current + FRAME, self.registers.p as i64)?;
        self.make_current(w, target, stack)?;
        self.registers.p = 0;
        self.registers.s = frame + LINK_WORDS;
        self.memory.write_as(w, frame + LINK_WORDS, coroutine)?;
        self.call(body, frame, RETURN_TO_HOST)
    }

    /// Suspends the current coroutine and resumes another with `value`. `coroutine` is ignored by
    /// [`Transfer::Wait`].
    #[inline(always)]
    pub(crate) fn transfer(
        &mut self,
        w: WordSize,
        how: Transfer,
        coroutine: i64,
        value: i64,
    ) -> Result<(), Stop> {
        let current = self.coroutines.current;
        let from = self.memory.record::<CONTROL_WORDS>(w, current)?;
        let parent = from.get(PARENT);
        let coroutine = if how == Transfer::Wait { parent } else { coroutine };
        let target = w.unsigned(coroutine);
        from.set(FRAME, self.registers.p as i64);
        let found = self.control_block(w, target);
        let Some((to, stack)) = found.filter(|(to, stack)| stack.contains(&to.address(FRAME)))
        else {
            std::hint::cold_path();
            // As on Cintcode, where the main program is a coroutine of the shell. By `resumeco`
            // it may have passed that parent on to another.
            let is_exit =
                how == Transfer::Wait && (parent == NO_PARENT || current == self.coroutines.root);
            return Err(if is_exit {
                Stop::Exit(value)
            } else {
                Cause::NotACoroutine(coroutine).into()
            });
        };

        if matches!(how, Transfer::Wait | Transfer::Resume) {
            from.set(PARENT, 0);
        }
        if matches!(how, Transfer::Call | Transfer::Resume) {
            if to.get(PARENT) != 0 {
                std::hint::cold_path();
                from.set(PARENT, parent);
                return Err(Cause::ActiveCoroutine.into());
            }
            to.set(PARENT, if how == Transfer::Call { current as i64 } else { parent });
        }
        self.registers.p = to.address(FRAME);
        self.registers.t = value;
        self.make_current(w, target, stack)?;
        self.leave(w, Return::Fnrn)
    }

    /// The control block and the stack of `coroutine`, if they make sense.
    #[inline(always)]
    fn control_block(
        &self,
        w: WordSize,
        coroutine: u64,
    ) -> Option<(Record<'_, CONTROL_WORDS>, Range<u64>)> {
        let block = self.memory.record(w, coroutine).ok().filter(|_| coroutine != 0)?;
        if coroutine == self.coroutines.root {
            return Some((block, self.coroutines.main_stack.clone()));
        }
        let stack = coroutine + CONTROL_WORDS..block.address(STACK_END);
        (!stack.is_empty() && stack.end <= self.memory.words() - STACK_SLACK)
            .then_some((block, stack))
    }

    #[inline(always)]
    fn make_current(&mut self, w: WordSize, target: u64, stack: Range<u64>) -> Result<(), Cause> {
        self.coroutines.current = target;
        self.stack = stack;
        self.memory.write_as(w, self.coroutines.current_cell, target as i64)
    }

    /// The frames in which the current coroutine's ancestors are suspended, nearest first. A
    /// damaged chain may never end.
    pub(crate) fn suspended_ancestors(&self) -> impl Iterator<Item = u64> {
        let w = self.word_size();
        let field = move |coroutine: u64, field: u64| {
            self.memory.read_as(w, coroutine.checked_add(field)?).ok()
        };
        let parent_of = move |&coroutine: &u64| {
            let parent = field(coroutine, PARENT)?;
            (coroutine != 0 && parent != 0 && parent != NO_PARENT).then(|| w.unsigned(parent))
        };
        std::iter::successors(parent_of(&self.coroutines.current), parent_of)
            .map_while(move |coroutine| field(coroutine, FRAME).map(|frame| w.unsigned(frame)))
    }
}
