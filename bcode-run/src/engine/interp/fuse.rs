//! Common pairs of operators as one operation, at the word sizes that most programs use.

use super::{
    compute::{self, Operator, op},
    expression::{Emitter, constant_last, displaced, element, leaf},
    operand::{Get, Immediate, Slot, Source, for_kinds},
    select::Width,
    thread::Handler,
    word::Word,
};
use crate::engine::analysis::ir::Expr;
use bcpl_word::BinaryOp;

/// Picks a handler by the first two operands and the destination.
type Family<W> = fn([Source; 3]) -> Handler<W>;

fn pair<W: Word, O: Operator, P: Operator, Z: Get>([x, y, to]: [Source; 3]) -> Handler<W> {
    for_kinds!(
        X = x in variable, Y = y in [Slot Immediate Acc], D = to in [Slot Fixed],
        compute::fused::<W, O, P, X, Y, Z, D>
    )
}

fn with_load<W: Word, P: Operator>([vector, index, to]: [Source; 3]) -> Handler<W> {
    for_kinds!(
        V = vector in variable, I = index in [Slot Immediate Acc], D = to in [Slot Fixed],
        compute::load_fused::<W, P, V, I, D>
    )
}

/// The handlers for `(x inner y) outer z`, or for `x!y outer z` if there is no `inner`.
fn family<W: Word>(
    inner: Option<BinaryOp>,
    outer: BinaryOp,
    z_is_constant: bool,
) -> Option<Family<W>> {
    macro_rules! pairs {
        ($($outer:ident $z:ident $is_constant:literal: $($inner:ident)*;)*) => {
            match (inner, outer, z_is_constant) {
                $($((Some(BinaryOp::$inner), BinaryOp::$outer, $is_constant) => {
                    pair::<W, op::$inner, op::$outer, $z>
                })*)*
                (None, BinaryOp::Plus, false) => with_load::<W, op::Plus>,
                (None, BinaryOp::Mult, false) => with_load::<W, op::Mult>,
                _ => return None,
            }
        };
    }
    if const { !W::HAS_FLOATS } {
        return None;
    }
    Some(pairs! {
        LogAnd Immediate true: Plus Minus Neqv RShift;
        Plus Immediate true: Plus Mult;
        Plus Slot false: Plus Mult LogAnd;
        LogOr Slot false: LogOr LShift;
        Neqv Slot false: LogAnd LShift RShift;
        FAdd Slot false: FMul;
    })
}

impl<W: Word> Emitter<W> {
    /// Emits nothing unless it succeeds.
    pub(super) fn try_fused(
        &mut self,
        outer: BinaryOp,
        [left, right]: &[Expr; 2],
        to: Source,
    ) -> Option<()> {
        // The sum of two NaNs depends on their order.
        let swapped = (!outer.is_float()).then_some([right, left]);
        let (family, [x, y], z) =
            swapped.into_iter().chain([[left, right]]).find_map(|[inner, z]| {
                let (op, operands) = match (inner, element(inner)) {
                    (Expr::Binary(op, operands, _), _) => {
                        let (op, operands) = constant_last(*op, operands);
                        (Some(op), operands)
                    }
                    (_, Some((Width::Word, operands))) if displaced(operands[1]).1 == 0 => {
                        (None, operands)
                    }
                    _ => return None,
                };
                let is_fixed = |expr| matches!(leaf(expr), Some(Source::Fixed(_)));
                let is_constant = matches!(leaf(z), Some(Source::Immediate(_)));
                let family = family::<W>(op, outer, is_constant)
                    .filter(|_| !is_fixed(operands[1]) && !is_fixed(z))?;
                Some((family, operands, z))
            })?;
        let z = leaf(z).unwrap_or_else(|| self.in_slot(z));
        let sources = self.operands([x, y]);
        let [x, y] = self.with_variable_first(sources);
        // Writing a scratch cell as well costs less than having half as many handlers again.
        let written = if to == Source::Acc { self.new_scratch() } else { to };
        self.emit(family([x, y, written]), [x.field(), y.field(), z.field(), written.field()]);
        self.in_acc = Some(to);
        Some(())
    }
}
