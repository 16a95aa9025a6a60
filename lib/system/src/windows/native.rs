//! What generated code needs: an access violation as a [`Trap`] that it can go on from, and a stack
//! that the system knows of.
//!
//! A vectored handler is asked before the system looks at the stack's frames, so generated code
//! needs no unwinding tables.

use crate::native::Trap;
use std::{arch::asm, ops::Range, sync::OnceLock};
use windows_sys::Win32::{
    Foundation::EXCEPTION_ACCESS_VIOLATION,
    System::Diagnostics::Debug::{
        AddVectoredExceptionHandler, EXCEPTION_CONTINUE_EXECUTION, EXCEPTION_CONTINUE_SEARCH,
        EXCEPTION_POINTERS, FlushInstructionCache,
    },
    System::Threading::GetCurrentProcess,
};

static RECOVER: OnceLock<fn(&mut Trap) -> bool> = OnceLock::new();

/// Shows every trap to `recover`, which says whether it was its own, in which case it has changed
/// the registers. A process has only one.
pub fn catch_traps(recover: fn(&mut Trap) -> bool) {
    RECOVER.get_or_init(|| {
        const BEFORE_ALL_OTHERS: u32 = 1;
        // SAFETY: the handler is safe to run for any exception.
        unsafe { AddVectoredExceptionHandler(BEFORE_ALL_OTHERS, Some(on_exception)) };
        recover
    });
}

unsafe extern "system" fn on_exception(pointers: *mut EXCEPTION_POINTERS) -> i32 {
    // SAFETY: the system's structures are valid.
    let (record, state) =
        unsafe { (&*(*pointers).ExceptionRecord, &mut *(*pointers).ContextRecord) };
    let [instruction, stack, frame] = [state.Rip, state.Rsp, state.Rbp].map(|it| it as usize);
    let mut trap = Trap { address: record.ExceptionInformation[1], instruction, stack, frame };
    let is_violation = record.ExceptionCode == EXCEPTION_ACCESS_VIOLATION;
    if !is_violation || !RECOVER.get().is_some_and(|recover| recover(&mut trap)) {
        return EXCEPTION_CONTINUE_SEARCH;
    }
    [state.Rip, state.Rsp, state.Rbp] =
        [trap.instruction, trap.stack, trap.frame].map(|it| it as u64);
    EXCEPTION_CONTINUE_EXECUTION
}

/// Runs `work`, which moves to the stack at these addresses and comes back. The thread's own record
/// must name the stack in use, or exceptions and the probes of large frames go astray.
#[inline(always)]
pub fn with_other_stack<T>(stack: Range<usize>, work: impl FnOnce() -> T) -> T {
    let usual = exchange_stack_record([stack.end, stack.start, stack.start]);
    let result = work();
    exchange_stack_record(usual);
    result
}

/// The stack's top, the lowest address that is committed, and the lowest that is reserved.
#[inline(always)]
fn exchange_stack_record(new: [usize; 3]) -> [usize; 3] {
    let mut old = [0; 3];
    // SAFETY: these fields of the thread's record are the ones that a change of fibre changes.
    unsafe {
        asm!(
            "mov {0}, gs:[0x08]",
            "mov {1}, gs:[0x10]",
            "mov {2}, gs:[0x1478]",
            "mov gs:[0x08], {3}",
            "mov gs:[0x10], {4}",
            "mov gs:[0x1478], {5}",
            out(reg) old[0], out(reg) old[1], out(reg) old[2],
            in(reg) new[0], in(reg) new[1], in(reg) new[2],
            options(nostack, preserves_flags),
        );
    }
    old
}

/// Makes this thread run the instructions that it has just written. This matters where x86-64 is
/// emulated, as it is on Windows for ARM.
pub fn publish(code: &[u8]) {
    // SAFETY: the call changes no memory.
    unsafe { FlushInstructionCache(GetCurrentProcess(), code.as_ptr().cast(), code.len()) };
}
