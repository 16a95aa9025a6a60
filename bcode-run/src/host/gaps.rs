//! Free ranges of addresses, no two of which touch, with constant-time addition and removal.
//!
//! Each gap is filed under both its ends, to find its neighbours, and in one of four size classes
//! for each power of two. Any gap in a class above a request's is large enough for it.

use rustc_hash::FxHashMap;
use std::ops::Range;

/// One for each bit of [`Gaps::occupied`]. The last has no upper bound.
const CLASSES: usize = u128::BITS as usize;

pub(super) struct Gaps {
    classes: Vec<Vec<Range<u64>>>,
    /// Bit `n` is set if class `n` is not empty.
    occupied: u128,
    by_start: FxHashMap<u64, Place>,
    start_by_end: FxHashMap<u64, u64>,
}

/// Where a gap is in [`Gaps::classes`].
#[derive(Clone, Copy)]
struct Place {
    class: usize,
    index: usize,
}

impl Gaps {
    pub(super) fn new() -> Gaps {
        Gaps {
            classes: vec![Vec::new(); CLASSES],
            occupied: 0,
            by_start: FxHashMap::default(),
            start_by_end: FxHashMap::default(),
        }
    }

    /// Adds a range, joining it to the gaps on either side.
    pub(super) fn add(&mut self, mut gap: Range<u64>) {
        if gap.is_empty() {
            return;
        }
        let before = self.start_by_end.get(&gap.start).and_then(|start| self.by_start.get(start));
        if let Some(&place) = before {
            gap.start = self.remove(place).start;
        }
        if let Some(&place) = self.by_start.get(&gap.end) {
            gap.end = self.remove(place).end;
        }
        self.insert(gap);
    }

    /// Up to `most` words from one of the smaller gaps that have at least `least`.
    pub(super) fn take(&mut self, least: u64, most: u64) -> Option<Range<u64>> {
        let gap = self.remove(self.find(least)?);
        let end = gap.start + size(&gap).min(most);
        if end < gap.end {
            self.insert(end..gap.end);
        }
        Some(gap.start..end)
    }

    pub(super) fn largest(&self) -> u64 {
        let Some(class) = self.occupied.checked_ilog2() else { return 0 };
        self.classes[class as usize].iter().map(size).max().unwrap_or(0)
    }

    fn find(&self, words: u64) -> Option<Place> {
        let own = class_of(words);
        let fits = |gap: &Range<u64>| size(gap) >= words;
        let higher = self.occupied >> own >> 1;
        // The request's own class is searched only if its newest gap fits, or nothing else can.
        if higher == 0 || self.classes[own].last().is_some_and(fits) {
            return Some(Place { class: own, index: self.classes[own].iter().rposition(fits)? });
        }
        let class = own + 1 + higher.trailing_zeros() as usize;
        Some(Place { class, index: self.classes[class].len() - 1 })
    }

    fn insert(&mut self, gap: Range<u64>) {
        // Gaps can collide only if a program has forged a vector's size and guard words.
        if self.by_start.contains_key(&gap.start) {
            return;
        }
        let class = class_of(size(&gap));
        self.by_start.insert(gap.start, Place { class, index: self.classes[class].len() });
        self.start_by_end.insert(gap.end, gap.start);
        self.classes[class].push(gap);
        self.occupied |= 1 << class;
    }

    fn remove(&mut self, place: Place) -> Range<u64> {
        let class = &mut self.classes[place.class];
        let gap = class.swap_remove(place.index);
        if let Some(moved) = class.get(place.index) {
            self.by_start.insert(moved.start, place);
        } else if class.is_empty() {
            self.occupied &= !(1 << place.class);
        }
        self.by_start.remove(&gap.start);
        self.start_by_end.remove(&gap.end);
        gap
    }
}

fn size(gap: &Range<u64>) -> u64 {
    gap.end - gap.start
}

/// Ranks a size by its length in bits, and then by the two bits after its first.
fn class_of(words: u64) -> usize {
    let dropped_bits = words.max(4).ilog2() - 2;
    (4 * dropped_bits as usize + (words >> dropped_bits) as usize).min(CLASSES - 1)
}
