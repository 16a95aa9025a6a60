//! Translates expressions: for their value, for their address, or for a jump.
//!
//! In a condition `&`, `|` and `~` are logical and stop early, so a condition becomes jumps and
//! never a value.

use bcpl_word::{BinaryOp, Selector, UnaryOp};
use ocode::{Label, Op};

use super::{
    Destination, LINK_WORDS, Translator,
    constant::{ZeroDivisor, dyadic_operation, monadic_operation},
    names::Access,
    scope::Meaning,
};
use crate::{
    diagnostic::{Diagnostic, Lint},
    source::Span,
    tree::{Call, Command, Conditional, Dyadic, Expr, ExprKind, Exprs, Monadic},
};

/// What is wanted of a call or a `MATCH`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    Command,
    Value,
}

impl Translator<'_, '_> {
    /// Pushes the value of `expr`. With `float`, it stands where a float is expected.
    pub(super) fn load(&mut self, expr: &Expr<'_>, float: bool) {
        let cell = self.depth;
        let facts = self.facts(expr);
        if facts.constant {
            self.load_constant(expr, float);
        } else {
            self.nested(expr.span, |this| this.load_variable(expr, float || facts.float));
        }
        self.depth = cell + 1;
    }

    pub(super) fn load_all(&mut self, list: Exprs<'_>) {
        for expr in list {
            self.load(expr, false);
        }
    }

    fn load_constant(&mut self, expr: &Expr<'_>, float: bool) {
        match (self.evaluate(expr, float), expr.kind) {
            (_, ExprKind::Truth(truth)) => self.emit(if truth { Op::True } else { Op::False }),
            (Ok(value), _) => self.emit(Op::Ln(value)),
            // The program may never get here, so the fault is left for it to make.
            (Err(ZeroDivisor(span)), _) => {
                self.report(
                    Diagnostic::warning(Lint::DivideByZero, span, "this divides by zero")
                        .help("the program faults if it gets here: correct the divisor"),
                );
                for op in [Op::Ln(1), Op::Ln(0), Op::Binary(BinaryOp::Div)] {
                    self.emit(op);
                }
            }
        }
    }

    fn load_variable(&mut self, expr: &Expr<'_>, float: bool) {
        match expr.kind {
            ExprKind::Name(name) => self.access(name, expr.span, Access::Read),
            ExprKind::String(id) => self.emit(Op::Lstr(self.reading.lexicon.string(id).into())),
            ExprKind::Query => self.emit(Op::Query),
            ExprKind::Number(_) | ExprKind::Truth(_) | ExprKind::Selector(_) => {
                self.load_constant(expr, float)
            }
            ExprKind::Jump(jump) => {
                self.jump(jump, expr.span);
                self.set_depth(self.depth + 1);
            }
            ExprKind::Monadic(Monadic::Address, operand) => self.load_address(operand),
            ExprKind::Monadic(Monadic::Indirect, address) => {
                self.load(address, false);
                self.suspect_indirection(expr, address);
                self.emit(Op::Rv);
            }
            ExprKind::Monadic(op, operand) => {
                self.check_sign(expr, op, operand);
                let (op, float) = monadic_operation(op, float);
                self.load(operand, float);
                if let Some(op) = op {
                    self.require_floats(op.is_float(), expr.span);
                    self.emit(Op::Unary(op));
                }
            }
            ExprKind::Dyadic(op, left, right) => self.load_dyadic(op, left, right, float),
            ExprKind::Conditional(parts) => self.conditional(parts, float),
            ExprKind::Call(call) => self.call(call, expr.span, Usage::Value),
            ExprKind::Table(items) => self.table(items),
            ExprKind::Valof(body) => {
                let (cell, end) = (self.depth, self.code.new_label());
                self.valof(body, expr.span, Destination::Label(end));
                self.emit(Op::Lab(end));
                self.emit(Op::Rstack(cell));
                self.mark_line(expr.span);
            }
            ExprKind::Match(parts) => self.match_construct(parts, expr.span, Usage::Value, float),
        }
    }

    pub(super) fn load_dyadic(
        &mut self,
        op: Dyadic,
        left: &Expr<'_>,
        right: &Expr<'_>,
        float: bool,
    ) {
        self.observe_dyadic(op, left, right);
        match op {
            Dyadic::Word(op) => {
                let op = dyadic_operation(op, float, self.facts(left), self.facts(right));
                self.binary(op, left, right);
            }
            Dyadic::Subscript => {
                self.binary(BinaryOp::Plus, left, right);
                self.emit(Op::Rv);
            }
            Dyadic::Byte => {
                self.load(left, false);
                self.load(right, false);
                self.emit(Op::GetByte);
            }
            Dyadic::Field => {
                let selector = self.field(left);
                self.load(right, false);
                self.emit(Op::SlctAp(selector));
            }
        }
    }

    /// Pushes `left op right`.
    pub(super) fn binary(&mut self, op: BinaryOp, left: &Expr<'_>, right: &Expr<'_>) {
        use BinaryOp::*;
        let cell = self.depth;
        // Where the order of the operands makes no difference to the operator, BCPL compilers
        // read a plain variable last. Programs have come to depend on it: `n + next()`.
        let symmetric = op.swapped() == Some(op) || matches!(op, FAdd | FMul);
        let variable_last =
            symmetric && matches!(left.kind, ExprKind::Name(_)) && self.facts(right).effects;
        let (first, second) = if variable_last { (right, left) } else { (left, right) };
        self.load(first, op.is_float());
        self.load(second, op.is_float());
        self.require_floats(op.is_float(), left.span.to(right.span));
        if matches!(op, Div | Rem) {
            self.mark_line(right.span);
        }
        self.emit(Op::Binary(op));
        self.depth = cell + 1;
    }

    /// The selector on the left of an `OF`.
    pub(super) fn field(&mut self, selector: &Expr<'_>) -> Selector {
        let value = self.constant(selector, false).unwrap_or(0);
        let field = Selector::unpack(self.word, value);
        if field.pack(self.word).is_none() {
            let message =
                format!("{value} is not a selector of a field in a {}-bit word", self.word);
            self.report(
                Diagnostic::error(selector.span, message)
                    .help("a selector is made with `SLCT size:shift:offset`"),
            );
        }
        field
    }

    pub(super) fn load_address(&mut self, expr: &Expr<'_>) {
        let cell = self.depth;
        match expr.kind {
            ExprKind::Name(name) => self.access(name, expr.span, Access::Address),
            ExprKind::Monadic(Monadic::Indirect, address) => self.load(address, false),
            ExprKind::Dyadic(Dyadic::Subscript, vector, index) => {
                self.binary(BinaryOp::Plus, vector, index)
            }
            _ => {
                let help = "`@` applies to a variable, to `!address` or to `vector!index`";
                self.report(Diagnostic::error(expr.span, "this has no address").help(help));
            }
        }
        self.depth = cell + 1;
    }

    fn conditional(&mut self, parts: &Conditional<'_>, float: bool) {
        let (cell, otherwise, end) = (self.depth, self.code.new_label(), self.code.new_label());
        self.jump_if(parts.condition, false, otherwise);
        self.load(parts.if_true, float);
        self.code.leave_for(end);
        self.set_depth(cell);
        self.code.place(otherwise);
        self.load(parts.if_false, float);
        self.code.place(end);
    }

    /// Jumps to `target` if the truth of `condition` is `sense`.
    pub(super) fn jump_if(&mut self, condition: &Expr<'_>, sense: bool, target: Label) {
        self.nested(condition.span, |this| match condition.kind {
            ExprKind::Monadic(Monadic::Word(UnaryOp::Not), operand) => {
                this.jump_if(operand, !sense, target)
            }
            ExprKind::Dyadic(
                Dyadic::Word(op @ (BinaryOp::LogAnd | BinaryOp::LogOr)),
                left,
                right,
            ) => {
                // The truth value of the left operand that settles the matter.
                let decisive = op == BinaryOp::LogOr;
                let settled = if decisive == sense { target } else { this.code.new_label() };
                this.jump_if(left, decisive, settled);
                this.jump_if(right, sense, target);
                if settled != target {
                    this.code.place(settled);
                }
            }
            _ => this.test(condition, sense, target),
        });
    }

    fn test(&mut self, condition: &Expr<'_>, sense: bool, target: Label) {
        if self.facts(condition).constant
            && let Ok(value) = self.evaluate(condition, false)
        {
            if (value != 0) == sense {
                self.emit(Op::Jump(target));
            }
            return;
        }
        self.mark_line(condition.span);
        self.context.testing = condition.span;
        self.load(condition, false);
        self.branch(sense, target);
    }

    /// Pops a value, and jumps if its truth is `sense`.
    pub(super) fn branch(&mut self, sense: bool, target: Label) {
        self.emit(if sense { Op::Jt(target) } else { Op::Jf(target) });
        self.depth -= 1;
    }

    pub(super) fn call(&mut self, call: &Call<'_>, span: Span, usage: Usage) {
        let frame = self.depth;
        if let ExprKind::Name(name) = call.procedure.kind
            && let Some(Meaning::Host(name)) = self.scopes.find(name).map(|binding| binding.meaning)
        {
            self.load_all(call.arguments);
            self.emit(Op::Host { name: name.into(), arguments: call.arguments.len() as u32 });
            self.depth = frame + 1;
            return self.set_depth(frame + u32::from(usage == Usage::Value));
        }
        self.set_depth(frame + LINK_WORDS);
        self.load_all(call.arguments);
        self.observe_call(call, span, usage == Usage::Value);
        if self.lacks_date_vector(call) {
            self.push(Op::Ln(0));
        }
        self.load(call.procedure, false);
        self.mark_line(span);
        self.emit(if usage == Usage::Value { Op::Fnap(frame) } else { Op::Rtap(frame) });
        self.depth = frame + u32::from(usage == Usage::Value);
    }

    fn table(&mut self, items: Exprs<'_>) {
        let item = |expr: &&Expr<'_>| Op::ItemN(self.constant(expr, false).unwrap_or(0));
        let items: Vec<_> = items.iter().map(item).collect();
        let label = self.code.data(items);
        self.emit(Op::Lll(label));
    }

    /// Returns from the function with the value of `expr`.
    pub(super) fn return_value(&mut self, expr: &Expr<'_>, float: bool) {
        let facts = self.facts(expr);
        let float = float || facts.float;
        self.nested(expr.span, |this| match expr.kind {
            ExprKind::Valof(body) => this.valof(body, expr.span, Destination::Caller),
            ExprKind::Conditional(parts) if !facts.constant => {
                let otherwise = this.code.new_label();
                this.jump_if(parts.condition, false, otherwise);
                this.return_value(parts.if_true, float);
                this.code.place(otherwise);
                this.return_value(parts.if_false, float);
            }
            _ => {
                this.mark_line(expr.span);
                this.context.returning = expr.span;
                this.load(expr, float);
                this.observe_result(expr);
                this.emit(Op::Fnrn);
                this.depth -= 1;
            }
        });
    }

    /// Runs the body of a `VALOF`. One that ends without `RESULTIS` gives 0.
    fn valof(&mut self, body: &Command<'_>, span: Span, destination: Destination) {
        let outer = self.context.resultis_to.replace(destination);
        self.with_case_barrier(span, "a VALOF", |this| this.label_scope(body));
        self.context.resultis_to = outer;
        if self.code.is_reachable() {
            self.check_open_end(body, span, destination);
            self.emit(Op::Ln(0));
            self.emit(match destination {
                Destination::Label(end) => Op::Res(end),
                Destination::Caller => Op::Fnrn,
            });
        }
    }
}
