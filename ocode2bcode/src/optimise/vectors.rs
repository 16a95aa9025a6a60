//! Offset addressing for vectors in the frame.
//!
//! After `LET v = VEC n`, and if nothing can change `v`, `v!3` is simply a cell of the frame: one
//! instruction in place of four.

use crate::code::{Item, Kind, Place};
use crate::expression;
use rustc_hash::FxHashSet;

/// A variable that holds the address of a `VEC` for as long as it lives.
#[derive(Clone, Copy)]
struct Pointer {
    variable: u32,
    cell: u32,
    words: u32,
}

pub fn name_elements(items: &mut Vec<Item>) {
    // The address of any local reaches every other, and so may change `v`.
    if !items.iter().any(|item| matches!(item.kind, Kind::Vector { .. }))
        || items.iter().any(|item| matches!(item.kind, Kind::Address(Place::Frame(_))))
    {
        return;
    }
    let is_fixed = fixed_cells(items);
    let mut pointers: Vec<Pointer> = Vec::new();
    let mut result = Vec::with_capacity(items.len());
    let mut rest = &items[..];
    while let [first, ..] = *rest {
        while pointers.pop_if(|pointer| pointer.variable >= first.depth).is_some() {}
        if let Kind::Vector { cell, words } = first.kind
            && is_fixed(first.depth)
        {
            pointers.push(Pointer { variable: first.depth, cell, words });
        }
        let (item, length) = element(rest, &pointers).unwrap_or((first, 1));
        result.push(item);
        rest = &rest[length..];
    }
    *items = result;
}

/// Tells which cells keep the value that was pushed into them: none that is stored to or updated
/// in place.
fn fixed_cells(items: &[Item]) -> impl Fn(u32) -> bool + use<> {
    let mut changed = FxHashSet::default();
    let mut variables = Vec::new();
    for item in items {
        while variables.pop_if(|variable| *variable >= item.depth).is_some() {}
        let lowest_popped = item.lowest_popped();
        changed.extend(
            variables.iter().rev().take_while(|&&variable| variable >= lowest_popped).copied(),
        );
        match item.kind {
            Kind::Vector { .. } => variables.push(item.depth),
            Kind::Store(Place::Frame(cell)) => _ = changed.insert(cell),
            _ => {}
        }
    }
    move |cell| !changed.contains(&cell)
}

/// If `items` start by reading or writing a known element, the one instruction that does the same
/// and the number that it replaces.
fn element(items: &[Item], pointers: &[Pointer]) -> Option<(Item, usize)> {
    let first = items[0];
    let (Kind::Load(Place::Frame(variable)) | Kind::StoreVia(Place::Frame(variable))) = first.kind
    else {
        return None;
    };
    let pointer =
        pointers[pointers.binary_search_by_key(&variable, |pointer| pointer.variable).ok()?];
    let kind = |index: usize| items.get(index).map(|item| item.kind);
    let (offset, access, length) = match (first.kind, kind(1)?, kind(2), kind(3)) {
        (Kind::StoreVia(_), ..) => (0, Kind::STIND, 1),
        (_, Kind::RV, ..) => (0, Kind::RV, 2),
        (_, Kind::Constant(offset), Some(Kind::PLUS), Some(access @ (Kind::RV | Kind::STIND))) => {
            (offset, access, 4)
        }
        _ => return None,
    };
    let cell =
        pointer.cell + u32::try_from(offset).ok().filter(|&offset| offset < pointer.words)?;
    let is_joined = expression::is_joined(&items[..length]);
    let kind = if access == Kind::RV {
        Kind::Load(Place::Frame(cell))
    } else {
        Kind::Store(Place::Frame(cell))
    };
    let is_under_s = pointer.cell + pointer.words <= first.depth - u32::from(access == Kind::STIND);
    (is_joined && is_under_s).then_some((first.with(kind), length))
}
