//! Picks the handler for an operation and the kinds of its operands.
//!
//! The common operators have a handler for every useful combination. The rest share a few, which
//! keeps the interpreter small; the `takes_*` functions tell the translator which are which.

use super::{
    compute::{self, Bytes, Element, Monadic, Operator, Test, Words, op},
    control::{self, Quick, how, quick},
    operand::{self, Source, for_kinds},
    thread::Handler,
    word::Word,
};
use crate::machine::coroutine::Transfer;
use bcode::HostCall;
use bcpl_word::{BinaryOp, UnaryOp};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Width {
    Word,
    Byte,
}

/// What a branch tests.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Condition {
    /// The operator gives anything but 0. It is a comparison or `&`.
    Holds(BinaryOp),
    /// `(x & y) = 0`
    Disjoint,
}

impl Condition {
    pub(super) fn negated(self) -> Option<Condition> {
        match self {
            Condition::Holds(BinaryOp::LogAnd) => Some(Condition::Disjoint),
            Condition::Disjoint => Some(Condition::Holds(BinaryOp::LogAnd)),
            Condition::Holds(op) => op.negated().map(Condition::Holds),
        }
    }

    /// The operator, if this is a comparison of integers.
    pub(super) fn ordering(self) -> Option<BinaryOp> {
        match self {
            Condition::Holds(op) if op.is_comparison() && !op.is_float() => Some(op),
            _ => None,
        }
    }
}

/// Calls the generic `$function` with the type of whichever listed operator `$op` is.
macro_rules! by_operator {
    ($op:expr, $enum:ident [$($name:ident)*] => $function:ident $arguments:tt $(, else $other:expr)?) => {
        match $op {
            $($enum::$name => $function::<W, op::$name> $arguments,)*
            $(_ => $other,)?
        }
    };
}

pub(super) fn copy<W: Word>(source: Source, to: Source) -> Handler<W> {
    for_kinds!(S = source in any, D = to in variable, compute::copy::<W, S, D>)
}

pub(super) fn copy_two<W: Word>(first: Source, second: Source) -> Handler<W> {
    for_kinds!(S = first in any, T = second in any, compute::copy_two::<W, S, T>)
}

pub(super) fn wide_constant<W: Word>(to: Source) -> Handler<W> {
    for_kinds!(D = to in variable, compute::wide_constant::<W, D>)
}

pub(super) fn cell_address<W: Word>(to: Source) -> Handler<W> {
    for_kinds!(D = to in variable, compute::cell_address::<W, D>)
}

pub(super) fn unary<W: Word>(operator: UnaryOp, x: Source, to: Source) -> Handler<W> {
    fn pick<W: Word, O: Monadic>(x: Source, to: Source) -> Handler<W> {
        for_kinds!(X = x in variable, D = to in variable, compute::unary::<W, O, X, D>)
    }
    by_operator!(operator, UnaryOp [Abs Neg Not Float Fix FAbs FNeg] => pick(x, to))
}

/// Whether the operator's handlers take their operands only from slots.
pub(super) fn takes_only_slots(operator: BinaryOp) -> bool {
    operator.is_comparison() || matches!(operator, BinaryOp::Eqv | BinaryOp::FMod)
}

pub(super) fn binary<W: Word>(operator: BinaryOp, x: Source, y: Source, to: Source) -> Handler<W> {
    fn common<W: Word, O: Operator>(x: Source, y: Source, to: Source) -> Handler<W> {
        if const { O::OP.is_float() && !W::HAS_FLOATS } {
            return control::redo::<W>;
        }
        for_kinds!(
            X = x in variable, Y = y in any, D = to in variable,
            compute::binary::<W, O, X, Y, D>
        )
    }
    fn rare<W: Word, O: Operator>(x: Source, y: Source, to: Source) -> Handler<W> {
        for_kinds!(
            X = x in [Slot], Y = y in [Slot Immediate], D = to in variable,
            compute::binary::<W, O, X, Y, D>
        )
    }
    by_operator!(
        operator,
        BinaryOp [Mult Div Rem Plus Minus LShift RShift LogAnd LogOr Neqv FMul FDiv FAdd FSub]
            => common(x, y, to),
        else by_operator!(
            operator,
            BinaryOp [Eq Ne Ls Gr Ge Le FEq FNe FLs FGr FGe FLe Eqv] => rare(x, y, to),
            else rare::<W, op::FMod>(x, y, to)
        )
    )
}

pub(super) fn divide_by_constant<W: Word>(operator: BinaryOp, x: Source, to: Source) -> Handler<W> {
    fn pick<W: Word, O: Operator>(x: Source, to: Source) -> Handler<W> {
        for_kinds!(X = x in variable, D = to in variable, compute::divide_by_constant::<W, O, X, D>)
    }
    by_operator!(operator, BinaryOp [Div] => pick(x, to), else pick::<W, op::Rem>(x, to))
}

pub(super) fn load<W: Word>(width: Width, vector: Source, index: Source, to: Source) -> Handler<W> {
    for_kinds!(
        V = vector in variable, I = index in any, D = to in variable,
        match width {
            Width::Word => compute::load::<W, Words, V, I, D>,
            Width::Byte => compute::load::<W, Bytes, V, I, D>,
        }
    )
}

pub(super) fn store<W: Word>(width: Width, [vector, index, value]: [Source; 3]) -> Handler<W> {
    for_kinds!(
        V = vector in variable, I = index in any, X = value in any,
        match width {
            Width::Word => compute::store::<W, Words, V, I, X>,
            Width::Byte => compute::store::<W, Bytes, V, I, X>,
        }
    )
}

pub(super) fn branch<W: Word>(condition: Condition, x: Source, y: Source) -> Handler<W> {
    fn pick<W: Word, T: Test>(x: Source, y: Source) -> Handler<W> {
        for_kinds!(X = x in variable, Y = y in any, compute::branch::<W, T, X, Y>)
    }
    let Condition::Holds(operator) = condition else { return pick::<W, op::Disjoint>(x, y) };
    if const { W::HAS_FLOATS } && operator.is_float() {
        return by_operator!(
            operator, BinaryOp [FEq FNe FLs FGr FGe] => pick(x, y), else pick::<W, op::FLe>(x, y)
        );
    }
    by_operator!(
        operator, BinaryOp [Eq Ne Ls Gr Ge Le] => pick(x, y), else pick::<W, op::LogAnd>(x, y)
    )
}

pub(super) fn takes_load_and_branch([vector, index, y]: [Source; 3]) -> bool {
    use Source::*;
    matches!(
        (vector, index, y),
        (Slot(_) | Fixed(_), Slot(_) | Immediate(_) | Acc, Slot(_) | Immediate(_) | Acc)
    )
}

pub(super) fn load_and_branch<W: Word>(
    ordering: BinaryOp,
    width: Width,
    sources: [Source; 3],
) -> Handler<W> {
    fn of<W: Word, T: Test, E: Element>([vector, index, y]: [Source; 3]) -> Handler<W> {
        for_kinds!(
            V = vector in [Slot Fixed], I = index in [Slot Immediate Acc],
            Y = y in [Slot Immediate Acc],
            compute::load_and_branch::<W, T, E, V, I, Y>
        )
    }
    fn pick<W: Word, T: Test>(width: Width, sources: [Source; 3]) -> Handler<W> {
        match width {
            Width::Word => of::<W, T, Words>(sources),
            Width::Byte => of::<W, T, Bytes>(sources),
        }
    }
    by_operator!(
        ordering, BinaryOp [Eq Ne Ls Gr Ge] => pick(width, sources),
        else pick::<W, op::Le>(width, sources)
    )
}

pub(super) fn add_and_branch<W: Word>(ordering: BinaryOp, step: Source, y: Source) -> Handler<W> {
    fn pick<W: Word, T: Test>(step: Source, y: Source) -> Handler<W> {
        for_kinds!(
            I = step in [Slot Immediate], Y = y in [Slot Fixed Immediate],
            compute::add_and_branch::<W, T, I, Y>
        )
    }
    by_operator!(
        ordering, BinaryOp [Eq Ne Ls Gr Ge] => pick(step, y), else pick::<W, op::Le>(step, y)
    )
}

pub(super) fn indexed_switch<W: Word>(value: Source) -> Handler<W> {
    for_kinds!(S = value in any, control::indexed_switch::<W, S>)
}

pub(super) fn searched_switch<W: Word>(value: Source) -> Handler<W> {
    for_kinds!(S = value in any, control::searched_switch::<W, S>)
}

pub(super) fn goto<W: Word>(label: Source) -> Handler<W> {
    for_kinds!(S = label in any, control::goto::<W, S>)
}

pub(super) fn call<W: Word>(callee: Source) -> Handler<W> {
    for_kinds!(S = callee in any, control::call::<W, S>)
}

pub(super) fn fnrn<W: Word>(value: Source) -> Handler<W> {
    for_kinds!(S = value in any, control::fnrn::<W, S>)
}

pub(super) fn set_t<W: Word>(value: Source) -> Handler<W> {
    for_kinds!(S = value in any, control::set_t::<W, S>)
}

pub(super) fn has_quick_way(call: HostCall) -> bool {
    matches!(call, HostCall::WriteByte | HostCall::ReadByte | HostCall::GetVec | HostCall::FreeVec)
}

pub(super) fn serve_quickly<W: Word>(call: HostCall, a: Source, b: Source) -> Handler<W> {
    fn monadic<W: Word, Q: Quick>(a: Source) -> Handler<W> {
        for_kinds!(A = a in any, control::serve_quickly::<W, Q, A, operand::Immediate>)
    }
    match call {
        HostCall::ReadByte => monadic::<W, quick::ReadByte>(a),
        HostCall::GetVec => monadic::<W, quick::GetVec>(a),
        HostCall::FreeVec => monadic::<W, quick::FreeVec>(a),
        _ => {
            for_kinds!(A = a in any, B = b in any, control::serve_quickly::<W, quick::WriteByte, A, B>)
        }
    }
}

pub(super) fn transfer<W: Word>(transfer: Transfer) -> Handler<W> {
    match transfer {
        Transfer::Call => control::transfer::<W, how::Call>,
        Transfer::Wait => control::transfer::<W, how::Wait>,
        Transfer::Resume => control::transfer::<W, how::Resume>,
        Transfer::Change => control::transfer::<W, how::Change>,
    }
}
