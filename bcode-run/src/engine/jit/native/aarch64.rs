//! What is peculiar to AArch64.

use super::{CONTINUING, Context, RETURNED};
use cranelift_codegen::isa::CallConv;
use std::{arch::asm, mem::offset_of};

/// Cranelift has no convention here in which a callee saves nothing, so units use the usual one.
pub const UNIT_CONVENTION: CallConv = CallConv::SystemV;

/// A `BL` instruction, for a callee that is `distance` bytes from it. It reaches 128 MiB either way.
pub fn call_field(distance: i32) -> [u8; 4] {
    const BL: u32 = 0b100101 << 26;
    (BL | (distance >> 2).cast_unsigned() & ((1 << 26) - 1)).to_le_bytes()
}

/// See [`super::enter`].
#[inline(always)]
pub(super) unsafe fn enter(context: *mut Context, stack_top: *mut u8, a: [i64; 5]) -> i64 {
    let value;
    // SAFETY: the caller's promise; sp, x19 and x29 are restored. A trap abandons frames that had
    // saved the other registers, so those are all taken to be lost.
    unsafe {
        asm!(
            "mov x9, sp",
            "mov sp, x10",
            "stp x9, x19, [sp, #-16]!",
            "stp x20, x29, [sp, #-16]!",
            "2:",
            "ldr x0, [x20, #{frame}]",
            "mov x9, #{returned}",
            "str x9, [x20, #{status}]",
            "ldr x9, [x20, #{next}]",
            "blr x9",
            "ldp x20, x29, [sp]",
            "ldr x9, [x20, #{status}]",
            "cmp x9, #{continuing}",
            "b.eq 2b",
            "ldp x9, x19, [sp, #16]",
            "mov sp, x9",
            frame = const offset_of!(Context, frame),
            next = const offset_of!(Context, next),
            status = const offset_of!(Context, status),
            returned = const RETURNED,
            continuing = const CONTINUING,
            inout("x20") context => _,
            in("x10") stack_top,
            in("x1") a[0],
            in("x2") a[1],
            in("x3") a[2],
            in("x4") a[3],
            in("x5") a[4],
            out("x0") value,
            out("x21") _, out("x22") _, out("x23") _, out("x24") _,
            out("x25") _, out("x26") _, out("x27") _, out("x28") _,
            // This includes the whole of every vector register.
            clobber_abi("C"),
        );
    }
    value
}
