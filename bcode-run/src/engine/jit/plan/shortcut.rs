//! The test with which a procedure starts, where one way leads straight to a return.
//!
//! That is the base case of most recursion, and so about half of its calls. The caller makes the test,
//! and calls only if it must.

use crate::engine::{
    analysis::ir::{Action, Block, Body, Call, Cell, Exit, Expr},
    jit::facts::FIRST_ARGUMENT,
};

/// The expressions are in terms of the caller's cells.
pub(crate) struct Shortcut {
    pub(crate) condition: Expr,
    /// The truth of the condition for which the callee returns at once.
    pub(crate) returns_if: bool,
    pub(crate) result: Option<Expr>,
    /// The cells of the caller's frame that `step` would use meanwhile.
    pub(crate) room: Cell,
}

pub(super) fn find(call: &Call, callee: &Body) -> Option<Shortcut> {
    let entry = callee.block(Body::ENTRY);
    let Exit::Branch { condition, if_true, if_false } = &entry.exit else { return None };
    let (returns_if, result) = [(true, if_true), (false, if_false)]
        .into_iter()
        .find_map(|(truth, &arm)| Some((truth, plain_result(callee.block(arm))?)))?;
    let is_idle =
        |action: &Action| matches!(action, Action::SetCell(_, value) if !value.can_fault());
    let is_argument = |cell: Cell| {
        cell < FIRST_ARGUMENT + call.arguments
            && entry.statements.iter().all(|it| it.action.result() != Some(cell))
    };
    let in_caller = |expr: &Expr| {
        let mut is_plain = !expr.can_fault();
        expr.each(&mut |node| match *node {
            Expr::Cell(cell) => is_plain &= is_argument(cell),
            Expr::CellAddress { .. } => is_plain = false,
            _ => {}
        });
        let mut expr = is_plain.then(|| expr.clone())?;
        expr.shift(call.frame);
        Some(expr)
    };
    (callee.has_small_frame() && entry.statements.iter().all(|it| is_idle(&it.action)))
        .then_some(())?;
    let result = match result {
        Some(result) => Some(in_caller(result)?),
        None => None,
    };
    Some(Shortcut {
        condition: in_caller(condition)?,
        returns_if,
        result,
        room: call.frame + callee.frame,
    })
}

/// What the block returns, if it does nothing else.
fn plain_result(block: &Block) -> Option<Option<&Expr>> {
    match (block.statements.as_slice(), &block.exit) {
        ([], Exit::Return(result)) => Some(result.as_ref()),
        _ => None,
    }
}
