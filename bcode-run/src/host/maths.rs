//! `muldiv`, and the floating-point functions that the headers number with their `fl_` constants.
//!
//! Functions work at the word's own precision and use the platform's maths library, as Cintcode's
//! do, so that a program prints the same digits on both.

use super::fault;
use crate::machine::fault::Cause;
use crate::machine::memory::Memory;
use bcpl_word::{BinaryOp, UnaryOp, WordSize};

/// `fl_sqrt`, which the JIT does in line.
pub(crate) const SQUARE_ROOT: i64 = 37;

/// A result, and perhaps a second one.
pub(super) struct Results(i64, Option<i64>);

impl Results {
    /// Stores any second result at the address `second`, and returns the first.
    pub(super) fn deliver(self, memory: &mut Memory, second: i64) -> Result<i64, Cause> {
        if let Some(value) = self.1 {
            memory.write(second, value)?;
        }
        Ok(self.0)
    }
}

/// The quotient and remainder of `a * b / c`. As on Cintcode, a divisor of 0 acts as 1.
pub(super) fn mul_div(a: i64, b: i64, c: i64) -> Results {
    let divisor = if c == 0 { 1 } else { c };
    match a.checked_mul(b) {
        // Dividing 128 bits is several times slower.
        Some(product) => {
            Results(product.wrapping_div(divisor), Some(product.wrapping_rem(divisor)))
        }
        None => {
            let (product, divisor) = (i128::from(a) * i128::from(b), i128::from(divisor));
            Results((product / divisor) as i64, Some((product % divisor) as i64))
        }
    }
}

/// How many operands a function uses, and whether it has a second result.
pub(crate) fn shape(function: i64) -> (usize, bool) {
    match function {
        0 => (0, false),
        1 | 6..=10 | 13..=18 | 23 | 32 | 36 | 41..=43 => (2, false),
        _ => (1, matches!(function, 2 | 31 | 40 | 46)),
    }
}

/// Applies a function to the words `a` and `b`, of which it may need only the first.
pub(super) fn apply(w: WordSize, function: i64, a: i64, b: i64) -> Result<Results, Cause> {
    if function == 0 {
        return Ok(Results(super::truth(w.has_floats()), None));
    }
    if !w.has_floats() {
        return Err(fault(format!("floating point needs a word of 32 or 64 bits, not {w}")));
    }
    let (x, y) = (w.to_float(a), w.to_float(b));
    let unary = |op: UnaryOp| op.apply(w, a);
    let binary = |op: BinaryOp| op.apply(w, a, b).unwrap_or_default();
    let word = |value: f64| w.float_word(value);
    let rounded = |value: f64| w.to_float(word(value));
    let at_precision = |single: fn(f32) -> f32, double: fn(f64) -> f64| match w {
        WordSize::W32 => word(single(x as f32).into()),
        _ => word(double(x)),
    };
    let result = match function {
        1 => word(scale_by_ten(rounded(a as f64), b, rounded)),
        2 => return Ok(to_decimal(w, x)),
        3 => unary(UnaryOp::Float),
        4 => unary(UnaryOp::Fix),
        5 => unary(UnaryOp::FAbs),
        6 => binary(BinaryOp::FMul),
        7 => binary(BinaryOp::FDiv),
        8 => binary(BinaryOp::FMod),
        9 => binary(BinaryOp::FAdd),
        10 => binary(BinaryOp::FSub),
        11 => a,
        12 => unary(UnaryOp::FNeg),
        13 => binary(BinaryOp::FEq),
        14 => binary(BinaryOp::FNe),
        15 => binary(BinaryOp::FLs),
        16 => binary(BinaryOp::FGr),
        17 => binary(BinaryOp::FLe),
        18 => binary(BinaryOp::FGe),
        20 => at_precision(f32::acos, f64::acos),
        21 => at_precision(f32::asin, f64::asin),
        22 => at_precision(f32::atan, f64::atan),
        23 if w == WordSize::W32 => word((x as f32).atan2(y as f32).into()),
        23 => word(x.atan2(y)),
        24 => at_precision(f32::cos, f64::cos),
        25 => at_precision(f32::sin, f64::sin),
        26 => at_precision(f32::tan, f64::tan),
        27 => at_precision(f32::cosh, f64::cosh),
        28 => at_precision(f32::sinh, f64::sinh),
        29 => at_precision(f32::tanh, f64::tanh),
        30 => at_precision(f32::exp, f64::exp),
        31 => {
            let (fraction, exponent) = libm::frexp(x);
            return Ok(Results(word(fraction), Some(exponent.into())));
        }
        32 => word(libm::ldexp(x, b.clamp(-EXPONENT_BOUND, EXPONENT_BOUND) as i32)),
        33 => word(x.ln()),
        34 => word(x.log10()),
        36 => word(x.powf(y)),
        SQUARE_ROOT => word(x.sqrt()),
        38 => word(x.ceil()),
        39 => word(x.floor()),
        40 => {
            let (fraction, whole) = libm::modf(x);
            return Ok(Results(word(fraction), Some(word(whole))));
        }
        41 => word(rounded(b as f64) / rounded(a as f64)),
        42 => {
            let scaled = rounded(rounded(a as f64) * y);
            rounded(scaled + 0.5f64.copysign(scaled)) as i64
        }
        43 => word(rounded(rounded(x * x) + rounded(y * y)).sqrt()),
        45 => WordSize::W32.float_word(x),
        46 => {
            let bits = WordSize::W32.to_float(a).to_bits() as i64;
            return Ok(Results(bits & 0xFFFF_FFFF, Some(bits >> 32)));
        }
        _ => return Err(fault(format!("there is no floating-point function {function}"))),
    };
    Ok(Results(result, None))
}

/// Scaling by this power of 2, or of 10, takes any float to zero or infinity.
const EXPONENT_BOUND: i64 = 4096;

/// Powers of ten, in the order in which they are applied. The order settles the last digit.
const DECIMAL_STEPS: [(i64, f64); 2] = [(5, 1e5), (1, 10.0)];

/// `value * 10^exponent`, rounded to the word after each step.
fn scale_by_ten(mut value: f64, exponent: i64, rounded: impl Fn(f64) -> f64) -> f64 {
    let mut remaining = exponent.clamp(-EXPONENT_BOUND, EXPONENT_BOUND).abs();
    for (places, power) in DECIMAL_STEPS {
        // The last five places are always taken singly.
        while remaining > places || (remaining == 1 && places == 1) {
            value = rounded(if exponent < 0 { value / power } else { value * power });
            remaining -= places;
        }
    }
    value
}

/// The digits and the power of ten of `x`: 8 digits for a single and 16 for a double, less any
/// trailing zeros. Infinity and NaN give 1e100, with no sign.
fn to_decimal(w: WordSize, x: f64) -> Results {
    if x == 0.0 {
        return Results(0, Some(0));
    }
    if !x.is_finite() {
        return Results(1, Some(100));
    }
    let (leading, exponent) = normalise(x.abs());
    let drop_digit = |digits: i64| (digits + 5) / 10;
    let seventeen_digits = (leading * 1e16) as i64;
    let (mut digits, mut exponent) = match w {
        WordSize::W32 => (drop_digit(drop_digit(seventeen_digits / 10_000_000)), exponent - 7),
        _ => (drop_digit(seventeen_digits), exponent - 15),
    };
    while digits % 10 == 0 {
        digits /= 10;
        exponent += 1;
    }
    Results(if x < 0.0 { -digits } else { digits }, Some(exponent))
}

/// A positive number as a value from 1 to 10 and a power of ten.
fn normalise(mut value: f64) -> (f64, i64) {
    let mut exponent = 0;
    for (places, power) in DECIMAL_STEPS {
        while value >= power {
            value /= power;
            exponent += places;
        }
    }
    for (places, power) in DECIMAL_STEPS {
        while value <= 1.0 / power || (value < 1.0 && places == 1) {
            value *= power;
            exponent -= places;
        }
    }
    (value, exponent)
}
