//! The expressions that the user types, and their values.
//!
//! Names are resolved as an expression is parsed, so a watchpoint or a condition is cheap to
//! evaluate again. Only the frame that holds its locals is supplied each time.

use crate::{
    engine::Machine,
    machine::{fault::Cause, memory::locate_byte},
};
use bcpl_word::{BinaryOp, UnaryOp, WordSize};

#[derive(Clone, Copy)]
pub(super) enum Register {
    C,
    P,
    S,
    T,
    G,
    /// Where the program vector was loaded.
    Base,
}

impl Register {
    pub(super) const NAMED: [(&str, Register); 6] = [
        ("c", Register::C),
        ("p", Register::P),
        ("s", Register::S),
        ("t", Register::T),
        ("g", Register::G),
        ("base", Register::Base),
    ];

    pub(super) fn from_name(name: &str) -> Option<Register> {
        let gdb_names = [("pc", Register::C), ("fp", Register::P), ("sp", Register::S)];
        let mut all = Register::NAMED.into_iter().chain(gdb_names);
        all.find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, register)| register)
    }

    /// `p` is the P of the frame in question.
    pub(super) fn value(self, machine: &Machine, p: u64) -> i64 {
        match self {
            Register::C => machine.registers.c as i64,
            Register::P => p as i64,
            Register::S => machine.registers.s as i64,
            Register::T => machine.registers.t,
            Register::G => machine.program.globals.start as i64,
            Register::Base => machine.program.code.start as i64,
        }
    }
}

/// A value that has been printed.
#[derive(Clone, Copy)]
pub(super) struct Value {
    pub(super) word: i64,
    pub(super) is_float: bool,
}

pub(super) enum Expression {
    Number(i64),
    /// The same word, known to be a float.
    Float(Box<Expression>),
    Register(Register),
    /// `P!cell`.
    Local(u64),
    /// `@P!cell`.
    LocalAddress(u64),
    Indirect(Box<Expression>),
    Byte(Box<Expression>, Box<Expression>),
    Unary(UnaryOp, Box<Expression>),
    Binary(BinaryOp, Box<Expression>, Box<Expression>),
}

impl Expression {
    pub(super) fn float_if(self, is_float: bool) -> Expression {
        if is_float { Expression::Float(self.into()) } else { self }
    }

    pub(super) fn is_float(&self) -> bool {
        matches!(self, Expression::Float(_))
    }

    /// As in BCPL, a whole number is converted where a float is wanted, but a variable is not.
    pub(super) fn into_float(self, w: WordSize) -> Expression {
        match self {
            Expression::Float(_) => self,
            Expression::Number(number) => {
                Expression::Number(w.float_word(number as f64)).float_if(true)
            }
            Expression::Unary(op @ (UnaryOp::Neg | UnaryOp::Abs), operand) => {
                Expression::unary(op, operand.into_float(w))
            }
            Expression::Binary(op, left, right) if float_form(op).is_some_and(|it| it.1) => {
                Expression::binary(w, op, left.into_float(w), *right)
            }
            _ => self.float_if(true),
        }
    }

    /// An operator with a float operand works on floats.
    pub(super) fn unary(op: UnaryOp, operand: Expression) -> Expression {
        match (op, operand.is_float()) {
            (UnaryOp::Neg, true) => Expression::Unary(UnaryOp::FNeg, operand.into()).float_if(true),
            (UnaryOp::Abs, true) => Expression::Unary(UnaryOp::FAbs, operand.into()).float_if(true),
            _ => Expression::Unary(op, operand.into()),
        }
    }

    pub(super) fn binary(w: WordSize, op: BinaryOp, x: Expression, y: Expression) -> Expression {
        match float_form(op).filter(|_| x.is_float() || y.is_float()) {
            Some((op, gives_float)) => {
                Expression::Binary(op, x.into_float(w).into(), y.into_float(w).into())
                    .float_if(gives_float)
            }
            None => Expression::Binary(op, x.into(), y.into()),
        }
    }

    /// The value, with locals taken from the frame at `p`.
    pub(super) fn value(&self, machine: &Machine, p: u64) -> Result<i64, Cause> {
        let (w, memory) = (machine.word_size(), &machine.memory);
        let value = |operand: &Expression| operand.value(machine, p);
        Ok(w.wrap(match self {
            Expression::Number(number) => *number,
            Expression::Float(word) => value(word)?,
            Expression::Register(register) => register.value(machine, p),
            Expression::Local(cell) => memory.read(p.wrapping_add(*cell) as i64)?,
            Expression::LocalAddress(cell) => p.wrapping_add(*cell) as i64,
            Expression::Indirect(address) => memory.read(value(address)?)?,
            Expression::Byte(vector, index) => {
                memory.read_byte(value(vector)?, value(index)?)?.into()
            }
            Expression::Unary(op, operand) => op.apply(w, value(operand)?),
            Expression::Binary(op, left, right) => {
                op.apply(w, value(left)?, value(right)?).ok_or(Cause::DivisionByZero)?
            }
        }))
    }

    /// The value as a BCPL condition, in which `&`, `|` and `NOT` work on truth and not on bits.
    pub(super) fn holds(&self, machine: &Machine, p: u64) -> Result<bool, Cause> {
        let holds = |operand: &Expression| operand.holds(machine, p);
        Ok(match self {
            Expression::Unary(UnaryOp::Not, operand) => !holds(operand)?,
            Expression::Binary(BinaryOp::LogAnd, left, right) => holds(left)? && holds(right)?,
            Expression::Binary(BinaryOp::LogOr, left, right) => holds(left)? || holds(right)?,
            _ => self.value(machine, p)? != 0,
        })
    }

    /// `@self`, if this names a word of memory.
    pub(super) fn into_address(self) -> Option<Expression> {
        match self {
            Expression::Local(cell) => Some(Expression::LocalAddress(cell)),
            Expression::Indirect(address) => Some(*address),
            Expression::Float(word) => word.into_address(),
            _ => None,
        }
    }

    /// The highest frame cell that this names, which is the first to go out of scope.
    pub(super) fn innermost_local(&self) -> Option<u64> {
        match self {
            Expression::Number(_) | Expression::Register(_) => None,
            Expression::Local(cell) | Expression::LocalAddress(cell) => Some(*cell),
            Expression::Float(operand)
            | Expression::Indirect(operand)
            | Expression::Unary(_, operand) => operand.innermost_local(),
            Expression::Byte(left, right) | Expression::Binary(_, left, right) => {
                left.innermost_local().max(right.innermost_local())
            }
        }
    }
}

/// The operator for floats, and whether its result is one.
fn float_form(op: BinaryOp) -> Option<(BinaryOp, bool)> {
    use BinaryOp::*;
    let arithmetic = [(Mult, FMul), (Div, FDiv), (Rem, FMod), (Plus, FAdd), (Minus, FSub)];
    let relations = [(Eq, FEq), (Ne, FNe), (Ls, FLs), (Gr, FGr), (Le, FLe), (Ge, FGe)];
    let find = |pairs: &[(BinaryOp, BinaryOp)]| pairs.iter().find(|it| it.0 == op).map(|it| it.1);
    find(&arithmetic).map(|it| (it, true)).or(find(&relations).map(|it| (it, false)))
}

/// What can be assigned to.
pub(super) enum Target {
    Word { address: Expression },
    Byte { vector: Expression, index: Expression },
}

impl Target {
    pub(super) fn of(expression: Expression) -> Option<Target> {
        match expression {
            Expression::Byte(vector, index) => {
                Some(Target::Byte { vector: *vector, index: *index })
            }
            other => Some(Target::Word { address: other.into_address()? }),
        }
    }

    /// Gives the address of the word that was changed.
    pub(super) fn assign(&self, machine: &mut Machine, p: u64, value: i64) -> Result<u64, Cause> {
        let w = machine.word_size();
        match self {
            Target::Word { address } => {
                let address = address.value(machine, p)?;
                machine.memory.write(address, value).map(|()| w.unsigned(address))
            }
            Target::Byte { vector, index } => {
                let (vector, index) = (vector.value(machine, p)?, index.value(machine, p)?);
                machine.memory.write_byte(vector, index, value as u8)?;
                Ok(locate_byte(w, vector, index).0)
            }
        }
    }
}
