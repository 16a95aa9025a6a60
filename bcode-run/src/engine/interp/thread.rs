//! Threaded code: each operation names its handler, and each handler ends by calling the next.
//!
//! The interpreter's registers are the handlers' parameters, so they stay in the host's registers.
//! Where the build cannot be relied on to turn those calls into jumps, handlers return to a loop.
//! A BCPL call is a native call, so that the processor predicts the return. The link words are
//! written all the same, so giving way from any depth is only a matter of returning.
//!
//! # Safety
//! Everything here is sound given the translator's and the dispatcher's guarantees:
//! - `ip` points into a translated procedure, which ends in a transfer and is never freed or moved
//!   while the interpreter lives, and each branch stays within its procedure;
//! - a frame operand is below its block's room plus `STACK_SLACK`, and that many cells from `fp` are
//!   in memory, which every call, entry and `reserve` checks;
//! - a fixed operand is in the global or program vector.
//!
//! Any other address is checked when it is used.

use super::{first_run::FirstRuns, word::Word};
use crate::{engine::Machine, machine::fault::Stop};
use bcpl_word::WordSize;

/// Puts the handlers' calling convention before an `fn`. Windows's own has only four registers for
/// arguments, and a call that passes a fifth on the stack is not always made a jump.
#[cfg(all(windows, target_arch = "x86_64"))]
macro_rules! in_convention {
    ([$($before:tt)*] $($after:tt)*) => { $($before)* extern "sysv64-unwind" $($after)* };
}
#[cfg(not(all(windows, target_arch = "x86_64")))]
macro_rules! in_convention {
    ([$($before:tt)*] $($after:tt)*) => { $($before)* $($after)* };
}
pub(super) use in_convention;

pub(super) type Handler<W> = in_convention!([unsafe] fn(
    *const Op<W>,
    *mut <W as Word>::Cell,
    <W as Word>::Cell,
    *mut <W as Word>::Cell,
    *mut Context<W>,
) -> Reply<W>);

/// By convention `a`, `b` and `c` are sources, and `d` is the destination or the branch's distance.
#[repr(C)]
pub(super) struct Op<W: Word> {
    pub(super) handler: Handler<W>,
    pub(super) a: i32,
    pub(super) b: i32,
    pub(super) c: i32,
    pub(super) d: i32,
}

/// Why the handlers gave control back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    Fnrn,
    Rtrn,
    #[cfg(not(tail_calls))]
    Next,
    /// The operation at `ip` cannot go on. Unless a service has left a `stop`, `step` must redo its
    /// statement.
    Redo,
    /// The counter at `ip` ran out.
    Hot,
    /// Another coroutine has been resumed, as the machine's registers say.
    Transferred,
    /// A change of coroutine has failed.
    Stopped,
}

/// The accumulator. The reason goes in the context, since the compiler does not reliably turn a call
/// into a jump if it returns a pair.
pub(super) type Reply<W> = <W as Word>::Cell;

/// What the handlers need besides their registers.
pub(super) struct Context<W: Word> {
    pub(super) memory: *mut W::Cell,
    pub(super) words: u64,
    pub(super) word_size: WordSize,
    /// No frame may end above this. It also bounds the depth of native calls.
    pub(super) frame_limit: *mut W::Cell,
    pub(super) code_start: u64,
    pub(super) code_words: u64,
    /// For each word of code, the operation that a call of it starts at, or null. The operation
    /// before that holds the frame size.
    pub(super) callable: *mut *const Op<W>,
    /// For each word of code, the operation that a computed GOTO to it goes on at, or null.
    pub(super) labels: *mut *const Op<W>,
    pub(super) machine: *mut Machine<'static>,
    pub(super) first_runs: Option<FirstRuns<Handler<W>>>,
    /// The T register.
    pub(super) t: W::Cell,
    pub(super) reason: Reason,
    pub(super) stop: Option<Stop>,
    /// `ip` and `fp` when the handlers last gave way.
    pub(super) saved: (*const Op<W>, *mut W::Cell),
}

pub(super) struct Regs<W: Word> {
    pub(super) ip: *const Op<W>,
    /// The host's address of P.
    pub(super) fp: *mut W::Cell,
    /// The last value computed.
    pub(super) acc: W::Cell,
    pub(super) memory: *mut W::Cell,
    pub(super) context: *mut Context<W>,
}

/// Defines handlers whose bodies see the registers as one `Regs`.
macro_rules! handlers {
    ($($(#[$doc:meta])* fn $name:ident<W $(, $param:ident: $bound:ident)*>($regs:ident) $body:block)*) => {$(
        $crate::engine::interp::thread::in_convention!([$(#[$doc])* pub(super) unsafe] fn $name<W: Word $(, $param: $bound)*>(
            ip: *const Op<W>,
            fp: *mut W::Cell,
            acc: W::Cell,
            memory: *mut W::Cell,
            context: *mut Context<W>,
        ) -> Reply<W> {
            let $regs = Regs { ip, fp, acc, memory, context };
            // SAFETY: see the `thread` module.
            #[allow(unused_unsafe)]
            unsafe { $body }
        });
    )*};
}
pub(super) use handlers;

impl<W: Word> Regs<W> {
    /// Runs until a handler gives control back.
    #[inline(always)]
    pub(super) unsafe fn run(self) -> Reply<W> {
        // SAFETY: see the module.
        #[cfg(tail_calls)]
        return unsafe { self.call_handler() };

        #[cfg(not(tail_calls))]
        {
            let (memory, context) = (self.memory, self.context);
            let mut regs = self;
            loop {
                // SAFETY: see the module.
                let (acc, reason, (ip, fp)) =
                    unsafe { (regs.call_handler(), (*context).reason, (*context).saved) };
                if reason != Reason::Next {
                    return acc;
                }
                regs = Regs { ip, fp, acc, memory, context };
            }
        }
    }

    #[inline(always)]
    unsafe fn call_handler(self) -> Reply<W> {
        // SAFETY: see the module.
        unsafe { ((*self.ip).handler)(self.ip, self.fp, self.acc, self.memory, self.context) }
    }

    #[inline(always)]
    pub(super) unsafe fn go_to(self, ip: *const Op<W>) -> Reply<W> {
        // SAFETY: see the module.
        #[cfg(tail_calls)]
        return unsafe { Regs { ip, ..self }.call_handler() };

        #[cfg(not(tail_calls))]
        return Regs { ip, ..self }.give_back(Reason::Next);
    }

    #[inline(always)]
    pub(super) unsafe fn next(self) -> Reply<W> {
        let next = self.ip.wrapping_add(1);
        // SAFETY: see the module.
        unsafe { self.go_to(next) }
    }

    /// Goes on `distance` bytes from here.
    #[inline(always)]
    pub(super) unsafe fn jump(self, distance: i32) -> Reply<W> {
        let target = self.ip.wrapping_byte_offset(distance as isize);
        // SAFETY: see the module.
        unsafe { self.go_to(target) }
    }

    #[inline(always)]
    pub(super) unsafe fn branch(self, taken: bool) -> Reply<W> {
        // SAFETY: see the module.
        unsafe {
            if taken {
                let distance = self.op().d;
                self.jump(distance)
            } else {
                // Left to itself the compiler picks the target with a conditional move, which
                // makes every later operand wait for the comparison.
                #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
                std::arch::asm!("", options(nomem, nostack, preserves_flags));
                self.next()
            }
        }
    }

    #[inline(always)]
    pub(super) fn give_back(self, reason: Reason) -> Reply<W> {
        // SAFETY: the context outlives the run.
        unsafe { (*self.context).saved = (self.ip, self.fp) };
        self.end(reason)
    }

    /// Gives control back, with no need to say where from.
    #[inline(always)]
    pub(super) fn end(self, reason: Reason) -> Reply<W> {
        // SAFETY: the context outlives the run.
        unsafe { (*self.context).reason = reason };
        self.acc
    }

    #[inline(always)]
    pub(super) fn redo(self) -> Reply<W> {
        std::hint::cold_path();
        self.give_back(Reason::Redo)
    }

    #[inline(always)]
    pub(super) fn op(&self) -> &Op<W> {
        // SAFETY: see the module.
        unsafe { &*self.ip }
    }

    #[inline(always)]
    pub(super) fn context(&self) -> &Context<W> {
        // SAFETY: the context outlives the run.
        unsafe { &*self.context }
    }

    #[inline(always)]
    pub(super) fn word_size(&self) -> WordSize {
        match W::FIXED {
            Some(w) => w,
            None => self.context().word_size,
        }
    }

    /// The machine's P.
    #[inline(always)]
    pub(super) fn frame(&self) -> u64 {
        ((self.fp.addr() - self.memory.addr()) / size_of::<W::Cell>()) as u64
    }

    /// The cell at `address`, if that is in memory.
    #[inline(always)]
    pub(super) fn cell(&self, address: u64) -> Option<*mut W::Cell> {
        (address < self.context().words).then(|| self.memory.wrapping_add(address as usize))
    }
}
