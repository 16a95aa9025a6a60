//! The handlers that compute, load, store and branch.
//!
//! None reports a fault: it changes nothing, and asks for `step` to redo the statement.

use super::{
    operand::{Get, Put, Slot},
    thread::{Context, Op, Regs, Reply, handlers},
    word::Word,
};
use crate::{engine::reciprocal::reciprocal_shift, machine::memory::locate_byte};
use bcpl_word::{BinaryOp, UnaryOp, WordSize};

/// A binary operator, as a type.
pub(super) trait Operator {
    const OP: BinaryOp;

    fn apply(w: WordSize, x: i64, y: i64) -> Option<i64>;
}

/// A unary operator, as a type.
pub(super) trait Monadic {
    fn apply(w: WordSize, x: i64) -> i64;
}

/// A condition on two words.
pub(super) trait Test {
    fn holds(w: WordSize, x: i64, y: i64) -> bool;
}

/// Whether `vector` and `index` select a word or a byte.
pub(super) trait Element {
    unsafe fn load<W: Word>(regs: &Regs<W>, vector: i64, index: i64) -> Option<i64>;
    unsafe fn store<W: Word>(regs: &Regs<W>, vector: i64, index: i64, value: i64) -> Option<()>;
}

/// The operators' types, under the operators' names.
pub(super) mod op {
    use super::{BinaryOp, Monadic, Operator, Test, UnaryOp, WordSize};

    // Each has a function of its own, so that the choice among all the operators is optimised away
    // once, and not again in each of its hundreds of handlers.
    macro_rules! monadic {
        ($($name:ident)*) => {$(
            pub(in crate::engine::interp) enum $name {}
            impl Monadic for $name {
                #[inline]
                fn apply(w: WordSize, x: i64) -> i64 {
                    UnaryOp::$name.apply(w, x)
                }
            }
        )*};
    }
    macro_rules! dyadic {
        ($($name:ident)*) => {$(
            pub(in crate::engine::interp) enum $name {}
            impl Operator for $name {
                const OP: BinaryOp = BinaryOp::$name;

                #[inline]
                fn apply(w: WordSize, x: i64, y: i64) -> Option<i64> {
                    BinaryOp::$name.apply(w, x, y)
                }
            }
        )*};
    }
    monadic!(Abs Neg Not Float Fix FAbs FNeg);
    dyadic!(Mult Div Rem Plus Minus Eq Ne Ls Gr Ge Le LShift RShift LogAnd LogOr Eqv Neqv);
    dyadic!(FMul FDiv FMod FAdd FSub FEq FNe FLs FGr FGe FLe);

    impl<O: Operator> Test for O {
        #[inline]
        fn holds(w: WordSize, x: i64, y: i64) -> bool {
            O::apply(w, x, y) != Some(0)
        }
    }

    /// `(x & y) = 0`
    pub(in crate::engine::interp) enum Disjoint {}
    impl Test for Disjoint {
        #[inline]
        fn holds(_: WordSize, x: i64, y: i64) -> bool {
            x & y == 0
        }
    }
}

pub(super) enum Words {}
pub(super) enum Bytes {}

impl Element for Words {
    #[inline]
    unsafe fn load<W: Word>(regs: &Regs<W>, vector: i64, index: i64) -> Option<i64> {
        let cell = regs.cell(regs.word_size().unsigned(vector.wrapping_add(index)))?;
        // SAFETY: the cell is in memory.
        Some(unsafe { *cell }.into())
    }

    #[inline]
    unsafe fn store<W: Word>(regs: &Regs<W>, vector: i64, index: i64, value: i64) -> Option<()> {
        let cell = regs.cell(regs.word_size().unsigned(vector.wrapping_add(index)))?;
        // SAFETY: the cell is in memory.
        unsafe { *cell = W::cell(value) };
        Some(())
    }
}

/// The cell that holds `vector%index`, and the host's address of that byte.
#[inline(always)]
fn byte<W: Word>(regs: &Regs<W>, vector: i64, index: i64) -> Option<(*mut W::Cell, *mut u8)> {
    let (address, shift) = locate_byte(regs.word_size(), vector, index);
    let cell = regs.cell(address)?;
    let place = shift as usize / 8;
    let place = if cfg!(target_endian = "big") { size_of::<W::Cell>() - 1 - place } else { place };
    Some((cell, cell.cast::<u8>().wrapping_add(place)))
}

impl Element for Bytes {
    #[inline]
    unsafe fn load<W: Word>(regs: &Regs<W>, vector: i64, index: i64) -> Option<i64> {
        let (_, byte) = byte(regs, vector, index)?;
        // SAFETY: the byte is in memory.
        Some(unsafe { *byte }.into())
    }

    #[inline]
    unsafe fn store<W: Word>(regs: &Regs<W>, vector: i64, index: i64, value: i64) -> Option<()> {
        let (cell, byte) = byte(regs, vector, index)?;
        // SAFETY: the byte and its cell are in memory.
        unsafe {
            *byte = value as u8;
            if W::FIXED.is_none() {
                *cell = W::cell(regs.word_size().wrap((*cell).into()));
            }
        }
        Some(())
    }
}

impl<W: Word> Regs<W> {
    /// Puts `value` in the destination and the accumulator, and goes on.
    #[inline(always)]
    pub(super) unsafe fn finish<D: Put>(self, value: i64) -> Reply<W> {
        let acc = W::cell(value);
        // SAFETY: see the `thread` module.
        unsafe {
            D::put(&self, self.op().d, acc);
            Regs { acc, ..self }.next()
        }
    }
}

/// `apply`, but dividing in 32 bits where that will do, which is several times as fast.
#[inline]
fn apply<O: Operator>(w: WordSize, x: i64, y: i64) -> Option<i64> {
    if const { matches!(O::OP, BinaryOp::Div | BinaryOp::Rem) }
        && let (Ok(x), Ok(y @ 1..)) = (i32::try_from(x), i32::try_from(y))
    {
        return Some(if O::OP == BinaryOp::Div { x / y } else { x % y }.into());
    }
    O::apply(w, x, y)
}

handlers! {
    fn copy<W, S: Get, D: Put>(r) {
        let value = S::get(&r, r.op().a);
        r.finish::<D>(value)
    }

    /// Sets slot `c` from `a`, then slot `d` from `b`.
    fn copy_two<W, S: Get, T: Get>(r) {
        Slot::put(&r, r.op().c, W::cell(S::get(&r, r.op().a)));
        let value = T::get(&r, r.op().b);
        r.finish::<Slot>(value)
    }

    /// The constant whose low and high halves are `a` and `b`.
    fn wide_constant<W, D: Put>(r) {
        let value = i64::from(r.op().b) << 32 | i64::from(r.op().a as u32);
        r.finish::<D>(value)
    }

    fn cell_address<W, D: Put>(r) {
        let address = r.word_size().wrap(r.frame() as i64 + i64::from(r.op().a));
        r.finish::<D>(address)
    }

    fn unary<W, O: Monadic, S: Get, D: Put>(r) {
        let value = O::apply(r.word_size(), S::get(&r, r.op().a));
        r.finish::<D>(value)
    }

    fn binary<W, O: Operator, X: Get, Y: Get, D: Put>(r) {
        match apply::<O>(r.word_size(), X::get(&r, r.op().a), Y::get(&r, r.op().b)) {
            Some(value) => r.finish::<D>(value),
            None => r.redo(),
        }
    }

    /// `(a O b) P c`, neither of which can fault.
    fn fused<W, O: Operator, P: Operator, X: Get, Y: Get, Z: Get, D: Put>(r) {
        let w = r.word_size();
        let inner = O::apply(w, X::get(&r, r.op().a), Y::get(&r, r.op().b)).unwrap_or(0);
        let value = P::apply(w, inner, Z::get(&r, r.op().c)).unwrap_or(0);
        r.finish::<D>(value)
    }

    /// `a!b P c`, where `c` is a slot.
    fn load_fused<W, P: Operator, V: Get, I: Get, D: Put>(r) {
        let Some(element) = Words::load(&r, V::get(&r, r.op().a), I::get(&r, r.op().b)) else {
            return r.redo();
        };
        let value = P::apply(r.word_size(), element, Slot::get(&r, r.op().c)).unwrap_or(0);
        r.finish::<D>(value)
    }

    /// `a / b` or `a REM b`, where `c` is the reciprocal of `b`.
    fn divide_by_constant<W, O: Operator, X: Get, D: Put>(r) {
        let (x, divisor) = (X::get(&r, r.op().a), i64::from(r.op().b));
        let quotient = if i32::try_from(x).is_ok() {
            ((x * i64::from(r.op().c as u32)) >> reciprocal_shift(r.op().b)) - (x >> 63)
        } else {
            x.checked_div(divisor).unwrap_or(0)
        };
        r.finish::<D>(if O::OP == BinaryOp::Div { quotient } else { x - quotient * divisor })
    }

    /// The index is `b + c`, where `c` is a constant.
    fn load<W, E: Element, V: Get, I: Get, D: Put>(r) {
        let index = r.word_size().wrap(I::get(&r, r.op().b).wrapping_add(r.op().c.into()));
        match E::load(&r, V::get(&r, r.op().a), index) {
            Some(value) => r.finish::<D>(value),
            None => r.redo(),
        }
    }

    /// The index is `b + d`, where `d` is a constant.
    fn store<W, E: Element, V: Get, I: Get, X: Get>(r) {
        let index = r.word_size().wrap(I::get(&r, r.op().b).wrapping_add(r.op().d.into()));
        match E::store(&r, V::get(&r, r.op().a), index, X::get(&r, r.op().c)) {
            Some(()) => r.next(),
            None => r.redo(),
        }
    }

    fn branch<W, T: Test, X: Get, Y: Get>(r) {
        let taken = T::holds(r.word_size(), X::get(&r, r.op().a), Y::get(&r, r.op().b));
        r.branch(taken)
    }

    /// Compares an element of a vector with `c`.
    fn load_and_branch<W, T: Test, E: Element, V: Get, I: Get, Y: Get>(r) {
        let Some(x) = E::load(&r, V::get(&r, r.op().a), I::get(&r, r.op().b)) else {
            return r.redo();
        };
        let taken = T::holds(r.word_size(), x, Y::get(&r, r.op().c));
        r.branch(taken)
    }

    /// The end of a FOR loop: adds `b` to slot `a`, and compares the sum with `c`.
    fn add_and_branch<W, T: Test, I: Get, Y: Get>(r) {
        let w = r.word_size();
        let sum = w.wrap(Slot::get(&r, r.op().a).wrapping_add(I::get(&r, r.op().b)));
        Slot::put(&r, r.op().a, W::cell(sum));
        let taken = T::holds(w, sum, Y::get(&r, r.op().c));
        r.branch(taken)
    }
}
