//! What is decided once for a whole program.
//!
//! Most features are left out of most programs. A program that has everything takes every address
//! and is optimised least, and one feature would hide the faults in another.

use super::scope::Extent;
use crate::tree::{Dialect, Fault, SHARED_WORDS};
use fastrand::Rng;

const MEMORY_WORDS: usize = 1 << 15;
const STACK_WORDS: usize = 1 << 13;
const DEEP_STACK_WORDS: usize = 1 << 17;

const FAULTS: [Fault; 7] = [
    Fault::ZeroDivisor,
    Fault::WildRead,
    Fault::WildWrite,
    Fault::WildByte,
    Fault::EndlessRecursion,
    Fault::EndlessTailCalls,
    Fault::HugeVector,
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Theme {
    /// A few procedures, with some of everything.
    Mixture,
    Vectors,
    Recursion,
    Cases,
    Labels,
    Waits,
}

/// The most that is done with a pointer made by `@`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum PointerUse {
    ConstantOffset,
    ComputedOffset,
    /// It is also kept in a local that does not change.
    Copied,
    /// It is also assigned, passed to procedures and kept in a global.
    Escaping,
}

pub(super) struct Features {
    pub(super) theme: Theme,
    pub(super) dialect: Dialect,
    pub(super) memory: usize,
    pub(super) stack: usize,
    pub(super) sections: usize,
    /// About how many expressions the largest procedure has.
    pub(super) size: u32,
    /// Something runs often enough for the `auto` engine to change to compiled code.
    pub(super) is_hot: bool,
    pub(super) pointer_use: PointerUse,
    /// One use of a variable in this many goes through a pointer, where there is one.
    pub(super) alias_odds: u32,
    /// What the shared pointer reaches.
    pub(super) shared: Extent,
    pub(super) has_coroutines: bool,
    pub(super) has_throws: bool,
    pub(super) has_patterns: bool,
    pub(super) has_cold_vectors: bool,
    pub(super) has_peeks: bool,
    pub(super) fault: Option<Fault>,
}

impl Features {
    pub(super) fn choose(random: &mut Rng, bits: u32) -> Features {
        let theme = match random.u8(..100) {
            0..58 => Theme::Mixture,
            58..82 => Theme::Vectors,
            82..94 => Theme::Recursion,
            94..96 => Theme::Cases,
            96..98 => Theme::Labels,
            _ => Theme::Waits,
        };
        let dialect = match random.u8(..6) {
            0 => Dialect::Classic,
            1 => Dialect::LowerCase,
            _ => Dialect::Modern,
        };
        let is_mixture = theme == Theme::Mixture;
        let is_deep = theme == Theme::Recursion && bits > 16;
        let stack = if is_deep { DEEP_STACK_WORDS } else { STACK_WORDS };
        // Memory need not end at the end of a page.
        let shortfall = if random.bool() { 0 } else { random.usize(..1024) };
        let has_coroutines = is_mixture && random.u8(..7) == 0;
        Features {
            theme,
            dialect,
            memory: MEMORY_WORDS - STACK_WORDS + stack - shortfall,
            stack,
            sections: if random.u8(..4) == 0 { random.usize(2..=3) } else { 1 },
            size: match random.u8(..16) {
                _ if !is_mixture => 3,
                0 => 40,
                1..5 => 14,
                _ => 6,
            },
            is_hot: random.u8(..9) < 2,
            pointer_use: match random.u8(..6) {
                0 => PointerUse::ConstantOffset,
                1 => PointerUse::ComputedOffset,
                2 => PointerUse::Copied,
                _ => PointerUse::Escaping,
            },
            alias_odds: random.u32(2..10),
            shared: Extent { first: random.i64(-2..=1), words: SHARED_WORDS },
            has_coroutines,
            has_throws: matches!(theme, Theme::Mixture | Theme::Recursion) && random.u8(..4) == 0,
            has_patterns: dialect == Dialect::Modern && random.u8(..3) == 0,
            has_cold_vectors: random.u8(..16) < if has_coroutines { 8 } else { 1 },
            has_peeks: random.u8(..5) == 0,
            fault: random.choice(FAULTS).filter(|_| random.u8(..8) == 0),
        }
    }
}
