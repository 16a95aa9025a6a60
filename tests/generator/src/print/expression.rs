//! Expressions, with each dialect's own spellings and precedence.

use super::{Printer, join};
use crate::{
    arithmetic::Word,
    tree::{ARENA_WORDS, Arithmetic, Dialect, Dyadic, Expr, Monadic, Place, Relation},
};
use std::fmt;

impl Printer<'_> {
    pub(super) fn number(&self, number: i64) -> String {
        match number {
            0.. => number.to_string(),
            -999..0 => format!("({number})"),
            _ => format!("#x{:X}", Word { bits: self.program.bits }.unsigned(number)),
        }
    }

    pub(super) fn list(&self, list: &[Expr]) -> String {
        join(list, ", ", |each| self.operand(each, 1))
    }

    /// `expr`, in brackets unless it binds at least as tightly as `needed`.
    pub(super) fn operand(&self, expr: &Expr, needed: u8) -> String {
        let text = self.expr(expr);
        if binding(expr) >= needed { text } else { format!("({text})") }
    }

    fn primary(&self, expr: &Expr) -> String {
        self.operand(expr, PRIMARY)
    }

    pub(super) fn expr(&self, expr: &Expr) -> String {
        match expr {
            Expr::Number(number) => self.number(*number),
            Expr::Read(place) => self.place(place),
            Expr::Address(variable) if self.is_classic() => format!("LV {variable}"),
            Expr::Address(variable) => format!("@{variable}"),
            Expr::Table(table) => {
                let items = &self.program.tables[*table];
                format!("TABLE {}", join(items, ", ", |&item| self.number(item)))
            }
            Expr::LastWords => self.number((self.program.memory - ARENA_WORDS) as i64),
            Expr::InCoroutine => "nesting > 0".into(),
            Expr::Match(parts) => self.match_construct(parts),
            Expr::Label(label) => label.to_string(),
            Expr::Monadic(Monadic::Abs, operand) if self.is_modern() => {
                format!("ABS {}", self.operand(operand, PRODUCT))
            }
            Expr::Monadic(op, operand) => format!("{op}{}", self.primary(operand)),
            Expr::Dyadic(op, pair) => {
                let (left, right) = precedence(*op).map_or((PRIMARY, PRIMARY), |p| (p, p + 1));
                let left = match &pair[0] {
                    // In the older dialects `ABS` does not take the rest of a product.
                    Expr::Monadic(Monadic::Abs, _) if !self.is_modern() && left == PRODUCT => 0,
                    _ => left,
                };
                let (left, right) = (self.operand(&pair[0], left), self.operand(&pair[1], right));
                format!("{left} {} {right}", self.operator(*op))
            }
            Expr::Chain([first, second], operands) => {
                let [x, y, z] = operands.each_ref().map(|operand| self.primary(operand));
                format!("{x} {first} {y} {second} {z}")
            }
            Expr::Conditional(parts) => {
                format!("{} -> {}", self.operand(&parts[0], 1), self.list(&parts[1..]))
            }
            Expr::Valof(body) => format!("VALOF\n{}", self.braced(body)),
            Expr::Call(callee, arguments) => self.call(callee, arguments),
            Expr::Wait(value) => format!("wait({})", self.expr(value)),
        }
    }

    fn is_classic(&self) -> bool {
        self.program.dialect == Dialect::Classic
    }

    fn operator(&self, op: Dyadic) -> String {
        match op {
            Dyadic::Remainder if !self.is_modern() => "REM".into(),
            Dyadic::Xor if !self.is_modern() => "NEQV".into(),
            Dyadic::And if self.is_classic() => "/\\".into(),
            Dyadic::Or if self.is_classic() => "\\/".into(),
            _ => op.to_string(),
        }
    }

    pub(super) fn call(&self, callee: &Expr, arguments: &[Expr]) -> String {
        if !self.is_modern() && arguments.len() == 3 {
            return format!("{}[{}]", self.primary(callee), self.list(arguments));
        }
        format!("{}({})", self.primary(callee), self.list(arguments))
    }

    pub(super) fn place(&self, place: &Place) -> String {
        match place {
            Place::Variable(variable) => variable.to_string(),
            Place::Word { vector, index: Expr::Number(0) } => format!("!{}", self.primary(vector)),
            Place::Word { vector, index: index @ Expr::Conditional(_) } if self.is_modern() => {
                format!("{}[{}]", self.primary(vector), self.expr(index))
            }
            Place::Word { vector, index } => {
                format!("{}!{}", self.primary(vector), self.primary(index))
            }
            Place::Byte { vector, index } => {
                // In the older dialects `%` binds less tightly than either kind of `!`.
                let [vector, index] = [vector, index].map(|operand| match operand {
                    Expr::Read(place)
                        if !self.is_modern() && matches!(**place, Place::Word { .. }) =>
                    {
                        self.place(place)
                    }
                    _ => self.primary(operand),
                });
                format!("{vector}%{index}")
            }
            Place::Field { vector, size, shift, offset } => {
                format!("(SLCT {size}:{shift}:{offset}) OF {}", self.primary(vector))
            }
        }
    }
}

const PRIMARY: u8 = 9;
const PRODUCT: u8 = 6;

fn binding(expr: &Expr) -> u8 {
    match expr {
        Expr::Read(place) if !matches!(**place, Place::Variable(_)) => PRIMARY - 1,
        Expr::Dyadic(op, _) => precedence(*op).unwrap_or(1),
        Expr::Monadic(..) | Expr::Chain(..) | Expr::Address(_) | Expr::InCoroutine => 1,
        Expr::Conditional(_) | Expr::Valof(_) | Expr::Table(_) | Expr::Match(_) => 0,
        _ => PRIMARY,
    }
}

/// The precedence of the operators that simply associate to the left.
fn precedence(op: Dyadic) -> Option<u8> {
    match op {
        Dyadic::Integer(Arithmetic::Multiply | Arithmetic::Divide) | Dyadic::Remainder => {
            Some(PRODUCT)
        }
        Dyadic::Integer(Arithmetic::Add | Arithmetic::Subtract) => Some(5),
        Dyadic::And => Some(4),
        Dyadic::Or => Some(3),
        Dyadic::Xor | Dyadic::Eqv => Some(2),
        _ => None,
    }
}

impl fmt::Display for Monadic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Monadic::Negate => "-",
            Monadic::Abs => "ABS ",
            Monadic::Not => "~",
            Monadic::Float => "FLOAT ",
            Monadic::Fix => "FIX ",
            Monadic::FloatNegate => "#-",
            Monadic::FloatAbs => "#ABS ",
        })
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Relation::Equal => "=",
            Relation::Unequal => "~=",
            Relation::Less => "<",
            Relation::Greater => ">",
            Relation::AtMost => "<=",
            Relation::AtLeast => ">=",
        })
    }
}

impl fmt::Display for Dyadic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match *self {
            Dyadic::Float(op) => return write!(f, "#{}", Dyadic::Integer(op)),
            Dyadic::Compare(relation) => return write!(f, "{relation}"),
            Dyadic::CompareFloats(relation) => return write!(f, "#{relation}"),
            Dyadic::Integer(Arithmetic::Add) => "+",
            Dyadic::Integer(Arithmetic::Subtract) => "-",
            Dyadic::Integer(Arithmetic::Multiply) => "*",
            Dyadic::Integer(Arithmetic::Divide) => "/",
            Dyadic::Remainder => "MOD",
            Dyadic::ShiftLeft => "<<",
            Dyadic::ShiftRight => ">>",
            Dyadic::And => "&",
            Dyadic::Or => "|",
            Dyadic::Xor => "XOR",
            Dyadic::Eqv => "EQV",
        })
    }
}
