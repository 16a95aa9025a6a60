//! The memory that holds machine code. It is never writable and executable at once.

use super::native::call_field;
use crate::machine::program::ProcedureId;
use bcpl_system::{
    memory::{Access, Mapping},
    native::{page_bytes, publish},
};
use rustc_hash::FxHashMap;
use std::{io, ops::Range, slice};

/// A call can reach across this much on either processor.
const CAPACITY: usize = 64 << 20;
const ALIGNMENT: usize = 64;

/// The stub is the first code to be added.
const STUB: Offset = 0;

/// A position in the arena.
pub(super) type Offset = u32;

/// The last four bytes of a call, which say where it leads, and the procedure that it is to reach.
pub(super) type CallSite = (Offset, ProcedureId);

pub(super) struct Arena {
    pages: Mapping,
    used: usize,
    /// Where calls of each compiled procedure lead. Any other call leads to the stub.
    targets: FxHashMap<ProcedureId, Offset>,
    callers: FxHashMap<ProcedureId, Vec<Offset>>,
    callees: FxHashMap<Offset, ProcedureId>,
}

impl Arena {
    pub(super) fn new() -> io::Result<Arena> {
        let pages = Mapping::zeroed(CAPACITY)?;
        // Some systems forbid executable pages; find that out now.
        pages.protect(0..page_bytes(), Access::ReadExecute)?;
        Ok(Arena {
            pages,
            used: 0,
            targets: FxHashMap::default(),
            callers: FxHashMap::default(),
            callees: FxHashMap::default(),
        })
    }

    pub(super) fn addresses(&self) -> Range<usize> {
        self.pages.start().addr()..self.pages.start().addr() + CAPACITY
    }

    pub(super) fn address(&self, offset: Offset) -> *const u8 {
        self.pages.start().wrapping_add(offset as usize)
    }

    /// The procedure that is meant by the direct call which returns to this host address.
    pub(super) fn callee_before(&self, return_address: usize) -> Option<ProcedureId> {
        let site = return_address.checked_sub(self.addresses().start + 4)?;
        self.callees.get(&site.try_into().ok()?).copied()
    }

    /// Sends calls of `procedure` to the stub again.
    pub(super) fn forget(&mut self, procedure: ProcedureId) {
        self.write(|arena| arena.set_target(procedure, STUB));
    }

    /// Adds code, and makes it the target of `procedure` if one is given. `None` if there is no room.
    pub(super) fn add(
        &mut self,
        code: &[u8],
        calls: &[CallSite],
        procedure: Option<ProcedureId>,
    ) -> Option<Offset> {
        let start = self.used.next_multiple_of(ALIGNMENT);
        if start + code.len() > CAPACITY {
            return None;
        }
        self.used = start + code.len();
        self.write(|arena| {
            arena.put(start, code);
            if let Some(procedure) = procedure {
                arena.set_target(procedure, start as Offset);
            }
            for &(offset, callee) in calls {
                let site = start as Offset + offset;
                arena.callers.entry(callee).or_default().push(site);
                arena.callees.insert(site, callee);
                arena.aim(site, arena.targets.get(&callee).copied().unwrap_or(STUB));
            }
        });
        Some(start as Offset)
    }

    fn set_target(&mut self, procedure: ProcedureId, target: Offset) {
        self.targets.insert(procedure, target);
        for &site in self.callers.get(&procedure).into_iter().flatten() {
            self.aim(site, target);
        }
    }

    fn aim(&self, site: Offset, target: Offset) {
        self.put(site as usize, &call_field(target.wrapping_sub(site).cast_signed()));
    }

    fn put(&self, offset: usize, bytes: &[u8]) {
        assert!(offset + bytes.len() <= self.used);
        // SAFETY: the bytes are within the arena, and `write` has made them writable.
        let place =
            unsafe { slice::from_raw_parts_mut(self.pages.start().add(offset), bytes.len()) };
        place.copy_from_slice(bytes);
        publish(place);
    }

    fn write(&mut self, change: impl FnOnce(&mut Arena)) {
        let pages = 0..self.used.next_multiple_of(page_bytes());
        // Compiled code may be waiting for this to return, so there is no way on after a failure.
        let failure = "the protection of the JIT's own pages can be changed";
        self.pages.protect(pages.clone(), Access::ReadWrite).expect(failure);
        change(self);
        self.pages.protect(pages, Access::ReadExecute).expect(failure);
    }
}
