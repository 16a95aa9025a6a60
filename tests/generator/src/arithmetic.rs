//! What the operators mean, worked out afresh so that the toolchain is not checked against itself.
//!
//! Integer results are computed exactly in 128 bits and then cut down to the word. Floats are
//! held as the bits of an `f64`, and rounded after each operation if the word has 32 bits.

use crate::tree::{Arithmetic, Dyadic, Monadic, Relation};
use std::ops::{Add, Div, Mul, Sub};

#[derive(Clone, Copy)]
pub struct Word {
    pub bits: u32,
}

impl Word {
    /// The signed word that is congruent to `value`.
    pub fn wrap(self, value: i128) -> i64 {
        let spare = 128 - self.bits;
        (value << spare >> spare) as i64
    }

    pub fn unsigned(self, value: i64) -> i128 {
        i128::from(value) & ((1 << self.bits) - 1)
    }

    pub fn least(self) -> i64 {
        self.wrap(1 << (self.bits - 1))
    }

    pub fn bytes(self) -> usize {
        self.bits as usize / 8
    }

    /// How many hexadecimal digits a word has.
    pub fn digits(self) -> usize {
        self.bits.div_ceil(4) as usize
    }

    pub fn has_floats(self) -> bool {
        matches!(self.bits, 32 | 64)
    }

    pub fn monadic(self, op: Monadic, x: i64) -> i64 {
        match op {
            Monadic::Negate => self.wrap(-i128::from(x)),
            Monadic::Abs => self.wrap(i128::from(x).abs()),
            Monadic::Not => !x,
            Monadic::Float => self.rounded(x as f64),
            Monadic::Fix => float(x).round() as i64,
            Monadic::FloatNegate => self.rounded(-float(x)),
            Monadic::FloatAbs => self.rounded(float(x).abs()),
        }
    }

    pub fn dyadic(self, op: Dyadic, x: i64, y: i64) -> i64 {
        let (wide_x, wide_y) = (i128::from(x), i128::from(y));
        match op {
            Dyadic::Integer(op) => self.wrap(calculate(op, wide_x, wide_y)),
            Dyadic::Float(op) => self.rounded(calculate(op, float(x), float(y))),
            Dyadic::Compare(relation) => truth(holds(relation, x, y)),
            Dyadic::CompareFloats(relation) => truth(holds(relation, float(x), float(y))),
            Dyadic::Remainder => self.wrap(wide_x % wide_y),
            Dyadic::ShiftLeft => self.shifted_left(x, wide_y),
            Dyadic::ShiftRight => self.shifted_left(x, -wide_y),
            Dyadic::And => x & y,
            Dyadic::Or => x | y,
            Dyadic::Xor => x ^ y,
            Dyadic::Eqv => !x ^ y,
        }
    }

    /// The `size` bits of `word` that lie `shift` bits from its right.
    pub fn extract(self, word: i64, size: u32, shift: u32) -> i64 {
        self.wrap((self.unsigned(word) >> shift) & ((1 << size) - 1))
    }

    pub fn deposit(self, word: i64, size: u32, shift: u32, value: i64) -> i64 {
        let change = self.extract(word, size, shift) ^ self.extract(value, size, 0);
        word ^ self.shifted_left(change, shift.into())
    }

    fn shifted_left(self, x: i64, places: i128) -> i64 {
        match places {
            _ if places.abs() >= self.bits.into() => 0,
            0.. => self.wrap(self.unsigned(x) << places),
            _ => self.wrap(self.unsigned(x) >> -places),
        }
    }

    fn rounded(self, value: f64) -> i64 {
        let value = if self.bits == 32 { f64::from(value as f32) } else { value };
        value.to_bits() as i64
    }
}

pub fn truth(condition: bool) -> i64 {
    if condition { -1 } else { 0 }
}

pub fn holds<T: PartialOrd>(relation: Relation, x: T, y: T) -> bool {
    match relation {
        Relation::Equal => x == y,
        Relation::Unequal => x != y,
        Relation::Less => x < y,
        Relation::Greater => x > y,
        Relation::AtMost => x <= y,
        Relation::AtLeast => x >= y,
    }
}

fn float(bits: i64) -> f64 {
    f64::from_bits(bits as u64)
}

fn calculate<T>(op: Arithmetic, x: T, y: T) -> T
where
    T: Add<Output = T> + Sub<Output = T> + Mul<Output = T> + Div<Output = T>,
{
    match op {
        Arithmetic::Add => x + y,
        Arithmetic::Subtract => x - y,
        Arithmetic::Multiply => x * y,
        Arithmetic::Divide => x / y,
    }
}
