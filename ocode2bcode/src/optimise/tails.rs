//! Shared tails: where two paths of a procedure end with the same instructions, one jumps into the
//! other.
//!
//! An instruction that can fault or call is shared only with another from the same line, so a
//! backtrace never names the wrong one. In a loop only whole statements are shared, because the fast
//! engines lose speed where paths join in the middle of an expression.

use crate::code::{ByLabel, Context, Item, Kind, Label, Target, Unit};
use crate::{expression::can_fault, layout::reach};
use bcpl_word::WordSize;
use rustc_hash::FxHashMap;

/// How many paths with the same exit are compared with a tail, and how far back. These keep the
/// pass linear.
const MOST_RIVALS: usize = 16;
const LONGEST_TAIL: usize = 64;

pub fn share(unit: &mut Unit, w: WordSize) {
    let positions = unit.label_positions();
    for (index, procedure) in (0..).zip(&mut unit.procedures) {
        let finder = Finder {
            items: &procedure.items,
            contexts: &unit.names.contexts,
            in_loop: loops(&procedure.items, &positions),
            near: reach(w) * 3 / 4,
        };
        let shares = finder.shares();
        if !shares.is_empty() {
            procedure.items =
                apply(&procedure.items, &shares, &mut unit.targets, Target::Code(index));
        }
    }
}

/// The items from `from` up to and including `exit` give way to a jump to the item at `to`.
struct Share {
    from: usize,
    exit: usize,
    to: usize,
}

struct Finder<'a> {
    items: &'a [Item],
    contexts: &'a [Context],
    in_loop: Vec<bool>,
    /// About how many instructions a single-word jump can pass.
    near: u64,
}

/// Whether each item is a JUMP that lies between a backward jump and its label.
fn loops(items: &[Item], positions: &ByLabel<u32>) -> Vec<bool> {
    let mut in_loop = vec![false; items.len()];
    let mut earliest = usize::MAX;
    for (index, item) in items.iter().enumerate().rev() {
        if let Kind::Jump(to) | Kind::Branch { to, .. } = item.kind {
            earliest = earliest.min(positions[to] as usize);
        }
        in_loop[index] = earliest <= index && matches!(item.kind, Kind::Jump(_));
    }
    in_loop
}

/// Paths can be joined if they leave in the same way: by this instruction, at this depth.
fn way_out(item: Item) -> Option<(Kind, u32)> {
    match item.kind {
        Kind::Jump(_) | Kind::RTRN => Some((item.kind, 0)),
        Kind::FNRN => Some((item.kind, item.depth)),
        _ => None,
    }
}

impl Finder<'_> {
    /// In descending order of position.
    fn shares(&self) -> Vec<Share> {
        // The ends of the paths that stay, by their way out. Falling into a label is a jump to it.
        let mut kept: FxHashMap<(Kind, u32), Vec<usize>> = FxHashMap::default();
        for (index, item) in self.items.iter().enumerate() {
            if let Kind::Label(label) = item.kind {
                kept.insert((Kind::Jump(label), 0), vec![index]);
            }
        }
        let mut shares = Vec::new();
        for (exit, &item) in self.items.iter().enumerate().rev() {
            let Some(rivals) = way_out(item).map(|way| kept.entry(way).or_default()) else {
                continue;
            };
            let candidates =
                rivals.iter().rev().take(MOST_RIVALS).map(|&rival| self.compare(exit, rival));
            match candidates.max_by_key(|share| self.saving(share)) {
                Some(share) if self.saving(&share) > 0 => shares.push(share),
                _ => rivals.push(exit),
            }
        }
        shares
    }

    /// The longest tail before `exit` that also stands before `rival`, where labels may divide it.
    fn compare(&self, exit: usize, rival: usize) -> Share {
        let mut share = Share { from: exit, exit, to: rival };
        let theirs =
            (0..rival).rev().take(LONGEST_TAIL).filter(|&at| !self.items[at].kind.is_label());
        for (from, to) in (0..exit).rev().zip(theirs) {
            if !self.are_alike(self.items[from], self.items[to]) {
                break;
            }
            let starts_statement =
                || !self.items[..from].last().is_some_and(|item| item.kind.leaves_a_value());
            if !self.in_loop[exit] || starts_statement() {
                (share.from, share.to) = (from, to);
            }
        }
        share
    }

    fn are_alike(&self, one: Item, other: Item) -> bool {
        let line = |item: Item| self.contexts[item.origin as usize].line;
        (one.kind, one.depth) == (other.kind, other.depth)
            && !one.kind.is_exit()
            && (!can_fault(one.kind) || line(one) == line(other))
    }

    /// Roughly, in words.
    fn saving(&self, share: &Share) -> usize {
        let &Share { from, exit, to } = share;
        let returns = !matches!(self.items[exit].kind, Kind::Jump(_));
        // A branch over the tail can become the opposite branch to the shared one.
        let is_branched_over = matches!(
            (self.items[..from].last().map(|item| item.kind), self.items.get(exit + 1).map(|item| item.kind)),
            (Some(Kind::Branch { to, .. }), Some(Kind::Label(next))) if to == next
        );
        let is_far = returns && from.abs_diff(to) as u64 > self.near;
        let gain = exit - from + usize::from(is_branched_over && (returns || from < exit));
        gain.saturating_sub(is_far.into())
    }
}

fn apply(
    items: &[Item],
    shares: &[Share],
    targets: &mut ByLabel<Target>,
    here: Target,
) -> Vec<Item> {
    let mut label_at = vec![None::<Label>; items.len()];
    let mut slots: Vec<Option<Item>> = items.iter().copied().map(Some).collect();
    for &Share { from, exit, to } in shares {
        let label = *label_at[to].get_or_insert_with(|| targets.push(here));
        slots[from..=exit].fill(None);
        slots[from] = Some(items[from].with(Kind::Jump(label)));
    }
    let labels = label_at
        .iter()
        .zip(items)
        .map(|(label, item)| label.map(|label| item.with(Kind::Label(label))));
    labels.zip(slots).flat_map(|(label, slot)| [label, slot]).flatten().collect()
}
