//! The sums that make addresses.
//!
//! `a!(i*n + k - 1)` is best computed as `(a + i*n) + k`, with the bracket outside the loop on `k`
//! and the constant in the instruction. Cranelift moves what does not change, but does not regroup.

use super::Emitter;
use crate::engine::analysis::ir::Expr;
use bcpl_word::BinaryOp;
use cranelift_codegen::ir::{InstBuilder, Value};

/// Adds the terms of `expr` to `terms`, in order of evaluation, and gives the sum of its constants.
fn gather<'e>(expr: &'e Expr, terms: &mut Vec<&'e Expr>) -> i64 {
    match expr {
        Expr::Const(value) => *value,
        Expr::Binary(BinaryOp::Plus, operands, _) => {
            gather(&operands[0], terms).wrapping_add(gather(&operands[1], terms))
        }
        Expr::Binary(BinaryOp::Minus, operands, _) if let Expr::Const(value) = operands[1] => {
            gather(&operands[0], terms).wrapping_sub(value)
        }
        _ => {
            terms.push(expr);
            0
        }
    }
}

/// What is left of the address without its constants, if that is one term.
pub(super) fn sole_term(address: &Expr) -> Option<&Expr> {
    let mut terms = Vec::new();
    gather(address, &mut terms);
    terms.pop().filter(|_| terms.is_empty())
}

/// How far the second address is above the first, if they are fields of one small record.
pub(super) fn fields_apart(addresses: [&Expr; 2]) -> Option<i64> {
    const LARGEST_RECORD: u64 = 16;
    let (mut first, mut second) = (Vec::new(), Vec::new());
    let distance = gather(addresses[1], &mut second).wrapping_sub(gather(addresses[0], &mut first));
    let is_one_record =
        first.len() == second.len() && first.iter().zip(second).all(|(x, y)| x.is_same_as(y));
    (is_one_record && distance.unsigned_abs() < LARGEST_RECORD).then_some(distance)
}

impl Emitter<'_, '_, '_> {
    /// The word that `address` gives, less an offset of which the size is below `reach`.
    pub(super) fn address(&mut self, address: &Expr, reach: u64) -> (Value, i64) {
        let mut terms = Vec::new();
        let constant = self.machine.word_size().wrap(gather(address, &mut terms));
        let offset = if constant.unsigned_abs() < reach { constant } else { 0 };

        let mut values: Vec<(bool, Value)> =
            terms.into_iter().map(|term| (self.varies(term), self.word(term))).collect();
        if constant != offset || values.is_empty() {
            values.push((false, self.constant(constant - offset)));
        }
        values.sort_by_key(|&(varies, _)| varies);
        let values = values.into_iter().map(|(_, value)| value);
        let sum = values.reduce(|sum, value| self.b.ins().iadd(sum, value));
        (self.wrap(sum.expect("there is a term or a constant")), offset)
    }

    /// Whether `expr` seems to change in the innermost loop. Only speed depends on the answer.
    fn varies(&self, expr: &Expr) -> bool {
        let innermost = self.current().facts.innermost_loop(self.block);
        match expr {
            Expr::Cell(cell) => innermost.is_some_and(|found| found.assigned.contains(cell)),
            Expr::Load(..) | Expr::Byte(..) => true,
            _ => expr.operands().iter().any(|operand| self.varies(operand)),
        }
    }
}
