//! Puts in a SETS wherever S would otherwise not be what the next instruction expects.
//!
//! After an instruction that uses the stack, S is known from that instruction alone. Only labels
//! and jumps pass on what they receive, so what arrives at each label settles after two changes at
//! most, and the work is linear.

use crate::code::{ByLabel, Item, Kind, Label, Procedure, Unit, leading_labels};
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
    let mut items = Vec::new();
    for procedure in &mut unit.procedures {
        pass.find_arrivals(&procedure.items);
        pass.copy_with_sets(procedure, &mut items);
        procedure.items.clear();
        procedure.items.append(&mut items);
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
        for (labels, code) in stretches(items) {
            let first = code[0];
            if self.any_is_taken(labels) {
                state = Arrival::Depth(first.depth);
            } else if let Kind::Jump(to) = first.kind {
                for label in leading_labels(labels) {
                    self.forwards_to[label] = Some(to);
                    state = state.or(self.by_jump[label]);
                }
            }
            for &item in code {
                let after = state.after(item);
                item.for_each_successor(self.switches, |to| self.arrive(to, after));
                state = if item.kind.is_exit() { Arrival::Never } else { after };
            }
        }
    }

    fn any_is_taken(&self, labels: &[Item]) -> bool {
        leading_labels(labels).any(|label| self.taken[label])
    }

    fn arrive(&mut self, label: Label, arrival: Arrival) {
        let mut next = Some(label);
        while let Some(label) = next {
            let joined = self.by_jump[label].or(arrival);
            let is_news = std::mem::replace(&mut self.by_jump[label], joined) != joined;
            next = self.forwards_to[label].filter(|_| is_news);
        }
    }

    fn copy_with_sets(&self, procedure: &Procedure, result: &mut Vec<Item>) {
        let mut state = Arrival::Unknown;
        for (labels, code) in stretches(&procedure.items) {
            let first = code[0];
            let jumping =
                leading_labels(labels).fold(Arrival::Never, |all, to| all.or(self.by_jump[to]));
            let needs_own_sets = if self.any_is_taken(labels) {
                first.kind != Kind::Sets
            } else {
                !jumping.suits(first)
            };
            let sets = first.with(Kind::Sets);
            // Before the labels, a SETS stays out of a loop that starts there.
            if !needs_own_sets && !state.suits(first) {
                let origin = if result.is_empty() { procedure.origin } else { first.origin };
                result.push(Item { origin, ..sets });
            }
            result.extend_from_slice(labels);
            result.extend(needs_own_sets.then_some(sets));
            state = Arrival::Depth(first.depth);
            for &item in code {
                if !state.suits(item) {
                    result.push(item.with(Kind::Sets));
                }
                result.push(item);
                state = if item.kind.is_exit() { Arrival::Never } else { state.after(item) };
            }
        }
    }
}

/// Each group of labels with the instructions up to the next. The first group may be empty.
fn stretches(mut items: &[Item]) -> impl Iterator<Item = (&[Item], &[Item])> {
    std::iter::from_fn(move || {
        let (labels, rest) = items.split_at(items.iter().position(|item| !item.kind.is_label())?);
        let length = rest.iter().position(|item| item.kind.is_label()).unwrap_or(rest.len());
        items = &rest[length..];
        Some((labels, &rest[..length]))
    })
}
