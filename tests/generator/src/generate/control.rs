//! Random conditionals, loops, switches and jumps.

use super::{Exits, Generator, scope::Kind};
use crate::tree::{Command, Consumer, Dyadic, Expr, Monadic, Relation, Tested};

/// The most times that an ordinary loop goes round.
const MOST_TRIPS: i64 = 4;

impl Generator {
    pub(super) fn compound(&mut self) -> Command {
        let has_effects = !self.is_pure();
        match self.random.u8(..19) {
            0 | 1 => {
                let condition = self.condition(2);
                let arms = [self.short_block(), self.short_block()];
                Command::Test(condition, Box::new(arms))
            }
            2..=4 => self.for_loop(),
            5..=7 => self.counted_loop(),
            8 | 9 => self.switch(),
            10 | 11 => self.labelled(),
            12 | 13 if has_effects && self.features.has_throws => self.catch(),
            14 if has_effects && self.producer().is_some() => self.consumer(),
            15 | 16 if self.features.has_patterns => Command::Match(self.match_construct(false)),
            _ => {
                let (sense, condition) = (self.random.bool(), self.condition(2));
                Command::If { sense, condition, body: Box::new(self.short_block()) }
            }
        }
    }

    /// The body of a loop that goes round at most `trips` times.
    fn loop_body(&mut self, trips: i64) -> Command {
        self.scoped(|this| {
            this.context.exits.in_loop = true;
            this.context.repeats *= trips as u64;
            this.short_block()
        })
    }

    fn for_loop(&mut self) -> Command {
        let (local, trips) = (self.new_locals(1), self.random.i64(1..=MOST_TRIPS));
        let (first, last) = (Expr::Number(0), Expr::Number(trips - 1));
        let index = Kind::Index(trips as usize);
        let (from, to, by, kind) = match self.random.u8(..6) {
            0 => (last, Some(first), -1, index),
            1 => (first, None, 1, index),
            2 | 3 => {
                let by = self.pick(&[1, 2, -1, -3]);
                let [from, to] = std::array::from_fn(|_| self.pure_integer(1).masked(3));
                (from.plus(-by), Some(to), by, Kind::Integer)
            }
            _ => (first, Some(last), 1, index),
        };
        let mut commands = Vec::new();
        if to.is_none() {
            commands.push(Command::Break.only_if(Expr::local(local).is(Relation::AtLeast, trips)));
        }
        commands.push(self.scoped(|this| {
            this.bind_fixed(local, kind);
            // The limit may have a cell of its own.
            this.start_run();
            this.loop_body(MOST_TRIPS)
        }));
        if by > 0 && self.one_in(6) {
            commands.push(Command::increment(local));
        }
        Command::For { local, from, to, by, body: Box::new(Command::sequence(commands)) }
    }

    /// A loop of the `WHILE` or `REPEAT` families.
    fn counted_loop(&mut self) -> Command {
        let (counter, trips) = (self.new_locals(1), self.random.i64(1..=MOST_TRIPS));
        let repetition = self.scoped(|this| {
            this.bind_fixed(counter, Kind::Integer);
            let mut commands = vec![Command::increment(counter), this.loop_body(trips)];
            if this.one_in(5) {
                let is_over = Expr::local(counter).is(Relation::Greater, trips);
                commands.insert(1, Command::Break.only_if(is_over));
                return Command::Repeat(Box::new(Command::sequence(commands)));
            }
            // Compilers differ over which loop a `BREAK` in the condition belongs to.
            this.context.exits.in_loop = false;
            let mut condition = Expr::local(counter).is(Relation::Less, trips);
            if this.random.bool() {
                condition = condition.dyadic(Dyadic::And, this.condition(1));
            }
            let (sense, tested) = (this.random.bool(), this.pick(&[Tested::Before, Tested::After]));
            let condition = if sense { condition } else { condition.monadic(Monadic::Not) };
            Command::While { tested, sense, condition, body: Box::new(Command::sequence(commands)) }
        });
        Command::with_local(counter, Expr::Number(0), vec![repetition])
    }

    /// The cases are dense or sparse, anywhere in the word's range, and often hit.
    fn switch(&mut self) -> Command {
        let base = if self.random.bool() { 0 } else { self.constant() };
        let spread = if self.random.bool() { 0 } else { self.random.u32(..self.word.bits - 2) };
        let choice = self.scoped(|this| {
            // Compilers differ over which switch an `ENDCASE` here belongs to.
            this.context.exits.in_switch = false;
            this.integer(1).masked(7)
        });
        let selector = choice.dyadic(Dyadic::ShiftLeft, Expr::Number(spread.into())).plus(base);
        let word = self.word;
        let value = |n: i128| word.wrap(i128::from(base) + (n << spread));
        let mut values: Vec<_> = (0..8).map(|n| Some(value(n))).chain([None]).collect();
        self.random.shuffle(&mut values);
        values.truncate(self.random.usize(1..=7));
        self.scoped(|this| {
            this.context.exits.in_switch = true;
            let cases = values.into_iter().map(|value| {
                let commands = this.random.usize(..2);
                let falls_through = this.one_in(3);
                (
                    value,
                    this.block_ending(commands, |_| (!falls_through).then_some(Command::EndCase)),
                )
            });
            Command::Switch(selector, cases.collect())
        })
    }

    /// Labelled commands that jump among themselves, so making loops with several entrances.
    fn labelled(&mut self) -> Command {
        let (counter, count) = (self.new_locals(1), self.random.usize(2..=3));
        let labels = self.several(count, Self::new_label);
        let parts = (0..count).map(|at| {
            self.scoped(|this| {
                this.context.repeats *= MOST_TRIPS as u64;
                this.skip_cells(1);
                let exits = &mut this.context.exits;
                exits.ahead.extend(&labels[at + 1..]);
                exits.behind.extend(labels[..=at].iter().map(|&label| (label, counter)));
                let last = |this: &mut Self| Some(this.goto()?.only_if(this.condition(0)));
                (labels[at], this.block_ending(1, last))
            })
        });
        Command::with_local(counter, Expr::Number(0), vec![Command::Labelled(parts.collect())])
    }

    fn goto(&mut self) -> Option<Command> {
        let Exits { ahead, behind, .. } = self.context.exits.clone();
        if ahead.is_empty() || self.one_in(3) {
            let (label, counter) = self.random.choice(behind)?;
            let jump = vec![Command::increment(counter), Command::Goto(Expr::Label(label))];
            let may_jump = Expr::local(counter).is(Relation::Less, MOST_TRIPS - 1);
            return Some(Command::sequence(jump).only_if(may_jump));
        }
        let [one, other] = std::array::from_fn(|_| Expr::Label(self.pick(&ahead)));
        if self.random.bool() {
            return Some(Command::Goto(one));
        }
        let target = self.purely(|this| this.condition(0)).choose(one, other);
        if self.random.bool() {
            return Some(Command::Goto(target));
        }
        let local = self.new_locals(1);
        Some(Command::with_local(local, target, vec![Command::Goto(Expr::local(local))]))
    }

    /// A jump out of something that encloses it, which is sometimes taken.
    pub(super) fn guarded_exit(&mut self) -> Option<Command> {
        let Exits { in_loop, in_switch, in_valof, in_item, may_exit, may_return, .. } =
            self.context.exits;
        let may_throw = self.features.has_throws && !self.is_pure();
        let exit = (0..4).find_map(|_| match self.random.u8(..9) {
            0 if in_loop => Some(Command::Break),
            1 if in_loop => Some(Command::Loop),
            2 if in_switch => Some(Command::EndCase),
            3 if in_valof => Some(Command::ResultIs(self.integer(1))),
            4 if may_return => Some(Command::Return),
            5 if may_throw => Some(Command::Throw),
            6 => self.goto(),
            7 if in_item => Some(Command::Next),
            8 if may_exit => Some(Command::Exit),
            _ => None,
        })?;
        Some(exit.only_if(self.condition(1)))
    }

    fn catch(&mut self) -> Command {
        self.catching(|this| this.block(3))
    }

    /// Nothing but a throw may leave the body, or its target would stay in force.
    pub(super) fn catching(&mut self, body: impl FnOnce(&mut Self) -> Command) -> Command {
        let body = self.scoped(|this| {
            this.context.exits = Exits::default();
            this.start_run();
            body(this)
        });
        Command::Catch(self.new_label(), Box::new(body))
    }

    pub(super) fn consumer(&mut self) -> Command {
        let producer = self.producer().expect("the caller has checked");
        self.charge_for(producer);
        let producer = self.signatures[producer].number;
        let (first, local) = (self.integer(1), self.new_locals(1));
        let body = self.scoped(|this| {
            this.bind(local, &[Kind::Integer]);
            this.start_run();
            Command::sequence(vec![Command::mix(Expr::local(local)), this.loop_body(MOST_TRIPS)])
        });
        let consume = Command::Consume(Box::new(Consumer { producer, local, body }));
        Command::with_local(local, first, vec![consume, Command::mix(Expr::local(local))])
    }
}
