//! Jump threading: a jump to a jump goes straight to the end of the chain, and a jump to a return
//! becomes the return. That is how `RESULTIS` at the top of a function becomes FNRN.
//!
//! Nothing moves here. What this leaves unreachable, `reach` removes.

use crate::code::{ByLabel, Item, Kind, Label, Place, Unit};
use crate::{expression, switch::Switch};
use bcpl_word::BinaryOp;

pub fn thread(unit: &mut Unit) {
    let mut threader = Threader {
        landings: unit.targets.table(None),
        ends: unit.targets.table(None),
        path: Vec::new(),
        switches: &mut unit.switches,
    };
    for procedure in &mut unit.procedures {
        let items = &mut procedure.items;
        threader.note_labels(items);
        // Backwards, so that the end of an inner `VALOF` sees that of the outer as a return.
        for index in (0..items.len()).rev() {
            if let Some(kind) = threader.threaded(items, index) {
                items[index].kind = kind;
            }
        }
    }
}

/// Where a jump arrives.
#[derive(Clone, Copy)]
struct Landing {
    /// The one label by which all those that stand together are known.
    label: Label,
    /// The index of the instruction after them.
    at: usize,
}

struct Threader<'a> {
    landings: ByLabel<Option<Landing>>,
    /// The end of the chain of jumps from a label, once it has been followed.
    ends: ByLabel<Option<Landing>>,
    path: Vec<Label>,
    switches: &'a mut [Switch],
}

impl Threader<'_> {
    fn note_labels(&mut self, items: &[Item]) {
        let mut landing = None;
        for (index, item) in items.iter().enumerate().rev() {
            match item.kind {
                Kind::Label(label) => {
                    self.landings[label] =
                        Some(*landing.get_or_insert(Landing { label, at: index + 1 }));
                }
                _ => landing = None,
            }
        }
    }

    /// The end of the chain of jumps from `label`. Each link is followed once in all.
    fn end(&mut self, items: &[Item], mut label: Label) -> Landing {
        let end = loop {
            let landing = self.landings[label].expect("a jump's label is in its procedure");
            if let Some(end) = self.ends[landing.label] {
                break end;
            }
            // Marked before going on, so that a ring of jumps ends where it was entered.
            self.ends[landing.label] = Some(landing);
            self.path.push(landing.label);
            match items[landing.at].kind {
                Kind::Jump(next) => label = next,
                _ => break landing,
            }
        };
        for link in self.path.drain(..) {
            self.ends[link] = Some(end);
        }
        end
    }

    /// What the item at `index` becomes, if it may change.
    fn threaded(&mut self, items: &[Item], index: usize) -> Option<Kind> {
        let item = items[index];
        match item.kind {
            Kind::Jump(to) => {
                let Landing { label, at } = self.end(items, to);
                let there = items[at];
                if there.kind == Kind::RTRN || there.kind == Kind::FNRN && there.depth == item.depth
                {
                    return Some(there.kind);
                }
                Some(match body_after_first_test(&items[..index], &items[at..]) {
                    Some(body) => Kind::Jump(self.end(items, body).label),
                    None => Kind::Jump(label),
                })
            }
            Kind::Branch { when, to } => Some(Kind::Branch { when, to: self.end(items, to).label }),
            Kind::Switch(switch) => {
                self.thread_switch(items, switch as usize);
                None
            }
            Kind::Store(Place::Frame(cell)) => {
                let next = match items[index + 1].kind {
                    Kind::Jump(to) | Kind::Label(to) => items[self.end(items, to).at],
                    _ => items[index + 1],
                };
                (next.kind == Kind::FNRN && next.depth == cell + 1).then_some(Kind::FNRN)
            }
            _ => None,
        }
    }

    fn thread_switch(&mut self, items: &[Item], index: usize) {
        let default = self.end(items, self.switches[index].default).label;
        let mut cases = std::mem::take(&mut self.switches[index].cases);
        cases.iter_mut().for_each(|(_, to)| *to = self.end(items, *to).label);
        cases.retain(|&(_, to)| to != default);
        self.switches[index] = Switch { default, cases };
    }
}

/// A `FOR` loop pushes its first value and jumps to its test. If both bounds are constants and the
/// test is sure to pass, this gives the label of the body.
fn body_after_first_test(before: &[Item], test: &[Item]) -> Option<Label> {
    let (start, test) = (before.last()?, test.first_chunk::<4>()?);
    let Kind::Constant(first) = start.kind else { return None };
    let [variable, Kind::Constant(limit), comparison, Kind::Branch { when: true, to }] =
        test.map(|item| item.kind)
    else {
        return None;
    };
    let passes = comparison == Kind::binary(BinaryOp::Le) && first <= limit
        || comparison == Kind::binary(BinaryOp::Ge) && first >= limit;
    let tests_start =
        variable == Kind::Load(Place::Frame(start.depth)) && test[0].depth > start.depth;
    (passes && tests_start && expression::is_joined(test)).then_some(to)
}
