//! Random procedures.

use super::{
    Context, Generator,
    call::{Role, Signature},
    scope::{Extent, Kind, VECTOR_WORDS},
};
use crate::tree::{
    Arithmetic, Body, Command, Dialect, Expr, Linkage, Procedure, Relation, Variable,
};

const DEEPEST_RECURSION: usize = 3;
const ALLOWANCE: u64 = 3000;

impl Generator {
    /// Adds a procedure that is called only by the code that is written for it, and gives its
    /// number. `body` must bind the parameters.
    pub(super) fn define(
        &mut self,
        parameters: usize,
        body: impl FnOnce(&mut Self) -> Body,
    ) -> usize {
        self.enter_outermost();
        (self.locals, self.cost) = (parameters, 1);
        self.room = self.random.u32(1..=self.features.size);
        self.context = Context { repeats: 1, allowance: ALLOWANCE, ..Context::default() };
        self.takes_addresses = self.random.bool();
        self.start_run();
        let body = body(self);
        let (section, locals) = (self.section, self.locals);
        let linkage = match self.random.u8(..if self.is_last_section() { 12 } else { 2 }) {
            0 if self.features.sections > 1 => Linkage::External,
            0 | 1 => Linkage::Global,
            _ => Linkage::Private,
        };
        let is_joined = false;
        self.procedures.push(Procedure { section, linkage, is_joined, parameters, locals, body });
        self.procedures.len() - 1
    }

    pub(super) fn is_last_section(&self) -> bool {
        self.section + 1 == self.features.sections
    }

    /// Adds a procedure that all later code may call.
    pub(super) fn procedure(&mut self, role: Role) {
        let parameters = self.parameters(role);
        let may_be_pure = !matches!(role, Role::Producer | Role::Routine | Role::Relay);
        let is_pure = may_be_pure && self.one_in(3);
        let number = self.define(parameters.len(), |this| {
            this.context.pure_from = is_pure.then_some(this.scope.len());
            this.body(role, &parameters)
        });
        self.signatures.push(Signature { number, role, parameters, is_pure, cost: self.cost });
        if !self.is_last_section() && self.one_in(3) {
            self.section += 1;
        }
    }

    pub(super) fn any_kind(&mut self) -> Kind {
        match self.random.u8(..8) {
            0 | 1 => {
                let first = if self.random.bool() { 0 } else { self.random.i64(-3..=1) };
                Kind::Pointer(Extent { first, words: self.pick(&VECTOR_WORDS[..3]) })
            }
            2 if self.has_handlers() => Kind::Handler,
            _ => Kind::Integer,
        }
    }

    fn parameters(&mut self, role: Role) -> Vec<Kind> {
        let count = self.random.usize(..(self.features.size as usize).min(8));
        match role {
            Role::Handler => vec![Kind::Integer; 2],
            Role::Producer => vec![Kind::Integer],
            Role::Variadic => vec![Kind::Integer; 2 + count],
            Role::Matcher => self.matched_kinds(),
            Role::Recursive => {
                vec![Kind::Index(DEEPEST_RECURSION + 1), Kind::Integer, self.any_kind()]
            }
            Role::Function | Role::Routine | Role::Relay => self.several(count, Self::any_kind),
        }
    }

    fn body(&mut self, role: Role, parameters: &[Kind]) -> Body {
        let commands = self.random.usize(1..=1 + self.room as usize / 8);
        match role {
            Role::Matcher => return Body::Patterns(self.items(parameters, true)),
            Role::Recursive => {
                self.bind_fixed(0, parameters[0]);
                self.bind(1, &parameters[1..]);
            }
            _ => self.bind(0, parameters),
        }
        // From a function, `RETURN` gives 0.
        self.context.exits.may_return = role == Role::Routine || self.one_in(4);
        Body::Function(match role {
            Role::Routine => {
                let last = |this: &mut Self| this.random.bool().then(|| this.update()).flatten();
                let commands = commands - usize::from(self.one_in(3));
                return Body::Routine(self.block_ending(commands, last));
            }
            Role::Relay => return self.relay(commands),
            // Where its name cannot be assigned to, one handler can safely call another.
            Role::Handler if self.signatures.len() == 2 && self.may_relay_to_handler() => {
                self.context.exits.may_return = false;
                let call = |this: &mut Self| {
                    this.charge_for(1);
                    Some(Command::Call(Expr::procedure(1), this.several(2, |this| this.integer(1))))
                };
                return Body::Routine(self.block_ending(commands, call));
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
            _ if self.one_in(3) => self.integer(3),
            _ => self.valof_ending(commands, |this| this.integer(2)),
        })
    }

    fn may_relay_to_handler(&mut self) -> bool {
        self.features.dialect == Dialect::Modern && !self.is_pure() && self.one_in(4)
    }

    /// A routine that ends in a call, or if there is nothing to call, a function.
    fn relay(&mut self, commands: usize) -> Body {
        if self.callee(true).is_none() {
            return Body::Function(self.integer(2));
        }
        self.context.exits.may_return = false;
        let commands = commands - usize::from(self.random.bool());
        let call = |this: &mut Self| {
            let signature = this.callee(true).expect("there was one before");
            this.command_calling(signature, 1)
        };
        Body::Routine(self.block_ending(commands, |this| Some(this.last_call(&call))))
    }

    /// A command in which every path ends with a `call`.
    fn last_call(&mut self, call: &dyn Fn(&mut Self) -> Command) -> Command {
        match self.random.u8(..7) {
            0 => {
                let condition = self.condition(1);
                Command::Test(condition, Box::new([self.last_call(call), call(self)]))
            }
            1 => {
                let early = Command::sequence(vec![call(self), Command::Return]);
                Command::sequence(vec![early.only_if(self.condition(1)), self.last_call(call)])
            }
            2 => {
                let selector = self.pure_integer(1).masked(3);
                let cases = [Some(0), Some(2), None]
                    .map(|value| (value, Command::sequence(vec![call(self), Command::EndCase])));
                Command::Switch(selector, cases.into())
            }
            _ => call(self),
        }
    }

    fn recursion(&mut self, parameters: &[Kind]) -> Expr {
        let mut arguments = vec![Expr::local(0).plus(-1)];
        arguments.extend(parameters[1..].iter().map(|&kind| self.of_kind(kind, 1)));
        let mut deeper = Expr::procedure(self.procedures.len()).call(arguments);
        if self.random.bool() {
            deeper = deeper.arithmetic(Arithmetic::Subtract, Expr::local(0));
        }
        Expr::local(0).is(Relation::Greater, 0).choose(deeper, self.integer(1))
    }
}
