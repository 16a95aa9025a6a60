//! Random expressions of each kind, and the places that they read.

use super::{
    Generator,
    call::HANDLERS,
    scope::{Binding, Kind},
};
use crate::tree::{
    Arithmetic::{self, Add, Divide, Multiply, Subtract},
    CHECKSUM, Command, Dyadic, Expr, Monadic,
    Relation::{self, AtLeast, AtMost, Equal, Greater, Less, Unequal},
};

pub(super) const RELATIONS: [Relation; 6] = [Equal, Unequal, Less, Greater, AtMost, AtLeast];
const ARITHMETIC: [Arithmetic; 4] = [Add, Subtract, Multiply, Divide];
const OPERATORS: [Dyadic; 15] = [
    Dyadic::Integer(Add),
    Dyadic::Integer(Add),
    Dyadic::Integer(Add),
    Dyadic::Integer(Subtract),
    Dyadic::Integer(Subtract),
    Dyadic::Integer(Multiply),
    Dyadic::Integer(Multiply),
    Dyadic::Integer(Divide),
    Dyadic::Remainder,
    Dyadic::ShiftLeft,
    Dyadic::ShiftRight,
    Dyadic::And,
    Dyadic::Or,
    Dyadic::Xor,
    Dyadic::Eqv,
];

impl Generator {
    /// Mostly small, or else near a power of two, where encodings and overflow have their edges.
    pub(super) fn constant(&mut self) -> i64 {
        let value = match self.random.u8(..10) {
            0..=3 => self.random.i128(-2..10),
            4 => self.random.i128(-300..300),
            5 => i128::from(self.word.least()) + self.random.i128(-1..=1),
            6 | 7 => {
                let power = 1 << self.random.u32(..self.word.bits);
                self.pick(&[power, -power]) + self.random.i128(-1..=1)
            }
            _ => self.random.i128(..),
        };
        self.word.wrap(value)
    }

    pub(super) fn of_kind(&mut self, kind: Kind, depth: u32) -> Expr {
        match kind {
            Kind::Integer => self.integer(depth),
            Kind::Index(below) => Expr::Number(self.random.usize(..below) as i64),
            Kind::Pointer(extent) => self.pointer(extent, self.scope.len()),
            Kind::Anchor(_) => unreachable!("an anchor is never assigned or passed"),
            Kind::Handler => self.handler(),
        }
    }

    pub(super) fn pure_integer(&mut self, depth: u32) -> Expr {
        self.purely(|this| this.integer(depth))
    }

    pub(super) fn integer(&mut self, depth: u32) -> Expr {
        self.cost += self.context.repeats;
        self.room = self.room.saturating_sub(1);
        let Some(depth) = depth.checked_sub(1).filter(|_| self.room > 0) else {
            return self.leaf(|_| true);
        };
        match self.random.u8(..32) {
            0..=10 => {
                let op = self.operator();
                self.dyadic(op, depth)
            }
            11 | 12 => {
                let op = self.pick(&[Monadic::Negate, Monadic::Abs, Monadic::Not]);
                self.integer(depth).monadic(op)
            }
            13 | 14 => self.comparison(depth),
            15..=18 => Expr::Read(Box::new(self.element(depth))),
            19 | 20 => self.condition(depth).choose(self.integer(depth), self.integer(depth)),
            21 | 22 => self.valof(),
            23..=26 => self.function_call(depth).unwrap_or_else(|| self.leaf(|_| true)),
            27 if self.features.has_coroutines && !self.is_pure() => self.wait(depth),
            28 if self.word.has_floats() => self.float(2).monadic(Monadic::Fix),
            29 if self.features.has_patterns => Expr::Match(self.match_construct(true)),
            _ => self.leaf(|_| true),
        }
    }

    pub(super) fn wait(&mut self, depth: u32) -> Expr {
        Expr::Wait(Box::new(self.integer(depth)))
    }

    fn leaf(&mut self, suits: impl Fn(&Binding) -> bool) -> Expr {
        let is_integer = |binding: &Binding| matches!(binding.kind, Kind::Integer | Kind::Index(_));
        match self.pick_binding(|_, binding| is_integer(binding) && suits(binding)) {
            Some(at) if !self.one_in(4) => self.place(at).read(),
            _ => Expr::Number(self.constant()),
        }
    }

    /// An integer that no effect can change.
    pub(super) fn steady(&mut self) -> Expr {
        self.leaf(|binding| !binding.is_assignable && binding.variable != CHECKSUM)
    }

    pub(super) fn operator(&mut self) -> Dyadic {
        self.pick(&OPERATORS)
    }

    /// The operands may be evaluated in either order, so if one has effects the other is steady.
    fn dyadic(&mut self, op: Dyadic, depth: u32) -> Expr {
        let (left, right) = match self.random.u8(..6) {
            0 => (self.integer(depth), self.steady()),
            1 => (self.steady(), self.integer(depth)),
            _ => (self.pure_integer(depth), self.pure_integer(depth)),
        };
        left.dyadic(op, self.right_operand(op, right))
    }

    /// Keeps a divisor from zero, and most shifts near the size of the word.
    pub(super) fn right_operand(&mut self, op: Dyadic, right: Expr) -> Expr {
        let bits = i64::from(self.word.bits);
        match (op, self.random.u8(..4)) {
            (Dyadic::Integer(Divide) | Dyadic::Remainder, choice) => match (right, choice) {
                (Expr::Number(0), _) => Expr::Number(-1),
                (number @ Expr::Number(_), _) => number,
                (other, 0) => other.dyadic(Dyadic::Or, Expr::Number(-3)),
                (other, 1) => other.masked(15).plus(1),
                (other, _) => other.dyadic(Dyadic::Or, Expr::Number(1)),
            },
            (Dyadic::ShiftLeft | Dyadic::ShiftRight, 0) => {
                Expr::Number(self.random.i64(-bits / 4..bits + 3))
            }
            (Dyadic::ShiftLeft | Dyadic::ShiftRight, 1) => right.masked(self.pick(&[15, 31, 63])),
            (Dyadic::ShiftLeft | Dyadic::ShiftRight, 2) => {
                right.dyadic(Dyadic::Remainder, Expr::Number(bits + 2))
            }
            _ => right,
        }
    }

    pub(super) fn comparison(&mut self, depth: u32) -> Expr {
        let relation = self.pick(&RELATIONS);
        match self.random.u8(..10) {
            0 => {
                let operands = std::array::from_fn(|_| self.pure_integer(depth));
                Expr::Chain([relation, self.pick(&RELATIONS)], Box::new(operands))
            }
            1 if self.word.has_floats() => {
                self.float(1).dyadic(Dyadic::CompareFloats(relation), self.float(1))
            }
            2 => self.integer(depth).is(relation, 0),
            // Operands from a narrow range are often equal, which tells `<` from `<=`.
            3 => self.integer(depth).masked(3).is(relation, self.random.i64(0..4)),
            4 => {
                let left = Expr::Number(self.random.i64(0..2));
                left.dyadic(Dyadic::Compare(relation), self.integer(depth).masked(1))
            }
            5 => {
                let [left, right] = std::array::from_fn(|_| self.pure_integer(0).masked(1));
                left.dyadic(Dyadic::Compare(relation), right)
            }
            6 => self.dyadic(Dyadic::And, depth).is(self.pick(&[Equal, Unequal]), 0),
            _ => self.dyadic(Dyadic::Compare(relation), depth),
        }
    }

    /// An expression for a place where `&` and `|` go from left to right and stop early.
    pub(super) fn condition(&mut self, depth: u32) -> Expr {
        let shallower = depth.saturating_sub(1);
        match self.random.u8(..8) {
            0 | 1 if depth > 0 => {
                let op = self.pick(&[Dyadic::And, Dyadic::Or]);
                self.condition(shallower).dyadic(op, self.condition(shallower))
            }
            2 if depth > 0 => self.condition(shallower).monadic(Monadic::Not),
            3 => self.integer(depth),
            _ => self.comparison(shallower),
        }
    }

    /// A float that is finite, and at a depth of 2 or less small enough for `FIX`.
    fn float(&mut self, depth: u32) -> Expr {
        let Some(depth) = depth.checked_sub(1) else {
            return self.below_hundred().monadic(Monadic::Float);
        };
        let op = self.pick(&ARITHMETIC);
        let right = match op {
            Divide => {
                self.below_hundred().dyadic(Dyadic::Or, Expr::Number(1)).monadic(Monadic::Float)
            }
            _ => self.float(depth),
        };
        let result = self.float(depth).dyadic(Dyadic::Float(op), right);
        match self.random.u8(..6) {
            0 => result.monadic(Monadic::FloatNegate),
            1 => result.monadic(Monadic::FloatAbs),
            _ => result,
        }
    }

    fn below_hundred(&mut self) -> Expr {
        self.pure_integer(0).dyadic(Dyadic::Remainder, Expr::Number(100))
    }

    pub(super) fn valof(&mut self) -> Expr {
        let commands = self.random.usize(1..=3);
        self.scoped(|this| {
            // The values of unfinished expressions lie between its locals and the others.
            this.start_run();
            this.valof_ending(commands, |this| this.integer(2))
        })
    }

    pub(super) fn valof_ending(
        &mut self,
        commands: usize,
        result: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        self.scoped(|this| {
            this.context.exits.in_valof = true;
            let body = this.block_ending(commands, |this| Some(Command::ResultIs(result(this))));
            Expr::Valof(Box::new(body))
        })
    }

    pub(super) fn table(&mut self, words: usize) -> Expr {
        let items = self.several(words, Self::constant);
        self.tables.push(items);
        Expr::Table(self.tables.len() - 1)
    }

    pub(super) fn handler(&mut self) -> Expr {
        match self.random.u8(..6) {
            0 => self.purely(|this| this.condition(0)).choose(self.handler(), self.handler()),
            // Procedure 0 has no name but that of its global.
            1 | 2 => Expr::procedure(self.random.usize(1..HANDLERS)),
            _ => {
                let at = self.pick_binding(|_, binding| binding.kind == Kind::Handler);
                self.place(at.expect("two globals hold handlers")).read()
            }
        }
    }
}
