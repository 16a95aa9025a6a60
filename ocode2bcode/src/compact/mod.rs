//! Compaction: which references to labels can be single words, relative to C.
//!
//! Every reference starts as a single word, and one grows only when it cannot reach. Growth never
//! brings anything closer, so no reference grows needlessly, and the layout is the smallest there
//! is. One pass finds each reference's slack, and a worklist does the rest: a reference with slack
//! `s` is not looked at again until `s + 1` words have been added in its neighbourhood.

use bcode::Size;
use std::{cmp::Reverse, collections::BinaryHeap, ops::Range};

/// An instruction and its label, at their addresses when every reference is a single word.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    pub at: u64,
    pub to: u64,
}

/// The size of each reference. They must be in address order, and D is in `-reach..reach`.
pub fn compact(references: &[Reference], reach: u64) -> Vec<Size> {
    Compaction::new(references, reach).run().0
}

/// A reference that growth may yet push out of reach.
struct Watched {
    reference: usize,
    /// The references whose growth lengthens this one.
    spanned: Range<usize>,
    /// How many of them may grow.
    slack: usize,
}

/// Twice the reach of addresses. Neighbourhoods overlap by half, so a span lies wholly in one.
#[derive(Default)]
struct Neighbourhood {
    grown: usize,
    /// Watched references, by the value of `grown` at which each could first fail to reach.
    alarms: BinaryHeap<Reverse<(usize, usize)>>,
}

struct Compaction<'a> {
    references: &'a [Reference],
    reach: u64,
    sizes: Vec<Size>,
    watched: Vec<Watched>,
    neighbourhoods: Vec<Neighbourhood>,
    /// References found to be out of reach, whose growth has yet to be counted.
    worklist: Vec<usize>,
}

impl<'a> Compaction<'a> {
    fn new(references: &'a [Reference], reach: u64) -> Self {
        let count = references.last().map_or(0, |last| last.at / reach + 1);
        let mut compaction = Compaction {
            references,
            reach,
            sizes: vec![Size::Single; references.len()],
            watched: Vec::new(),
            neighbourhoods: (0..count).map(|_| Neighbourhood::default()).collect(),
            worklist: Vec::new(),
        };
        (0..references.len()).for_each(|index| compaction.measure(index));
        compaction
    }

    fn measure(&mut self, reference: usize) {
        let Reference { at, to } = self.references[reference];
        // D counts from the next word. Forwards it can be `reach - 1`, and backwards `reach`.
        let (span, most) =
            if to > at { (at + 1..to, self.reach - 1) } else { (to..at + 1, self.reach) };
        let length = span.end - span.start;
        let Some(slack) = most.checked_sub(length) else {
            return self.worklist.push(reference);
        };
        // At worst every word in the span doubles.
        if slack >= length {
            return;
        }
        let first_from = |address| self.references.partition_point(|other| other.at < address);
        let spanned = first_from(span.start)..first_from(span.end);
        let slack = slack as usize;
        if slack < spanned.len() {
            let home = &mut self.neighbourhoods[(span.start.min(at) / self.reach) as usize];
            home.alarms.push(Reverse((slack + 1, self.watched.len())));
            self.watched.push(Watched { reference, spanned, slack });
        }
    }

    /// Gives the sizes, and how many times a reference was measured again.
    fn run(mut self) -> (Vec<Size>, usize) {
        let mut growth = Counts::new(self.references.len());
        let mut checks = 0;
        while let Some(grown) = self.worklist.pop() {
            self.sizes[grown] = Size::Double;
            growth.add(grown);
            let last = (self.references[grown].at / self.reach) as usize;
            for neighbourhood in &mut self.neighbourhoods[last.saturating_sub(1)..=last] {
                neighbourhood.grown += 1;
                while let Some(&Reverse((due, index))) = neighbourhood.alarms.peek()
                    && due <= neighbourhood.grown
                {
                    neighbourhood.alarms.pop();
                    checks += 1;
                    let Watched { reference, spanned, slack } = &self.watched[index];
                    match slack.checked_sub(growth.within(spanned)) {
                        Some(left) => neighbourhood.alarms.push(Reverse((due + left + 1, index))),
                        None => self.worklist.push(*reference),
                    }
                }
            }
        }
        (self.sizes, checks)
    }
}

/// A Fenwick tree: a set of indices that can count its members in any range.
struct Counts(Vec<u32>);

impl Counts {
    fn new(indices: usize) -> Counts {
        Counts(vec![0; indices])
    }

    fn add(&mut self, mut index: usize) {
        while let Some(count) = self.0.get_mut(index) {
            *count += 1;
            index |= index + 1;
        }
    }

    fn below(&self, mut end: usize) -> usize {
        let mut total = 0;
        while end > 0 {
            total += self.0[end - 1] as usize;
            end &= end - 1;
        }
        total
    }

    fn within(&self, range: &Range<usize>) -> usize {
        self.below(range.end) - self.below(range.start)
    }
}

#[cfg(test)]
mod tests;
