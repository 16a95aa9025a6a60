//! Bounds checks that cost nothing: at W = 32, every address that a word can form outside memory
//! lies in inaccessible pages, and this module turns the resulting trap into a return.

use super::native::{Context, TRAPPED};
use bcpl_system::native::{Trap, catch_traps};
use std::{cell::Cell, ops::Range, ptr};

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

pub(super) fn install_handler() {
    catch_traps(recover);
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
fn recover(trap: &mut Trap) -> bool {
    // SAFETY: a watch is set only while it lives. Compiled code keeps a chain of frame pointers that
    // ends at the call in `enter`, and the trail has room for a site from every frame.
    unsafe {
        let (mut pc, address) = (trap.instruction, trap.address);
        let is_ours = |w: &&Watch| w.code.contains(&pc) && w.reserved.contains(&address);
        let Some(watch) = WATCH.get().as_ref().filter(is_ours) else { return false };

        let context = &mut *watch.context;
        context.operands[0] = address as i64;
        let mut frame = trap.frame as *const usize;
        loop {
            context.trail_end.write((pc - watch.code.start) as u32);
            context.trail_end = context.trail_end.add(1);
            let return_address = *frame.add(1);
            if !watch.code.contains(&return_address) {
                trap.instruction = return_address;
                trap.stack = frame.add(2).addr();
                context.status = TRAPPED;
                return true;
            }
            (pc, frame) = (return_address - 1, *frame as *const usize);
        }
    }
}
