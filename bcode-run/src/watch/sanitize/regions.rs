//! The regions that pointers reach: vectors, frames, tables, statics and the globals.
//!
//! A region's record outlives it, so that a stale pointer is caught even when its memory is in use
//! again. In time the record passes to another region from the same site, under a new generation.
//! So a long run needs few records, and the oldest pointer still tells where its vector was made.

use rustc_hash::FxHashMap;
use std::{
    collections::VecDeque,
    ops::{Index, IndexMut, Range},
};

/// How many dead regions from one site are remembered in full.
const REMEMBERED: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct RegionId {
    record: u32,
    generation: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(u32)]
pub(super) enum Kind {
    Vec,
    /// From `aptovec`.
    Applied,
    Heap,
    /// The arguments and locals of one call, of which the address of one has been taken.
    Frame,
    /// A `TABLE` or a string.
    Data,
    Statics,
    Globals,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    /// By the call at this site.
    Freed(u32),
    OutOfScope,
    Returned,
    CoroutineDeleted,
}

pub(super) struct Region {
    pub(super) kind: Kind,
    /// A frame's end is that of when it last made a call.
    pub(super) words: Range<u64>,
    /// The instruction that made it, or the program's call that led to that.
    pub(super) site: u32,
    pub(super) end: Option<End>,
    /// In a frame, where arguments were passed that the procedure does not declare.
    pub(super) undeclared: Range<u64>,
    /// The last call that a frame made.
    pub(super) call_site: u32,
    generation: u32,
}

#[derive(Default)]
pub(super) struct Regions {
    records: Vec<Region>,
    /// The records of the dead, oldest first.
    dead: FxHashMap<(Kind, u32), VecDeque<u32>>,
}

impl Regions {
    pub(super) fn add(&mut self, kind: Kind, words: Range<u64>, site: u64) -> RegionId {
        let site = site as u32;
        let region = Region {
            kind,
            words,
            site,
            end: None,
            undeclared: 0..0,
            call_site: site,
            generation: 0,
        };
        let dead = self.dead.get_mut(&(kind, site)).filter(|dead| dead.len() > REMEMBERED);
        let Some(record) = dead.and_then(VecDeque::pop_front) else {
            self.records.push(region);
            return RegionId { record: self.records.len() as u32 - 1, generation: 0 };
        };
        let old = &mut self.records[record as usize];
        *old = Region { generation: old.generation.wrapping_add(1), ..region };
        RegionId { record, generation: old.generation }
    }

    pub(super) fn end(&mut self, id: RegionId, end: End) {
        let region = &mut self.records[id.record as usize];
        region.end = Some(end);
        self.dead.entry((region.kind, region.site)).or_default().push_back(id.record);
    }

    #[inline]
    pub(super) fn live(&self, id: RegionId) -> Option<&Region> {
        Some(&self[id]).filter(|region| region.generation == id.generation && region.end.is_none())
    }

    /// How a dead region ended, if that is still known.
    pub(super) fn end_of(&self, id: RegionId) -> Option<End> {
        self[id].end.filter(|_| self[id].generation == id.generation)
    }
}

/// The record of a dead region may be another's by now, but has the same kind and site.
impl Index<RegionId> for Regions {
    type Output = Region;

    #[inline]
    fn index(&self, id: RegionId) -> &Region {
        &self.records[id.record as usize]
    }
}

impl IndexMut<RegionId> for Regions {
    fn index_mut(&mut self, id: RegionId) -> &mut Region {
        &mut self.records[id.record as usize]
    }
}
