//! The shadow of an operator's result, from those of its operands.
//!
//! A pointer keeps its region when a number is added or subtracted, however far that takes it.
//! Unset bits are followed one by one, so that `x & 1` is set if the lowest bit of `x` is.

use super::shadow::{Note, Shadow};
use bcpl_word::{BinaryOp, Selector, UnaryOp, WordSize};

/// A word and its shadow.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub(super) value: i64,
    pub(super) shadow: Shadow,
}

impl Operand {
    /// The bits that are set, and are 1.
    pub(super) fn ones(self, w: WordSize) -> u64 {
        w.unsigned(self.value) & !self.shadow.unset_bits()
    }

    fn zeros(self, w: WordSize) -> u64 {
        w.unsigned(!self.value) & !self.shadow.unset_bits()
    }
}

pub(super) fn unary(w: WordSize, op: UnaryOp, x: Shadow) -> Shadow {
    match (op, x.note) {
        (UnaryOp::Not, _) if !x.is_set() => x,
        _ if !x.is_set() => x.with_unset_bits(w.mask()),
        (_, Note::Number) => x,
        _ => Shadow::set(Note::Distance),
    }
}

#[inline]
pub(super) fn binary(w: WordSize, op: BinaryOp, x: Operand, y: Operand) -> Shadow {
    use BinaryOp::*;
    if !x.shadow.is_set() || !y.shadow.is_set() {
        return doubtful(w, op, x, y);
    }
    let (x, y) = (x.shadow.note, y.shadow.note);
    Shadow::set(match op {
        Plus => sum(x, y),
        Minus => difference(x, y),
        Eq | Ne | Ls | Gr | Ge | Le => Note::Number,
        _ => mixture(x, y),
    })
}

#[inline]
pub(super) fn sum(x: Note, y: Note) -> Note {
    match (x, y) {
        (Note::Pointer(_), Note::Number | Note::Address) => x,
        (Note::Number | Note::Address, Note::Pointer(_)) => y,
        (Note::Pointer(_), Note::Pointer(_)) => Note::Distance,
        _ => mixture(x, y),
    }
}

#[inline]
fn difference(x: Note, y: Note) -> Note {
    match (x, y) {
        (_, Note::Number) => x,
        (Note::Pointer(one), Note::Pointer(other)) if one == other => Note::Number,
        _ => Note::Distance,
    }
}

#[inline]
fn mixture(x: Note, y: Note) -> Note {
    match (x, y) {
        (Note::Number, Note::Number) => Note::Number,
        (Note::Distance, _) | (_, Note::Distance) => Note::Distance,
        _ => Note::Address,
    }
}

/// The result of something in which every bit depends on every other.
pub(super) fn blend(w: WordSize, operands: &[Operand]) -> Shadow {
    match operands.iter().find(|operand| !operand.shadow.is_set()) {
        Some(unset) => unset.shadow.with_unset_bits(w.mask()),
        None => Shadow::set(operands.iter().map(|it| it.shadow.note).fold(Note::Number, mixture)),
    }
}

#[cold]
fn doubtful(w: WordSize, op: BinaryOp, x: Operand, y: Operand) -> Shadow {
    use BinaryOp::*;
    let either = x.shadow.unset_bits() | y.shadow.unset_bits();
    let bits = match op {
        LogAnd => either & !(x.zeros(w) | y.zeros(w)),
        LogOr => either & !(x.ones(w) | y.ones(w)),
        Eqv | Neqv => either,
        LShift | RShift if y.shadow.is_set() => {
            op.apply(w, w.wrap(either as i64), y.value).unwrap_or_default() as u64
        }
        Eq | Ne if x.ones(w) & y.zeros(w) | x.zeros(w) & y.ones(w) != 0 => 0,
        Mult if x.zeros(w) == w.mask() || y.zeros(w) == w.mask() => 0,
        // A carry goes only to the left.
        Plus | Minus | Mult => either | either.wrapping_neg(),
        _ => u64::MAX,
    };
    (if x.shadow.is_set() { y } else { x }).shadow.with_unset_bits(bits & w.mask())
}

/// The field that is the byte `shift` bits from the right.
pub(super) fn byte_field(shift: u32) -> Selector {
    Selector { size: 8, shift, offset: 0 }
}

#[inline]
pub(super) fn extract(w: WordSize, field: Selector, word: Shadow) -> Shadow {
    if word.is_set() {
        return Shadow::set(mixture(word.note, Note::Number));
    }
    let bits = w.unsigned(field.extract(w, word.unset_bits() as i64));
    if bits == 0 { Shadow::NUMBER } else { word.with_unset_bits(bits) }
}

#[inline]
pub(super) fn deposit(w: WordSize, field: Selector, word: Shadow, value: Shadow) -> Shadow {
    if word.is_set() && value.is_set() {
        return Shadow::set(mixture(word.note, value.note));
    }
    let [old, new] = [word, value].map(|shadow| shadow.unset_bits() as i64);
    let bits = w.unsigned(field.deposit(w, old, new));
    if bits == 0 && value.note == Note::Number {
        return Shadow::NUMBER;
    }
    (if bits & field.mask(w) == 0 { word } else { value }).with_unset_bits(bits)
}
