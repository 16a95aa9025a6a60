//! A kernel: a function that is one counted loop over the words or bytes of three vectors.
//!
//! Its parameters are the vectors, a count and one more integer, which in a nest of two loops is
//! the length of a row. Every index is a simple function of the counter, so the words that a call
//! will touch are known beforehand.

use super::{Generator, expression::RELATIONS};
use crate::tree::{
    Arithmetic::{Add, Multiply, Subtract},
    Body, Command, Declaration, Dyadic, Expr, Monadic, Place, REGISTERS, Relation, Tested,
    Variable,
};
use std::ops::RangeInclusive;

pub(super) const VECTORS: usize = 3;
const COUNT: usize = VECTORS;
const SCALAR: usize = COUNT + 1;
const TOTAL: usize = SCALAR + 1;
const CARRIED: usize = TOTAL + 1;
const ROW: usize = CARRIED + 1;
const COUNTER: usize = ROW + 1;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    For {
        by: i64,
    },
    While,
    /// The vectors' addresses advance, and the indices are constant.
    Stepping,
    /// Rows 1 to the count, each with a loop along it.
    Nested,
}

/// The element at `scale * counter + rows * row length + shift`. A negative scale counts back from
/// the count.
#[derive(Clone, Copy)]
struct Access {
    vector: usize,
    is_byte: bool,
    scale: i64,
    rows: i64,
    shift: i64,
}

pub(super) struct Kernel {
    form: Form,
    /// The counter goes from `first` to the count plus `last`.
    first: i64,
    last: i64,
    /// The count, if it is written into the code.
    pub(super) fixed_count: Option<i64>,
    /// Which vectors are of bytes.
    of_bytes: [bool; VECTORS],
    vectors: [Variable; VECTORS],
    total: Variable,
    accesses: Vec<Access>,
}

impl Kernel {
    pub(super) fn is_nested(&self) -> bool {
        self.form == Form::Nested
    }

    /// The words of `vector` that a call may touch, always with word 0 among them.
    pub(super) fn words(
        &self,
        vector: usize,
        count: i64,
        row: i64,
        bytes: i64,
    ) -> RangeInclusive<i64> {
        let ends = match self.form {
            Form::Nested => [row + self.first, (count + 1) * row + self.last],
            _ => [self.first, count + self.last],
        };
        let accesses = self.accesses.iter().filter(|access| access.vector == vector);
        let words = accesses.flat_map(|&Access { is_byte, scale, rows, shift, .. }| {
            let origin = if scale < 0 { count } else { 0 } + rows * row + shift;
            ends.map(|counter| (origin + scale * counter) / if is_byte { bytes } else { 1 })
        });
        words.fold(0..=0, |all, word| word.min(*all.start())..=word.max(*all.end()))
    }

    fn count(&self) -> Expr {
        self.fixed_count.map_or(Expr::local(COUNT), Expr::Number)
    }

    /// Where the turn is in the vectors.
    fn position(&self) -> Expr {
        let row = || Expr::local(ROW).arithmetic(Multiply, Expr::local(SCALAR));
        match self.form {
            Form::Stepping => Expr::Number(0),
            Form::Nested => row().arithmetic(Add, Expr::local(COUNTER)),
            _ => Expr::local(COUNTER),
        }
    }

    fn place(&mut self, access: Access) -> Place {
        self.accesses.push(access);
        let index = match access.scale {
            0 => Expr::Number(0),
            1 => self.position(),
            -1 => self.count().arithmetic(Subtract, self.position()),
            scale => Expr::Number(scale).arithmetic(Multiply, self.position()),
        };
        let index = match access.rows {
            0 => index,
            rows => index.arithmetic(if rows < 0 { Subtract } else { Add }, Expr::local(SCALAR)),
        };
        let (vector, index) =
            (Expr::variable(self.vectors[access.vector]), index.offset(access.shift));
        if access.is_byte { Place::Byte { vector, index } } else { vector.word(index) }
    }

    fn around(&self, mut turn: Vec<Command>, compares_addresses: bool) -> Command {
        let (first, last) = (Expr::Number(self.first), self.count().offset(self.last));
        let repeat = |condition, commands| {
            let body = Box::new(Command::sequence(commands));
            Command::While { tested: Tested::Before, sense: true, condition, body }
        };
        let compare = |x: Expr, relation, y| x.dyadic(Dyadic::Compare(relation), y);
        match self.form {
            Form::For { by } => {
                let (from, to) = if by < 0 { (last, first) } else { (first, last) };
                let body = Box::new(Command::sequence(turn));
                Command::For { local: COUNTER, from, to: Some(to), by, body }
            }
            Form::While => {
                turn.push(Command::increment(COUNTER));
                let whole = repeat(compare(Expr::local(COUNTER), Relation::AtMost, last), turn);
                let note = Command::set(Variable::Local(CARRIED), Expr::local(COUNTER));
                Command::with_local(COUNTER, first, vec![whole, note])
            }
            Form::Stepping => {
                turn.extend(
                    self.vectors.map(|each| Command::set(each, Expr::variable(each).plus(1))),
                );
                let (vector, trips) = (Expr::variable(self.vectors[0]), self.count());
                if compares_addresses {
                    let whole =
                        repeat(compare(vector.clone(), Relation::Less, Expr::local(COUNTER)), turn);
                    return Command::with_local(
                        COUNTER,
                        vector.arithmetic(Add, trips),
                        vec![whole],
                    );
                }
                turn.push(Command::set(Variable::Local(COUNTER), Expr::local(COUNTER).offset(-1)));
                let whole = repeat(Expr::local(COUNTER).is(Relation::Greater, 0), turn);
                Command::with_local(COUNTER, trips, vec![whole])
            }
            Form::Nested => {
                let last = Expr::local(SCALAR).offset(self.last);
                let along = Command::count(COUNTER, first, last, Command::sequence(turn));
                Command::count(ROW, Expr::Number(1), self.count(), along)
            }
        }
    }
}

impl Generator {
    /// Adds a kernel, and gives its procedure's number too.
    pub(super) fn kernel(&mut self) -> (usize, Kernel) {
        let form = match self.random.u8(..16) {
            0..7 => Form::For { by: 1 },
            7..9 => Form::For { by: -1 },
            9 => Form::For { by: self.pick(&[2, 3, 4, -2, -3]) },
            10 => Form::While,
            11 | 12 => Form::Stepping,
            _ => Form::Nested,
        };
        let (is_stepping, in_globals) = (form == Form::Stepping, self.one_in(4));
        let bytes = if is_stepping { 0 } else { self.pick(&[0, 0, 0, 0, 7, 7, 1, 6]) };
        let mut kernel = Kernel {
            form,
            first: if is_stepping { 0 } else { self.random.i64(0..=1) },
            last: if is_stepping { -1 } else { self.random.i64(-1..=0) },
            fixed_count: (form != Form::Nested && self.one_in(8)).then(|| self.trip_count()),
            of_bytes: std::array::from_fn(|at| bytes >> at & 1 == 1),
            vectors: std::array::from_fn(|at| {
                if in_globals { REGISTERS[at] } else { Variable::Local(at) }
            }),
            total: if self.one_in(4) { REGISTERS[VECTORS] } else { Variable::Local(TOTAL) },
            accesses: Vec::new(),
        };
        let number = self.define(SCALAR + 1, |this| {
            this.locals = COUNTER + 1;
            let copy = |at| Command::set(kernel.vectors[at], Expr::local(at));
            let mut commands: Vec<_> = (0..VECTORS).filter(|_| in_globals).map(copy).collect();
            commands.push(Command::set(kernel.total, Expr::Number(this.constant())));
            let statements = this.pick(&[1, 1, 1, 2, 2, 3]);
            let turn = this.several(statements, |this| this.statement(&mut kernel));
            // In 16 bits, the end of memory may be a negative number.
            commands.push(kernel.around(turn, this.word.bits > 16 && this.random.bool()));
            let result = Expr::variable(kernel.total).dyadic(Dyadic::Xor, Expr::local(CARRIED));
            commands.push(Command::ResultIs(result));
            let locals = Declaration::Let { first: TOTAL, values: vec![Expr::Number(0); 2] };
            Body::Function(Expr::Valof(Box::new(Command::Block(vec![locals], commands))))
        });
        (number, kernel)
    }

    /// Any count up to a few times a vector register's length, and some far larger.
    pub(super) fn trip_count(&mut self) -> i64 {
        let most = self.pick(&[4, 20, 70, 70, 240]);
        self.random.i64(0..=most)
    }

    fn access(&mut self, kernel: &Kernel, vector: usize) -> Access {
        let scale = match kernel.form {
            Form::For { .. } | Form::While if self.one_in(8) => self.pick(&[2, 3, -1, -1, 0]),
            _ => 1,
        };
        let is_byte = kernel.of_bytes[vector];
        // A byte's index is never negative.
        let lowest = if !is_byte {
            -2
        } else if scale > 0 {
            -kernel.first
        } else {
            0
        };
        let shift = if self.one_in(3) { self.random.i64(lowest..=2) } else { 0 };
        let rows = if kernel.is_nested() { self.pick(&[-1, 0, 0, 0, 1]) } else { 0 };
        Access { vector, is_byte, scale, rows, shift }
    }

    fn any_element(&mut self, kernel: &mut Kernel) -> Expr {
        let vector = self.pick(&[0, 1, 1, 2]);
        kernel.place(self.access(kernel, vector)).read()
    }

    fn statement(&mut self, kernel: &mut Kernel) -> Command {
        let (total, carried) = (kernel.total, Variable::Local(CARRIED));
        let target = self.access(kernel, 0);
        let op = self.pick(&[Dyadic::Integer(Add), Dyadic::Integer(Add), Dyadic::Xor, Dyadic::Or]);
        let relation = Dyadic::Compare(self.pick(&RELATIONS[2..]));
        let depth = self.random.u32(..3);
        match self.random.u8(..16) {
            0 => kernel.place(target).assign(self.invariant()),
            1 | 2 => kernel.place(target).assign(self.any_element(kernel)),
            3 | 4 => {
                Command::set(total, Expr::variable(total).dyadic(op, self.lanes(kernel, depth)))
            }
            // The least or the greatest.
            5 | 6 => {
                let (element, best) = (self.any_element(kernel), Expr::variable(total));
                let is_better = element.clone().dyadic(relation, best.clone());
                match self.random.bool() {
                    true => Command::set(total, element).only_if(is_better),
                    false => Command::set(total, is_better.choose(element, best)),
                }
            }
            // A stencil.
            7 | 8 => {
                let source = self.pick(&[0, 1, 1]);
                let centre =
                    Access { scale: 1, shift: 1 - kernel.first, ..self.access(kernel, source) };
                let [x, y, z] = [-1, 0, 1].map(|step| {
                    kernel.place(Access { shift: centre.shift + step, ..centre }).read()
                });
                kernel.place(target).assign(x.dyadic(op, y).arithmetic(Add, z))
            }
            // It reads what an earlier turn wrote, from memory or from a variable.
            9 => {
                let later = Access { shift: target.shift + self.pick(&[1, 1, 2, 5]), ..target };
                let value = kernel.place(target).read().dyadic(op, self.lanes(kernel, 0));
                kernel.place(later).assign(value)
            }
            10 => Command::sequence(vec![
                kernel
                    .place(target)
                    .assign(Expr::variable(carried).dyadic(op, self.lanes(kernel, 0))),
                Command::set(carried, self.any_element(kernel)),
            ]),
            11 => {
                Command::Assign(Some(op), vec![(kernel.place(target), self.lanes(kernel, depth))])
            }
            12 => {
                let condition = self.any_element(kernel).dyadic(relation, self.lanes(kernel, 0));
                match self.random.u8(..3) {
                    0 => Command::Break
                        .only_if(self.any_element(kernel).masked(63).is(Relation::Equal, 5)),
                    1 => Command::set(total, Expr::variable(total).plus(1)).only_if(condition),
                    _ => kernel.place(target).assign(self.lanes(kernel, 1)).only_if(condition),
                }
            }
            _ => kernel.place(target).assign(self.lanes(kernel, depth + 1)),
        }
    }

    fn invariant(&mut self) -> Expr {
        if self.random.bool() { Expr::local(SCALAR) } else { Expr::Number(self.constant()) }
    }

    /// Arithmetic on elements, most of it such as vector instructions can do.
    fn lanes(&mut self, kernel: &mut Kernel, depth: u32) -> Expr {
        let Some(depth) = depth.checked_sub(1) else { return self.any_element(kernel) };
        let left = self.lanes(kernel, depth);
        let right = match self.random.u8(..6) {
            0 | 1 => self.invariant(),
            2 => kernel.position(),
            _ => self.lanes(kernel, depth),
        };
        let relation = Dyadic::Compare(self.pick(&RELATIONS));
        match self.random.u8(..12) {
            0 => left.monadic(self.pick(&[Monadic::Negate, Monadic::Abs, Monadic::Not])),
            1 => left.clone().dyadic(relation, right.clone()).choose(left, right),
            2 => left.dyadic(relation, right),
            _ => {
                let op = self.operator();
                left.dyadic(op, self.right_operand(op, right))
            }
        }
    }
}
