//! Ctrl-C, and the final signals: Ctrl-Break and the closing of the console.
//!
//! Windows calls the handler on a new thread. To finish a run from there, the thread that owns the
//! run is suspended, which leaves it just as a Unix signal would: between two instructions.

use super::{process::end_at_once, waits};
use crate::common::finish;
use std::{
    ffi::c_void,
    mem, ptr,
    sync::{
        Once,
        atomic::{AtomicBool, AtomicI32, AtomicPtr, AtomicU8, Ordering::Relaxed, Ordering::SeqCst},
    },
    thread,
    time::Duration,
};
use windows_sys::{
    Win32::{
        Foundation::{CloseHandle, FALSE, STATUS_CONTROL_C_EXIT, TRUE},
        System::{
            Console::{CTRL_C_EVENT, SetConsoleCtrlHandler},
            Diagnostics::Debug::{CONTEXT, GetThreadContext},
            Memory::{GetProcessHeap, HeapLock, HeapUnlock},
            Threading::{
                GetCurrentThreadId, OpenThread, ResumeThread, SuspendThread, THREAD_GET_CONTEXT,
                THREAD_SUSPEND_RESUME,
            },
        },
    },
    core::BOOL,
};

pub use finish::{FinishOnSignal, hold_during};

/// The signals, from the least pressing to the most.
const NONE: u8 = 0;
const CTRL_C: u8 = 1;
const FINAL: u8 = 2;

const INTERRUPTED_STATUS: u32 = 130;
const NAP: Duration = Duration::from_millis(1);

/// The signal that has yet to be acted on.
static PENDING: AtomicU8 = AtomicU8::new(NONE);
static CATCHES_CTRL_C: AtomicBool = AtomicBool::new(false);
static CATCHES_FINAL: AtomicBool = AtomicBool::new(false);
/// The thread that last called [`catch`].
static OWNER: AtomicPtr<c_void> = AtomicPtr::new(ptr::null_mut());
/// How many of [`Blocked`] there are, or [`HANDLING`].
static BLOCKS: AtomicI32 = AtomicI32::new(0);
const HANDLING: i32 = -1;

/// Whether a signal has come, and has yet to be acted on.
#[inline]
pub fn is_pending() -> bool {
    PENDING.load(Relaxed) != NONE
}

/// Whether the pending signal must end the process. Ctrl-C need not: a debugger only pauses.
pub fn is_final() -> bool {
    PENDING.load(SeqCst) == FINAL
}

/// Drops a pending Ctrl-C.
pub fn forget() {
    let _ = PENDING.compare_exchange(CTRL_C, NONE, SeqCst, SeqCst);
}

/// From now on a signal leaves a note, unless the process was started to ignore it.
pub fn catch() {
    let _blocked = Blocked::begin();
    // SAFETY: these take no pointer, and the handler is not using the handle that is closed.
    unsafe {
        let rights = THREAD_SUSPEND_RESUME | THREAD_GET_CONTEXT;
        let earlier = OWNER.swap(OpenThread(rights, FALSE, GetCurrentThreadId()), SeqCst);
        if !earlier.is_null() {
            CloseHandle(earlier);
        }
    }
    CATCHES_CTRL_C.store(true, SeqCst);
    CATCHES_FINAL.store(true, SeqCst);
}

/// Lets the final signals end the process at once, as one that is pending now does.
pub fn release_final() {
    CATCHES_FINAL.store(false, SeqCst);
    if is_final() {
        end_by_signal();
    }
}

fn end_by_signal() -> ! {
    end_at_once(if is_final() { STATUS_CONTROL_C_EXIT as u32 } else { INTERRUPTED_STATUS })
}

unsafe extern "system" fn on_event(event: u32) -> BOOL {
    let (signal, is_caught) =
        if event == CTRL_C_EVENT { (CTRL_C, &CATCHES_CTRL_C) } else { (FINAL, &CATCHES_FINAL) };
    while BLOCKS.compare_exchange(0, HANDLING, SeqCst, SeqCst).is_err() {
        thread::sleep(NAP);
    }
    if !is_caught.load(SeqCst) {
        // The system's own handler now ends the process.
        return FALSE;
    }
    if PENDING.fetch_max(signal, SeqCst) == NONE {
        // The last flush may stall, so this thread must stay free to cancel it.
        if thread::Builder::new().spawn(finish_for_owner).is_err() {
            finish_for_owner();
        }
    } else {
        BLOCKS.store(0, SeqCst);
    }
    // If the console is closing, the process lasts only until this returns.
    waits::cancel_while(is_pending);
    TRUE
}

/// Finishes the run and ends the process, unless that must be left to the run's own thread.
fn finish_for_owner() {
    #[repr(align(16))]
    struct Aligned(CONTEXT);

    let owner = OWNER.load(SeqCst);
    // SAFETY: the context is plain data. The owner is stopped while its run is looked at.
    unsafe {
        // The system's calls use the heap, so the owner must not be stopped inside that.
        HeapLock(GetProcessHeap());
        let is_suspended = SuspendThread(owner) != u32::MAX;
        // Suspension is only asked for. To give the registers, the system must wait for it.
        let mut registers = Aligned(mem::zeroed());
        registers.0.ContextFlags = CONTROL_REGISTERS;
        let has_stopped = is_suspended && GetThreadContext(owner, &mut registers.0) != FALSE;
        HeapUnlock(GetProcessHeap());
        if has_stopped && finish::finish_unless_held() {
            end_by_signal();
        }
        ResumeThread(owner);
    }
    BLOCKS.store(0, SeqCst);
}

const CONTROL_REGISTERS: u32 = {
    use windows_sys::Win32::System::Diagnostics::Debug as names;
    if cfg!(target_arch = "aarch64") {
        names::CONTEXT_CONTROL_ARM64
    } else if cfg!(target_arch = "x86") {
        names::CONTEXT_CONTROL_X86
    } else {
        names::CONTEXT_CONTROL_AMD64
    }
};

/// While this lives, Ctrl-C and its kin wait.
pub struct Blocked(());

impl Blocked {
    pub fn begin() -> Self {
        static HANDLER: Once = Once::new();
        // SAFETY: the handler is safe to run at any time.
        HANDLER.call_once(|| _ = unsafe { SetConsoleCtrlHandler(Some(on_event), TRUE) });
        loop {
            let blocks = BLOCKS.load(SeqCst);
            if blocks == HANDLING {
                thread::sleep(NAP);
            } else if BLOCKS.compare_exchange(blocks, blocks + 1, SeqCst, SeqCst).is_ok() {
                return Blocked(());
            }
        }
    }
}

impl Drop for Blocked {
    fn drop(&mut self) {
        BLOCKS.fetch_sub(1, SeqCst);
    }
}
