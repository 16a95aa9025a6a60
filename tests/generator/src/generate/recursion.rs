//! The theme of procedures that call themselves and each other, to great depths.
//!
//! The first argument of each is a depth that falls with every call. Many of the calls are the last
//! thing that their caller does, and at the bottom there may be a `longjump` out of them all.

use super::{Generator, call::Role, scope::Kind};
use crate::tree::{Arithmetic, Body, Command, Dyadic, Expr, Relation};

/// How deep to go where each call makes two more.
const BRANCHING_DEPTH: i64 = 13;
/// A guess, which is seldom too small, at the words in a frame.
const FRAME_WORDS: usize = 45;

struct Group {
    first: usize,
    /// For each procedure, the kinds of the parameters after the depth.
    parameters: Vec<Vec<Kind>>,
    branches: bool,
}

impl Generator {
    pub(super) fn recursive_group(&mut self) {
        self.procedure(Role::Function);
        let count = self.random.usize(1..=3);
        let parameters = self.several(count, |this| {
            let count = if this.one_in(4) { this.random.usize(..10) } else { 2 };
            this.several(count, Self::any_kind)
        });
        let group = Group { first: self.procedures.len(), parameters, branches: self.one_in(5) };
        for parameters in &group.parameters {
            let number = self.define(1 + parameters.len(), |this| {
                this.context.pure_from = group.branches.then_some(this.scope.len());
                this.bind_fixed(0, Kind::Integer);
                this.bind(1, parameters);
                this.member(&group)
            });
            self.procedures[number].is_joined = number > group.first;
        }

        let deepest = match self.random.u8(..3) {
            _ if group.branches => BRANCHING_DEPTH,
            0 => 3,
            1 => 40,
            _ => (self.features.stack / FRAME_WORDS) as i64,
        };
        let calls = if self.features.is_hot { self.hot_trips() } else { 200 };
        let calls_a_turn = if group.branches { 400 } else { deepest };
        self.main(|this| {
            vec![this.long_loop(calls / calls_a_turn + 1, |this, counter| {
                let depth =
                    Expr::Number(deepest).arithmetic(Arithmetic::Subtract, counter.masked(3));
                let call = |this: &mut Self| {
                    let (callee, arguments) = this.member_call(&group, depth);
                    this.mix_result(callee.call(arguments))
                };
                vec![if this.features.has_throws { this.catching(call) } else { call(this) }]
            })]
        });
    }

    fn member_call(&mut self, group: &Group, depth: Expr) -> (Expr, Vec<Expr>) {
        let member = self.random.usize(..group.parameters.len());
        let rest = group.parameters[member].iter().map(|&kind| self.of_kind(kind, 1));
        (Expr::procedure(group.first + member), std::iter::once(depth).chain(rest).collect())
    }

    fn member(&mut self, group: &Group) -> Body {
        let goes_on = Expr::local(0).is(Relation::Greater, 0);
        let commands = self.random.usize(..2);
        if !group.branches && self.one_in(4) {
            return Body::Routine(self.block_ending(commands, |this| {
                let (callee, arguments) = this.member_call(group, Expr::local(0).offset(-1));
                let mut bottom = this.leaving();
                bottom.push(this.command_calling(0, 0));
                let arms = [Command::Call(callee, arguments), Command::sequence(bottom)];
                Some(Command::Test(goes_on, Box::new(arms)))
            }));
        }
        let result = |this: &mut Self| {
            let (mut bottom, value) = (this.leaving(), this.integer(1));
            let bottom = match bottom.is_empty() {
                true => value,
                false => {
                    bottom.push(Command::ResultIs(value));
                    Expr::Valof(Box::new(Command::sequence(bottom)))
                }
            };
            goes_on.choose(this.deeper(group), bottom)
        };
        Body::Function(match self.random.bool() {
            true => result(self),
            false => self.valof_ending(commands, result),
        })
    }

    /// The ways out from the bottom, other than returning.
    fn leaving(&mut self) -> Vec<Command> {
        let fuse = self.features.fault.map(Command::Fuse);
        let throw = self.features.has_throws.then_some(Command::Throw);
        fuse.into_iter().chain(throw).filter(|_| !self.is_pure()).collect()
    }

    fn deeper(&mut self, group: &Group) -> Expr {
        let call = |this: &mut Self, fall: i64| {
            let (callee, arguments) = this.member_call(group, Expr::local(0).offset(-fall));
            callee.call(arguments)
        };
        let op = self.pick(&[Arithmetic::Add, Arithmetic::Subtract, Arithmetic::Multiply]);
        let op = if self.one_in(5) { Dyadic::Xor } else { Dyadic::Integer(op) };
        match self.random.u8(..6) {
            _ if group.branches => call(self, 1).dyadic(op, call(self, 2)).plus(1),
            0 => call(self, 1).dyadic(op, self.steady()),
            1 => self.steady().dyadic(op, call(self, 1)),
            2 => self.purely(|this| this.condition(0)).choose(call(self, 1), call(self, 1)),
            _ => call(self, 1),
        }
    }
}
