//! Explains an expression that stands where a command should.
//!
//! BCPL needs no semicolons, so nearly any slip parses as a row of expressions, and ends up here.

use bcpl_word::BinaryOp;

use super::Translator;
use crate::{
    diagnostic::Diagnostic,
    lex::{Lexeme, Lexer},
    slips,
    source::Span,
    tree::{Dyadic, Expr, ExprKind, Monadic},
};

impl Translator<'_, '_> {
    #[cold]
    pub(super) fn report_not_command(&mut self, expr: &Expr<'_>) {
        if let Some(error) = self.foreign_habit(expr) {
            self.report(error);
            return self.excuse_line(expr.span.start);
        }
        if let ExprKind::Name(name) = expr.kind
            && self.find(name).is_none()
            && slips::foreign_name(self.reading.lexicon.text(name)).is_some()
        {
            self.report_undeclared(name, expr.span);
            return self.excuse_line(expr.span.start);
        }
        let mut first_operator = expr;
        while let ExprKind::Dyadic(Dyadic::Word(op), left, _) = first_operator.kind
            && op != BinaryOp::Eq
        {
            first_operator = left;
        }
        if let ExprKind::Conditional(parts) = first_operator.kind {
            first_operator = parts.condition;
        }
        let error = Diagnostic::error(expr.span, "expected a command, found an expression");
        let before = self.reading.files.line_before(expr.span.start).trim_end();
        let help = match first_operator.kind {
            ExprKind::Dyadic(Dyadic::Word(BinaryOp::Eq), left, right) => {
                let between = Span::new(left.span.end, right.span.start.max(left.span.end));
                let offset = self.reading.files.text(between).find('=').unwrap_or(0) as u32;
                let equals = Span::new(between.start + offset, between.start + offset + 1);
                let error =
                    Diagnostic::error(equals, "`=` compares; an assignment is written with `:=`");
                return self.report(error.label("write `:=` here").fix(equals, ":="));
            }
            _ if before.to_ascii_uppercase().ends_with("RETURN") => {
                "a value is returned with `RESULTIS`"
            }
            _ if let Some(error) = slips::step(&self.reading.files, expr.span) => {
                return self.report(error);
            }
            _ if matches!(expr.kind, ExprKind::Name(_)) => {
                "a call needs parentheses, even with no arguments"
            }
            ExprKind::Monadic(Monadic::Indirect, _) if before.is_empty() => {
                "a line that begins with `!` starts a new command; put the `!` at the end of the line before"
            }
            _ => "its value would be lost: assign it, or return it with `RESULTIS`",
        };
        self.report(error.help(help));
    }

    fn excuse_line(&mut self, from: u32) {
        let end = self.reading.files.line_at(from).extent.end;
        if !self.reading.incomplete {
            self.reading.diagnostics.excuse(Span::new(from, end));
        }
    }

    /// The one error for the rest of a line that is written as in another language.
    fn foreign_habit(&mut self, expr: &Expr<'_>) -> Option<Diagnostic> {
        let (files, start) = (&self.reading.files, expr.span.start);
        if let Some(error) = slips::based_number(files, start) {
            return Some(error);
        }
        let mut lexer = Lexer::new(files.line_after(start));
        let (mut keywords, mut undeclared) = (Vec::new(), Vec::new());
        while let Some(lexeme) = lexer.next() {
            let span =
                Span::new(start + lexer.span().start as u32, start + lexer.span().end as u32);
            if lexeme == Ok(Lexeme::Word)
                && let Some(name) = self.reading.lexicon.find(lexer.slice())
                && self.scopes.find(name).is_none()
            {
                undeclared.push(name);
                let word = lexer.slice();
                if word != word.to_ascii_uppercase() && slips::is_reserved_in_capitals(word) {
                    keywords.push(span);
                }
            }
        }
        if !self.reading.modern || keywords.first()?.start != start {
            return None;
        }
        // The line may have been meant to declare them.
        self.reading.unsure_names.extend(
            undeclared
                .into_iter()
                .filter(|&name| !slips::is_reserved_in_capitals(self.reading.lexicon.text(name))),
        );
        Some(slips::lower_case_words(files, &keywords))
    }
}
