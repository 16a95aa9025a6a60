//! Divides the instructions that use the stack into statements.
//!
//! A statement can move if it computes all its own operands, names none of them by its cell, and
//! leaves no value. Every other instruction is a statement by itself, which stays where it is.

use crate::code::{Item, Kind, Place};
use ocode::LINK_WORDS;
use std::ops::Range;

pub struct Statement {
    pub items: Range<usize>,
    pub start_depth: u32,
    pub end_depth: u32,
    pub greatest_depth: u32,
    pub can_move: bool,
    pub calls: bool,
}

pub fn divide(items: &[Item]) -> Vec<Statement> {
    let mut statements = Vec::new();
    let mut end = items.len();
    while let Some(last) = items[..end].iter().rposition(|item| item.kind.uses_stack()) {
        let start = movable_start(&items[..=last]);
        end = start.unwrap_or(last);
        let own = &items[end..=last];
        statements.push(Statement {
            items: end..last + 1,
            start_depth: own[0].depth,
            end_depth: items[last].depth_after(),
            greatest_depth: own
                .iter()
                .map(|item| item.depth.max(item.depth_after()))
                .fold(0, u32::max),
            can_move: start.is_some(),
            calls: own.iter().any(|item| matches!(item.kind, Kind::Call { .. })),
        });
    }
    statements.reverse();
    statements
}

/// The cells that an instruction consumes.
fn operands(item: Item) -> Range<u32> {
    match item.kind {
        Kind::Call { frame, .. } => frame + LINK_WORDS..item.depth,
        kind => item.depth - kind.effect().0..item.depth,
    }
}

/// Where the statement that ends `items` starts, if it can move.
fn movable_start(items: &[Item]) -> Option<usize> {
    let last = *items.last().filter(|last| !last.kind.leaves_a_value())?;
    let base = last.depth_after();
    // The cells whose values have yet to be accounted for. The highest was pushed last.
    let mut owed = Vec::new();
    for (index, &item) in items.iter().enumerate().rev() {
        if index + 1 < items.len() {
            let cell = owed.last_mut().and_then(Range::next_back)?;
            if !item.kind.leaves_a_value() || item.depth_after() != cell + 1 {
                return None;
            }
        }
        let names_a_temporary =
            matches!(item.kind.place(), Some(Place::Frame(cell)) if cell >= base);
        if names_a_temporary || matches!(item.kind, Kind::Vector { .. }) {
            return None;
        }
        owed.push(operands(item));
        while owed.pop_if(|cells| Range::is_empty(cells)).is_some() {}
        if owed.is_empty() {
            return Some(index);
        }
    }
    None
}
