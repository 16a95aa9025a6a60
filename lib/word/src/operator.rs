//! The operators that compute a word from words alone. Names are the report's.

use crate::WordSize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Abs,
    Neg,
    Not,
    Float,
    Fix,
    FAbs,
    FNeg,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Mult,
    Div,
    Rem,
    Plus,
    Minus,
    Eq,
    Ne,
    Ls,
    Gr,
    Ge,
    Le,
    LShift,
    RShift,
    LogAnd,
    LogOr,
    Eqv,
    Neqv,
    FMul,
    FDiv,
    FMod,
    FAdd,
    FSub,
    FEq,
    FNe,
    FLs,
    FGr,
    FGe,
    FLe,
}

impl UnaryOp {
    pub const fn is_float(self) -> bool {
        !matches!(self, UnaryOp::Abs | UnaryOp::Neg | UnaryOp::Not)
    }

    #[inline(always)]
    pub fn apply(self, w: WordSize, x: i64) -> i64 {
        let sign = 1 << (w.bits() - 1);
        w.wrap(match self {
            UnaryOp::Abs => x.wrapping_abs(),
            UnaryOp::Neg => x.wrapping_neg(),
            UnaryOp::Not => !x,
            UnaryOp::Float => w.float_word(x as f64),
            // Halves round away from zero. What no word holds gives minint, as on x86-64.
            UnaryOp::Fix => {
                let x = w.to_float(x);
                let rounded = x + 0.5f64.copysign(x);
                if rounded.abs() < sign as u64 as f64 { rounded as i64 } else { sign }
            }
            UnaryOp::FAbs => x & !sign,
            UnaryOp::FNeg => x ^ sign,
        })
    }
}

impl BinaryOp {
    pub const fn is_float(self) -> bool {
        use BinaryOp::*;
        matches!(self, FMul | FDiv | FMod | FAdd | FSub | FEq | FNe | FLs | FGr | FGe | FLe)
    }

    /// Whether the result is always TRUE or FALSE.
    pub fn is_comparison(self) -> bool {
        use BinaryOp::*;
        matches!(self, Eq | Ne | Ls | Gr | Ge | Le | FEq | FNe | FLs | FGr | FGe | FLe)
    }

    /// The comparison that is true exactly when this one is false. NaN leaves the float
    /// orderings without one.
    pub fn negated(self) -> Option<BinaryOp> {
        use BinaryOp::*;
        Some(match self {
            Eq => Ne,
            Ne => Eq,
            Ls => Ge,
            Ge => Ls,
            Gr => Le,
            Le => Gr,
            FEq => FNe,
            FNe => FEq,
            _ => return None,
        })
    }

    /// The operator that gives the same result with its operands exchanged.
    pub fn swapped(self) -> Option<BinaryOp> {
        use BinaryOp::*;
        Some(match self {
            Mult | Plus | Eq | Ne | LogAnd | LogOr | Eqv | Neqv | FEq | FNe => self,
            Ls => Gr,
            Gr => Ls,
            Le => Ge,
            Ge => Le,
            FLs => FGr,
            FGr => FLs,
            FLe => FGe,
            FGe => FLe,
            _ => return None,
        })
    }

    /// Like [`Self::apply`], for a constant that goes into an object. Processors differ over the bits
    /// of a NaN, so on all of them this gives x86-64's.
    #[doc(hidden)]
    pub fn fold(self, w: WordSize, x: i64, y: i64) -> Option<i64> {
        let result = self.apply(w, x, y)?;
        let is_nan = |word: &i64| w.to_float(*word).is_nan();
        if !self.is_float() || self.is_comparison() || !is_nan(&result) {
            return Some(result);
        }
        let quiet =
            1 << (if w.bits() == 64 { f64::MANTISSA_DIGITS } else { f32::MANTISSA_DIGITS } - 2);
        Some([x, y].into_iter().find(is_nan).map_or(-quiet, |operand| operand | quiet))
    }

    /// The result, or `None` for an integer division by zero.
    #[inline(always)]
    pub fn apply(self, w: WordSize, x: i64, y: i64) -> Option<i64> {
        use BinaryOp::*;
        let truth = |condition: bool| -i64::from(condition);
        // A double holds over twice a single's digits, so rounding twice is exact at W = 32.
        let (fx, fy) = (w.to_float(x), w.to_float(y));
        Some(w.wrap(match self {
            Div | Rem if y == 0 => return None,
            Mult => x.wrapping_mul(y),
            Div => x.wrapping_div(y),
            Rem => x.wrapping_rem(y),
            Plus => x.wrapping_add(y),
            Minus => x.wrapping_sub(y),
            Eq => truth(x == y),
            Ne => truth(x != y),
            Ls => truth(x < y),
            Gr => truth(x > y),
            Ge => truth(x >= y),
            Le => truth(x <= y),
            LShift => shift(w, x, y.unsigned_abs(), y >= 0),
            RShift => shift(w, x, y.unsigned_abs(), y < 0),
            LogAnd => x & y,
            LogOr => x | y,
            Eqv => !(x ^ y),
            Neqv => x ^ y,
            FMul => w.float_word(fx * fy),
            FDiv => w.float_word(fx / fy),
            FMod => w.float_word(fx % fy),
            FAdd => w.float_word(fx + fy),
            FSub => w.float_word(fx - fy),
            FEq => truth(fx == fy),
            FNe => truth(fx != fy),
            FLs => truth(fx < fy),
            FGr => truth(fx > fy),
            FGe => truth(fx >= fy),
            FLe => truth(fx <= fy),
        }))
    }
}

#[inline(always)]
fn shift(w: WordSize, x: i64, places: u64, left: bool) -> i64 {
    match (places < w.bits().into(), left) {
        (false, _) => 0,
        (true, true) => x << places,
        (true, false) => (w.unsigned(x) >> places) as i64,
    }
}
