//! The themes of one procedure with up to hundreds of like parts: cases, labels or waits. Each part
//! does a little work, mostly by calling small helpers.

use super::{Generator, call::Role, scope::Kind};
use crate::tree::{
    Arithmetic, Body, CHECKSUM, Command, Consumer, Declaration, Dyadic, Expr, Relation,
};

impl Generator {
    /// A loop around a `SWITCHON`, or around a call of one.
    pub(super) fn emulator(&mut self) {
        let (parts, trips) = self.helpers();
        let switch = |this: &mut Self, selector| {
            let mut values: Vec<_> = (0..parts as i64).map(Some).collect();
            values.retain(|_| !this.one_in(16));
            values.extend(this.random.bool().then_some(None));
            let case = |value| {
                let mut commands = this.part();
                commands.extend((!this.one_in(16)).then_some(Command::EndCase));
                (value, Command::sequence(commands))
            };
            Command::Switch(selector, values.into_iter().map(case).collect())
        };
        let step = self.random.bool().then(|| {
            self.define(1, |this| {
                this.bind_fixed(0, Kind::Integer);
                Body::Routine(switch(this, Expr::local(0)))
            })
        });
        self.main(|this| {
            vec![this.long_loop(trips, |this, counter| {
                this.context.repeats = 1;
                let opcode = opcode(counter.clone(), parts);
                let work = match step {
                    Some(step) => Command::Call(Expr::procedure(step), vec![opcode]),
                    None => switch(this, opcode),
                };
                vec![work, Command::mix(counter)]
            })]
        });
    }

    /// Each labelled part ends by jumping to the next through a table.
    pub(super) fn threaded_code(&mut self) {
        let (parts, trips) = self.helpers();
        let threaded = self.define(1, |this| {
            let (counter, table) = (0, this.new_locals(1));
            this.bind_fixed(counter, Kind::Integer);
            this.skip_cells(1 + parts);
            let (start, end) = (this.new_label(), this.new_label());
            let labels = this.several(parts, Self::new_label);
            let next = Expr::local(table).word(opcode(Expr::local(counter), parts)).read();
            let is_over = Expr::local(counter).is(Relation::Greater, trips);
            let mut dispatch = vec![Command::increment(counter)];
            dispatch
                .extend([Command::Goto(Expr::Label(end)).only_if(is_over), Command::Goto(next)]);

            let entry =
                |(at, &label)| Expr::local(table).word(Expr::Number(at)).assign(Expr::Label(label));
            let mut all = vec![(start, Command::sequence((0..).zip(&labels).map(entry).collect()))];
            for (number, &label) in (0..).zip(&labels) {
                let mut commands = this.part();
                commands.push(Command::mix(Expr::Number(number)));
                commands.extend(dispatch.clone());
                all.push((label, Command::sequence(commands)));
            }
            all.push((end, Command::mix(Expr::local(counter))));
            let table = Declaration::Vector { local: table, words: parts };
            Body::Routine(Command::Block(vec![table], vec![Command::Labelled(all)]))
        });
        self.main(|_| vec![Command::Call(Expr::procedure(threaded), vec![Expr::Number(0)])]);
    }

    /// A coroutine that waits at many places in one loop.
    pub(super) fn many_waits(&mut self) {
        let (parts, trips) = self.helpers();
        let producer = self.define(1, |this| {
            this.bind(0, &[Kind::Integer]);
            let (declarations, mut commands) = this.declarations(1);
            commands.push(this.long_loop(trips / parts as i64, |this, _| {
                this.context.repeats = 1;
                let wait = |_| this.part().into_iter().chain([Command::Yield(0)]);
                (0..parts).flat_map(wait).collect()
            }));
            commands.extend(this.mix_variables(this.lasting));
            commands.push(Command::ResultIs(Expr::local(0)));
            Body::Function(Expr::Valof(Box::new(Command::Block(declarations, commands))))
        });
        self.main(|this| {
            let local = this.new_locals(1);
            let body = Command::sequence(vec![
                Command::mix(Expr::local(local)),
                Command::increment(local),
            ]);
            let consume = Command::Consume(Box::new(Consumer { producer, local, body }));
            vec![Command::with_local(local, this.integer(0), vec![consume])]
        });
    }

    /// Adds the helpers, and says how many parts to have and how many of them to run.
    fn helpers(&mut self) -> (usize, i64) {
        for _ in 0..self.random.usize(2..=6) {
            let role = self.pick(&[Role::Function, Role::Function, Role::Routine, Role::Relay]);
            self.procedure(role);
        }
        let range = if self.one_in(6) { 100..320 } else { 2..32 };
        let parts = self.random.i64(range);
        let trips = match self.features.is_hot {
            true => self.hot_trips(),
            false => 8 * parts,
        };
        (parts as usize, trips)
    }

    fn part(&mut self) -> Vec<Command> {
        self.room = 3;
        let mut commands =
            Vec::from_iter(self.random.bool().then(|| self.call_command()).flatten());
        commands.push(if self.one_in(8) { self.command() } else { self.assignment() });
        commands
    }
}

/// A number below `parts` that depends on all that has gone before.
fn opcode(counter: Expr, parts: usize) -> Expr {
    let history = Expr::variable(CHECKSUM).dyadic(Dyadic::ShiftRight, Expr::Number(2));
    let number = history.arithmetic(Arithmetic::Add, counter).masked(0x3FFF);
    number.dyadic(Dyadic::Remainder, Expr::Number(parts as i64))
}
