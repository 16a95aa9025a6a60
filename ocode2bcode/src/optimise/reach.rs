//! Drops what nothing can reach: instructions, labels, procedures and data.
//!
//! The search starts from what the section exports or puts in globals, and follows every mention
//! of a label, whether by a jump or by its address.

use crate::code::{ByLabel, Item, Kind, Label, Target, Unit};

pub fn prune(unit: &mut Unit) {
    let mentioned = search(unit);
    for datum in &mut unit.data {
        datum.is_used = mentioned[datum.label];
    }
    for procedure in &mut unit.procedures {
        let mut is_live = mentioned[procedure.entry];
        procedure.items.retain(|item| match item.kind {
            Kind::Label(label) => {
                is_live |= mentioned[label];
                mentioned[label]
            }
            kind if kind.is_exit() => std::mem::take(&mut is_live),
            _ => is_live,
        });
    }
}

fn search(unit: &Unit) -> ByLabel<bool> {
    let mut search = Search {
        unit,
        mentioned: unit.targets.table(false),
        followed: unit.targets.table(false),
        pending: Vec::new(),
    };
    let positions = unit.label_positions();
    unit.roots().for_each(|label| search.mention(label));
    if unit.exposes_statics() {
        let variables = unit.data.iter().filter(|datum| datum.is_static && datum.is_number());
        variables.for_each(|datum| search.mention(datum.label));
    }
    while let Some(label) = search.pending.pop() {
        match unit.targets[label] {
            Target::Entry(index) => search.follow(&unit.procedures[index as usize].items),
            Target::Code(index) => {
                let procedure = &unit.procedures[index as usize];
                search.mention(procedure.entry);
                search.follow(&procedure.items[positions[label] as usize..]);
            }
            Target::Data(index) => {
                unit.data[index as usize].labels().for_each(|to| search.mention(to))
            }
            Target::Undefined | Target::Outside => unreachable!("these are refused when lowering"),
        }
    }
    search.mentioned
}

struct Search<'a> {
    unit: &'a Unit<'a>,
    mentioned: ByLabel<bool>,
    /// The labels that the search has run past, by a jump or by falling.
    followed: ByLabel<bool>,
    pending: Vec<Label>,
}

impl Search<'_> {
    fn mention(&mut self, label: Label) {
        if !std::mem::replace(&mut self.mentioned[label], true) {
            self.pending.push(label);
        }
    }

    fn follow(&mut self, items: &[Item]) {
        for item in items {
            match item.kind {
                Kind::Label(label) if std::mem::replace(&mut self.followed[label], true) => return,
                Kind::Switch(_) => {
                    item.for_each_successor(&self.unit.switches, |to| self.mention(to))
                }
                kind => kind.reference().into_iter().for_each(|label| self.mention(label)),
            }
            if item.kind.is_exit() {
                return;
            }
        }
    }
}
