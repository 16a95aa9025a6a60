//! The boundary between Rust and compiled code: the shared context, the way in, and the services
//! that compiled code calls. All that differs between processors is in a file for each.

#[cfg_attr(target_arch = "aarch64", path = "aarch64.rs")]
#[cfg_attr(target_arch = "x86_64", path = "x86_64.rs")]
mod processor;

use super::Jit;
use crate::{
    engine::{
        Machine,
        interp::word::{AnyBits, Bits32, Bits64, Word},
    },
    machine::fault::Stop,
};
use bcode::HostCall;
use bcpl_system::native::with_other_stack;
use bcpl_word::{BinaryOp, WordSize};
use std::{ops::Range, ptr};

pub(super) use processor::{UNIT_CONVENTION, call_field};

/// What compiled code shares with Rust. It reaches the fields by their offsets.
pub(super) struct Context {
    /// P in the outermost native frame.
    pub(super) frame: u64,
    /// How far P may advance from there, which bounds the depth of native calls.
    pub(super) window: u64,
    /// No frame may end above this, for want of window or of stack.
    pub(super) frame_limit: u64,
    pub(super) stack_end: u64,
    pub(super) coroutine: u64,
    pub(super) memory_start: *mut u8,
    /// The unit to run next, after [`CONTINUING`].
    pub(super) next: *const u8,
    /// How the code ended, if not by a plain return.
    pub(super) status: u64,
    pub(super) budget: i64,
    pub(super) root_coroutine: u64,
    /// The frame that a `longjump` is on its way to, or 0. Its label is the first operand.
    pub(super) wanted_level: u64,
    /// What the stub was called with.
    pub(super) arguments: [i64; 5],
    pub(super) trail_start: *mut u32,
    /// The T register, where it matters. A return passes it as the reply's value instead.
    pub(super) t: i64,
    /// The last frame in which a procedure that has FNRN as well did an RTRN.
    pub(super) left_by_rtrn: u64,
    /// What the innermost site has to report.
    pub(super) operands: [i64; 2],
    /// Where the next site goes.
    pub(super) trail_end: *mut u32,
    pub(super) machine: *mut Machine<'static>,
    pub(super) jit: *mut Jit<'static>,
    pub(super) stop: Option<Stop>,
}

impl Context {
    pub(super) fn new(memory_start: *mut u8, budget: i64) -> Context {
        Context {
            frame: 0,
            window: 0,
            frame_limit: 0,
            stack_end: 0,
            coroutine: 0,
            memory_start,
            next: ptr::null(),
            status: RETURNED,
            budget,
            root_coroutine: 0,
            wanted_level: 0,
            arguments: [0; 5],
            trail_start: ptr::null_mut(),
            t: 0,
            left_by_rtrn: 0,
            operands: [0; 2],
            trail_end: ptr::null_mut(),
            machine: ptr::null_mut(),
            jit: ptr::null_mut(),
            stop: None,
        }
    }
}

/// Where a return to one address goes on, if `code` is not null.
#[derive(Clone, Copy)]
pub(super) struct Resumption {
    pub(super) code: *const u8,
    /// The cells from P that the unit uses.
    pub(super) cells: u32,
    /// The cell at which the frame that returns must start, and where its result goes.
    pub(super) callee_frame: u32,
}

/// What the services return, in two registers.
#[repr(C)]
pub(super) struct Reply {
    pub(super) value: i64,
    pub(super) status: u64,
}

/// What a unit returns when it is unwinding. Only then need its caller look at the status.
pub(super) const UNUSUAL: i64 = -0x7531_2E49;

pub(super) const RETURNED: u64 = 0;
pub(super) const UNWINDING: u64 = 1;
/// Set by the handler of a guard-page fault, which fills the trail with code offsets.
pub(super) const TRAPPED: u64 = 2;
/// The context has the next unit and its frame.
pub(super) const CONTINUING: u64 = 3;
/// The context's frame, which need not be the one entered, has still to be returned from.
pub(super) const RESUMED_BY_FNRN: u64 = 4;
pub(super) const RESUMED_BY_RTRN: u64 = 5;

/// Runs the context's next unit on another native stack, and then any that continue from it. Only
/// the bits of the word's own type are set in the result.
///
/// # Safety
/// The context must be ready, and the stack aligned and not in use.
#[inline(always)]
pub(super) unsafe fn enter(context: *mut Context, stack: Range<*mut u8>, a: [i64; 5]) -> i64 {
    // SAFETY: the caller's promise.
    with_other_stack(stack.start.addr()..stack.end.addr(), || unsafe {
        processor::enter(context, stack.end, a)
    })
}

/// The function that does a service, and how many words it takes after the context and the call's
/// code.
pub(super) fn server(call: HostCall, w: WordSize) -> (*const (), usize) {
    fn of<W: Word>(call: HostCall) -> Option<*const ()> {
        Some(match call {
            HostCall::WriteByte => serve_quickly::<W, { HostCall::WriteByte as i64 }> as _,
            HostCall::ReadByte => serve_quickly::<W, { HostCall::ReadByte as i64 }> as _,
            HostCall::GetVec => serve_quickly::<W, { HostCall::GetVec as i64 }> as _,
            HostCall::FreeVec => serve_quickly::<W, { HostCall::FreeVec as i64 }> as _,
            _ => return None,
        })
    }
    let quick = match w {
        WordSize::W32 => of::<Bits32>(call),
        WordSize::W64 => of::<Bits64>(call),
        _ => of::<AnyBits>(call),
    };
    quick.map_or((serve as _, HostCall::MOST_ARGUMENTS), |quick| (quick, 2))
}

/// Defines a function with System V's convention, which Windows's own is not.
///
/// # Safety
/// It is for compiled code to call, with its own context.
macro_rules! for_compiled_code {
    ($(#[$attribute:meta])* $visibility:vis unsafe fn $($rest:tt)*) => {
        #[cfg(target_arch = "x86_64")]
        $(#[$attribute])* $visibility unsafe extern "sysv64" fn $($rest)*
        #[cfg(not(target_arch = "x86_64"))]
        $(#[$attribute])* $visibility unsafe extern "C" fn $($rest)*
    };
}

for_compiled_code!(
    #[inline(never)]
    unsafe fn serve(context: *mut Context, code: i64, a: i64, b: i64, c: i64, d: i64) -> Reply {
        let call =
            HostCall::from_code(code).expect("the code was a host call's when it was compiled");
        // SAFETY: the machine is lent to compiled code, which is waiting for this call.
        let (machine, stop) = unsafe { (&mut *(*context).machine, &mut (*context).stop) };
        match machine.serve(call, &[a, b, c, d][..call.arguments()]) {
            Ok(value) => Reply { value, status: RETURNED },
            Err(reason) => {
                *stop = Some(reason);
                Reply { value: 0, status: UNWINDING }
            }
        }
    }
);

for_compiled_code!(
    unsafe fn serve_quickly<W: Word, const CODE: i64>(
        context: *mut Context,
        _: i64,
        a: i64,
        b: i64,
    ) -> Reply {
        // SAFETY: as for `serve`.
        unsafe {
            let machine = &mut *(*context).machine;
            let w = W::FIXED.unwrap_or(machine.word_size());
            match HostCall::from_code(CODE).and_then(|call| machine.try_serve(w, call, [a, b])) {
                Some(value) => Reply { value, status: RETURNED },
                None => serve(context, CODE, a, b, 0, 0),
            }
        }
    }
);

for_compiled_code!(
    pub(super) unsafe fn float_remainder(bits: i64, x: i64, y: i64) -> Reply {
        let w = if bits == 32 { WordSize::W32 } else { WordSize::W64 };
        Reply { value: BinaryOp::FMod.apply(w, x, y).unwrap_or(0), status: RETURNED }
    }
);

for_compiled_code!(
    /// The stub's question: the code for the call that returns to `from`, or null if there is none yet.
    pub(super) unsafe fn code_of(context: *mut Context, from: usize, frame: u64) -> Reply {
        // SAFETY: the JIT too is lent to compiled code.
        let (jit, machine) = unsafe { (&mut *(*context).jit, &mut *(*context).machine) };
        let code = jit.called_from_compiled_code(machine, from, frame);
        Reply { value: code.map_or(0, |code| code.addr() as i64), status: RETURNED }
    }
);
