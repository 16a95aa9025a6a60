//! Random procedures, the calls of them, and the main program.

use super::{Context, Exits, Generator, HANDLERS, Kind, expression::VECTOR_WORDS};
use crate::tree::{
    ASSIGNED_HANDLER, Arithmetic, Body, CHECKSUM, Command, DEFINED_HANDLER, Dyadic, Expr,
    FIRST_INTEGER_GLOBAL, GLOBALS, Procedure, Relation, SHARED_POINTER, SHARED_WORDS, Variable,
};
use std::ops::Range;

const DEEPEST_RECURSION: usize = 3;

/// Enough for the `auto` engine to compile a loop, and what it calls, while it runs.
const HOT_TRIPS: Range<i64> = 3000..6000;
const HOT_ALLOWANCE: u64 = 150_000;
const ALLOWANCE: u64 = 3000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// Takes two integers, and may be held in a variable.
    Handler,
    /// Takes one integer, and waits at least once.
    Producer,
    /// Its first argument is a count of those that follow.
    Variadic,
    /// Its first argument is the depth to which it calls itself.
    Recursive,
    Function,
    Routine,
}

#[derive(Clone)]
pub(super) struct Signature {
    role: Role,
    parameters: Vec<Kind>,
    is_pure: bool,
    cost: u64,
}

impl Generator {
    pub(super) fn procedures(&mut self) -> Vec<Procedure> {
        use Role::{Function, Handler, Producer, Recursive, Routine, Variadic};
        let mut roles = vec![Handler; HANDLERS];
        for _ in 0..self.random.usize(1..=2) {
            roles.push(self.pick(&[Variadic, Recursive, Function, Function, Routine]));
        }
        for _ in 0..if self.has_coroutines { self.random.usize(1..=2) } else { 0 } {
            roles.insert(self.random.usize(HANDLERS..=roles.len()), Producer);
        }
        self.lasting = self.scope.len();
        let mut procedures: Vec<_> = roles.into_iter().map(|role| self.procedure(role)).collect();
        procedures.push(self.main());
        procedures
    }

    fn begin_procedure(&mut self, parameters: usize, room: u32) {
        (self.locals, self.room, self.cost) = (parameters, room, 1);
        self.context = Context { repeats: 1, allowance: ALLOWANCE, ..Context::default() };
    }

    fn procedure(&mut self, role: Role) -> Procedure {
        let parameters = self.parameters(role);
        let is_pure = !matches!(role, Role::Producer | Role::Routine) && self.one_in(3);
        let room = self.random.u32(1..=self.size);
        self.begin_procedure(parameters.len(), room);
        let body = self.scoped(|this| {
            this.context.pure_from = is_pure.then_some(this.scope.len());
            this.body(role, &parameters)
        });
        let procedure = Procedure { parameters: parameters.len(), locals: self.locals, body };
        self.signatures.push(Signature { role, parameters, is_pure, cost: self.cost });
        procedure
    }

    fn parameters(&mut self, role: Role) -> Vec<Kind> {
        let count = self.random.usize(..8);
        let any = |this: &mut Self| match this.random.u8(..8) {
            0 | 1 => Kind::Pointer(this.pick(&VECTOR_WORDS)),
            2 => Kind::Handler,
            _ => Kind::Integer,
        };
        match role {
            Role::Handler => vec![Kind::Integer; 2],
            Role::Producer => vec![Kind::Integer],
            Role::Variadic => vec![Kind::Integer; 2 + count],
            Role::Recursive => vec![Kind::Index(DEEPEST_RECURSION + 1), Kind::Integer, any(self)],
            Role::Function | Role::Routine => self.several(count, any),
        }
    }

    fn body(&mut self, role: Role, parameters: &[Kind]) -> Body {
        let commands = self.random.usize(1..=1 + self.room as usize / 8);
        if role == Role::Recursive {
            self.bind_fixed(0, parameters[0]);
            self.bind(1, &parameters[1..]);
        } else {
            self.bind(0, parameters);
        }
        Body::Function(match role {
            Role::Routine => {
                self.context.exits.in_routine = true;
                return Body::Routine(self.block(commands));
            }
            Role::Variadic => {
                // The arguments that were not passed are given values before anything reads them.
                let (rest, start) = (Expr::Address(Variable::Local(1)), Expr::Number(77));
                let fill = self.fill(rest, Expr::local(0), parameters.len() - 1, start);
                let result = Command::ResultIs(self.valof());
                Expr::Valof(Box::new(Command::sequence(vec![fill, result])))
            }
            Role::Recursive => {
                self.context.repeats = DEEPEST_RECURSION as u64 + 1;
                self.valof_ending(commands, |this| this.recursion(parameters))
            }
            Role::Producer => self.valof_ending(commands, |this| this.wait(2)),
            _ if self.one_in(4) => self.integer(3),
            _ => self.valof_ending(commands, |this| this.integer(2)),
        })
    }

    fn recursion(&mut self, parameters: &[Kind]) -> Expr {
        let mut arguments = vec![Expr::local(0).plus(-1)];
        arguments.extend(parameters[1..].iter().map(|&kind| self.of_kind(kind, 1)));
        let mut deeper = Expr::Call(Box::new(Expr::Procedure(self.signatures.len())), arguments);
        if self.random.bool() {
            deeper = deeper.dyadic(Dyadic::Integer(Arithmetic::Subtract), Expr::local(0));
        }
        Expr::local(0).is(Relation::Greater, 0).choose(deeper, self.integer(1))
    }

    pub(super) fn has_handlers(&self) -> bool {
        self.signatures.len() >= HANDLERS
    }

    fn is_callable(&self, signature: &Signature) -> bool {
        (signature.is_pure || !self.is_pure())
            && signature.cost * self.context.repeats <= self.context.allowance
    }

    pub(super) fn charge_for(&mut self, procedure: usize) {
        self.cost += self.signatures[procedure].cost * self.context.repeats;
    }

    /// The newest producer that may be run here.
    pub(super) fn producer(&self) -> Option<usize> {
        self.signatures.iter().rposition(|s| s.role == Role::Producer && self.is_callable(s))
    }

    pub(super) fn function_call(&mut self, depth: u32) -> Option<Expr> {
        let (callee, arguments) = self.call_of(|role| role != Role::Routine, depth.min(1))?;
        Some(Expr::Call(Box::new(callee), arguments))
    }

    pub(super) fn call(&mut self, depth: u32) -> Option<(Expr, Vec<Expr>)> {
        self.call_of(|_| true, depth)
    }

    fn call_of(&mut self, suits: impl Fn(Role) -> bool, depth: u32) -> Option<(Expr, Vec<Expr>)> {
        // A variable may hold any handler, so all of them must do.
        let handlers = self.signatures.get(..HANDLERS)?;
        let handlers_do = handlers.iter().all(|each| self.is_callable(each));
        let choices: Vec<_> = (self.signatures.iter().enumerate())
            .filter(|(_, each)| suits(each.role) && self.is_callable(each))
            .filter(|(_, each)| each.role != Role::Handler || handlers_do)
            .map(|(number, _)| number)
            .collect();
        let number = self.random.choice(choices)?;
        Some(self.call_to(number, depth))
    }

    fn call_to(&mut self, number: usize, depth: u32) -> (Expr, Vec<Expr>) {
        self.charge_for(number);
        let Signature { role, parameters, .. } = self.signatures[number].clone();
        let mut arguments = Vec::new();
        if role == Role::Variadic {
            let count = self.random.usize(..parameters.len());
            arguments.push(Expr::Number(count as i64));
            arguments.extend(self.several(count, |this| this.integer(depth)));
        } else {
            arguments.extend(parameters.iter().map(|&kind| self.of_kind(kind, depth)));
            arguments.extend(self.one_in(8).then(|| self.integer(depth)));
        }
        (if role == Role::Handler { self.handler() } else { Expr::Procedure(number) }, arguments)
    }

    /// Sets the globals, and then has a variable of each kind for the whole of the run.
    fn main(&mut self) -> Procedure {
        self.begin_procedure(0, self.size);
        let mut commands = vec![
            Command::set(CHECKSUM, Expr::Number(1)),
            Command::set(SHARED_POINTER, self.table(SHARED_WORDS)),
            Command::set(ASSIGNED_HANDLER, Expr::Procedure(1)),
        ];
        for global in FIRST_INTEGER_GLOBAL..GLOBALS {
            commands.push(Command::set(Variable::Global(global), Expr::Number(self.constant())));
        }
        let (declarations, mut work) = self.declarations(2);
        self.lasting = self.scope.len();
        if self.random.bool() {
            work.push(Command::set(SHARED_POINTER, self.pointer(SHARED_WORDS, self.lasting)));
        }
        if self.one_in(10) {
            work.push(self.hot_loop());
        }
        self.room += self.size / 2;
        work.extend(self.several(3, Self::command));
        work.push(Command::Show(Expr::variable(CHECKSUM)));
        work.extend((HANDLERS - 1..self.signatures.len()).map(|number| self.exercise(number)));
        work.extend(self.fault.map(Command::Fuse));
        work.extend(self.mix_variables(0));
        work.push(Command::Show(Expr::variable(CHECKSUM)));
        commands.push(Command::Block(declarations, work));
        let body = Body::Routine(Command::sequence(commands));
        Procedure { parameters: 0, locals: self.locals, body }
    }

    /// A use of the procedure, so that none is generated in vain.
    fn exercise(&mut self, number: usize) -> Command {
        if self.producer() == Some(number) {
            return self.consumer();
        }
        let (callee, arguments) = self.call_to(number, 0);
        let command = match self.signatures[number].role {
            Role::Routine => Command::Call(callee, arguments),
            _ => self.mix_result(callee, arguments),
        };
        if self.has_throws && self.random.bool() {
            return Command::Catch(self.new_label(), Box::new(command));
        }
        command
    }

    fn mix_result(&mut self, callee: Expr, arguments: Vec<Expr>) -> Command {
        let (local, call) = (self.new_locals(1), Expr::Call(Box::new(callee), arguments));
        Command::with_local(local, call, vec![Command::mix(Expr::local(local))])
    }

    /// A long loop, which often calls through a global and changes that global late in its run.
    fn hot_loop(&mut self) -> Command {
        let (local, trips) = (self.new_locals(1), self.random.i64(HOT_TRIPS));
        self.room += self.size;
        let commands = self.scoped(|this| {
            this.bind_fixed(local, Kind::Index(trips as usize));
            this.context.exits = Exits::default();
            (this.context.repeats, this.context.allowance) = (trips as u64, HOT_ALLOWANCE);
            let mut commands = vec![this.block(3)];
            if this.random.bool() {
                let global = this.pick(&[DEFINED_HANDLER, ASSIGNED_HANDLER]);
                let is_time =
                    Expr::local(local).is(Relation::Equal, trips - this.random.i64(1..99));
                commands.push(Command::set(global, this.handler()).only_if(is_time));
                let arguments = vec![Expr::local(local), this.integer(0)];
                commands.push(this.mix_result(Expr::variable(global), arguments));
            }
            commands.extend(this.fault.map(Command::Fuse));
            commands
        });
        let (from, to) = (Expr::Number(0), Some(Expr::Number(trips - 1)));
        Command::For { local, from, to, by: 1, body: Box::new(Command::sequence(commands)) }
    }
}
