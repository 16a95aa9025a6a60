//! Removes jumps by the order of the code.
//!
//! A run is a stretch that ends at its first exit, so nothing falls into it and it can stand
//! anywhere. Each is put after a jump to it, if there is one, and that jump then goes.

use crate::code::{ByLabel, Item, Kind, Unit, leading_labels};

pub fn straighten(unit: &mut Unit) {
    let mut starts_run = unit.targets.table(None);
    let mut ordered = Vec::new();
    for procedure in &mut unit.procedures {
        let runs: Vec<_> = procedure.items.split_inclusive(|item| item.kind.is_exit()).collect();
        for (index, run) in runs.iter().enumerate() {
            leading_labels(run).for_each(|label| starts_run[label] = Some(index));
        }
        chain(&runs, &starts_run, &mut ordered);
        procedure.items.clear();
        procedure.items.append(&mut ordered);
    }
}

fn chain(runs: &[&[Item]], starts_run: &ByLabel<Option<usize>>, ordered: &mut Vec<Item>) {
    let mut is_placed = vec![false; runs.len()];
    for first in 0..runs.len() {
        let mut next = Some(first);
        while let Some(index) = next.filter(|&index| !is_placed[index]) {
            is_placed[index] = true;
            append(runs[index], ordered);
            next = match runs[index] {
                // `append` will turn these two into one, if the next run stays where it is.
                [
                    ..,
                    Item { kind: Kind::Branch { to, .. }, .. },
                    Item { kind: Kind::Jump(_), .. },
                ] if starts_run[*to] == Some(index + 1) => starts_run[*to],
                [.., Item { kind: Kind::Jump(to), .. }] => starts_run[*to],
                _ => None,
            };
        }
    }
}

/// Adds a run, dropping a jump that would only arrive where control would fall.
fn append(run: &[Item], ordered: &mut Vec<Item>) {
    let is_next = |label| leading_labels(run).any(|leading| leading == label);
    let end = ordered.len();
    match ordered[..] {
        [.., Item { kind: Kind::Jump(to), .. }] if is_next(to) => ordered.truncate(end - 1),
        [
            ..,
            Item { kind: Kind::Branch { when, to: over }, .. },
            Item { kind: Kind::Jump(to), .. },
        ] if is_next(over) => {
            ordered[end - 2].kind = Kind::Branch { when: !when, to };
            ordered.truncate(end - 1);
        }
        _ => {}
    }
    ordered.extend_from_slice(run);
}
