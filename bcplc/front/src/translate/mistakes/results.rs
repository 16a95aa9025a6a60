//! Functions that can end with no result, and `RETURN` written for `RESULTIS`.

use super::evidence::Signs;
use crate::{
    diagnostic::{Diagnostic, Lint},
    lex::{Lexeme, Lexer},
    source::Span,
    translate::{Destination, Translator},
    tree::{Command, CommandKind, Expr, ExprKind, Jump},
    vocabulary::{Role, role},
};

/// The jumps that can be reached in the loop or `SWITCHON` being followed.
#[derive(Default)]
struct Jumps {
    breaks: bool,
    loops: bool,
    endcases: bool,
    /// How many results other than `TRUE` and `FALSE` have been passed.
    results: usize,
}

impl Translator<'_, '_> {
    /// Looks into a `VALOF` whose code runs to its end. That may yet be after a call of `stop`.
    #[cold]
    pub(in crate::translate) fn check_open_end(
        &mut self,
        body: &Command<'_>,
        span: Span,
        destination: Destination,
    ) {
        if !self.completes(body, true, &mut Jumps::default()) {
            return;
        }
        let keyword = Span::new(span.start, span.start + "VALOF".len() as u32);
        let mut warning = Diagnostic::warning(
            Lint::NoResult,
            keyword,
            "this VALOF can end without a result",
        )
        .help(
            "end every path with `RESULTIS`; a routine, which has no result, is defined with `BE`",
        );
        if let CommandKind::Block(_) = body.kind {
            let end = Span::new(body.span.end - 1, body.span.end);
            warning = warning.related(end, "reaching this gives 0");
        }
        match destination {
            Destination::Caller => self.warn_unless_ignored(warning),
            Destination::Label(_) => self.report(warning),
        }
    }

    fn warn_unless_ignored(&mut self, warning: Diagnostic) {
        self.evidence.unless_ignored.extend(self.context.procedure.map(|it| (it, warning)));
    }

    pub(super) fn judge_results(&mut self) {
        for (function, warning) in std::mem::take(&mut self.evidence.unless_ignored) {
            let signs = self.evidence[function].signs;
            // A function that is never mentioned is there to be called from elsewhere, or later.
            let name = self.evidence.signature(function).and_then(|it| it.definition);
            let is_start = name.is_some_and(|name| self.text(name).eq_ignore_ascii_case("start"));
            if signs.any(Signs::VALUE_USED)
                || signs.any(Signs::RETURNS) && !signs.any(Signs::READ) && !is_start
            {
                self.report(warning);
            }
        }
    }

    /// Whether control can leave `command` by its end, given whether it is `reached`.
    fn completes(&mut self, command: &Command<'_>, reached: bool, jumps: &mut Jumps) -> bool {
        self.nested(command.span, |this| match command.kind {
            CommandKind::Block(commands) => {
                commands.iter().fold(reached, |reached, it| this.completes(it, reached, jumps))
            }
            CommandKind::Expression(expr) => reached && this.expression_completes(expr, jumps),
            CommandKind::If(_, _, body) => this.completes(body, reached, jumps) | reached,
            CommandKind::Test(_, yes, no) => {
                this.completes(yes, reached, jumps) | this.completes(no, reached, jumps)
            }
            CommandKind::While(sense, condition, body) => {
                let (_, breaks) = this.follow_loop(body, reached, jumps);
                breaks || reached && can_fail(condition, sense)
            }
            CommandKind::RepeatWhile(sense, condition, body) => {
                let (turns, breaks) = this.follow_loop(body, reached, jumps);
                breaks || turns && can_fail(condition, sense)
            }
            CommandKind::Repeat(body) => this.follow_loop(body, reached, jumps).1,
            CommandKind::For(parts) => {
                let results = jumps.results;
                let (_, breaks) = this.follow_loop(parts.body, reached, jumps);
                // A search through a table that the program fixes is taken to succeed.
                let is_search = jumps.results > results;
                let can_end = |limit| !is_search || !this.is_fixed(limit);
                breaks || reached && parts.limit.is_some_and(can_end)
            }
            // With no DEFAULT, the programmer knows that one of the cases will be taken.
            CommandKind::Switchon(_, body) => {
                let outer = std::mem::take(&mut jumps.endcases);
                this.completes(body, false, jumps) | std::mem::replace(&mut jumps.endcases, outer)
            }
            CommandKind::Case(_, body) | CommandKind::Default(body) => {
                this.completes(body, true, jumps)
            }
            CommandKind::Labelled(labelled) => this.completes(labelled.body, true, jumps),
            CommandKind::Resultis(value) => {
                jumps.results += usize::from(!matches!(value.kind, ExprKind::Truth(_)));
                false
            }
            CommandKind::Goto(_) | CommandKind::Finish => false,
            CommandKind::Assign(_) | CommandKind::Declaration(_) | CommandKind::Skip => reached,
        })
    }

    fn is_fixed(&self, limit: &Expr<'_>) -> bool {
        is_constant(limit) || self.named(limit).is_some_and(|binding| binding.level == 0)
    }

    /// Whether the loop's test can be reached, and whether a `BREAK` can.
    fn follow_loop(
        &mut self,
        body: &Command<'_>,
        reached: bool,
        outer: &mut Jumps,
    ) -> (bool, bool) {
        let mut jumps = Jumps::default();
        let turns = self.completes(body, reached, &mut jumps);
        outer.endcases |= jumps.endcases;
        outer.results += jumps.results;
        (turns || jumps.loops, jumps.breaks)
    }

    fn expression_completes(&mut self, expr: &Expr<'_>, jumps: &mut Jumps) -> bool {
        match expr.kind {
            ExprKind::Jump(Jump::Break) => jumps.breaks = true,
            ExprKind::Jump(Jump::Loop) => jumps.loops = true,
            ExprKind::Jump(Jump::Endcase) => jumps.endcases = true,
            ExprKind::Call(call) => {
                return self.callee(call.procedure).is_some_and(|callee| {
                    self.evidence.signature(callee).is_some()
                        && !self.evidence[callee].signs.any(Signs::STOPS)
                });
            }
            _ => {}
        }
        false
    }

    /// Whether a routine may end in a call that has a result, which it then hands on.
    pub(super) fn ends_in_value(&mut self, command: &Command<'_>) -> bool {
        self.nested(command.span, |this| match command.kind {
            CommandKind::Block([.., last]) => this.ends_in_value(last),
            CommandKind::Labelled(labelled) => this.ends_in_value(labelled.body),
            CommandKind::Test(_, yes, no) => this.ends_in_value(yes) || this.ends_in_value(no),
            CommandKind::Expression(&Expr { kind: ExprKind::Call(call), .. }) => {
                let callee = this.callee(call.procedure);
                let signature = callee.and_then(|callee| this.evidence.signature(callee));
                signature.is_none_or(|signature| signature.gives.is_some())
            }
            _ => false,
        })
    }

    /// Notes a value that the current function returns.
    pub(in crate::translate) fn observe_result(&mut self, value: &Expr<'_>) {
        self.check_returned_address(value);
        let kind = self.kind(value);
        if let Some(function) = self.context.procedure
            && let Some(signature) = self.evidence.signature_mut(function)
        {
            signature.gives.get_or_insert_default().add(kind);
            self.evidence[function].signs.add(Signs::RETURNS);
        }
    }

    pub(in crate::translate) fn check_return(&mut self, span: Span) {
        let in_valof = self.context.resultis_to.is_some();
        if let Some(value) = self.value_after(span) {
            let warning = Diagnostic::warning(Lint::ReturnValue, span, "`RETURN` takes no value")
                .related(value, "this is not what is returned");
            self.report(if in_valof {
                let resultis = if self.text(span) == "RETURN" { "RESULTIS" } else { "resultis" };
                warning.help("a value is returned with `RESULTIS`").fix(span, resultis)
            } else {
                warning.help(
                    "put the call before `RETURN`; for a result, use `= VALOF` and `RESULTIS`",
                )
            });
        } else if self.context.is_function && self.code.is_reachable() {
            let message = "this leaves the function without a result";
            let warning = Diagnostic::warning(Lint::NoResult, span, message)
                .label("it gives 0")
                .help("a function is left with `RESULTIS value`");
            self.warn_unless_ignored(warning);
        }
    }

    /// The start of a call or a bracket that follows a `RETURN` on its line. Any other value there
    /// is an error.
    fn value_after(&self, keyword: Span) -> Option<Span> {
        let mut lexer = Lexer::new(self.reading.files.line_after(keyword.end));
        let is_value = match lexer.next()?.ok()? {
            Lexeme::Word => {
                role(&lexer.slice().to_ascii_uppercase(), true) == Role::Name
                    && lexer.remainder().trim_start().starts_with('(')
            }
            _ => lexer.slice() == "(",
        };
        let at = |offset: usize| keyword.end + offset as u32;
        is_value.then(|| Span::new(at(lexer.span().start), at(lexer.span().end)))
    }
}

/// Whether a loop that goes on while `condition` is `sense` can end by it.
fn can_fail(condition: &Expr<'_>, sense: bool) -> bool {
    match condition.kind {
        ExprKind::Truth(truth) => truth != sense,
        _ => !is_constant(condition),
    }
}

/// Of an expression that has been translated.
fn is_constant(expr: &Expr<'_>) -> bool {
    expr.facts.get().is_some_and(|facts| facts.constant)
}
