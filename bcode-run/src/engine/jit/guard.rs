//! Bounds checks that cost nothing: at W = 32, every address that a word can form outside memory
//! lies in inaccessible pages, and this module turns the resulting signal into a return.

use super::native::{Context, TRAPPED};
use libc::{REG_RBP, REG_RDX, REG_RIP, REG_RSP, SA_ONSTACK, SA_SIGINFO, SIGSEGV};
use std::{
    cell::Cell,
    ops::Range,
    ptr,
    sync::{Once, OnceLock},
};

/// What the handler needs to know of the JIT that is running on this thread.
pub(super) struct Watch {
    pub(super) code: Range<usize>,
    /// Memory and the guard pages round it.
    pub(super) reserved: Range<usize>,
    pub(super) context: *mut Context,
}

thread_local! {
    static WATCH: Cell<*const Watch> = const { Cell::new(ptr::null()) };
}

static PREVIOUS: OnceLock<libc::sigaction> = OnceLock::new();

pub(super) fn install_handler() {
    static INSTALL: Once = Once::new();
    // SAFETY: the structures are plain data, and the handler is safe to run at any time.
    INSTALL.call_once(|| unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(SIGSEGV, ptr::null(), &mut action);
        PREVIOUS.get_or_init(|| action);
        action.sa_sigaction = on_fault as *const () as usize;
        action.sa_flags = SA_SIGINFO | SA_ONSTACK;
        libc::sigaction(SIGSEGV, &action, ptr::null_mut());
    });
}

/// Runs compiled code under `watch`.
#[inline(always)]
pub(super) fn watching<T>(watch: *const Watch, run: impl FnOnce() -> T) -> T {
    WATCH.set(watch);
    let result = run();
    WATCH.set(ptr::null());
    result
}

/// Abandons all the compiled frames. The trail gets the offset of the faulting instruction and one
/// within each call in progress; the first operand gets the host's address of the access.
extern "C" fn on_fault(_: libc::c_int, info: *mut libc::siginfo_t, state: *mut libc::c_void) {
    // SAFETY: the kernel's structures are valid. Compiled code keeps a chain of frame pointers that
    // ends at the call in `enter`, and the trail has room for a site from every frame.
    unsafe {
        let registers = &mut (*state.cast::<libc::ucontext_t>()).uc_mcontext.gregs;
        let (mut pc, address) = (registers[REG_RIP as usize] as usize, (*info).si_addr().addr());
        let is_ours = |w: &&Watch| w.code.contains(&pc) && w.reserved.contains(&address);
        let Some(watch) = WATCH.get().as_ref().filter(is_ours) else {
            // The instruction will fault again, and meet whatever handler there was before.
            libc::sigaction(
                SIGSEGV,
                PREVIOUS.get().map_or(ptr::null(), ptr::from_ref),
                ptr::null_mut(),
            );
            return;
        };

        let context = &mut *watch.context;
        context.operands[0] = address as i64;
        let mut frame = registers[REG_RBP as usize] as *const usize;
        loop {
            context.trail_end.write((pc - watch.code.start) as u32);
            context.trail_end = context.trail_end.add(1);
            let return_address = *frame.add(1);
            if !watch.code.contains(&return_address) {
                registers[REG_RIP as usize] = return_address as i64;
                registers[REG_RSP as usize] = frame.add(2) as i64;
                registers[REG_RDX as usize] = TRAPPED.into();
                return;
            }
            (pc, frame) = (return_address - 1, *frame as *const usize);
        }
    }
}
