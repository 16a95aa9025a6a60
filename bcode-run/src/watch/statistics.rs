//! `--stats`. The run only counts visits to each address; the instructions there are sorted into
//! kinds afterwards.

use super::{percentage, profile::Profile};
use crate::engine::Machine;
use bcode::{Object, Operation, Size};
use std::{cmp::Reverse, collections::BTreeMap};

pub(super) struct Statistics {
    /// For each word of the program vector.
    visits: Vec<u64>,
    /// The most words that any one stack has held.
    deepest_words: u64,
}

#[derive(Default)]
struct Totals {
    instructions: u64,
    in_library: u64,
    double_words: u64,
    host_calls: u64,
    by_mnemonic: BTreeMap<String, u64>,
}

impl Statistics {
    pub(super) fn new(image: &Object) -> Statistics {
        Statistics { visits: vec![0; image.code.len()], deepest_words: 0 }
    }

    /// Counts the instruction at C.
    pub(super) fn count_next(&mut self, machine: &Machine) {
        if let Some(address) = machine.program.relative(machine.registers.c) {
            self.visits[address.0 as usize] += 1;
        }
        if machine.stack.contains(&machine.registers.s) {
            let words = machine.registers.s - machine.stack.start + 1;
            self.deepest_words = self.deepest_words.max(words);
        }
    }

    pub(super) fn report(&self, machine: &Machine, profile: &Profile) -> String {
        let totals = self.totals(machine);
        let figures = [
            ("instructions executed", totals.instructions),
            ("  in the library", totals.in_library),
            ("  of two words", totals.double_words),
            ("procedure calls", profile.calls()),
            ("host calls", totals.host_calls),
            ("coroutine changes", profile.coroutine_changes),
            ("deepest stack in words", self.deepest_words),
            ("deepest stack in frames", profile.deepest_frames as u64),
        ];
        let mut text = figures.map(|(name, figure)| format!("{name:<24}{figure:>12}\n")).concat();
        text += "instructions by kind\n";
        let mut kinds = Vec::from_iter(totals.by_mnemonic);
        kinds.sort_by_key(|&(_, count)| Reverse(count));
        for (mnemonic, count) in kinds {
            let share = percentage(count, totals.instructions);
            text += &format!("  {mnemonic:<22}{count:>12}  {share}\n");
        }
        text
    }

    fn totals(&self, machine: &Machine) -> Totals {
        let mut totals = Totals::default();
        let visited = machine.program.code.clone().zip(&self.visits).filter(|&(_, &n)| n > 0);
        for (address, &count) in visited {
            totals.instructions += count;
            let Some(instruction) = machine.fetch(address) else { continue };
            let count_if = |condition: bool| if condition { count } else { 0 };
            totals.in_library += count_if(machine.program.is_library(address));
            totals.double_words += count_if(instruction.size == Size::Double);
            totals.host_calls +=
                count_if(matches!(instruction.operation(), Some(Operation::Host(_))));
            let text = instruction.to_string();
            let mnemonic = text.split_once(' ').map_or(&*text, |(mnemonic, _)| mnemonic);
            *totals.by_mnemonic.entry(mnemonic.into()).or_default() += count;
        }
        totals
    }
}
