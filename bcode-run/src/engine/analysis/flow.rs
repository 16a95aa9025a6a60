//! Finds a procedure's blocks, and the depth of the stack at the start of each.

use super::{
    decode::{Decoded, decode},
    ir::{Cell, CodeAddress},
};
use crate::{
    engine::Machine,
    machine::{LINK_WORDS, program::ProcedureId},
};
use std::collections::BTreeMap;

/// The start of each block, and the depth there if every path agrees on it.
pub(super) type BlockStarts = BTreeMap<CodeAddress, Option<Cell>>;

/// A call with more arguments than this is left to `step`.
const MOST_ARGUMENTS: Cell = 4096;

/// What is known of one word of the procedure.
#[derive(Clone, Copy, Default)]
struct Word {
    /// `None` until an instruction is found to start here.
    depth: Option<Option<Cell>>,
    starts_block: bool,
    /// The instruction that this word has been read as part of.
    owner: Option<CodeAddress>,
}

struct Walk {
    start: CodeAddress,
    words: Vec<Word>,
    pending: Vec<CodeAddress>,
}

pub(super) fn follow(machine: &Machine, id: ProcedureId) -> Option<BlockStarts> {
    let program = &machine.program;
    let record = program.procedure(id);
    let start = program.entry_point(id) as CodeAddress;
    let length = (record.extent.end.0 - record.extent.start.0) as usize;
    let mut walk = Walk { start, words: vec![Word::default(); length], pending: Vec::new() };

    walk.reach(start, None, true)?;
    for &label in &record.labels {
        walk.reach(program.absolute(label) as CodeAddress, None, true)?;
    }
    while let Some(address) = walk.pending.pop() {
        let (decoded, next) = decode(machine, address)?;
        walk.claim(address, next)?;
        let before = walk.words[(address - start) as usize].depth?;
        let after = depth_after(&decoded, before, record.frame)?;
        match &decoded {
            Decoded::Jump(target) | Decoded::JumpIf { target, .. } => {
                walk.reach(*target, after, true)?;
            }
            Decoded::Switch(table) => {
                let (cases, default) = table.read(machine)?;
                for target in cases.iter().map(|case| case.1).chain([default]) {
                    walk.reach(target, after, true)?;
                }
            }
            _ => {}
        }
        if decoded.falls_through() {
            let ends_block = decoded.needs_step()
                || matches!(decoded, Decoded::JumpIf { .. } | Decoded::Call { .. });
            walk.reach(next, after, ends_block)?;
        }
    }
    let blocks = (start..).zip(&walk.words).filter(|(_, word)| word.starts_block);
    Some(blocks.map(|(address, word)| (address, word.depth.flatten())).collect())
}

impl Walk {
    /// Gives the words from `address` to `next` to one instruction. If instructions could overlap,
    /// a short procedure could be read as a vast one.
    fn claim(&mut self, address: CodeAddress, next: CodeAddress) -> Option<()> {
        let words = (address - self.start) as usize..(next - self.start) as usize;
        let mut words = self.words.get_mut(words)?.iter_mut();
        words.all(|word| *word.owner.get_or_insert(address) == address).then_some(())
    }

    /// Notes a path to `address`. Each word is queued at most twice: when it is first reached, and
    /// when its depth turns out to be unknown.
    fn reach(&mut self, address: CodeAddress, depth: Option<Cell>, is_jump: bool) -> Option<()> {
        let word = self.words.get_mut(address.checked_sub(self.start)? as usize)?;
        word.starts_block |= is_jump;
        let merged = Some(depth.filter(|_| word.depth.is_none_or(|known| known == depth)));
        if word.depth != merged {
            // Only paths that join can disagree, and where they join a block starts.
            word.starts_block |= word.depth.is_some();
            word.depth = merged;
            self.pending.push(address);
        }
        Some(())
    }
}

/// The depth after an instruction, or `None` if it needs an unknown depth or leaves the frame.
fn depth_after(decoded: &Decoded, before: Option<Cell>, frame: u64) -> Option<Option<Cell>> {
    const LINKS: Cell = LINK_WORDS as Cell;
    let (pops, pushes) = decoded.stack_effect();
    let remaining = || before?.checked_sub(pops).filter(|&depth| depth >= LINKS);
    let after = match *decoded {
        Decoded::SetDepth(depth) => depth,
        Decoded::Call { frame: callee, has_result, .. } => {
            let too_many = remaining()?.saturating_sub(callee) > MOST_ARGUMENTS;
            if too_many || callee < LINKS || u64::from(callee) + LINK_WORDS > frame {
                return None;
            }
            callee + Cell::from(has_result)
        }
        _ if (pops, pushes) == (0, 0) => return Some(before),
        _ => remaining()? + pushes,
    };
    (LINK_WORDS..=frame).contains(&after.into()).then_some(Some(after))
}
