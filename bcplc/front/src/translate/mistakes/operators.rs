//! C's operators, which in BCPL are valid and mean something else: `!flag`, `i % 2` and `++x`.

use bcpl_word::{BinaryOp, UnaryOp};

use super::evidence::{Signs, Suspect};
use crate::{
    diagnostic::{Diagnostic, Lint},
    source::Span,
    translate::{
        Translator,
        scope::{Binding, Meaning},
    },
    tree::{AssignOp, Dyadic, Expr, ExprKind, Monadic},
};

impl Translator<'_, '_> {
    #[inline]
    pub(in crate::translate) fn observe_dyadic(
        &mut self,
        op: Dyadic,
        left: &Expr<'_>,
        right: &Expr<'_>,
    ) {
        match op {
            Dyadic::Word(BinaryOp::Mult | BinaryOp::Div | BinaryOp::Rem) => {
                self.observe(left, Signs::RECKONED);
                self.observe(right, Signs::RECKONED);
            }
            Dyadic::Word(BinaryOp::Eq | BinaryOp::Ne) => {
                if let ExprKind::Dyadic(Dyadic::Byte, vector, index) = left.kind
                    && matches!(self.integer(right), Some(0 | 1))
                    && self.integer(index).is_none_or(|index| index >= 2)
                {
                    self.suspect_byte(vector, index, true);
                }
            }
            Dyadic::Word(_) => {}
            Dyadic::Subscript => self.observe_element(op, left, right),
            Dyadic::Byte if matches!(self.integer(right), Some(0 | 1)) => {
                self.observe(left, Signs::ADDRESS);
            }
            Dyadic::Byte => {
                self.check_index(op, left, right);
                self.suspect_byte(left, right, false);
            }
            Dyadic::Field => self.observe(right, Signs::ADDRESS),
        }
    }

    fn observe_element(&mut self, op: Dyadic, vector: &Expr<'_>, index: &Expr<'_>) {
        self.observe(vector, Signs::ADDRESS);
        self.check_index(op, vector, index);
    }

    pub(in crate::translate) fn observe_store(
        &mut self,
        op: AssignOp,
        target: &Expr<'_>,
        value: &Expr<'_>,
    ) {
        match target.kind {
            ExprKind::Monadic(_, address) => self.observe(address, Signs::ADDRESS),
            ExprKind::Dyadic(Dyadic::Field, _, vector) => self.observe(vector, Signs::ADDRESS),
            ExprKind::Dyadic(op, vector, index) => self.observe_element(op, vector, index),
            _ if matches!(op, AssignOp::Update(_)) => {}
            _ => {
                if let Some(&Binding { entity, .. }) = self.named(target)
                    && !self.mentions(value, target, 2)
                {
                    self.evidence[entity].signs.add(Signs::SET_ANEW);
                    self.observe_value(entity, value);
                }
            }
        }
    }

    fn suspect_byte(&mut self, left: &Expr<'_>, right: &Expr<'_>, is_tested: bool) {
        if self.named(left).is_some_and(|it| self.evidence[it.entity].signs.any(Signs::ADDRESS)) {
            return;
        }
        let between = self.text(Span::new(left.span.end, right.span.start));
        let Some(offset) = between.find('%') else { return };
        let is_spaced = between == " % ";
        let is_literal = self.integer(right).is_some();
        let looks_wrong = is_spaced && (is_tested || is_literal)
            || is_tested && is_literal && self.named(left).is_some();
        let start = left.span.end + offset as u32;
        self.suspect(left, Span::new(start, start + 1), looks_wrong);
    }

    pub(in crate::translate) fn suspect_indirection(
        &mut self,
        expr: &Expr<'_>,
        operand: &Expr<'_>,
    ) {
        // Outside a condition, only a truth value gives it away.
        if self.context.testing != expr.span && self.kind(operand) != Signs::TRUTH {
            return self.observe(operand, Signs::ADDRESS);
        }
        let before = self.text(Span::new(expr.span.start, operand.span.start));
        if let Some(offset) = before.find('!') {
            let start = expr.span.start + offset as u32;
            self.suspect(operand, Span::new(start, start + 1), false);
        }
    }

    fn suspect(&mut self, operand: &Expr<'_>, operator: Span, looks_wrong: bool) {
        match self.named(operand) {
            Some(binding) if !matches!(binding.meaning, Meaning::Manifest(_)) => {
                let (variable, operand) = (binding.entity, operand.span);
                self.evidence.suspects.push(Suspect { variable, operand, operator, looks_wrong });
            }
            _ => {
                let kind = self.kind(operand);
                // A constant may be an address that the programmer knows.
                let is_known = kind.any(Signs::TRUTH) || !self.facts(operand).constant;
                if kind.is_number() && !kind.any(Signs::UNKNOWN) && is_known
                    || looks_wrong && !kind.any(Signs::ADDRESS)
                {
                    self.warn_of_operator(operand.span, operator);
                }
            }
        }
    }

    pub(super) fn judge_operators(&mut self) {
        for suspect in std::mem::take(&mut self.evidence.suspects) {
            let signs = self.evidence[suspect.variable].signs;
            if !signs.any(Signs::ADDRESS) && suspect.looks_wrong
                || signs.is_number() && !signs.any(Signs::LOCATED)
            {
                self.warn_of_operator(suspect.operand, suspect.operator);
            }
        }
    }

    fn warn_of_operator(&mut self, operand: Span, operator: Span) {
        let warning = if self.text(operator) == "!" {
            Diagnostic::warning(Lint::IndirectForNot, operator, "`!` is not \"not\" in BCPL")
                .label("this reads the word at an address")
                .help("write `~` or `NOT`; for a number, compare it with 0")
                .fix(operator, "~")
        } else {
            let gap = |is_tight: bool| if is_tight { " " } else { "" };
            let before = gap(operand.end == operator.start);
            let after = gap(!self.reading.files.line_after(operator.end).starts_with(' '));
            let word = if self.reading.modern { "MOD" } else { "REM" };
            Diagnostic::warning(Lint::ByteForMod, operator, "`%` is not the remainder in BCPL")
                .label("this reads a byte of a string")
                .help(format!("write `{word}`"))
                .fix(operator, format!("{before}{word}{after}"))
        };
        self.report(warning.related(operand, "this does not seem to be an address"));
    }

    /// Warns of a sign that is the second of a `++` or `--`.
    pub(in crate::translate) fn check_sign(
        &mut self,
        expr: &Expr<'_>,
        op: Monadic,
        operand: &Expr<'_>,
    ) {
        let (pair, step) = match op {
            Monadic::Plus => ("++", "+:= 1"),
            Monadic::Word(UnaryOp::Neg) => ("--", "-:= 1"),
            _ => return,
        };
        let span = Span::new(expr.span.start.saturating_sub(1), expr.span.start + 1);
        if self.text(span) != pair {
            return;
        }
        // `a--b` is a subtraction, unless `b` is on the next line.
        let before = self.reading.files.line_before(span.start).trim_end();
        let follows_operand = before.ends_with(|it: char| it.is_alphanumeric() || it == ')');
        let ends_line = self.text(Span::new(span.end, operand.span.start)).contains('\n');
        let is_prefix = !follows_operand || self.reading.files.line_before(span.start) != before;
        if op == Monadic::Plus || ends_line || is_prefix {
            let message = format!("`{pair}` does not change a variable in BCPL");
            let warning = Diagnostic::warning(Lint::Increment, span, message)
                .label("these are two signs")
                .help(format!("write `x {step}` as a command by itself"));
            self.report(warning);
        }
    }
}
