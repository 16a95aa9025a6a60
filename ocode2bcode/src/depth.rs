//! Puts in a SETS wherever S would otherwise not be what the next instruction expects.
//!
//! After an instruction that uses the stack, S is known from that instruction alone. Only labels
//! and jumps pass on what they receive, so what arrives at each label settles after two changes at
//! most, and the work is linear.

use crate::code::{ByLabel, Item, Kind, Label, Procedure, Unit};
use crate::switch::Switch;

/// What S is when control reaches a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Arrival {
    Never,
    Depth(u32),
    Unknown,
}

impl Arrival {
    fn or(self, other: Arrival) -> Arrival {
        match (self, other) {
            (Arrival::Never, arrival) | (arrival, Arrival::Never) => arrival,
            _ if self == other => self,
            _ => Arrival::Unknown,
        }
    }

    /// S after `item`, which is not a label, when it is reached like this.
    fn after(self, item: Item) -> Arrival {
        if item.kind.uses_stack() || item.kind == Kind::Sets {
            Arrival::Depth(item.depth_after())
        } else {
            self
        }
    }

    fn suits(self, item: Item) -> bool {
        !item.kind.uses_stack() || self == Arrival::Never || self == Arrival::Depth(item.depth)
    }
}

pub fn insert_sets(unit: &mut Unit, taken: &ByLabel<bool>) {
    let mut pass = Pass {
        switches: &unit.switches,
        taken,
        by_jump: unit.targets.table(Arrival::Never),
        forwards_to: unit.targets.table(None),
    };
    for procedure in &mut unit.procedures {
        pass.find_arrivals(&procedure.items);
        procedure.items = pass.with_sets(procedure);
    }
}

struct Pass<'a> {
    switches: &'a [Switch],
    taken: &'a ByLabel<bool>,
    by_jump: ByLabel<Arrival>,
    /// Where control goes from a label if it meets a JUMP before it uses the stack.
    forwards_to: ByLabel<Option<Label>>,
}

impl Pass<'_> {
    fn find_arrivals(&mut self, items: &[Item]) {
        let mut state = Arrival::Unknown;
        let mut labels_before = 0;
        for (index, &item) in items.iter().enumerate() {
            if item.kind.is_label() {
                labels_before += 1;
                continue;
            }
            let labels = labels_of(&items[index - std::mem::take(&mut labels_before)..index]);
            if labels.clone().any(|label| self.taken[label]) {
                state = Arrival::Depth(item.depth);
            } else if let Kind::Jump(to) = item.kind {
                for label in labels {
                    self.forwards_to[label] = Some(to);
                    state = state.or(self.by_jump[label]);
                }
            }
            state = state.after(item);
            item.for_each_successor(self.switches, |to| self.arrive(to, state));
            if item.kind.is_exit() {
                state = Arrival::Never;
            }
        }
    }

    fn arrive(&mut self, label: Label, arrival: Arrival) {
        let mut next = Some(label);
        while let Some(label) = next {
            let joined = self.by_jump[label].or(arrival);
            let is_news = std::mem::replace(&mut self.by_jump[label], joined) != joined;
            next = self.forwards_to[label].filter(|_| is_news);
        }
    }

    fn with_sets(&self, procedure: &Procedure) -> Vec<Item> {
        let items = &procedure.items;
        let mut result = Vec::with_capacity(items.len() + items.len() / 4 + 1);
        let mut falling = Arrival::Unknown;
        let mut start = 0;
        for (index, &item) in items.iter().enumerate().filter(|(_, item)| !item.kind.is_label()) {
            let labels = &items[start..index];
            let jumping =
                labels_of(labels).fold(Arrival::Never, |all, to| all.or(self.by_jump[to]));
            let is_taken = labels_of(labels).any(|label| self.taken[label]);
            let sets = item.with(Kind::Sets);
            let sets_after_labels =
                if is_taken { item.kind != Kind::Sets } else { !jumping.suits(item) };
            // Before the labels, a SETS stays out of a loop that starts there.
            if !sets_after_labels && !falling.suits(item) {
                result.push(if start == 0 {
                    Item { origin: procedure.origin, ..sets }
                } else {
                    sets
                });
            }
            result.extend_from_slice(labels);
            if sets_after_labels {
                result.push(sets);
            }
            result.push(item);
            falling = if item.kind.is_exit() { Arrival::Never } else { falling.after(item) };
            start = index + 1;
        }
        result
    }
}

fn labels_of(items: &[Item]) -> impl Iterator<Item = Label> + Clone {
    items.iter().filter_map(|item| match item.kind {
        Kind::Label(label) => Some(label),
        _ => None,
    })
}
