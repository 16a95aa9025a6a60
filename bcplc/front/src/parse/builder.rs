//! Makes the nodes of the tree for the grammar, and groups operators by precedence.
//!
//! The operators that still lack a right operand form a stack. Each new dyadic operator first
//! applies those on the stack that bind at least as tightly as it does.

use std::cell::Cell;

use bcpl_word::{BinaryOp, UnaryOp};
use bumpalo::Bump;
use ocode::Label;

use crate::{lex::Name, source::Span, tree::*};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Equivalence,
    Or,
    /// Also `~`.
    And,
    /// Also the shifts.
    Relation,
    /// Also the monadic signs, which therefore take a whole product.
    Sum,
    Product,
    OlderByte,
    /// Monadic `!` and `@`, `FIX` and `FLOAT`.
    Indirection,
    Subscript,
}

/// An operator that lacks its right operand, on top of those before it.
pub struct Pending<'a> {
    before: Option<&'a Pending<'a>>,
    operator: Operator<'a>,
    precedence: Precedence,
}

#[derive(Clone, Copy)]
enum Operator<'a> {
    Monadic { start: u32, op: Monadic },
    Dyadic { left: &'a Expr<'a>, op: Dyadic },
}

#[derive(Clone, Copy)]
pub struct Builder<'a> {
    pub arena: &'a Bump,
    pub modern: bool,
}

/// The monadic operator that is written like a dyadic one.
pub fn sign(op: BinaryOp) -> Monadic {
    match op {
        BinaryOp::Minus => Monadic::Word(UnaryOp::Neg),
        BinaryOp::FSub => Monadic::Word(UnaryOp::FNeg),
        BinaryOp::FAdd => Monadic::FloatPlus,
        _ => Monadic::Plus,
    }
}

fn is_relation(op: Dyadic) -> bool {
    matches!(op, Dyadic::Word(op) if op.is_comparison())
}

impl<'a> Builder<'a> {
    pub fn node<T>(self, node: T) -> &'a T {
        self.arena.alloc(node)
    }

    pub fn slice<T: Copy>(self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    pub fn expr(self, start: u32, kind: ExprKind<'a>, end: u32) -> &'a Expr<'a> {
        self.node(Expr { kind, span: Span::new(start, end), facts: Cell::new(None) })
    }

    pub fn command(self, start: u32, kind: CommandKind<'a>, end: u32) -> &'a Command<'a> {
        self.node(Command { kind, span: Span::new(start, end) })
    }

    pub fn sequence(self, first: &'a Command<'a>, second: &'a Command<'a>) -> &'a Command<'a> {
        self.command(
            first.span.start,
            CommandKind::Block(self.slice(&[first, second])),
            second.span.end,
        )
    }

    pub fn labelled(self, name: Name, span: Span, body: &'a Command<'a>) -> &'a Command<'a> {
        let name = Declared { name, span, float: false };
        let labelled = self.node(Labelled { name, body, label: Cell::new(Label(0)) });
        self.command(span.start, CommandKind::Labelled(labelled), span.end)
    }

    pub fn conditional(self, parts: Conditional<'a>) -> &'a Expr<'a> {
        let span = parts.condition.span.to(parts.if_false.span);
        self.expr(span.start, ExprKind::Conditional(self.node(parts)), span.end)
    }

    pub fn call(self, procedure: &'a Expr<'a>, arguments: Exprs<'a>, end: u32) -> &'a Expr<'a> {
        self.expr(
            procedure.span.start,
            ExprKind::Call(self.node(Call { procedure, arguments })),
            end,
        )
    }

    /// `method#(object, ...)` is `(!object)!method` called with all the arguments.
    pub fn method_call(self, method: &'a Expr<'a>, arguments: Exprs<'a>, end: u32) -> &'a Expr<'a> {
        let start = method.span.start;
        let methods = self.expr(start, ExprKind::Monadic(Monadic::Indirect, arguments[0]), end);
        self.call(self.join(methods, Dyadic::Subscript, method), arguments, end)
    }

    pub fn element_pattern(self, element: &'a Expr<'a>) -> &'a Pattern<'a> {
        self.node(match element.kind {
            ExprKind::Query => Pattern::Anything,
            ExprKind::Name(name) => {
                Pattern::Name(Declared { name, span: element.span, float: false })
            }
            _ => Pattern::Literal(element),
        })
    }

    pub fn monadic(
        self,
        before: Option<&'a Pending<'a>>,
        start: u32,
        op: Monadic,
    ) -> &'a Pending<'a> {
        let precedence = match op {
            Monadic::Word(UnaryOp::Not) => Precedence::And,
            Monadic::Word(UnaryOp::Abs | UnaryOp::FAbs) if !self.modern => Precedence::Product,
            Monadic::Word(UnaryOp::Fix | UnaryOp::Float) => Precedence::Indirection,
            Monadic::Indirect | Monadic::Address => Precedence::Indirection,
            Monadic::Word(_) | Monadic::Plus | Monadic::FloatPlus => Precedence::Sum,
        };
        self.node(Pending { before, operator: Operator::Monadic { start, op }, precedence })
    }

    pub fn dyadic(
        self,
        mut before: Option<&'a Pending<'a>>,
        mut left: &'a Expr<'a>,
        op: Dyadic,
    ) -> &'a Pending<'a> {
        let precedence = self.precedence(op);
        while let Some(top) = before.filter(|top| top.precedence >= precedence) {
            let middle = left;
            (before, left) = (top.before, self.apply(top, left));
            // In `a < b < c`, go on as if `a < b & b < c` had been written, but binding as `<` does.
            if is_relation(op)
                && matches!(top.operator, Operator::Dyadic { op, .. } if is_relation(op))
            {
                let and = Dyadic::Word(BinaryOp::LogAnd);
                if let Some(chain) = before.filter(|chain| chain.is_relation_chain()) {
                    (before, left) = (chain.before, self.apply(chain, left));
                }
                let operator = Operator::Dyadic { left, op: and };
                (before, left) =
                    (Some(self.node(Pending { before, operator, precedence })), middle);
                break;
            }
        }
        self.node(Pending { before, operator: Operator::Dyadic { left, op }, precedence })
    }

    /// Applies all the pending operators.
    pub fn finish(
        self,
        mut pending: Option<&'a Pending<'a>>,
        mut right: &'a Expr<'a>,
    ) -> &'a Expr<'a> {
        while let Some(top) = pending {
            (pending, right) = (top.before, self.apply(top, right));
        }
        right
    }

    fn apply(self, pending: &Pending<'a>, right: &'a Expr<'a>) -> &'a Expr<'a> {
        match pending.operator {
            Operator::Monadic { start, op } => {
                self.expr(start, ExprKind::Monadic(op, right), right.span.end)
            }
            Operator::Dyadic { left, op } => self.join(left, op, right),
        }
    }

    fn join(self, left: &'a Expr<'a>, op: Dyadic, right: &'a Expr<'a>) -> &'a Expr<'a> {
        self.expr(left.span.start, ExprKind::Dyadic(op, left, right), right.span.end)
    }

    fn precedence(self, op: Dyadic) -> Precedence {
        use BinaryOp::*;
        match op {
            Dyadic::Byte if !self.modern => Precedence::OlderByte,
            Dyadic::Subscript | Dyadic::Byte | Dyadic::Field => Precedence::Subscript,
            Dyadic::Word(Mult | Div | Rem | FMul | FDiv | FMod) => Precedence::Product,
            Dyadic::Word(Plus | Minus | FAdd | FSub) => Precedence::Sum,
            Dyadic::Word(LogAnd) => Precedence::And,
            Dyadic::Word(LogOr) => Precedence::Or,
            Dyadic::Word(Eqv | Neqv) => Precedence::Equivalence,
            Dyadic::Word(_) => Precedence::Relation,
        }
    }
}

impl Pending<'_> {
    /// Whether this is the `&` that joins two comparisons of a chain.
    fn is_relation_chain(&self) -> bool {
        self.precedence == Precedence::Relation
            && matches!(self.operator, Operator::Dyadic { op: Dyadic::Word(BinaryOp::LogAnd), .. })
    }
}
