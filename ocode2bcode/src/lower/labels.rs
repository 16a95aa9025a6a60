//! Renumbers a section's labels densely, and checks each use against what the label stands for.
//!
//! A use may come before its definition, so the uses are gathered and checked at the end.

use crate::code::{ByLabel, Label, Origin, Target};
use ocode::Op;
use rustc_hash::FxHashMap;

/// What a use needs its label to be.
#[derive(Clone, Copy)]
pub enum Need {
    /// A `LAB` in this procedure, or outside all of them.
    Jump(Target),
    Cell,
    Address,
    /// A `LAB` before an `RSTACK`, which this one is known not to be.
    Rstack,
}

struct Use {
    name: ocode::Label,
    label: Label,
    need: Need,
    origin: Origin,
}

/// Where the value of a `RES` goes.
#[derive(Clone, Copy)]
pub struct Landing {
    /// Stands directly before the `RSTACK`.
    pub label: Label,
    pub cell: u32,
}

#[derive(Default)]
pub struct Labels {
    pub targets: ByLabel<Target>,
    by_name: FxHashMap<ocode::Label, Label>,
    uses: Vec<Use>,
    landings: FxHashMap<ocode::Label, Landing>,
    rstacks: FxHashMap<Origin, Label>,
}

impl Labels {
    /// Looks ahead for each `RSTACK` and the `LAB`s that lead to it, since a `RES` comes first.
    pub fn new(ops: &[Op]) -> Labels {
        let mut labels = Labels::default();
        for (index, op) in ops.iter().enumerate() {
            let Op::Rstack(cell) = *op else { continue };
            let label = labels.targets.push(Target::Undefined);
            labels.rstacks.insert(index as Origin, label);
            for before in ops[..index].iter().rev() {
                match before {
                    Op::Lab(name) => _ = labels.landings.insert(*name, Landing { label, cell }),
                    Op::Stack(_) | Op::Store | Op::Line(_) | Op::EndLocals(_) => {}
                    _ => break,
                }
            }
        }
        labels
    }

    pub fn landing(&self, name: ocode::Label) -> Option<Landing> {
        self.landings.get(&name).copied()
    }

    pub fn define_landing(&mut self, rstack: Origin, target: Target) -> Label {
        let label = self.rstacks[&rstack];
        self.targets[label] = target;
        label
    }

    pub fn named(&mut self, name: ocode::Label) -> Label {
        *self.by_name.entry(name).or_insert_with(|| self.targets.push(Target::Undefined))
    }

    pub fn define(&mut self, name: ocode::Label, target: Target) -> Result<Label, String> {
        let label = self.named(name);
        match std::mem::replace(&mut self.targets[label], target) {
            Target::Undefined => Ok(label),
            _ => Err(format!("{name} is defined twice")),
        }
    }

    pub fn refer(&mut self, name: ocode::Label, need: Need, origin: Origin) -> Label {
        let label = self.named(name);
        self.uses.push(Use { name, label, need, origin });
        label
    }

    /// Finds the first use that its label does not suit.
    pub fn check(&self) -> Result<(), (Origin, String)> {
        for &Use { name, label, need, origin } in &self.uses {
            let problem = match (need, self.targets[label]) {
                (_, Target::Undefined) => "is not defined in this section",
                (Need::Jump(wanted), target) if wanted == target => continue,
                (Need::Jump(_), _) => "is not a LAB of this procedure, so a jump cannot go to it",
                (Need::Cell, Target::Data(_)) => continue,
                (Need::Cell, _) => "labels code, where a DATALAB is needed",
                (Need::Address, Target::Outside) => {
                    "is outside every procedure, so it has no address"
                }
                (Need::Address, _) => continue,
                (Need::Rstack, _) => "is not followed by the RSTACK that a RES needs",
            };
            return Err((origin, format!("{name} {problem}")));
        }
        Ok(())
    }
}
