//! What generated code needs on Linux: SIGSEGV as a [`Trap`] that it can go on from, and an
//! instruction cache that sees it.

use super::signal;
use crate::native::Trap;
use libc::{SA_ONSTACK, SA_SIGINFO, SIGSEGV};
use std::{ops::Range, ptr, sync::OnceLock};

/// Says whether the trap was its own, in which case it has changed the registers.
type Recover = fn(&mut Trap) -> bool;

static HANDLERS: OnceLock<(Recover, libc::sigaction)> = OnceLock::new();

/// Shows every trap to `recover`, which runs in a signal handler. A process has only one.
pub fn catch_traps(recover: Recover) {
    let handler = on_fault as *const () as usize;
    HANDLERS.get_or_init(|| (recover, signal::handle(SIGSEGV, handler, SA_SIGINFO | SA_ONSTACK)));
    // While it is blocked, a trap kills the process whatever the handler.
    signal::unblock(SIGSEGV);
}

extern "C" fn on_fault(_: libc::c_int, info: *mut libc::siginfo_t, state: *mut libc::c_void) {
    let Some((recover, previous)) = HANDLERS.get() else { return };
    // SAFETY: the kernel's structures are valid.
    let (state, address) =
        unsafe { (&mut (*state.cast::<libc::ucontext_t>()).uc_mcontext, (*info).si_addr().addr()) };
    let [instruction, stack, frame] = registers(state).map(|register| *register as usize);
    let mut trap = Trap { address, instruction, stack, frame };
    if recover(&mut trap) {
        let values = [trap.instruction, trap.stack, trap.frame];
        registers(state)
            .into_iter()
            .zip(values)
            .for_each(|(register, value)| *register = value as _);
    } else {
        // The instruction will fault again, and meet whatever handler there was before.
        // SAFETY: the action is the one that the system gave.
        unsafe { libc::sigaction(SIGSEGV, previous, ptr::null_mut()) };
    }
}

/// The program counter, the stack pointer and the frame pointer.
#[cfg(target_arch = "x86_64")]
fn registers(state: &mut libc::mcontext_t) -> [&mut i64; 3] {
    let places = [libc::REG_RIP, libc::REG_RSP, libc::REG_RBP].map(|register| register as usize);
    state.gregs.get_disjoint_mut(places).expect("they are different registers")
}

#[cfg(target_arch = "aarch64")]
fn registers(state: &mut libc::mcontext_t) -> [&mut u64; 3] {
    [&mut state.pc, &mut state.sp, &mut state.regs[29]]
}

/// Runs `work`, which moves to the stack at these addresses and comes back. Linux need not be told.
#[inline(always)]
pub fn with_other_stack<T>(_stack: Range<usize>, work: impl FnOnce() -> T) -> T {
    work()
}

/// Makes this thread run the instructions that it has just written. On x86-64 it always does.
#[cfg(target_arch = "x86_64")]
pub fn publish(_code: &[u8]) {}

/// Makes this thread run the instructions that it has just written. They must be pushed out of the
/// data cache, and the old ones dropped from the instruction cache and the pipeline.
#[cfg(target_arch = "aarch64")]
pub fn publish(code: &[u8]) {
    use std::arch::asm;

    let (start, end) = (code.as_ptr().addr(), code.as_ptr().addr() + code.len());
    // SAFETY: Linux lets a program use these instructions on memory that it can read, and they
    // change no value there.
    unsafe {
        let cache_type: usize;
        asm!("mrs {}, ctr_el0", out(reg) cache_type, options(nomem, nostack, preserves_flags));
        // Each of two fields is the logarithm of a cache's shortest line, in words of four bytes.
        let lines = |field: u32| {
            let bytes = 4 << (cache_type >> field & 0xF);
            (start & !(bytes - 1)..end).step_by(bytes)
        };
        for line in lines(16) {
            asm!("dc cvau, {}", in(reg) line, options(nostack, preserves_flags));
        }
        asm!("dsb ish", options(nostack, preserves_flags));
        for line in lines(0) {
            asm!("ic ivau, {}", in(reg) line, options(nostack, preserves_flags));
        }
        asm!("dsb ish", "isb", options(nostack, preserves_flags));
    }
}
