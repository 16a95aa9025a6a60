//! Random `MATCH` and `EVERY`, and the items of procedures that are defined by patterns.

use super::{
    Generator,
    call::PATTERN_MASK,
    expression::RELATIONS,
    scope::{Extent, Kind},
};
use crate::tree::{Body, Expr, Item, Match, Pattern};

impl Generator {
    pub(super) fn matched_kinds(&mut self) -> Vec<Kind> {
        let count = self.random.usize(1..=3);
        self.several(count, |this| match this.one_in(5) {
            true => Kind::Pointer(Extent::from_zero(2)),
            false => Kind::Integer,
        })
    }

    pub(super) fn match_construct(&mut self, has_value: bool) -> Box<Match> {
        let kinds = self.matched_kinds();
        let argument = |&kind| match kind {
            Kind::Integer => self.integer(1).masked(PATTERN_MASK),
            _ => self.of_kind(kind, 1),
        };
        let arguments: Vec<Expr> = kinds.iter().map(argument).collect();
        Box::new(Match { every: self.one_in(3), arguments, items: self.items(&kinds, has_value) })
    }

    pub(super) fn items(&mut self, kinds: &[Kind], has_value: bool) -> Vec<Item> {
        let count = self.random.usize(1..=4);
        self.several(count, |this| this.scoped(|this| this.item(kinds, has_value)))
    }

    fn item(&mut self, kinds: &[Kind], has_value: bool) -> Item {
        let mut names = Vec::new();
        let pattern = |&kind| match kind {
            Kind::Integer => self.pattern(Some(&mut names)),
            // To assign to an element's name would be an effect.
            _ if self.is_pure() => Pattern::Vector(self.several(2, |this| this.pattern(None))),
            _ => Pattern::Vector(self.several(2, |this| this.pattern(Some(&mut names)))),
        };
        let patterns = kinds.iter().map(pattern).collect();
        for local in names {
            self.start_run();
            self.bind(local, &[Kind::Integer]);
        }
        self.start_run();
        self.context.nesting += 1;
        (self.context.exits.in_item, self.context.exits.may_exit) = (true, !has_value);
        let body = match has_value {
            true => Body::Function(self.integer(2)),
            false => Body::Routine(self.short_block()),
        };
        Item { patterns, body }
    }

    /// A pattern for an integer. If there is a list of `names`, it may add one.
    fn pattern(&mut self, names: Option<&mut Vec<usize>>) -> Pattern {
        let test = self.random.bool().then(|| self.test());
        let Some(names) = names.filter(|_| self.random.bool()) else {
            return test.unwrap_or(Pattern::Anything);
        };
        let local = self.new_locals(1);
        names.push(local);
        test.into_iter()
            .fold(Pattern::Name(local), |name, test| Pattern::Both(Box::new([name, test])))
    }

    fn test(&mut self) -> Pattern {
        let number = self.random.i64(-1..=PATTERN_MASK as i64);
        match self.random.u8(..6) {
            0 => Pattern::Number(number),
            1 | 2 => Pattern::Range(number, number + self.random.i64(0..6)),
            3 => Pattern::Either(Box::new([Pattern::Number(number), self.test()])),
            _ => {
                let operand = self.pure_integer(0).masked(PATTERN_MASK);
                Pattern::Relation(self.pick(&RELATIONS), operand)
            }
        }
    }
}
