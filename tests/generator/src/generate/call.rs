//! Calls of the procedures that have been finished.

use super::{Generator, scope::Kind};
use crate::tree::{Command, Expr};

/// The first procedures of a mixture may be held in variables. They make no call through one.
pub(super) const HANDLERS: usize = 3;
/// The integers that are matched against patterns are cut down to this, so that they often match.
pub(super) const PATTERN_MASK: usize = 7;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Takes two integers, and may be held in a variable.
    Handler,
    /// Takes one integer, and waits at least once.
    Producer,
    /// Its first argument is a count of those that follow.
    Variadic,
    /// Its first argument is the depth to which it calls itself.
    Recursive,
    /// A function that is defined by patterns.
    Matcher,
    /// A routine that ends in a call on every path, and so has that call's result.
    Relay,
    Function,
    Routine,
}

#[derive(Clone)]
pub(super) struct Signature {
    pub(super) number: usize,
    pub(super) role: Role,
    pub(super) parameters: Vec<Kind>,
    pub(super) is_pure: bool,
    pub(super) cost: u64,
}

impl Generator {
    pub(super) fn has_handlers(&self) -> bool {
        self.signatures.get(HANDLERS - 1).is_some_and(|last| last.role == Role::Handler)
    }

    fn is_callable(&self, signature: &Signature) -> bool {
        let suits = |each: &Signature| {
            (each.is_pure || !self.is_pure())
                && each.cost * self.context.repeats <= self.context.allowance
        };
        match signature.role {
            // A variable may hold any handler, so all of them must do.
            Role::Handler => self.has_handlers() && self.signatures[..HANDLERS].iter().all(suits),
            _ => suits(signature),
        }
    }

    pub(super) fn charge_for(&mut self, signature: usize) {
        self.cost += self.signatures[signature].cost * self.context.repeats;
    }

    /// The signature of the newest producer that may be run here.
    pub(super) fn producer(&self) -> Option<usize> {
        self.signatures.iter().rposition(|s| s.role == Role::Producer && self.is_callable(s))
    }

    /// The signature of a procedure that may be called here.
    pub(super) fn callee(&mut self, needs_result: bool) -> Option<usize> {
        let choices: Vec<_> = (self.signatures.iter().enumerate())
            .filter(|(_, each)| !(needs_result && each.role == Role::Routine))
            .filter_map(|(at, each)| self.is_callable(each).then_some(at))
            .collect();
        self.random.choice(choices)
    }

    pub(super) fn function_call(&mut self, depth: u32) -> Option<Expr> {
        let signature = self.callee(true)?;
        let (callee, arguments) = self.call_to(signature, depth.min(1));
        Some(callee.call(arguments))
    }

    pub(super) fn call_command(&mut self) -> Option<Command> {
        let signature = self.callee(false)?;
        Some(self.command_calling(signature, 1))
    }

    pub(super) fn command_calling(&mut self, signature: usize, depth: u32) -> Command {
        let (callee, arguments) = self.call_to(signature, depth);
        let Signature { role, .. } = self.signatures[signature];
        let peeks = role == Role::Routine && self.features.has_peeks && !self.one_in(3);
        if peeks { Command::Peek(callee, arguments) } else { Command::Call(callee, arguments) }
    }

    pub(super) fn call_to(&mut self, signature: usize, depth: u32) -> (Expr, Vec<Expr>) {
        self.charge_for(signature);
        let Signature { number, role, parameters, .. } = self.signatures[signature].clone();
        let mut arguments = Vec::new();
        if role == Role::Variadic {
            let count = self.random.usize(..parameters.len());
            arguments.push(Expr::Number(count as i64));
            arguments.extend(self.several(count, |this| this.integer(depth)));
        } else {
            arguments.extend(parameters.iter().map(|&kind| match (role, kind) {
                (Role::Matcher, Kind::Integer) => self.integer(depth).masked(PATTERN_MASK),
                _ => self.of_kind(kind, depth),
            }));
            arguments.extend(self.one_in(8).then(|| self.integer(depth)));
        }
        (if role == Role::Handler { self.handler() } else { Expr::procedure(number) }, arguments)
    }

    /// Stirs a value that may have effects into the checksum.
    pub(super) fn mix_result(&mut self, value: Expr) -> Command {
        let local = self.new_locals(1);
        Command::with_local(local, value, vec![Command::mix(Expr::local(local))])
    }
}
