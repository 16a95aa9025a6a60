//! The instruction format of section 1.3 of the report.
//!
//! From the top bit: size (1 bit), OP (3), MOD (3, indirection first), then D, which is signed and
//! takes the rest of one word or of two.

use bcpl_word::WordSize;

/// The OP field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Opcode {
    Load,
    Store,
    Sets,
    Jump,
    Jf,
    Jt,
    Call,
    /// EFF is an [`Operation`](crate::Operation).
    Execute,
}

/// The register that MOD adds to D.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Base {
    Absolute,
    Global,
    Frame,
    /// C, which points past the instruction.
    Program,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Size {
    Single,
    Double,
}

impl Size {
    pub const fn words(self) -> u64 {
        match self {
            Size::Single => 1,
            Size::Double => 2,
        }
    }

    /// The smaller size that holds the operand `d`.
    pub const fn for_operand(w: WordSize, d: i64) -> Size {
        if single_operand(w, d as u64) == d { Size::Single } else { Size::Double }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Instruction {
    pub size: Size,
    pub opcode: Opcode,
    pub indirect: bool,
    pub base: Base,
    /// EFF is taken modulo 2^W, so only the low W bits of a double word's D are kept.
    pub d: i64,
}

const fn single_operand(w: WordSize, word: u64) -> i64 {
    let spare = 64 - (w.bits() - 7);
    ((word << spare) as i64) >> spare
}

impl Instruction {
    /// The first word, and the second if the size is double. A single word's D must fit it.
    pub fn encode(self, w: WordSize) -> (u64, Option<u64>) {
        let fields = (self.size as u64) << 6
            | (self.opcode as u64) << 3
            | u64::from(self.indirect) << 2
            | self.base as u64;
        let word = |d: i64| fields << (w.bits() - 7) | d as u64 & (w.mask() >> 7);
        match self.size {
            Size::Single => {
                assert_eq!(Size::for_operand(w, self.d), Size::Single, "D is out of range");
                (word(self.d), None)
            }
            Size::Double => (word(self.d >> w.bits().min(63)), Some(w.unsigned(self.d))),
        }
    }

    /// Decodes the instruction that starts with `first`. `second` is asked for the next word only
    /// if there is one; if it has none, neither has this function.
    #[inline]
    pub fn decode(
        w: WordSize,
        first: u64,
        second: impl FnOnce() -> Option<u64>,
    ) -> Option<Instruction> {
        use Opcode::*;
        let fields = (first >> (w.bits() - 7)) as usize;
        let (size, d) = match fields >> 6 & 1 {
            0 => (Size::Single, single_operand(w, first)),
            _ => (Size::Double, w.wrap(second()? as i64)),
        };
        Some(Instruction {
            size,
            opcode: [Load, Store, Sets, Jump, Jf, Jt, Call, Execute][fields >> 3 & 7],
            indirect: fields & 4 != 0,
            base: [Base::Absolute, Base::Global, Base::Frame, Base::Program][fields & 3],
            d,
        })
    }
}
