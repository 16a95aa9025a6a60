//! The expressions that the user types, and their values.
//!
//! Names are resolved as an expression is parsed, so a watchpoint or a condition is cheap to
//! evaluate again. Only the frame that holds its locals is supplied each time.

use crate::{engine::Machine, machine::fault::Cause};
use bcpl_word::{BinaryOp, UnaryOp};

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

pub(super) enum Expression {
    Number(i64),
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
    /// The value, with locals taken from the frame at `p`.
    pub(super) fn value(&self, machine: &Machine, p: u64) -> Result<i64, Cause> {
        let (w, memory) = (machine.word_size(), &machine.memory);
        let value = |operand: &Expression| operand.value(machine, p);
        Ok(w.wrap(match self {
            Expression::Number(number) => *number,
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
            _ => None,
        }
    }

    /// The highest frame cell that this names, which is the first to go out of scope.
    pub(super) fn innermost_local(&self) -> Option<u64> {
        match self {
            Expression::Number(_) | Expression::Register(_) => None,
            Expression::Local(cell) | Expression::LocalAddress(cell) => Some(*cell),
            Expression::Indirect(operand) | Expression::Unary(_, operand) => {
                operand.innermost_local()
            }
            Expression::Byte(left, right) | Expression::Binary(_, left, right) => {
                left.innermost_local().max(right.innermost_local())
            }
        }
    }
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

    pub(super) fn assign(&self, machine: &mut Machine, p: u64, value: i64) -> Result<(), Cause> {
        match self {
            Target::Word { address } => {
                let address = address.value(machine, p)?;
                machine.memory.write(address, value)
            }
            Target::Byte { vector, index } => {
                let (vector, index) = (vector.value(machine, p)?, index.value(machine, p)?);
                machine.memory.write_byte(vector, index, value as u8)
            }
        }
    }
}
