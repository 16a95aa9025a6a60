//! The table of a `SWITCHON`, and the choice between SWITCHB and SWITCHX.

use crate::code::{Cell, Label};
use bcode::Operation;

pub struct Switch {
    pub default: Label,
    /// In ascending order of value.
    pub cases: Vec<(i64, Label)>,
}

impl Switch {
    pub fn labels(&self) -> impl Iterator<Item = Label> {
        self.cases.iter().map(|&(_, label)| label).chain([self.default])
    }

    /// The instruction, the count, the default, and a value and a label for each case.
    fn searched_words(&self) -> u64 {
        3 + 2 * self.cases.len() as u64
    }

    /// The instruction, both bounds, the default, and a label for each value between the bounds.
    fn indexed_words(&self) -> u64 {
        match (self.cases.first(), self.cases.last()) {
            (Some(&(min, _)), Some(&(max, _))) => max.abs_diff(min).saturating_add(5),
            _ => u64::MAX,
        }
    }

    pub fn words(&self) -> u64 {
        self.searched_words().min(self.indexed_words())
    }

    /// The instruction that takes fewer words; SWITCHX on a tie, as it is the faster.
    pub fn operation(&self) -> Operation {
        if self.indexed_words() <= self.searched_words() {
            Operation::SwitchX
        } else {
            Operation::SwitchB
        }
    }

    /// The words that follow the instruction.
    pub fn table(&self) -> Vec<Cell> {
        let default = Cell::Address(self.default);
        if self.operation() == Operation::SwitchB {
            let pairs =
                self.cases.iter().flat_map(|&(value, to)| [Cell::Number(value), Cell::Address(to)]);
            return [Cell::Number(self.cases.len() as i64), default]
                .into_iter()
                .chain(pairs)
                .collect();
        }
        let (min, max) = (self.cases[0].0, self.cases[self.cases.len() - 1].0);
        let mut labels = vec![default; max.abs_diff(min) as usize + 1];
        for &(value, to) in &self.cases {
            labels[value.abs_diff(min) as usize] = Cell::Address(to);
        }
        [Cell::Number(min), Cell::Number(max), default].into_iter().chain(labels).collect()
    }
}
