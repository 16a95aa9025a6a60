//! A shadow for each word of memory.
//!
//! Each run of words also has a summary, so that declaring a large vector or moving a block of
//! numbers need not visit every word. Addresses outside memory are ignored: the machine faults.

use super::shadow::{Note, Shadow};
use bcpl_system::memory::Table;
use std::{io, ops::Range};

const RUN: usize = 64;

/// What all the words of a run are known to be.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
enum Summary {
    Blank = 0,
    Numbers,
    Unknown,
}

pub(super) struct Shadows {
    words: Table<Shadow>,
    runs: Table<Summary>,
}

/// An address that a 32-bit host cannot count to must stay outside memory.
#[inline(always)]
fn index(address: u64) -> usize {
    address.try_into().unwrap_or(usize::MAX)
}

impl Shadows {
    pub(super) fn new(words: u64) -> io::Result<Shadows> {
        let words = index(words);
        // SAFETY: zeros are a blank shadow, and a blank summary.
        let (words, runs) = unsafe { (Table::zeroed(words)?, Table::zeroed(words / RUN + 1)?) };
        Ok(Shadows { words, runs })
    }

    #[inline]
    pub(super) fn get(&self, address: u64) -> Shadow {
        self.words.get(index(address)).copied().unwrap_or(Shadow::NUMBER)
    }

    #[inline]
    pub(super) fn put(&mut self, address: u64, shadow: Shadow) {
        if let Some(word) = self.words.get_mut(index(address)) {
            *word = shadow;
            self.runs[address as usize / RUN] = Summary::Unknown;
        }
    }

    pub(super) fn fill(&mut self, addresses: Range<u64>, shadow: Shadow) {
        addresses.for_each(|address| self.put(address, shadow));
    }

    /// Makes these words unset.
    #[inline]
    pub(super) fn clear(&mut self, addresses: Range<u64>) {
        let mut rest = index(addresses.start)..self.words.len().min(index(addresses.end));
        while let Some(part) = self.next_part(&mut rest, Summary::Blank) {
            let is_whole = part.len() == RUN;
            self.runs[part.start / RUN] = if is_whole { Summary::Blank } else { Summary::Unknown };
            self.words[part].fill(Shadow::BLANK);
        }
    }

    /// Whether these words, which are in memory, are all set and owe nothing to any address.
    pub(super) fn are_numbers(&mut self, addresses: Range<u64>) -> bool {
        let mut rest = addresses.start as usize..addresses.end as usize;
        while let Some(part) = self.next_part(&mut rest, Summary::Numbers) {
            if !self.words[part.clone()].iter().all(|it| it.is_set() && it.note == Note::Number) {
                return false;
            }
            if part.len() == RUN {
                self.runs[part.start / RUN] = Summary::Numbers;
            }
        }
        true
    }

    /// Both areas are in memory, and they may overlap.
    pub(super) fn copy(&mut self, to: u64, from: u64, count: u64) {
        if self.are_numbers(to..to + count) && self.are_numbers(from..from + count) {
            return;
        }
        let [to, from, count] = [to, from, count].map(|number| number as usize);
        self.words.copy_within(from..from + count, to);
        self.runs[to / RUN..(to + count).div_ceil(RUN)].fill(Summary::Unknown);
    }

    /// Takes words from `rest` up to the end of the first run that has another summary than
    /// `passed`, and gives those in that run.
    #[inline]
    fn next_part(&self, rest: &mut Range<usize>, passed: Summary) -> Option<Range<usize>> {
        if rest.start >= rest.end {
            return None;
        }
        let runs = &self.runs[rest.start / RUN..rest.end.div_ceil(RUN)];
        // A test that does not stop early is done on many at once.
        let all_pass =
            |runs: &&[Summary; 64]| runs.iter().fold(true, |all, &it| all & (it == passed));
        let skipped = 64 * runs.as_chunks().0.iter().take_while(all_pass).count();
        let run =
            rest.start / RUN + skipped + runs[skipped..].iter().position(|&it| it != passed)?;
        let part = rest.start.max(run * RUN)..rest.end.min((run + 1) * RUN);
        rest.start = part.end;
        Some(part)
    }
}
