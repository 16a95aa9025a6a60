//! Finds the instructions that compute one operand, so that they can be moved or compared.
//!
//! Only pure expressions are found: straight-line code that changes nothing, and that names no
//! temporary by its cell. Such code gives the same value at any depth.

use crate::code::{Item, Kind, Place};
use bcode::Operation;
use bcpl_word::BinaryOp;

/// How far back the search goes, which keeps it linear on a sum of 100,000 terms.
const LONGEST: usize = 48;

/// Where the pure expression starts that ends `items` and leaves its value in `cell`. It must name
/// no frame cell from `temporaries` up.
pub fn start(items: &[Item], cell: u32, temporaries: u32) -> Option<usize> {
    let mut depth = cell + 1;
    for (index, item) in items.iter().enumerate().rev().take(LONGEST) {
        if !is_pure(item.kind, temporaries) || item.depth_after() != depth {
            return None;
        }
        depth = item.depth;
        if depth == cell {
            return Some(index);
        }
    }
    None
}

fn is_pure(kind: Kind, temporaries: u32) -> bool {
    use Operation::*;
    match kind {
        Kind::Address(Place::Frame(cell)) | Kind::Load(Place::Frame(cell)) => cell < temporaries,
        Kind::Constant(_) | Kind::Address(_) | Kind::Load(_) => true,
        Kind::Execute(Unary(_) | Binary(_) | Rv | True | False | GetByte | SlctAp) => true,
        _ => false,
    }
}

/// Whether an instruction can stop the program or call a procedure, so that its line may be shown.
pub fn can_fault(kind: Kind) -> bool {
    use Operation::*;
    match kind {
        Kind::StoreVia(_) | Kind::JumpVia(_) | Kind::Call { .. } | Kind::Modify(_) => true,
        Kind::Execute(Binary(op)) => matches!(op, BinaryOp::Div | BinaryOp::Rem),
        Kind::Execute(Unary(_) | True | False | Rtrn | Fnrn) => false,
        Kind::Execute(_) => true,
        _ => false,
    }
}

/// Makes `items` run `by` cells further up the stack.
pub fn shift(items: &mut [Item], by: i32) {
    for item in items {
        item.depth = item.depth.strict_add_signed(by);
    }
}

/// Whether each instruction starts at the depth that the one before leaves.
pub fn is_joined(items: &[Item]) -> bool {
    items.windows(2).all(|pair| pair[0].depth_after() == pair[1].depth)
}

/// Moves the expression that is the first `length` of `items` after the `others` that follow it.
pub fn exchange(items: &mut [Item], length: usize, others: i32) {
    shift(&mut items[..length], others);
    shift(&mut items[length..], -1);
    items.rotate_left(length);
}
