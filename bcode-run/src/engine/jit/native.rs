//! The boundary between Rust and compiled code: the shared context, the way in, and the services
//! that compiled code calls.

use super::Jit;
use crate::{
    engine::{
        Machine,
        interp::word::{AnyBits, Bits32, Bits64, Word},
    },
    machine::fault::Stop,
};
use bcode::HostCall;
use bcpl_word::{BinaryOp, WordSize};
use std::{arch::asm, mem::offset_of, ptr};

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

/// Runs the context's next unit on another native stack, and then any that continue from it. Units
/// preserve no register. Only the bits of the word's own type are set in the result.
///
/// # Safety
/// The context must be ready, and `stack_top` the aligned end of a stack that is not in use.
#[inline(always)]
pub(super) unsafe fn enter(context: *mut Context, stack_top: *mut u8, a: [i64; 5]) -> i64 {
    let value;
    // SAFETY: the caller's promise; rsp, rbx and rbp are restored.
    unsafe {
        asm!(
            "xchg rsp, r10",
            "push r10",
            "push rbx",
            "push rbp",
            "push r12",
            "2:",
            "mov rdi, [r12 + {frame}]",
            "mov qword ptr [r12 + {status}], {returned}",
            "call [r12 + {next}]",
            "mov r12, [rsp]",
            "cmp qword ptr [r12 + {status}], {continuing}",
            "je 2b",
            "pop r12",
            "pop rbp",
            "pop rbx",
            "pop rsp",
            frame = const offset_of!(Context, frame),
            next = const offset_of!(Context, next),
            status = const offset_of!(Context, status),
            returned = const RETURNED,
            continuing = const CONTINUING,
            inout("r12") context => _,
            inout("r10") stack_top => _,
            in("rsi") a[0],
            in("rdx") a[1],
            in("rcx") a[2],
            in("r8") a[3],
            in("r9") a[4],
            out("rax") value,
            out("r13") _, out("r14") _, out("r15") _,
            clobber_abi("sysv64"),
        );
    }
    value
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

/// # Safety
/// Like the others here, this is for compiled code to call, with its own context.
#[inline(never)]
unsafe extern "sysv64" fn serve(
    context: *mut Context,
    code: i64,
    a: i64,
    b: i64,
    c: i64,
    d: i64,
) -> Reply {
    let call = HostCall::from_code(code).expect("the code was a host call's when it was compiled");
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

unsafe extern "sysv64" fn serve_quickly<W: Word, const CODE: i64>(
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

pub(super) extern "sysv64" fn float_remainder(bits: i64, x: i64, y: i64) -> Reply {
    let w = if bits == 32 { WordSize::W32 } else { WordSize::W64 };
    Reply { value: BinaryOp::FMod.apply(w, x, y).unwrap_or(0), status: RETURNED }
}

/// The stub's question: the code for the call that returns to `from`, or null if there is none yet.
pub(super) unsafe extern "sysv64" fn code_of(
    context: *mut Context,
    from: usize,
    frame: u64,
) -> Reply {
    // SAFETY: the JIT too is lent to compiled code.
    let (jit, machine) = unsafe { (&mut *(*context).jit, &mut *(*context).machine) };
    let code = jit.called_from_compiled_code(machine, from, frame);
    Reply { value: code.map_or(0, |code| code.addr() as i64), status: RETURNED }
}
