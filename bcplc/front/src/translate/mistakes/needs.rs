//! Finds how many arguments a procedure cannot do without.
//!
//! BCPL lets a call leave out the arguments that will not be looked at. So each path through the
//! body is followed, with the count of arguments that it has needed so far, and the answer is the
//! least count at any exit or jump. Storing a parameter is no use of it, nor is handing it to a
//! callee that does not need it.

use bcpl_word::BinaryOp;

use super::format;
use crate::{
    handle::Name,
    translate::Translator,
    tree::{
        AssignOp, Body, Call, Command, CommandKind, Declaration, Declared, Definition, Dyadic,
        Expr, ExprKind, Exprs, Monadic,
    },
};

/// Most procedures use their parameters at once. After so many nodes a path counts as an exit.
const BUDGET: u32 = 100;

/// The count at a point that cannot be reached.
const UNREACHED: usize = usize::MAX;

struct Walk<'w, 't, 'a> {
    translator: &'w mut Translator<'t, 'a>,
    parameters: &'w [Declared],
    /// A bit for each parameter that has been assigned or hidden.
    lost: u64,
    least_at_exit: usize,
    budget: u32,
}

impl Translator<'_, '_> {
    pub(super) fn arguments_needed(&mut self, parameters: &[Declared], body: Body<'_>) -> usize {
        let parameters = &parameters[..parameters.len().min(u64::BITS as usize)];
        let least_at_exit = parameters.len();
        let mut walk =
            Walk { translator: self, parameters, lost: 0, least_at_exit, budget: BUDGET };
        let at_end = match body {
            Body::Expression(value) => walk.expr(value, 0),
            Body::Command(command) => walk.command(command, 0),
        };
        walk.least_at_exit.min(at_end)
    }
}

impl Walk<'_, '_, '_> {
    fn exit(&mut self, needed: usize) -> usize {
        self.least_at_exit = self.least_at_exit.min(needed);
        UNREACHED
    }

    /// Whether following this path could not change the answer, or would cost too much.
    fn gives_up(&mut self, needed: usize) -> bool {
        if needed >= self.least_at_exit {
            return true;
        }
        self.budget = self.budget.saturating_sub(1);
        if self.budget == 0 {
            self.exit(needed);
        }
        self.budget == 0
    }

    fn position(&self, name: Name) -> Option<usize> {
        let index = self.parameters.iter().position(|parameter| parameter.name == name);
        index.filter(|index| self.lost >> index & 1 == 0)
    }

    fn lose(&mut self, name: Name) {
        self.lost |= self.position(name).map_or(0, |index| 1 << index);
    }

    fn exprs(&mut self, list: Exprs<'_>, needed: usize) -> usize {
        list.iter().fold(needed, |needed, expr| self.expr(expr, needed))
    }

    fn expr(&mut self, expr: &Expr<'_>, needed: usize) -> usize {
        if self.gives_up(needed) {
            return needed;
        }
        match expr.kind {
            ExprKind::Name(name) => self.position(name).map_or(needed, |it| needed.max(it + 1)),
            ExprKind::Monadic(Monadic::Address, &Expr { kind: ExprKind::Name(name), .. }) => {
                if self.position(name).is_some() { self.exit(needed) } else { needed }
            }
            ExprKind::Monadic(_, operand) => self.expr(operand, needed),
            ExprKind::Dyadic(Dyadic::Word(BinaryOp::LogAnd | BinaryOp::LogOr), left, _) => {
                self.expr(left, needed)
            }
            ExprKind::Dyadic(_, left, right) => self.exprs(&[left, right], needed),
            ExprKind::Conditional(parts) => {
                let needed = self.expr(parts.condition, needed);
                self.expr(parts.if_true, needed).min(self.expr(parts.if_false, needed))
            }
            ExprKind::Call(call) => self.call(call, needed),
            ExprKind::Valof(body) => self.command(body, needed),
            ExprKind::Jump(_) | ExprKind::Match(_) => self.exit(needed),
            _ => needed,
        }
    }

    fn call(&mut self, call: &Call<'_>, needed: usize) -> usize {
        let callee = self.translator.callee(call.procedure);
        let signature = callee.and_then(|callee| self.translator.evidence.signature(callee));
        let used = match (signature, call.arguments) {
            (Some(signature), [format, ..])
                if signature.formats
                    && let ExprKind::String(id) = format.kind =>
            {
                1 + format::surely_written(self.translator.reading.lexicon.string(id))
            }
            _ => signature.map_or(0, |signature| signature.needed),
        };
        let mut needed = self.expr(call.procedure, needed);
        for (index, argument) in call.arguments.iter().enumerate() {
            if index < used || !matches!(argument.kind, ExprKind::Name(_)) {
                needed = self.expr(argument, needed);
            }
        }
        needed
    }

    /// A body that may not run, so that nothing in it counts afterwards.
    fn optional(&mut self, body: &Command<'_>, needed: usize) -> usize {
        self.command(body, needed);
        needed
    }

    fn command(&mut self, command: &Command<'_>, needed: usize) -> usize {
        if self.gives_up(needed) {
            return needed;
        }
        match command.kind {
            CommandKind::Expression(expr) => self.expr(expr, needed),
            CommandKind::Assign(assignment) => {
                let mut needed = needed;
                for value in assignment.values {
                    if matches!(assignment.op, AssignOp::Update(_))
                        || !matches!(value.kind, ExprKind::Name(_))
                    {
                        needed = self.expr(value, needed);
                    }
                }
                for target in assignment.targets {
                    match (target.kind, assignment.op) {
                        (ExprKind::Name(name), AssignOp::Plain | AssignOp::Float) => {
                            self.lose(name)
                        }
                        _ => needed = self.expr(target, needed),
                    }
                }
                needed
            }
            CommandKind::If(_, condition, body) | CommandKind::While(_, condition, body) => {
                let needed = self.expr(condition, needed);
                self.optional(body, needed)
            }
            CommandKind::Test(condition, yes, no) => {
                let needed = self.expr(condition, needed);
                self.command(yes, needed).min(self.command(no, needed))
            }
            CommandKind::RepeatWhile(_, _, body) | CommandKind::Repeat(body) => {
                self.command(body, needed)
            }
            CommandKind::For(parts) => {
                let needed = self.expr(parts.first, needed);
                let needed = self.exprs(parts.limit.as_slice(), needed);
                self.lose(parts.variable.name);
                self.optional(parts.body, needed)
            }
            CommandKind::Switchon(value, _)
            | CommandKind::Goto(value)
            | CommandKind::Resultis(value) => {
                let needed = self.expr(value, needed);
                self.exit(needed)
            }
            CommandKind::Labelled(labelled) => self.command(labelled.body, needed),
            CommandKind::Block(commands) => {
                commands.iter().fold(needed, |needed, command| self.command(command, needed))
            }
            CommandKind::Declaration(declaration) => self.declaration(declaration, needed),
            CommandKind::Finish => self.exit(needed),
            CommandKind::Case(..) | CommandKind::Default(_) | CommandKind::Skip => needed,
        }
    }

    fn declaration(&mut self, declaration: Declaration<'_>, mut needed: usize) -> usize {
        match declaration {
            Declaration::Let(definitions) => {
                for definition in definitions {
                    match **definition {
                        Definition::Variables(names, values) => {
                            names.iter().for_each(|it| self.lose(it.name));
                            needed = self.exprs(values, needed);
                        }
                        Definition::Vector(it, _) | Definition::Procedure(it, _) => {
                            self.lose(it.name)
                        }
                    }
                }
            }
            Declaration::List(_, items) => items.iter().for_each(|it| self.lose(it.name.name)),
            Declaration::Section(_) | Declaration::Needs(_) => {}
        }
        needed
    }
}
