//! What compiled code needs while it runs: its context, a native stack and the trail.
//!
//! Native depth needs no check of its own. Each native call advances P, so capping P caps the
//! depth; a program that goes deeper unwinds, and starts again on an empty native stack.

use super::{
    emit::LARGE_FRAME,
    native::{Context, Resumption},
};
use crate::engine::Machine;
use bcpl_system::memory::{Access, Mapping, Table};
use std::{cell::UnsafeCell, io, ops::Range};

/// No unit's native frame is larger than this.
pub(super) const LARGEST_NATIVE_FRAME: u64 = 64 << 10;
/// The native stack that compiled frames may fill.
const FRAME_BYTES: usize = 32 << 20;
/// Beyond that, room for the stubs, the host's services and the compiler itself.
const RESERVE_BYTES: usize = 16 << 20;
/// A whole number of pages of any size.
const GUARD_BYTES: usize = 2 * LARGEST_NATIVE_FRAME as usize;
const STACK_BYTES: usize = GUARD_BYTES + RESERVE_BYTES + FRAME_BYTES;
const SMALLEST_NATIVE_FRAME: usize = 16;

pub(super) struct Workspace {
    context: Box<UnsafeCell<Context>>,
    stack: Mapping,
    /// Room for a site from every frame that the stack can hold.
    pub(super) trail: Table<u32>,
    /// For each word of the program vector, the code that a call of it runs, or null.
    pub(super) callable: Table<*const u8>,
    /// For each word of the program vector, where a return to it goes on.
    pub(super) resumable: Table<Resumption>,
}

impl Workspace {
    pub(super) fn new(machine: &Machine, budget: i64) -> io::Result<Workspace> {
        let code_words = machine.program.image.code.len();
        let stack = Mapping::zeroed(STACK_BYTES)?;
        stack.protect(0..GUARD_BYTES, Access::None)?;
        // SAFETY: zero is a number, and a null pointer.
        let (trail, callable, resumable) = unsafe {
            (
                Table::zeroed(STACK_BYTES / SMALLEST_NATIVE_FRAME)?,
                Table::zeroed(code_words)?,
                Table::zeroed(code_words)?,
            )
        };
        Ok(Workspace {
            context: Box::new(Context::new(machine.memory.start(), budget).into()),
            stack,
            trail,
            callable,
            resumable,
        })
    }

    pub(super) fn context(&self) -> *mut Context {
        self.context.get()
    }

    pub(super) fn stack(&self) -> Range<*mut u8> {
        self.stack.start().wrapping_add(GUARD_BYTES)..self.stack.start().wrapping_add(STACK_BYTES)
    }
}

/// The most native stack that a unit may use for each word by which it advances P. It leaves the
/// window wide enough for any frame's check, so that entering compiled code makes progress.
pub(super) const MOST_NATIVE_BYTES_PER_WORD: u64 = FRAME_BYTES as u64 / LARGE_FRAME;

/// How far P may advance during one entry to compiled code.
pub(super) fn window(native_bytes_per_word: u64) -> u64 {
    FRAME_BYTES as u64 / native_bytes_per_word
}
