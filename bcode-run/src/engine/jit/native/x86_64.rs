//! What is peculiar to x86-64. Compiled code keeps to the same conventions on Windows as on Linux.

use super::{CONTINUING, Context, RETURNED};
use cranelift_codegen::isa::CallConv;
use std::{arch::asm, mem::offset_of};

/// This one has no registers for the callee to save, so a call that returns early saves none.
pub const UNIT_CONVENTION: CallConv = CallConv::Winch;

/// A `CALL` instruction's operand, for a callee that is `distance` bytes from that operand.
pub fn call_field(distance: i32) -> [u8; 4] {
    (distance - 4).to_le_bytes()
}

/// See [`super::enter`].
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
