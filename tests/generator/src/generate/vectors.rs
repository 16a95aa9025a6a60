//! The theme of counted loops over vectors.
//!
//! The main program calls each [kernel](super::kernel) again and again, with counts and vectors
//! from a table. The vectors are parts of one arena, and often overlap. The arena may be the end of
//! memory, and the last call may then run off it.

use super::{
    Generator,
    kernel::{Kernel, VECTORS},
};
use crate::tree::{
    ARENA_WORDS,
    Arithmetic::{Add, Multiply},
    Body, CHECKSUM, Command, Declaration, Dyadic, Expr,
};

const ARENA: i64 = ARENA_WORDS as i64;
/// A row of the table has the kernel's arguments, and then the place and the size of what to stir.
const COLUMNS: usize = VECTORS + 4;
/// How far to look, on either side of a vector, for a store that has strayed.
const MARGIN: i64 = 9;
/// About how many turns a kernel takes over its table, unless that would be too many calls.
const TRIPS: i64 = 1000;
const MOST_CALLS: usize = 60;

impl Generator {
    pub(super) fn vector_loops(&mut self) {
        let stir = self.define(2, |this| {
            let counter = this.new_locals(1);
            let element = || Expr::local(0).word(Expr::local(counter));
            let fresh = Expr::variable(CHECKSUM).dyadic(Dyadic::ShiftRight, Expr::Number(5));
            let fresh = fresh.dyadic(Dyadic::Xor, Expr::variable(CHECKSUM));
            let turn =
                Command::sequence(vec![Command::mix(element().read()), element().assign(fresh)]);
            Body::Routine(Command::count(counter, Expr::Number(0), Expr::local(1).offset(-1), turn))
        });
        let kernels = self.random.usize(1..=2);
        let kernels = self.several(kernels, Self::kernel);
        let is_at_end = self.random.bool();
        let overruns = is_at_end && self.one_in(3);

        self.main(|this| {
            let (arena, counter) = (this.new_locals(1), this.new_locals(1));
            let seed = Expr::local(counter).arithmetic(Multiply, Expr::Number(this.constant() | 1));
            let fill = Expr::local(arena).word(Expr::local(counter)).assign(seed);
            let stir_all =
                Command::Call(Expr::procedure(stir), vec![Expr::local(arena), Expr::Number(ARENA)]);
            let mut commands =
                vec![Command::count(counter, Expr::Number(0), Expr::Number(ARENA - 1), fill)];
            for (at, (number, kernel)) in kernels.iter().enumerate() {
                let is_last = at + 1 == kernels.len();
                let calls = this.calls(*number, kernel, arena, stir, false);
                if this.features.is_hot && is_last {
                    let passes = Expr::Number(this.hot_trips() / TRIPS);
                    commands.push(Command::count(counter, Expr::Number(0), passes, calls));
                } else {
                    commands.push(calls);
                }
                if overruns && is_last {
                    commands.push(this.calls(*number, kernel, arena, stir, true));
                }
                commands.push(Command::Show(Expr::variable(CHECKSUM)));
            }
            commands.push(stir_all);
            let declaration = match is_at_end {
                true => Declaration::Let { first: arena, values: vec![Expr::LastWords] },
                false => Declaration::Vector { local: arena, words: ARENA_WORDS },
            };
            vec![Command::Block(vec![declaration], commands)]
        });
    }

    /// A loop that calls procedure `number`, which is `kernel`, for each row of a new table, and
    /// has procedure `stir` add what it wrote to the checksum and replace it.
    fn calls(
        &mut self,
        number: usize,
        kernel: &Kernel,
        arena: usize,
        stir: usize,
        overruns: bool,
    ) -> Command {
        let rows = self.rows(kernel, overruns);
        let last = Expr::Number((rows.len() - COLUMNS) as i64);
        self.tables.push(rows);
        let (counter, row) = (self.new_locals(1), self.new_locals(1));
        let column = |at| Expr::local(row).word(Expr::Number(at as i64)).read();
        let vector = |at| Expr::local(arena).arithmetic(Add, column(at));
        let arguments = (0..VECTORS).map(vector).chain([VECTORS, VECTORS + 1].map(column));
        let turn = vec![
            self.mix_result(Expr::procedure(number).call(arguments.collect())),
            Command::Call(Expr::procedure(stir), vec![vector(COLUMNS - 2), column(COLUMNS - 1)]),
        ];
        let start = Expr::Table(self.tables.len() - 1).arithmetic(Add, Expr::local(counter));
        let body = Box::new(Command::with_local(row, start, turn));
        Command::For {
            local: counter,
            from: Expr::Number(0),
            to: Some(last),
            by: COLUMNS as i64,
            body,
        }
    }

    fn rows(&mut self, kernel: &Kernel, overruns: bool) -> Vec<i64> {
        let mut trips = if overruns { 1 } else { TRIPS };
        let mut table = Vec::new();
        loop {
            let (count, scalar) = match kernel.is_nested() {
                true => (self.random.i64(0..12), self.random.i64(0..48)),
                false => (kernel.fixed_count.unwrap_or_else(|| self.trip_count()), self.constant()),
            };
            let row = if kernel.is_nested() { scalar } else { 1 };
            trips -= count * row;
            let is_last = trips <= 0 || table.len() == MOST_CALLS * COLUMNS;
            let bytes = self.word.bytes() as i64;
            let words: [_; VECTORS] = std::array::from_fn(|at| kernel.words(at, count, row, bytes));
            let anywhere = self.random.i64(0..ARENA);
            let mut places = words.each_ref().map(|words| {
                let (lowest, highest) = (-words.start(), ARENA - 1 - words.end());
                match self.random.u8(..8) {
                    0 => highest,
                    1 | 2 => self.random.i64(lowest..=highest),
                    3 => anywhere.clamp(lowest, highest),
                    4 => (anywhere + self.random.i64(-40..=40)).clamp(lowest, highest),
                    _ => (anywhere + self.random.i64(-4..=4)).clamp(lowest, highest),
                }
            });
            let from = (places[0] + words[0].start() - MARGIN).max(0);
            let to = (places[0] + words[0].end() + MARGIN).min(ARENA - 1);
            if is_last && overruns {
                let at = self.random.usize(..VECTORS);
                let short = self.random.i64(1..=words[at].end() + 1);
                let short = if self.one_in(3) { 1 } else { short };
                places[at] = ARENA - 1 - words[at].end() + short;
            }
            table.extend(places.into_iter().chain([count, scalar, from, to - from + 1]));
            if is_last {
                return table;
            }
        }
    }
}
