//! Translates `MATCH`, `EVERY` and procedures defined by patterns.
//!
//! The arguments lie in consecutive frame cells. A name in a pattern takes no cell of its own: it
//! is another name for the argument, or for the element of a vector, that it stands against.

use bcpl_word::BinaryOp;
use ocode::{Label, Op};

use super::{
    Translator,
    constant::dyadic_operation,
    expression::Usage,
    names::Access,
    scope::{Location, Mark, Meaning},
};
use crate::{
    diagnostic::Diagnostic,
    source::Span,
    tree::{Body, Declared, Expr, Facts, Match, MatchItem, Pattern, Patterns},
};

/// What becomes of the value of an item's body.
#[derive(Clone, Copy)]
pub enum Outcome {
    /// The bodies are commands.
    Nothing,
    Returned,
    /// Left in this cell.
    Kept(u32),
    /// Added to this cell.
    Summed(u32),
}

/// How a list of items is run.
#[derive(Clone, Copy)]
pub struct Matching {
    pub first_argument: u32,
    pub outcome: Outcome,
    pub every: bool,
    pub float: bool,
}

impl<'a> Translator<'_, 'a> {
    pub(super) fn match_construct(
        &mut self,
        parts: &Match<'_>,
        span: Span,
        usage: Usage,
        float: bool,
    ) {
        let Match { every, arguments, items } = *parts;
        let result = self.depth;
        // With no item chosen the result is 0, which is also the float 0.0.
        let outcome = match usage {
            Usage::Command => Outcome::Nothing,
            Usage::Value => {
                self.push(Op::Ln(0));
                if every { Outcome::Summed(result) } else { Outcome::Kept(result) }
            }
        };
        let first_argument = self.depth;
        self.load_all(arguments);
        for _ in arguments.len() as u32..self.arity(items) {
            self.push(Op::Query);
        }
        self.emit(Op::Store);
        let matching = Matching { first_argument, outcome, every, float };
        self.with_case_barrier(span, "a match item", |this| this.match_items(items, matching));
        self.set_depth(first_argument);
    }

    /// How many arguments the items look at.
    pub(super) fn arity(&mut self, items: &[&MatchItem<'_>]) -> u32 {
        items.iter().map(|item| self.reach(item.patterns, item.span)).max().unwrap_or(0)
    }

    fn reach(&mut self, patterns: Patterns<'_>, span: Span) -> u32 {
        patterns
            .iter()
            .zip(0..)
            .map(|(pattern, index)| index + self.width(pattern, span))
            .max()
            .unwrap_or(0)
    }

    fn width(&mut self, pattern: &Pattern<'_>, span: Span) -> u32 {
        self.nested(span, |this| match *pattern {
            Pattern::Both(left, right) | Pattern::Either(left, right) => {
                this.width(left, span).max(this.width(right, span))
            }
            Pattern::Group(patterns) => this.reach(patterns, span),
            _ => 1,
        })
    }

    pub(super) fn match_items(&mut self, items: &[&MatchItem<'_>], matching: Matching) {
        let end = self.code.new_label();
        let outer = (self.context.next_to, self.context.exit_to.replace(end));
        let arguments = Location::Cell(matching.first_argument);
        for item in items {
            let (scope, next) = (self.scopes.mark(), self.code.new_label());
            self.context.next_to = Some(next);
            self.mark_line(item.span);
            let all = &Pattern::Group(item.patterns);
            self.declare_pattern(all, arguments, item.span, scope);
            self.test_pattern(all, arguments, item.span, next);
            self.item_body(item, matching);
            if !matching.every {
                self.code.leave_for(end);
            }
            self.scopes.leave(scope);
            self.emit(Op::EndLocals(matching.first_argument));
            self.code.place(next);
        }
        self.code.place(end);
        (self.context.next_to, self.context.exit_to) = outer;
    }

    fn item_body(&mut self, item: &MatchItem<'_>, Matching { outcome, float, .. }: Matching) {
        let depth = self.depth;
        match (item.body, outcome) {
            (Body::Command(body), Outcome::Nothing) => self.label_scope(body),
            (Body::Expression(body), Outcome::Returned) => self.return_value(body, float),
            (Body::Expression(body), Outcome::Kept(cell)) => {
                self.load(body, float);
                self.emit(Op::Sp(cell));
            }
            (Body::Expression(body), Outcome::Summed(cell)) => {
                self.load(body, float);
                self.emit(Op::Lp(cell));
                self.emit(Op::Binary(if float { BinaryOp::FAdd } else { BinaryOp::Plus }));
                self.emit(Op::Sp(cell));
            }
            (Body::Command(_), _) => {
                self.report(Diagnostic::error(
                    item.span,
                    "this item must give a value: write `=>` for `BE`",
                ));
            }
            (Body::Expression(_), _) => {
                self.report(Diagnostic::error(
                    item.span,
                    "this item must be a command: write `BE` for `=>`",
                ));
            }
        }
        self.depth = depth;
    }

    /// The value that a name in a pattern has to match, unless the name is a new variable.
    fn pattern_constant(&self, declared: Declared) -> Option<i64> {
        match self.scopes.find(declared.name)?.meaning {
            Meaning::Manifest(value) if !declared.float => Some(value),
            _ => None,
        }
    }

    /// Calls `visit` for each pattern directly inside a `( )` or `[ ]`, with its location.
    fn for_each_part(
        &mut self,
        pattern: &Pattern<'_>,
        at: Location<'a>,
        mut visit: impl FnMut(&mut Self, &Pattern<'_>, Location<'a>),
    ) {
        let (parts, first) = match *pattern {
            Pattern::Group(parts) => (parts, at),
            Pattern::Vector(parts) => (parts, Location::Element(self.reading.arena.alloc(at), 0)),
            _ => return,
        };
        for (part, index) in parts.iter().zip(0..) {
            visit(self, part, first.advanced(index));
        }
    }

    fn declare_pattern(
        &mut self,
        pattern: &Pattern<'_>,
        at: Location<'a>,
        span: Span,
        group: Mark,
    ) {
        self.nested(span, |this| match *pattern {
            Pattern::Name(declared) if this.pattern_constant(declared).is_none() => {
                this.bind_distinct(declared, Meaning::Local(at), group);
                this.settle(declared, at);
            }
            Pattern::Both(left, right) | Pattern::Either(left, right) => {
                this.declare_pattern(left, at, span, group);
                this.declare_pattern(right, at, span, group);
            }
            _ => this.for_each_part(pattern, at, |this, part, at| {
                this.declare_pattern(part, at, span, group)
            }),
        });
    }

    /// Jumps to `failure` unless the pattern matches.
    fn test_pattern(
        &mut self,
        pattern: &Pattern<'_>,
        at: Location<'a>,
        span: Span,
        failure: Label,
    ) {
        self.nested(span, |this| match *pattern {
            Pattern::Anything => {}
            Pattern::Name(declared) => {
                if let Some(value) = this.pattern_constant(declared) {
                    this.access_location(at, span, Access::Read);
                    for op in [Op::Ln(value), Op::Binary(BinaryOp::Eq), Op::Jf(failure)] {
                        this.emit(op);
                    }
                }
            }
            Pattern::Literal(value) => this.compare(at, BinaryOp::Eq, value, failure),
            Pattern::Relation(op, operand) => {
                let op = dyadic_operation(op, false, Facts::default(), this.facts(operand));
                this.compare(at, op, operand, failure);
            }
            Pattern::Range { low, high, float } => {
                let float = float || this.facts(low).float || this.facts(high).float;
                this.compare(at, if float { BinaryOp::FGe } else { BinaryOp::Ge }, low, failure);
                this.compare(at, if float { BinaryOp::FLe } else { BinaryOp::Le }, high, failure);
            }
            Pattern::Jump(jump, span) => this.jump(jump, span),
            Pattern::Both(left, right) => {
                this.test_pattern(left, at, span, failure);
                this.test_pattern(right, at, span, failure);
            }
            Pattern::Either(left, right) => {
                let (second, success) = (this.code.new_label(), this.code.new_label());
                this.test_pattern(left, at, span, second);
                this.code.leave_for(success);
                this.code.place(second);
                this.test_pattern(right, at, span, failure);
                this.code.place(success);
            }
            Pattern::Group(_) | Pattern::Vector(_) => {
                this.for_each_part(pattern, at, |this, part, at| {
                    this.test_pattern(part, at, span, failure)
                });
            }
        });
    }

    fn compare(&mut self, at: Location<'a>, op: BinaryOp, operand: &Expr<'_>, failure: Label) {
        self.access_location(at, operand.span, Access::Read);
        self.depth += 1;
        self.load(operand, op.is_float());
        self.require_floats(op.is_float(), operand.span);
        self.emit(Op::Binary(op));
        self.depth -= 1;
        self.branch(false, failure);
    }
}
