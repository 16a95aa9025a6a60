//! The state that all the engines share, and the calling sequence.
//!
//! Between any two instructions the whole state of a program is in these registers and in memory,
//! so one engine can take over from another there.

use super::{
    coroutine::Coroutines,
    fault::{Cause, Stop},
    frame::{LINK_WORDS, Link, Point},
    memory::Memory,
    program::Program,
};
use bcode::Instruction;
use bcpl_word::WordSize;
use std::ops::Range;

/// The words past the end of every stack that the fast engines may use as scratch.
pub(crate) const STACK_SLACK: u64 = 24;

/// The return address of the frame at the bottom of a stack.
pub(crate) const RETURN_TO_HOST: u64 = 0;
/// The return address that `aptovec` leaves: return from the frame below as well.
pub(crate) const RETURN_AGAIN: u64 = 1;

/// Section 1.1.2 of the report. G never changes, and is kept in [`Program`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Registers {
    pub(crate) c: u64,
    pub(crate) p: u64,
    pub(crate) s: u64,
    pub(crate) t: i64,
}

/// The state of `instrcount`.
#[derive(Default)]
pub(crate) struct InstructionCount {
    /// Counting is on while this is positive.
    pub(crate) nesting: u32,
    pub(crate) executed: u64,
}

/// `H` serves the host calls. The machine carries it for the engines, and knows nothing of it.
pub(crate) struct State<'image, H> {
    pub(crate) registers: Registers,
    /// The current coroutine's stack. Memory goes on for [`STACK_SLACK`] words after it.
    pub(crate) stack: Range<u64>,
    pub(crate) memory: Memory,
    pub(crate) program: Program<'image>,
    pub(crate) host: H,
    pub(crate) coroutines: Coroutines,
    pub(crate) count: InstructionCount,
}

/// Which instruction ends a procedure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Return {
    Rtrn,
    /// With the result in T.
    Fnrn,
}

impl<'image, H> State<'image, H> {
    pub(crate) fn new(
        memory: Memory,
        program: Program<'image>,
        stack: Range<u64>,
        host: H,
    ) -> Self {
        State {
            registers: Registers::default(),
            coroutines: Coroutines::new(stack.clone()),
            count: InstructionCount::default(),
            stack,
            memory,
            program,
            host,
        }
    }

    pub(crate) fn word_size(&self) -> WordSize {
        self.memory.word_size()
    }

    /// The instruction at `address`.
    #[inline]
    pub(crate) fn fetch(&self, address: u64) -> Option<Instruction> {
        let w = self.word_size();
        let word = |address| self.code_word(address).map(|word| w.unsigned(word));
        Instruction::decode(w, word(address)?, || word(address + 1))
    }

    /// The word at `address`, if that is in the program vector.
    #[inline]
    pub(crate) fn code_word(&self, address: u64) -> Option<i64> {
        let in_program = self.program.code.contains(&address);
        in_program.then(|| self.memory.read(address as i64).ok())?
    }

    /// Sets the registers for a point in the frame at `frame`.
    #[inline]
    pub(crate) fn continue_at(&mut self, point: Point, frame: u64) {
        self.registers.c = point.address.into();
        self.registers.p = frame;
        self.registers.s = frame + u64::from(point.depth) - 1;
    }

    /// Writes the link words of calls made from the frame at `frame`, outermost first, and gives
    /// the innermost frame.
    #[inline(always)]
    pub(crate) fn link(
        &mut self,
        w: WordSize,
        mut frame: u64,
        calls: &[Link],
    ) -> Result<u64, Cause> {
        for call in calls {
            let callee = frame + u64::from(call.frame);
            let links = self.memory.record::<LINK_WORDS>(w, callee)?;
            links.set(0, frame as i64);
            links.set(1, call.return_address.into());
            frame = callee;
        }
        Ok(frame)
    }

    /// Enters the procedure in `cell` at the bottom of the main stack.
    pub(crate) fn enter_from_host(&mut self, cell: u64, argument: i64) -> Result<(), Stop> {
        self.stack = self.coroutines.return_to_root();
        let frame = self.stack.start;
        self.registers = Registers { c: RETURN_TO_HOST, p: 0, s: frame + LINK_WORDS, t: 0 };
        self.memory.write((frame + LINK_WORDS) as i64, argument)?;
        self.call(self.memory.read(cell as i64)?, frame, RETURN_TO_HOST)
    }

    /// Calls `procedure` with a new frame at `frame`. The stack is checked as the frame grows.
    pub(crate) fn call(&mut self, procedure: i64, frame: u64, link: u64) -> Result<(), Stop> {
        let target = self.word_size().unsigned(procedure);
        if !self.program.is_callable(target) {
            return Err(Cause::NotAProcedure(procedure).into());
        }
        if !self.has_room(frame, LINK_WORDS) {
            return Err(Cause::StackOverflow.into());
        }
        self.memory.write(frame as i64, self.registers.p as i64)?;
        self.memory.write(frame as i64 + 1, link as i64)?;
        self.registers.p = frame;
        self.registers.c = target;
        Ok(())
    }

    /// Whether the stack holds a frame of this many cells at `frame`.
    #[inline]
    pub(crate) fn has_room(&self, frame: u64, cells: u64) -> bool {
        frame.saturating_add(cells) <= self.stack.end
    }

    /// Returns from the current procedure. `w` is the word size, as for [`Memory::read_as`].
    #[inline(always)]
    pub(crate) fn leave(&mut self, w: WordSize, how: Return) -> Result<(), Stop> {
        let mut frame = self.registers.p;
        loop {
            let links = self.memory.record::<LINK_WORDS>(w, frame)?;
            let (caller, link) = (links.address(0), links.address(1));
            if self.program.code.contains(&link) {
                self.registers =
                    Registers { c: link, p: caller, s: frame.wrapping_sub(1), t: self.registers.t };
                return Ok(());
            }
            match link {
                RETURN_TO_HOST if caller == 0 => {
                    let result = if how == Return::Fnrn { self.registers.t } else { 0 };
                    return Err(Stop::Returned(result));
                }
                RETURN_AGAIN if caller < frame => frame = caller,
                _ => return Err(Cause::DamagedLinks.into()),
            }
        }
    }
}
