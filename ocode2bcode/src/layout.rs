//! Puts a section's procedures and data in order, and gives every label its address.

use crate::code::{ByLabel, Datum, Item, Kind, Procedure, Unit};
use crate::compact::{Reference, compact};
use bcode::Size;
use bcpl_word::WordSize;

/// A stretch of the program vector.
#[derive(Clone, Copy)]
pub enum Piece<'a> {
    Open(&'a Procedure<'a>),
    Code(&'a [Item]),
    Close,
    Data(&'a Datum),
}

/// A place for data: before an instruction that control cannot fall into, or after the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Gap {
    pub procedure: usize,
    pub item: usize,
}

impl Gap {
    /// Before all the code.
    pub const START: Gap = Gap { procedure: 0, item: 0 };
    /// After all the code.
    pub const END: Gap = Gap { procedure: usize::MAX, item: 0 };
}

pub struct Layout<'a> {
    pub pieces: Vec<Piece<'a>>,
    /// One for each instruction that refers to a label, in order.
    pub sizes: Vec<Size>,
    /// From the start of the section.
    pub addresses: ByLabel<u64>,
    pub words: u64,
}

/// A single word's D lies in `-reach..reach`.
pub fn reach(w: WordSize) -> u64 {
    1 << (w.bits() - 8)
}

/// `data` gives the gap for each datum that is wanted, in the order that they are to stand.
pub fn lay_out<'a>(
    unit: &'a Unit,
    data: &[(Gap, &'a Datum)],
    w: WordSize,
    compacts: bool,
) -> Layout<'a> {
    let pieces = interleave(unit, data);
    let mut addresses = unit.targets.table(0);
    let mut sites = Vec::new();
    let mut words = walk(unit, &pieces, w, &mut addresses, |at, item| {
        sites.extend(item.kind.reference().map(|label| (at, label)));
        Size::Single
    });
    let sizes = if compacts {
        let references: Vec<_> =
            sites.iter().map(|&(at, to)| Reference { at, to: addresses[to] }).collect();
        compact(&references, reach(w))
    } else {
        vec![Size::Double; sites.len()]
    };
    if sizes.contains(&Size::Double) {
        let mut sizes = sizes.iter();
        words = walk(unit, &pieces, w, &mut addresses, |_, _| *sizes.next().expect("one each"));
    }
    Layout { pieces, sizes, addresses, words }
}

fn interleave<'a>(unit: &'a Unit, data: &[(Gap, &'a Datum)]) -> Vec<Piece<'a>> {
    let mut pieces = Vec::new();
    let mut data = data.iter().peekable();
    for (index, procedure) in unit.procedures.iter().enumerate() {
        if procedure.items.is_empty() {
            continue;
        }
        let entry = Gap { procedure: index, item: 0 };
        while let Some((_, datum)) = data.next_if(|(gap, _)| *gap <= entry) {
            pieces.push(Piece::Data(datum));
        }
        pieces.push(Piece::Open(procedure));
        let end = Gap { procedure: index, item: procedure.items.len() };
        let mut done = 0;
        while let Some((gap, datum)) = data.next_if(|(gap, _)| *gap < end) {
            pieces.extend([Piece::Code(&procedure.items[done..gap.item]), Piece::Data(datum)]);
            done = gap.item;
        }
        pieces.extend([Piece::Code(&procedure.items[done..]), Piece::Close]);
    }
    pieces.extend(data.map(|(_, datum)| Piece::Data(datum)));
    pieces
}

/// Fills in `addresses` and gives the length, asking `size_of` about each reference in turn.
fn walk(
    unit: &Unit,
    pieces: &[Piece],
    w: WordSize,
    addresses: &mut ByLabel<u64>,
    mut size_of: impl FnMut(u64, Item) -> Size,
) -> u64 {
    let mut here = 0;
    for piece in pieces {
        match *piece {
            Piece::Open(procedure) => addresses[procedure.entry] = here,
            Piece::Close => {}
            Piece::Data(datum) => {
                addresses[datum.label] = here;
                here += datum.cells.len() as u64;
            }
            Piece::Code(items) => {
                for &item in items {
                    match item.kind {
                        Kind::Label(label) => addresses[label] = here,
                        kind if kind.reference().is_some() => here += size_of(here, item).words(),
                        _ => here += item.least_words(w, &unit.switches),
                    }
                }
            }
        }
    }
    here
}
