//! The values of expressions, and the cells that they name.

use super::{Evaluator, Flow, Jump, OUTSIDE};
use crate::{
    arithmetic::{holds, truth},
    tree::{Dialect, Dyadic, Expr, Fault, Label, Monadic, Place},
};

/// Some bits of a word of memory.
#[derive(Clone, Copy)]
pub(super) struct Location {
    address: usize,
    size: u32,
    shift: u32,
}

impl<'a> Evaluator<'a> {
    pub(super) fn locate(&mut self, place: &'a Place) -> Flow<Location> {
        let bits = self.word.bits;
        let (address, size, shift) = match place {
            Place::Variable(variable) => (self.address(*variable), bits, 0),
            Place::Word { vector, index } => {
                ((self.value(vector)? + self.value(index)?) as usize, bits, 0)
            }
            Place::Byte { vector, index } => {
                let (vector, index) = (self.value(vector)? as usize, self.value(index)? as usize);
                (vector + index / self.word.bytes(), 8, (index % self.word.bytes() * 8) as u32)
            }
            &Place::Field { ref vector, size, shift, offset } => {
                let size = if size == 0 { bits - shift } else { size };
                (self.value(vector)? as usize + offset, size, shift)
            }
        };
        if OUTSIDE.contains(&address) {
            return Err(Jump::Fault(Fault::WildRead));
        }
        Ok(Location { address, size, shift })
    }

    pub(super) fn read(&self, Location { address, size, shift }: Location) -> i64 {
        let word = self.memory[address];
        if size == self.word.bits { word } else { self.word.extract(word, size, shift) }
    }

    pub(super) fn write(&mut self, Location { address, size, shift }: Location, value: i64) {
        let word = &mut self.memory[address];
        let is_whole = size == self.word.bits;
        *word = if is_whole { value } else { self.word.deposit(*word, size, shift, value) };
    }

    pub(super) fn value(&mut self, expr: &'a Expr) -> Flow<i64> {
        self.steps += 1;
        let word = self.word;
        Ok(match expr {
            Expr::Number(number) => *number,
            Expr::Read(place) => self.locate(place).map(|location| self.read(location))?,
            Expr::Address(variable) => self.address(*variable) as i64,
            Expr::Table(table) => self.tables[*table] as i64,
            Expr::LastWords => 0,
            Expr::Label(Label(number)) => *number as i64,
            Expr::Monadic(op, operand) => word.monadic(*op, self.value(operand)?),
            Expr::Dyadic(op, pair) => {
                word.dyadic(*op, self.value(&pair[0])?, self.value(&pair[1])?)
            }
            Expr::Chain([first, second], operands) => {
                let [x, y, z] = &**operands;
                let (x, y, z) = (self.value(x)?, self.value(y)?, self.value(z)?);
                truth(holds(*first, x, y) && holds(*second, y, z))
            }
            Expr::Conditional(parts) => {
                let [condition, if_true, if_false] = &**parts;
                // As on Cintcode, `~`, `&` and `|` work on bits if all three parts are constant.
                let is_modern = self.program.dialect == Dialect::Modern;
                let holds = match is_modern && parts.iter().all(Expr::is_constant) {
                    true => self.value(condition)? != 0,
                    false => self.condition(condition)?,
                };
                self.value(if holds { if_true } else { if_false })?
            }
            Expr::Valof(body) => match self.run(body).expect_err("a VALOF ends in RESULTIS") {
                Jump::ResultIs(result) => result,
                jump => return Err(jump),
            },
            Expr::Call(callee, arguments) => {
                self.apply(callee, arguments)?.expect("the callee's result is defined")
            }
            Expr::InCoroutine => truth(!self.consumers.is_empty()),
            Expr::Match(parts) => self.match_arguments(parts)?.expect("its items give values"),
            Expr::Wait(operand) => self.value(operand).and_then(|value| self.wait(value))?,
        })
    }

    /// In a condition `&`, `|` and `~` are logical, and stop early.
    pub(super) fn condition(&mut self, expr: &'a Expr) -> Flow<bool> {
        Ok(match expr {
            Expr::Monadic(Monadic::Not, operand) => !self.condition(operand)?,
            Expr::Dyadic(Dyadic::And, two) => {
                self.condition(&two[0])? && self.condition(&two[1])?
            }
            Expr::Dyadic(Dyadic::Or, two) => self.condition(&two[0])? || self.condition(&two[1])?,
            _ => self.value(expr)? != 0,
        })
    }
}
