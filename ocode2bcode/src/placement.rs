//! Chooses where each string, static and table stands, so that its users reach it in one word.
//!
//! Addresses here are estimates, since compaction has yet to run. A wrong guess costs a word and
//! nothing else.

use crate::code::{Datum, Target, Unit};
use crate::layout::{Gap, reach};
use bcpl_word::WordSize;

/// The data that is wanted, with the statics that a pointer may reach apart and in their order.
fn divide<'a>(unit: &'a Unit) -> (Vec<&'a Datum>, Vec<&'a Datum>) {
    let is_exposed = unit.exposes_statics();
    let wanted = unit.data.iter().filter(|datum| datum.is_used);
    let (mut statics, others): (Vec<_>, _) = wanted.partition(|it| is_exposed && it.is_static);
    statics.sort_by_key(|datum| !datum.is_number());
    (statics, others)
}

/// Statics go before the code and the rest after it. An engine cannot tell a one-word string from a
/// static, and would have to allow for its address reaching the statics beside it.
pub fn at_ends<'a>(unit: &'a Unit) -> Vec<(Gap, &'a Datum)> {
    let (statics, others) = divide(unit);
    let gap = |datum: &Datum| if datum.is_static { Gap::START } else { Gap::END };
    let mut placed: Vec<_> = statics.into_iter().chain(others).map(|it| (gap(it), it)).collect();
    placed.sort_by_key(|&(gap, _)| gap);
    placed
}

pub fn near_users<'a>(unit: &'a Unit, w: WordSize) -> Vec<(Gap, &'a Datum)> {
    let data_words: u64 = unit.data.iter().map(|datum| datum.cells.len() as u64).sum();
    let items: u64 = unit.procedures.iter().map(|procedure| procedure.items.len() as u64).sum();
    let tables: u64 = unit.switches.iter().map(|switch| switch.words()).sum();
    // No item is longer than three words, so in a section this small everything is within reach.
    if 3 * items + tables + data_words < reach(w) {
        return at_ends(unit);
    }
    let mut survey = Survey::new(unit, w);
    let uses = std::mem::take(&mut survey.uses);
    let uses_of = |datum: &Datum| match unit.targets[datum.label] {
        Target::Data(index) => &uses[index as usize],
        _ => unreachable!("a datum's label leads to it"),
    };
    let (statics, others) = divide(unit);
    let mut all_uses: Vec<u64> = statics.iter().flat_map(|datum| uses_of(datum)).copied().collect();
    all_uses.sort_unstable();
    let together = survey.choose(statics.len(), &all_uses);
    let mut placed: Vec<_> = statics.into_iter().map(|datum| (together, datum)).collect();
    placed.extend(others.into_iter().map(|it| (survey.choose(it.cells.len(), uses_of(it)), it)));
    placed.sort_by_key(|&(place, _)| place);
    placed.into_iter().map(|((gap, _), datum)| (gap, datum)).collect()
}

#[derive(Clone, Copy)]
struct Site {
    gap: Gap,
    address: u64,
    /// The words of data put here so far.
    filled: u64,
}

struct Survey {
    /// How far a user may be, leaving room for what will grow or be put in between.
    near: u64,
    /// The sites between procedures, then those inside them, which make jumps longer.
    sites: [Vec<Site>; 2],
    /// For each datum, the addresses of its users.
    uses: Vec<Vec<u64>>,
}

impl Survey {
    fn new(unit: &Unit, w: WordSize) -> Survey {
        let (mut between, mut inside) = (Vec::new(), Vec::new());
        let mut uses = vec![Vec::new(); unit.data.len()];
        let mut address = 0;
        for (procedure, code) in unit.procedures.iter().enumerate() {
            let site = |item, address| Site { gap: Gap { procedure, item }, address, filled: 0 };
            for (index, &item) in code.items.iter().enumerate() {
                if index == 0 {
                    between.push(site(index, address));
                } else if code.items[index - 1].kind.is_exit() {
                    inside.push(site(index, address));
                }
                if let Some(Target::Data(datum)) =
                    item.kind.reference().map(|label| unit.targets[label])
                {
                    uses[datum as usize].push(address);
                }
                address += item.least_words(w, &unit.switches);
            }
        }
        between.push(Site { gap: Gap::END, address, filled: 0 });
        Survey { near: reach(w) * 3 / 4, sites: [between, inside], uses }
    }

    /// The gap from which most users are in reach, and the middle of those users, by which the
    /// data in one gap are ordered.
    fn choose(&mut self, words: usize, uses: &[u64]) -> (Gap, u64) {
        let words = words as u64;
        let Some(middle) = self.busiest_place(uses).filter(|_| words < self.near) else {
            return (Gap::END, u64::MAX);
        };
        let near = self.near;
        let neighbours = self.sites.iter_mut().enumerate().flat_map(|(is_inside, sites)| {
            let after = sites.partition_point(|site| site.address <= middle);
            sites
                .iter_mut()
                .skip(after.saturating_sub(1))
                .take(2)
                .map(move |site| (is_inside, site))
        });
        let merit = |is_inside: usize, site: &Site| {
            let room = near.saturating_sub(site.filled + words / 2);
            let reached =
                count_between(uses, site.address.saturating_sub(room), site.address + room);
            (reached, std::cmp::Reverse((is_inside, site.address.abs_diff(middle) + site.filled)))
        };
        match neighbours
            .map(|(is_inside, site)| (merit(is_inside, site), site))
            .max_by_key(|(merit, _)| *merit)
        {
            Some(((1.., _), site)) => {
                site.filled += words;
                (site.gap, middle)
            }
            _ => (Gap::END, u64::MAX),
        }
    }

    /// The middle of the stretch, as wide as one place can serve, that holds most uses.
    fn busiest_place(&self, uses: &[u64]) -> Option<u64> {
        let stretches = uses.iter().enumerate().map(|(index, &first)| {
            let count = count_between(uses, first, first + 2 * self.near);
            (count, first.midpoint(uses[index + count - 1]))
        });
        stretches.max().map(|(_, middle)| middle)
    }
}

/// How many of `addresses`, which ascend, lie from `low` to `high`.
fn count_between(addresses: &[u64], low: u64, high: u64) -> usize {
    addresses.partition_point(|&at| at <= high) - addresses.partition_point(|&at| at < low)
}
