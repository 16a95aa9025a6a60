//! Puts a `FOR` loop's variable above its limit, where it can be stepped in place.
//!
//! The two cells change places only if no one can tell: their values are computed without side
//! effects, the procedure has no `@` of a local, and every way out of the loop pops both. This runs
//! while the SETS that show that are still there.

use crate::code::{ByLabel, Item, Kind, Label, Names, Place, Unit};
use crate::{expression, switch::Switch};
use std::ops::Range;

/// A longer loop is left alone, which keeps the pass linear however deeply loops nest.
const LONGEST_LOOP: usize = 400;

pub fn raise_above_limits(unit: &mut Unit) {
    let taken = unit.taken_labels();
    let mut finder = Finder {
        positions: unit.targets.table(0),
        jumps_from: unit.targets.table(None),
        taken: &taken,
        switches: &unit.switches,
    };
    for procedure in &mut unit.procedures {
        let items = &mut procedure.items;
        if finder.survey(items).is_none() {
            continue;
        }
        for end in 0..items.len() {
            if let Some(found) = finder.loop_ending(items, end) {
                exchange(items, &found, &mut unit.names);
            }
        }
    }
}

struct Loop {
    /// The variable's. The limit is in the next.
    cell: u32,
    /// Where the code for the first value starts, and for the limit.
    first: usize,
    limit: usize,
    /// From the jump to the test, to the branch back.
    body: Range<usize>,
}

struct Finder<'a> {
    positions: ByLabel<usize>,
    /// The first and last jump to each label.
    jumps_from: ByLabel<Option<(usize, usize)>>,
    taken: &'a ByLabel<bool>,
    switches: &'a [Switch],
}

impl Finder<'_> {
    /// Notes a procedure's labels and jumps. `None` if it takes the address of a local.
    fn survey(&mut self, items: &[Item]) -> Option<()> {
        for (index, item) in items.iter().enumerate() {
            match item.kind {
                Kind::Label(label) => self.positions[label] = index,
                Kind::Address(Place::Frame(_)) => return None,
                _ => item.for_each_successor(self.switches, |to| {
                    self.jumps_from[to].get_or_insert((index, index)).1 = index;
                }),
            }
        }
        Some(())
    }

    fn loop_ending(&self, items: &[Item], end: usize) -> Option<Loop> {
        let Kind::Branch { to, .. } = items[end].kind else { return None };
        let cell = items[end].depth.checked_sub(3)?;
        let [variable, limit, _] = items[..end].last_chunk()?.map(|item| item.kind);
        if [variable, limit] != [cell, cell + 1].map(|cell| Kind::Load(Place::Frame(cell))) {
            return None;
        }
        let body = self.positions[to].checked_sub(1)?..end + 1;
        if body.is_empty()
            || body.len() > LONGEST_LOOP
            || !matches!(items[body.start].kind, Kind::Jump(_))
        {
            return None;
        }
        let limit = expression::start(&items[..body.start], cell + 1, cell)?;
        let first = expression::start(&items[..limit], cell, cell)?;
        let is_private = pops_cell(items, end + 1, cell)
            && body.clone().all(|at| self.keeps_private(items, at, &body, cell));
        is_private.then_some(Loop { cell, first, limit, body })
    }

    /// Whether the item at `at` leaves the two cells on the stack, and shows them to nothing
    /// outside `body`.
    fn keeps_private(&self, items: &[Item], at: usize, body: &Range<usize>, cell: u32) -> bool {
        let item = items[at];
        if let Kind::Label(label) = item.kind {
            return !self.taken[label] && self.is_reached_only_from(label, body);
        }
        let mut leaves_cleanly = true;
        item.for_each_successor(self.switches, |to| {
            let there = self.positions[to];
            leaves_cleanly &= body.contains(&there) || pops_cell(items, there, cell);
        });
        leaves_cleanly && item.lowest_popped() >= cell + 2
    }

    fn is_reached_only_from(&self, label: Label, body: &Range<usize>) -> bool {
        self.jumps_from[label]
            .is_none_or(|(first, last)| body.contains(&first) && body.contains(&last))
    }
}

/// Whether the code at `at` has no use for `cell` or anything above it.
fn pops_cell(items: &[Item], at: usize, cell: u32) -> bool {
    let next = items[at..].iter().take(LONGEST_LOOP).find(|item| !item.kind.is_label());
    next.is_some_and(|item| item.depth <= cell)
}

fn exchange(items: &mut [Item], found: &Loop, names: &mut Names) {
    let &Loop { cell, first, limit, ref body } = found;
    let exchanged = |named: u32| match named.checked_sub(cell) {
        Some(offset @ (0 | 1)) => cell + 1 - offset,
        _ => named,
    };
    expression::exchange(&mut items[first..body.start], limit - first, 1);
    for item in &mut items[body.clone()] {
        if let Kind::Load(Place::Frame(named)) | Kind::Store(Place::Frame(named)) = &mut item.kind {
            *named = exchanged(*named);
        }
    }
    let innermost = names.contexts[items[body.start].origin as usize].scope;
    let outer = innermost.and_then(|index| names.locals[index as usize].outer);
    for index in [innermost, outer].into_iter().flatten() {
        let named = &mut names.locals[index as usize].cell;
        *named = exchanged(*named);
    }
}
