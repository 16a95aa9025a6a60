//! Translates commands, and finds the labels that they declare.
//!
//! Every loop has its test at the bottom, so that one jump is taken for each turn.

use bcpl_word::BinaryOp;
use ocode::{Label, Op};

use super::{
    Destination, Translator,
    expression::Usage,
    scope::{Location, Mark, Meaning},
};
use crate::{
    diagnostic::{Diagnostic, Lint},
    source::Span,
    tree::{Command, CommandKind, Commands, Expr, ExprKind, For, Jump, runs},
};

/// The labels of one loop.
#[derive(Clone, Copy)]
struct Loop {
    top: Label,
    /// Where `LOOP` goes.
    again: Label,
    end: Label,
}

impl Translator<'_, '_> {
    pub(super) fn command(&mut self, command: &Command<'_>) {
        self.nested(command.span, |this| this.command_node(command));
    }

    fn command_node(&mut self, command: &Command<'_>) {
        let span = command.span;
        match command.kind {
            CommandKind::Block(commands) => {
                self.block(commands);
                self.index(|index| index.close(span));
            }
            CommandKind::Expression(expr) => self.expression_command(expr),
            CommandKind::Assign(assignment) => {
                self.mark_line(span);
                self.assignment(assignment, span);
            }
            CommandKind::If(sense, condition, body) => self.if_command(sense, condition, body),
            CommandKind::Test(condition, yes, no) => {
                let (otherwise, end) = (self.code.new_label(), self.code.new_label());
                self.jump_if(condition, false, otherwise);
                self.command(yes);
                self.code.leave_for(end);
                self.code.place(otherwise);
                self.command(no);
                self.code.place(end);
            }
            CommandKind::While(sense, condition, body) => {
                let labels = self.new_loop();
                self.mark_line(span);
                self.emit(Op::Jump(labels.again));
                self.repeat(labels, body, Some((sense, condition)));
            }
            CommandKind::RepeatWhile(sense, condition, body) => {
                let labels = self.new_loop();
                self.repeat(labels, body, Some((sense, condition)));
            }
            CommandKind::Repeat(body) => {
                let labels = self.new_loop();
                self.repeat(labels, body, None);
            }
            CommandKind::For(parts) => self.for_loop(parts, span),
            CommandKind::Switchon(value, body) => self.switchon(value, body),
            CommandKind::Case(value, body) => {
                self.case_label(Some(value), span);
                self.command(body);
            }
            CommandKind::Default(body) => {
                self.case_label(None, span);
                self.command(body);
            }
            CommandKind::Labelled(labelled) => {
                self.arrive(labelled.label.get());
                self.command(labelled.body);
            }
            CommandKind::Goto(target) => self.goto(target),
            CommandKind::Resultis(value) => self.resultis(value, span),
            CommandKind::Finish => {
                self.mark_line(span);
                self.observe_stop();
                self.emit(Op::Finish);
            }
            CommandKind::Skip => {}
            CommandKind::Declaration(declaration) => self.declaration(declaration, span),
        }
    }

    /// Sets a label that control may reach from anywhere, with any stack.
    pub(super) fn arrive(&mut self, label: Label) {
        self.emit(Op::Lab(label));
        self.emit(Op::Stack(self.depth));
        self.line = Default::default();
    }

    fn block(&mut self, commands: Commands<'_>) {
        let (depth, scope, barrier) = (self.depth, self.scopes.mark(), self.context.case_barrier);
        // Each run of declarations opens a scope, which holds the labels of the commands after it.
        for (index, run) in runs(commands).enumerate() {
            match (run[0].is_declaration(), index) {
                (true, 0) if self.reading.modern => {
                    self.context.case_barrier =
                        Some((run[0].span, "a block that has declarations"));
                }
                (true, 1..) => {
                    let help = "declarations come first in a block; open a new one with `{` here";
                    let span = Span::new(run[0].span.start, run[0].span.start + 3);
                    self.report(
                        Diagnostic::error(span, "a declaration cannot follow a command").help(help),
                    );
                }
                (false, 1..) => {
                    let labels = self.scopes.mark();
                    run.iter().for_each(|command| self.declare_labels(command, labels));
                }
                (_, 0) => {}
            }
            run.iter().for_each(|command| self.command(command));
        }
        self.context.case_barrier = barrier;
        self.leave_scope(scope, depth);
    }

    /// Forgets the names since `scope`, and the cells from `depth` up.
    pub(super) fn leave_scope(&mut self, scope: Mark, depth: u32) {
        self.scopes.leave(scope);
        if self.depth != depth {
            self.emit(Op::EndLocals(depth));
            self.set_depth(depth);
        }
    }

    /// Translates a command that is the scope of its own labels.
    pub(super) fn label_scope(&mut self, body: &Command<'_>) {
        let scope = self.scopes.mark();
        self.declare_labels(body, scope);
        self.command(body);
        self.scopes.leave(scope);
    }

    /// Declares the labels in `command`, but for those in an inner scope.
    fn declare_labels(&mut self, command: &Command<'_>, group: Mark) {
        use CommandKind::*;
        self.nested(command.span, |this| match command.kind {
            Labelled(labelled) => {
                labelled.label.set(this.declare_entry(labelled.name, Meaning::Label, group));
                this.declare_labels(labelled.body, group);
            }
            Block(commands) => {
                let leading = commands.iter().take_while(|command| !command.is_declaration());
                leading.for_each(|command| this.declare_labels(command, group));
            }
            Test(_, yes, no) => {
                this.declare_labels(yes, group);
                this.declare_labels(no, group);
            }
            If(_, _, body) | While(_, _, body) | RepeatWhile(_, _, body) | Repeat(body) => {
                this.declare_labels(body, group);
            }
            Switchon(_, body) | Case(_, body) | Default(body) => this.declare_labels(body, group),
            _ => {}
        });
    }

    fn expression_command(&mut self, expr: &Expr<'_>) {
        self.mark_line(expr.span);
        match expr.kind {
            ExprKind::Call(call) => self.call(call, expr.span, Usage::Command),
            ExprKind::Jump(jump) => self.jump(jump, expr.span),
            ExprKind::Match(parts) => self.match_construct(parts, expr.span, Usage::Command, false),
            _ => self.report_not_command(expr),
        }
    }

    fn if_command(&mut self, sense: bool, condition: &Expr<'_>, body: &Command<'_>) {
        if let CommandKind::Expression(Expr { kind: ExprKind::Jump(jump), .. }) = body.kind
            && let Some(target) = self.jump_target(*jump)
        {
            return self.jump_if(condition, sense, target);
        }
        let end = self.code.new_label();
        self.jump_if(condition, !sense, end);
        self.command(body);
        self.code.place(end);
    }

    fn new_loop(&mut self) -> Loop {
        Loop {
            top: self.code.new_label(),
            again: self.code.new_label(),
            end: self.code.new_label(),
        }
    }

    /// Emits a loop around `body`, which ends with the jump back to the top.
    fn in_loop(&mut self, labels: Loop, body: impl FnOnce(&mut Self)) {
        let break_to = self.context.break_to.replace(labels.end);
        let loop_to = self.context.loop_to.replace(labels.again);
        self.emit(Op::Lab(labels.top));
        self.line = Default::default();
        body(self);
        self.code.place(labels.end);
        (self.context.break_to, self.context.loop_to) = (break_to, loop_to);
    }

    fn repeat(&mut self, labels: Loop, body: &Command<'_>, test: Option<(bool, &Expr<'_>)>) {
        self.in_loop(labels, |this| {
            this.mark_line(body.span);
            this.command(body);
            // The test comes after the label, and may hold a LOOP of its own.
            if test.is_some_and(|(_, condition)| this.facts(condition).effects) {
                this.code.target(labels.again);
            }
            this.code.place(labels.again);
            match test {
                Some((sense, condition)) => this.jump_if(condition, sense, labels.top),
                None => this.code.leave_for(labels.top),
            }
        });
    }

    fn for_loop(&mut self, parts: &For<'_>, span: Span) {
        let (variable, scope) = (self.depth, self.scopes.mark());
        if parts.variable.float {
            self.report(Diagnostic::error(
                parts.variable.span,
                "the variable of a FOR loop cannot be FLT",
            ));
        }
        self.mark_line(span);
        self.bind(parts.variable, Meaning::Unset(variable));
        let first = self.folded(parts.first);
        self.load(parts.first, false);
        self.observe_counter(parts.variable, parts.first);
        self.settle(parts.variable, Location::Cell(variable));
        let limit = parts.limit.map(|limit| match self.folded(limit) {
            Some(value) => Op::Ln(value),
            None => {
                self.load(limit, false);
                Op::Lp(variable + 1)
            }
        });
        let step = parts.step.and_then(|step| self.constant(step, false)).unwrap_or(1);
        let within = if step < 0 { BinaryOp::Ge } else { BinaryOp::Le };
        self.emit(Op::Store);

        let (labels, test) = (self.new_loop(), self.code.new_label());
        let surely_runs = match (first, &limit) {
            (_, None) => true,
            (Some(first), Some(Op::Ln(last))) => within.apply(self.word, first, *last) != Some(0),
            _ => false,
        };
        if !surely_runs {
            self.emit(Op::Jump(test));
        }
        self.in_loop(labels, |this| {
            let barrier = this.context.case_barrier;
            if this.reading.modern {
                this.context.case_barrier = Some((parts.variable.span, "a FOR loop"));
            }
            this.label_scope(parts.body);
            this.context.case_barrier = barrier;
            this.code.place(labels.again);
            this.mark_line(span);
            for op in [Op::Lp(variable), Op::Ln(step), Op::Binary(BinaryOp::Plus), Op::Sp(variable)]
            {
                this.emit(op);
            }
            this.code.place(test);
            let Some(limit) = limit else { return this.emit(Op::Jump(labels.top)) };
            for op in [Op::Lp(variable), limit, Op::Binary(within), Op::Jt(labels.top)] {
                this.emit(op);
            }
        });
        self.leave_scope(scope, variable);
        self.index(|index| index.close(span));
    }

    /// The value of `expr`, if it happens to be constant.
    pub(super) fn folded(&mut self, expr: &Expr<'_>) -> Option<i64> {
        self.facts(expr).constant.then(|| self.evaluate(expr, false).ok()).flatten()
    }

    fn goto(&mut self, target: &Expr<'_>) {
        self.mark_line(target.span);
        if let ExprKind::Name(name) = target.kind
            && let Some(binding) = self.find(name)
            && let Meaning::Label(label) = binding.meaning
        {
            self.index(|index| index.refer(target.span, binding.span));
            if binding.level == self.context.level {
                return self.emit(Op::Jump(label));
            }
            let warning = Diagnostic::warning(
                Lint::OuterLabel,
                target.span,
                "this label is in an enclosing procedure",
            )
            .help("GOTO cannot leave a procedure; use `level` and `longjump`");
            self.report(self.with_declaration(warning, &binding));
        }
        self.load(target, false);
        self.emit(Op::Goto);
        self.depth -= 1;
    }

    fn resultis(&mut self, value: &Expr<'_>, span: Span) {
        self.mark_line(span);
        match self.context.resultis_to {
            Some(Destination::Caller) => self.return_value(value, false),
            Some(Destination::Label(end)) => {
                self.load(value, false);
                self.emit(Op::Res(end));
                self.depth -= 1;
            }
            None => {
                let help = "a function is written `LET f() = VALOF { ... }`; a routine, with `BE`, leaves by `RETURN`";
                self.report(Diagnostic::error(span, "RESULTIS is outside any VALOF").help(help));
            }
        }
    }

    fn jump_target(&self, jump: Jump) -> Option<Label> {
        match jump {
            Jump::Break => self.context.break_to,
            Jump::Loop => self.context.loop_to,
            Jump::Endcase => self.context.endcase_to,
            Jump::Next => self.context.next_to,
            Jump::Exit => self.context.exit_to,
            Jump::Return => None,
        }
    }

    pub(super) fn jump(&mut self, jump: Jump, span: Span) {
        if let Some(target) = self.jump_target(jump) {
            return self.emit(Op::Jump(target));
        }
        let message = match jump {
            Jump::Return => {
                self.check_return(span);
                return self.return_nothing();
            }
            Jump::Break => "BREAK is outside any loop",
            Jump::Loop => "LOOP is outside any loop",
            Jump::Endcase => "ENDCASE is outside any SWITCHON",
            Jump::Next => "NEXT is outside any match item",
            Jump::Exit => "EXIT is outside any match item",
        };
        let help = match jump {
            Jump::Break if self.context.endcase_to.is_some() => {
                Some("a SWITCHON is left with `ENDCASE`")
            }
            Jump::Break | Jump::Exit => {
                Some("`RETURN` leaves a procedure, and `FINISH` ends the program")
            }
            Jump::Next => Some("`LOOP` starts the next turn of a loop"),
            _ => None,
        };
        self.report(Diagnostic::error(span, message).help_if(help));
    }

    /// Leaves the procedure without a result, which for a function means 0.
    pub(super) fn return_nothing(&mut self) {
        if self.context.is_function {
            self.emit(Op::Ln(0));
            self.emit(Op::Fnrn);
        } else {
            self.emit(Op::Rtrn);
        }
    }

    /// Translates something that a `CASE` of the enclosing `SWITCHON` may not jump into.
    pub(super) fn with_case_barrier(
        &mut self,
        span: Span,
        what: &'static str,
        inside: impl FnOnce(&mut Self),
    ) {
        let outer = self.context.case_barrier.replace((span, what));
        inside(self);
        self.context.case_barrier = outer;
    }
}
