//! Notes the first run of each block, at no cost to the later ones.
//!
//! The handler of the block's first operation is set aside for one that puts it back.

use crate::engine::{analysis::ir::CodeAddress, coverage::Coverage};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// `H` is a handler, which is the first field of an operation.
pub(super) struct FirstRuns<H> {
    coverage: Rc<Coverage>,
    /// The real handler of each watched operation, and the blocks that start there.
    set_aside: FxHashMap<*mut H, (H, Vec<CodeAddress>)>,
}

impl<H: Copy> FirstRuns<H> {
    pub(super) fn new(coverage: Rc<Coverage>) -> Self {
        FirstRuns { coverage, set_aside: FxHashMap::default() }
    }

    /// # Safety
    /// `handler` must be valid for as long as this lives, and not borrowed.
    pub(super) unsafe fn watch(&mut self, handler: *mut H, block: CodeAddress, stand_in: H) {
        if self.coverage.watch(block) {
            // SAFETY: the caller's promise.
            let set_aside = || (unsafe { handler.replace(stand_in) }, Vec::new());
            self.set_aside.entry(handler).or_insert_with(set_aside).1.push(block);
        }
    }

    #[inline(never)]
    pub(super) fn restore(&mut self, handler: *mut H) {
        let (real, blocks) = self.set_aside.remove(&handler).expect("a stand-in has a handler");
        blocks.into_iter().for_each(|block| self.coverage.note_run(block));
        // SAFETY: `watch` was promised that it is valid.
        unsafe { handler.write(real) };
    }
}
