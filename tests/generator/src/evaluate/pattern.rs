//! `MATCH`, `EVERY` and procedures defined by patterns.

use super::{Evaluator, Flow, Jump};
use crate::{
    arithmetic::holds,
    tree::{Body, Item, Match, Pattern},
};

impl<'a> Evaluator<'a> {
    pub(super) fn match_arguments(&mut self, parts: &'a Match) -> Flow<Option<i64>> {
        let arguments = self.values(&parts.arguments)?;
        self.scoped(|this| {
            let first = this.memory.len();
            this.memory.extend(arguments);
            this.match_items(&parts.items, first, parts.every)
        })
    }

    /// The sum of the values of the items that are run, if they are expressions.
    pub(super) fn match_items(
        &mut self,
        items: &'a [Item],
        arguments: usize,
        every: bool,
    ) -> Flow<Option<i64>> {
        let mut sum = 0;
        for item in items {
            if !self.all_match(&item.patterns, arguments)? {
                continue;
            }
            match self.body(&item.body, arguments) {
                Ok(value) => sum += i128::from(value.unwrap_or(0)),
                Err(Jump::Next) => continue,
                Err(Jump::Exit) => break,
                Err(jump) => return Err(jump),
            }
            if !every {
                break;
            }
        }
        Ok(matches!(items[0].body, Body::Function(_)).then(|| self.word.wrap(sum)))
    }

    fn all_match(&mut self, patterns: &'a [Pattern], first: usize) -> Flow<bool> {
        for (pattern, address) in patterns.iter().zip(first..) {
            if !self.matches(pattern, address)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn matches(&mut self, pattern: &'a Pattern, address: usize) -> Flow<bool> {
        self.steps += 1;
        let value = self.memory[address];
        Ok(match pattern {
            Pattern::Anything => true,
            Pattern::Name(local) => {
                self.name(*local, address);
                true
            }
            Pattern::Number(number) => value == *number,
            Pattern::Range(low, high) => (*low..=*high).contains(&value),
            Pattern::Relation(relation, operand) => holds(*relation, value, self.value(operand)?),
            Pattern::Vector(patterns) => self.all_match(patterns, value as usize)?,
            Pattern::Both(two) => {
                self.matches(&two[0], address)? && self.matches(&two[1], address)?
            }
            Pattern::Either(two) => {
                self.matches(&two[0], address)? || self.matches(&two[1], address)?
            }
        })
    }
}
