//! `MATCH`, `EVERY` and their lists of items.

use super::{Printer, join};
use crate::tree::{Body, Expr, Item, Match, Pattern, Variable};

impl Printer<'_> {
    pub(super) fn match_construct(&self, Match { every, arguments, items }: &Match) -> String {
        let word = if *every { "EVERY" } else { "MATCH" };
        format!("{word} ({}){}\n.", self.list(arguments), self.items(items))
    }

    /// What follows a procedure's parameters or an item's patterns.
    pub(super) fn body(&self, body: &Body, equals: &str) -> String {
        match body {
            Body::Function(result @ Expr::Match(_)) => {
                format!(" {equals} ({})", self.expr(result))
            }
            Body::Function(result) => format!(" {equals} {}", self.expr(result)),
            Body::Routine(command) => format!(" BE\n{}", self.braced(command)),
            Body::Patterns(items) => self.items(items),
        }
    }

    fn items(&self, items: &[Item]) -> String {
        join(items, "", |Item { patterns, body }| {
            format!("\n: {}{}", self.patterns(patterns), self.body(body, "=>"))
        })
    }

    fn patterns(&self, patterns: &[Pattern]) -> String {
        join(patterns, ", ", |pattern| self.pattern(pattern))
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Anything => "?".into(),
            Pattern::Name(local) => Variable::Local(*local).to_string(),
            Pattern::Number(number) => number.to_string(),
            Pattern::Range(low, high) => format!("{low}..{high}"),
            Pattern::Relation(relation, operand) => format!("{relation}({})", self.expr(operand)),
            Pattern::Vector(patterns) => format!("[{}]", self.patterns(patterns)),
            Pattern::Both(two) => join(&**two, " ", |part| match part {
                Pattern::Either(_) => format!("({})", self.pattern(part)),
                _ => self.pattern(part),
            }),
            Pattern::Either(two) => join(&**two, " | ", |part| self.pattern(part)),
        }
    }
}
