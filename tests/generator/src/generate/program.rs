//! The main program, and the theme that is a mixture of everything.

use super::{
    Exits, Generator,
    call::{HANDLERS, Role},
    scope::{Extent, Kind},
};
use crate::tree::{
    ASSIGNED_HANDLER, Body, CHECKSUM, Command, DEFINED_HANDLER, Expr, INTEGER_GLOBALS, Linkage,
    Relation, SHARED_POINTER, ZERO,
};

const HOT_ALLOWANCE: u64 = 300_000;

impl Generator {
    /// Adds the main program, which sets the globals, has some variables for the whole of the run,
    /// does the `work`, and prints what has become of them all.
    pub(super) fn main(&mut self, work: impl FnOnce(&mut Self) -> Vec<Command>) {
        self.section = self.features.sections - 1;
        let main = self.define(0, |this| {
            let mut commands = this.set_globals();
            let (declarations, mut rest) = this.declarations(2);
            this.lasting = this.scope.len();
            if this.random.bool() {
                let pointer = this.pointer(this.features.shared, this.lasting);
                rest.push(Command::set(SHARED_POINTER, pointer));
            }
            rest.extend(work(this));
            rest.push(Command::Show(Expr::variable(CHECKSUM)));
            rest.extend(this.features.fault.map(Command::Fuse));
            rest.extend(this.mix_variables(0));
            rest.push(Command::Show(Expr::variable(CHECKSUM)));
            rest.extend(this.features.has_peeks.then_some(Command::ShowPeeks));
            commands.push(Command::Block(declarations, rest));
            Body::Routine(Command::sequence(commands))
        });
        self.procedures[main].linkage = Linkage::Private;
    }

    fn set_globals(&mut self) -> Vec<Command> {
        let Extent { first, words } = self.features.shared;
        let mut commands = vec![
            Command::set(ZERO, Expr::Number(0)),
            Command::set(CHECKSUM, Expr::Number(1)),
            Command::set(SHARED_POINTER, self.table(words).offset(-first)),
        ];
        if self.has_handlers() {
            commands.push(Command::set(ASSIGNED_HANDLER, Expr::procedure(1)));
        }
        // The globals are the first bindings, in the order of their numbers.
        for at in INTEGER_GLOBALS {
            commands.push(self.place(at).assign(Expr::Number(self.constant())));
        }
        commands
    }

    pub(super) fn mixture(&mut self) {
        use Role::{Function, Handler, Matcher, Producer, Recursive, Relay, Routine, Variadic};
        let handlers = if self.one_in(3) { HANDLERS } else { 0 };
        let mut roles = vec![Handler; handlers];
        roles.extend((handlers == 0).then_some(Function));
        for _ in 0..self.random.usize(1..=2) {
            roles.push(match self.random.u8(..3) {
                0 if self.features.has_patterns => Matcher,
                1 if self.features.has_peeks => Routine,
                _ => self.pick(&[Variadic, Recursive, Function, Routine, Relay, Relay]),
            });
        }
        for _ in 0..if self.features.has_coroutines { self.random.usize(1..=2) } else { 0 } {
            roles.insert(self.random.usize(handlers..=roles.len()), Producer);
        }
        roles.into_iter().for_each(|role| self.procedure(role));
        if handlers > 0 {
            self.procedures[0].linkage = Linkage::Handler;
        }
        self.main(|this| {
            let mut work = Vec::from_iter(this.features.is_hot.then(|| this.hot_loop()));
            this.room += this.features.size / 2;
            work.extend(this.several(2, Self::command));
            work.push(Command::Show(Expr::variable(CHECKSUM)));
            let signatures = handlers.saturating_sub(1)..this.signatures.len();
            work.extend(signatures.map(|signature| this.exercise(signature)));
            work
        });
    }

    /// A use of the procedure, so that none is generated in vain.
    fn exercise(&mut self, signature: usize) -> Command {
        if self.producer() == Some(signature) {
            return self.consumer();
        }
        let call = |this: &mut Self| match this.signatures[signature].role {
            Role::Routine => this.command_calling(signature, 0),
            _ => {
                let (callee, arguments) = this.call_to(signature, 0);
                this.mix_result(callee.call(arguments))
            }
        };
        if self.features.has_throws && self.random.bool() {
            self.catching(call)
        } else {
            call(self)
        }
    }

    /// Enough for the `auto` engine to find a small loop hot, have it compiled, and change to it.
    pub(super) fn hot_trips(&mut self) -> i64 {
        self.random.i64(if self.word.bits > 16 { 25_000..40_000 } else { 25_000..32_000 })
    }

    /// A loop of `trips` turns, whose `body` is given the counter.
    pub(super) fn long_loop(
        &mut self,
        trips: i64,
        body: impl FnOnce(&mut Self, Expr) -> Vec<Command>,
    ) -> Command {
        let local = self.new_locals(1);
        let mut commands = self.scoped(|this| {
            this.bind_fixed(local, Kind::Index(trips as usize));
            this.start_run();
            this.context.exits = Exits::default();
            (this.context.repeats, this.context.allowance) = (trips as u64, HOT_ALLOWANCE);
            body(this, Expr::local(local))
        });
        commands.extend(self.features.fault.map(Command::Fuse));
        Command::count(local, Expr::Number(0), Expr::Number(trips - 1), Command::sequence(commands))
    }

    /// A long loop. It often calls through a global, and changes that global late in its run.
    fn hot_loop(&mut self) -> Command {
        let trips = self.hot_trips();
        self.room = 4;
        self.long_loop(trips, |this, counter| {
            let turn = |this: &mut Self| {
                let mut commands = vec![this.short_block()];
                commands.extend(this.callee(false).map(|signature| this.exercise(signature)));
                if this.features.has_throws {
                    commands.push(Command::Throw.only_if(counter.clone().masked(3)));
                }
                Command::sequence(commands)
            };
            let mut commands =
                vec![if this.features.has_throws { this.catching(turn) } else { turn(this) }];
            if this.has_handlers() && this.random.bool() {
                let global = this.pick(&[DEFINED_HANDLER, ASSIGNED_HANDLER]);
                let is_time = counter.clone().is(Relation::Equal, trips - this.random.i64(1..99));
                commands.push(Command::set(global, this.handler()).only_if(is_time));
                let call = Expr::variable(global).call(vec![counter, this.integer(0)]);
                commands.push(this.mix_result(call));
            }
            commands
        })
    }
}
