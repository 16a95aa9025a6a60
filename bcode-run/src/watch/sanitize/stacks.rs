//! The regions on each coroutine's stack, which end when P or S falls below them.

use super::regions::{End, RegionId, Regions};
use std::{collections::BTreeMap, mem::take, ops::Range};

#[derive(Clone, Copy)]
struct Vector {
    region: RegionId,
    /// Its frame.
    p: u64,
    /// It is out of scope once a SETS leaves S below this.
    floor: u64,
}

/// Both lists have the innermost last.
#[derive(Default)]
struct Stack {
    vectors: Vec<Vector>,
    /// Each with its P.
    frames: Vec<(u64, RegionId)>,
}

#[derive(Default)]
pub(super) struct Stacks {
    current: Stack,
    /// Those that hold anything, by their first address.
    suspended: BTreeMap<u64, Stack>,
}

impl Stacks {
    /// The region of the running frame, which is at `p`, if it has one.
    #[inline]
    pub(super) fn frame(&self, p: u64) -> Option<RegionId> {
        self.current.frames.last().filter(|frame| frame.0 == p).map(|frame| frame.1)
    }

    pub(super) fn add_frame(&mut self, p: u64, region: RegionId) {
        self.current.frames.push((p, region));
    }

    /// The vector's address is about to be pushed into the cell at `variable`.
    pub(super) fn add_vector(&mut self, p: u64, variable: u64, region: RegionId) {
        self.current.vectors.push(Vector { region, p, floor: variable });
    }

    /// A declaration has ended by raising S over the vectors in `words`. Until then the values of
    /// its other variables were worked out in their cells.
    pub(super) fn establish(&mut self, regions: &Regions, words: Range<u64>) {
        let vectors = &mut self.current.vectors;
        let is_within = |vector: &&Vector| {
            let own = &regions[vector.region].words;
            words.start <= own.start && own.end <= words.end
        };
        let first = vectors.len() - vectors.iter().rev().take_while(is_within).count();
        if vectors.get(first).is_some_and(|it| regions[it.region].words.start == words.start) {
            vectors[first..].iter_mut().for_each(|it| it.floor = regions[it.region].words.end - 1);
        }
    }

    /// The frame at `p` now ends at `s`.
    #[inline]
    pub(super) fn shrink(&mut self, regions: &mut Regions, p: u64, s: u64) {
        while let Some(vector) = self.current.vectors.pop_if(|it| it.p == p && s < it.floor) {
            regions.end(vector.region, End::OutOfScope);
        }
    }

    /// The frames above `p` are gone.
    #[inline]
    pub(super) fn unwind(&mut self, regions: &mut Regions, p: u64) {
        self.current.unwind(regions, p, End::Returned);
    }

    /// Changes coroutine. A stack is known by its first address.
    pub(super) fn change(&mut self, from: u64, to: u64) {
        if !self.current.vectors.is_empty() || !self.current.frames.is_empty() {
            self.suspended.insert(from, take(&mut self.current));
        }
        if let Some(stack) = self.suspended.remove(&to) {
            self.current = stack;
        }
    }

    /// Ends whatever is on a stack in these words, which have been freed.
    pub(super) fn delete(&mut self, regions: &mut Regions, words: Range<u64>) {
        for (_, mut stack) in self.suspended.extract_if(words, |_, _| true) {
            stack.unwind(regions, 0, End::CoroutineDeleted);
        }
    }
}

impl Stack {
    #[inline]
    fn unwind(&mut self, regions: &mut Regions, p: u64, end: End) {
        while let Some(vector) = self.vectors.pop_if(|vector| vector.p > p) {
            regions.end(vector.region, end);
        }
        while let Some((_, region)) = self.frames.pop_if(|frame| frame.0 > p) {
            regions.end(region, end);
        }
    }
}
