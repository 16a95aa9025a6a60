//! SIGSEGV, as a [`Trap`] that generated code can go on from.

use super::signal;
use crate::terms::Trap;
use libc::{REG_RBP, REG_RIP, REG_RSP, SA_ONSTACK, SA_SIGINFO, SIGSEGV};
use std::{ptr, sync::OnceLock};

/// Says whether the trap was its own, in which case it has changed the registers.
type Recover = fn(&mut Trap) -> bool;

static HANDLERS: OnceLock<(Recover, libc::sigaction)> = OnceLock::new();

/// Shows every trap to `recover`, which runs in a signal handler. A process has only one.
pub fn catch(recover: Recover) {
    let handler = on_fault as *const () as usize;
    HANDLERS.get_or_init(|| (recover, signal::handle(SIGSEGV, handler, SA_SIGINFO | SA_ONSTACK)));
    // While it is blocked, a trap kills the process whatever the handler.
    signal::unblock(SIGSEGV);
}

extern "C" fn on_fault(_: libc::c_int, info: *mut libc::siginfo_t, state: *mut libc::c_void) {
    let Some((recover, previous)) = HANDLERS.get() else { return };
    // SAFETY: the kernel's structures are valid.
    let (registers, address) = unsafe {
        (&mut (*state.cast::<libc::ucontext_t>()).uc_mcontext.gregs, (*info).si_addr().addr())
    };
    let places = [REG_RIP, REG_RSP, REG_RBP].map(|register| register as usize);
    let [instruction, stack, frame] = places.map(|at| registers[at] as usize);
    let mut trap = Trap { address, instruction, stack, frame };
    if recover(&mut trap) {
        let values = [trap.instruction, trap.stack, trap.frame];
        places.into_iter().zip(values).for_each(|(at, value)| registers[at] = value as i64);
    } else {
        // The instruction will fault again, and meet whatever handler there was before.
        // SAFETY: the action is the one that the system gave.
        unsafe { libc::sigaction(SIGSEGV, previous, ptr::null_mut()) };
    }
}
