//! The places where an operation finds its operands and puts its result.
//!
//! Each kind is a type, so a handler is compiled once for each combination and decides nothing at
//! run time. [`for_kinds`] turns a [`Source`] known to the translator into such a type.

use super::{thread::Regs, word::Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    Slot(u32),
    /// A word of the global or program vector.
    Fixed(u32),
    Immediate(i32),
    Acc,
}

impl Source {
    /// What the operation's field holds.
    pub(super) fn field(self) -> i32 {
        match self {
            Source::Slot(index) | Source::Fixed(index) => index as i32,
            Source::Immediate(value) => value,
            Source::Acc => 0,
        }
    }
}

pub(super) trait Get {
    unsafe fn get<W: Word>(regs: &Regs<W>, field: i32) -> i64;
}

pub(super) trait Put {
    unsafe fn put<W: Word>(regs: &Regs<W>, field: i32, value: W::Cell);
}

pub(super) enum Slot {}
pub(super) enum Fixed {}
pub(super) enum Immediate {}
pub(super) enum Acc {}

macro_rules! in_memory {
    ($kind:ident, $base:ident) => {
        impl Get for $kind {
            #[inline(always)]
            unsafe fn get<W: Word>(regs: &Regs<W>, field: i32) -> i64 {
                // SAFETY: see the `thread` module.
                unsafe { (*regs.$base.wrapping_add(field as u32 as usize)).into() }
            }
        }

        impl Put for $kind {
            #[inline(always)]
            unsafe fn put<W: Word>(regs: &Regs<W>, field: i32, value: W::Cell) {
                // SAFETY: see the `thread` module.
                unsafe { *regs.$base.wrapping_add(field as u32 as usize) = value }
            }
        }
    };
}
in_memory!(Slot, fp);
in_memory!(Fixed, memory);

impl Get for Immediate {
    #[inline(always)]
    unsafe fn get<W: Word>(_: &Regs<W>, field: i32) -> i64 {
        // The round trip tells the compiler that the value fits the word.
        W::cell(field.into()).into()
    }
}

impl Get for Acc {
    #[inline(always)]
    unsafe fn get<W: Word>(regs: &Regs<W>, _: i32) -> i64 {
        regs.acc.into()
    }
}

impl Put for Acc {
    /// Every result goes to the accumulator anyway.
    #[inline(always)]
    unsafe fn put<W: Word>(_: &Regs<W>, _: i32, _: W::Cell) {}
}

/// Evaluates the last expression with each name standing for the kind of its source, which must be
/// one of those listed.
macro_rules! for_kinds {
    ($result:expr) => { $result };
    ($name:ident = $source:ident in [$($kind:ident)*], $($rest:tt)*) => {
        for_kinds!(@match $name $source [$($kind)*] { for_kinds!($($rest)*) })
    };
    ($name:ident = $source:ident in any, $($rest:tt)*) => {
        for_kinds!($name = $source in [Slot Fixed Immediate Acc], $($rest)*)
    };
    ($name:ident = $source:ident in variable, $($rest:tt)*) => {
        for_kinds!($name = $source in [Slot Fixed Acc], $($rest)*)
    };
    (@match $name:ident $source:ident [$($kind:ident)*] $body:block) => {
        match $source {
            $(Source::$kind { .. } => {
                type $name = super::operand::$kind;
                $body
            })*
            #[allow(unreachable_patterns)]
            _ => unreachable!("no handler takes {:?}", $source),
        }
    };
}
pub(super) use for_kinds;
