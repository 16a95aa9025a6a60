//! Makes the nodes of the tree for the grammar, and groups operators by precedence.
//!
//! The operators that still lack a right operand form a stack. Each new dyadic operator first
//! applies those on the stack that bind at least as tightly as it does.

use std::cell::{Cell, RefCell};

use bcpl_word::{BinaryOp, UnaryOp};
use bumpalo::Bump;
use ocode::Label;

use crate::{handle::Name, source::Span, tree::*};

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

/// An operator that lacks its right operand.
#[derive(Clone, Copy)]
struct Pending<'a> {
    operator: Operator<'a>,
    precedence: Precedence,
}

/// An unfinished expression, known by where its operators start on the stack.
#[derive(Clone, Copy)]
pub struct Chain(usize);

#[derive(Clone, Copy)]
enum Operator<'a> {
    Monadic { start: u32, op: Monadic },
    Dyadic { left: &'a Expr<'a>, op: Dyadic },
}

/// A list that is still growing, held by its last element.
pub struct List<'a, T> {
    last: T,
    before: Option<&'a List<'a, T>>,
}

pub struct Builder<'a> {
    arena: &'a Bump,
    modern: bool,
    pending: RefCell<Vec<Pending<'a>>>,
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
    pub fn new(arena: &'a Bump, modern: bool) -> Self {
        Builder { arena, modern, pending: RefCell::default() }
    }

    pub fn node<T>(&self, node: T) -> &'a T {
        self.arena.alloc(node)
    }

    pub fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    pub fn append<T>(&self, before: Option<&'a List<'a, T>>, last: T) -> &'a List<'a, T> {
        self.node(List { last, before })
    }

    pub fn collect<T: Copy>(&self, list: &'a List<'a, T>) -> &'a [T] {
        let backwards = || std::iter::successors(Some(list), |list| list.before);
        let items = self.arena.alloc_slice_fill_copy(backwards().count(), list.last);
        for (item, list) in items.iter_mut().rev().zip(backwards()) {
            *item = list.last;
        }
        items
    }

    pub fn declaration(
        &self,
        start: u32,
        declaration: Declaration<'a>,
        end: u32,
    ) -> &'a Command<'a> {
        self.command(start, CommandKind::Declaration(declaration), end)
    }

    #[inline]
    pub fn expr(&self, start: u32, kind: ExprKind<'a>, end: u32) -> &'a Expr<'a> {
        self.node(Expr { kind, span: Span::new(start, end), facts: Cell::new(None) })
    }

    pub fn command(&self, start: u32, kind: CommandKind<'a>, end: u32) -> &'a Command<'a> {
        self.node(Command { kind, span: Span::new(start, end) })
    }

    pub fn sequence(&self, first: &'a Command<'a>, second: &'a Command<'a>) -> &'a Command<'a> {
        self.command(
            first.span.start,
            CommandKind::Block(self.slice(&[first, second])),
            second.span.end,
        )
    }

    pub fn labelled(&self, name: Name, span: Span, body: &'a Command<'a>) -> &'a Command<'a> {
        let name = Declared { name, span, float: false };
        let labelled = self.node(Labelled { name, body, label: Cell::new(Label(0)) });
        self.command(span.start, CommandKind::Labelled(labelled), span.end)
    }

    pub fn conditional(&self, parts: Conditional<'a>) -> &'a Expr<'a> {
        let span = parts.condition.span.to(parts.if_false.span);
        self.expr(span.start, ExprKind::Conditional(self.node(parts)), span.end)
    }

    pub fn call(&self, procedure: &'a Expr<'a>, arguments: Exprs<'a>, end: u32) -> &'a Expr<'a> {
        self.expr(
            procedure.span.start,
            ExprKind::Call(self.node(Call { procedure, arguments })),
            end,
        )
    }

    /// `method#(object, ...)` is `(!object)!method` called with all the arguments.
    pub fn method_call(
        &self,
        method: &'a Expr<'a>,
        arguments: Exprs<'a>,
        end: u32,
    ) -> &'a Expr<'a> {
        let start = method.span.start;
        let methods = self.expr(start, ExprKind::Monadic(Monadic::Indirect, arguments[0]), end);
        self.call(self.join(methods, Dyadic::Subscript, method), arguments, end)
    }

    pub fn element_pattern(&self, element: &'a Expr<'a>) -> &'a Pattern<'a> {
        self.node(match element.kind {
            ExprKind::Query => Pattern::Anything,
            ExprKind::Name(name) => {
                Pattern::Name(Declared { name, span: element.span, float: false })
            }
            _ => Pattern::Literal(element),
        })
    }

    pub fn monadic(&self, chain: Option<Chain>, start: u32, op: Monadic) -> Chain {
        let precedence = match op {
            Monadic::Word(UnaryOp::Not) => Precedence::And,
            Monadic::Word(UnaryOp::Abs | UnaryOp::FAbs) if !self.modern => Precedence::Product,
            Monadic::Word(UnaryOp::Fix | UnaryOp::Float) => Precedence::Indirection,
            Monadic::Indirect | Monadic::Address => Precedence::Indirection,
            Monadic::Word(_) | Monadic::Plus | Monadic::FloatPlus => Precedence::Sum,
        };
        let chain = chain.unwrap_or_else(|| self.new_chain());
        self.push(Operator::Monadic { start, op }, precedence);
        chain
    }

    pub fn dyadic(&self, chain: Option<Chain>, mut left: &'a Expr<'a>, op: Dyadic) -> Chain {
        let chain = chain.unwrap_or_else(|| self.new_chain());
        let precedence = self.precedence(op);
        while let Some(top) = self.pop_if(chain, |top| top.precedence >= precedence) {
            let middle = left;
            left = self.apply(top, left);
            // In `a < b < c`, go on as if `a < b & b < c` had been written, but binding as `<` does.
            if is_relation(op)
                && matches!(top.operator, Operator::Dyadic { op, .. } if is_relation(op))
            {
                if let Some(earlier) = self.pop_if(chain, Pending::joins_relations) {
                    left = self.apply(earlier, left);
                }
                self.push(
                    Operator::Dyadic { left, op: Dyadic::Word(BinaryOp::LogAnd) },
                    precedence,
                );
                left = middle;
                break;
            }
        }
        self.push(Operator::Dyadic { left, op }, precedence);
        chain
    }

    /// Applies all of a chain's operators.
    pub fn finish(&self, chain: Chain, mut right: &'a Expr<'a>) -> &'a Expr<'a> {
        while let Some(top) = self.pop_if(chain, |_| true) {
            right = self.apply(top, right);
        }
        right
    }

    fn new_chain(&self) -> Chain {
        Chain(self.pending.borrow().len())
    }

    fn push(&self, operator: Operator<'a>, precedence: Precedence) {
        self.pending.borrow_mut().push(Pending { operator, precedence });
    }

    /// Takes the chain's last operator, if it has one that is `wanted`.
    fn pop_if(&self, chain: Chain, wanted: impl Fn(Pending<'a>) -> bool) -> Option<Pending<'a>> {
        let mut pending = self.pending.borrow_mut();
        let any_left = pending.len() > chain.0;
        pending.pop_if(|top| any_left && wanted(*top))
    }

    fn apply(&self, pending: Pending<'a>, right: &'a Expr<'a>) -> &'a Expr<'a> {
        match pending.operator {
            Operator::Monadic { start, op } => {
                self.expr(start, ExprKind::Monadic(op, right), right.span.end)
            }
            Operator::Dyadic { left, op } => self.join(left, op, right),
        }
    }

    fn join(&self, left: &'a Expr<'a>, op: Dyadic, right: &'a Expr<'a>) -> &'a Expr<'a> {
        self.expr(left.span.start, ExprKind::Dyadic(op, left, right), right.span.end)
    }

    fn precedence(&self, op: Dyadic) -> Precedence {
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
    fn joins_relations(self) -> bool {
        self.precedence == Precedence::Relation
            && matches!(self.operator, Operator::Dyadic { op: Dyadic::Word(BinaryOp::LogAnd), .. })
    }
}
