//! Backtraces, read from the link words. Every engine leaves these in order when it stops.

use crate::machine::{RETURN_AGAIN, State, program::Program};
use bcpl_cli::escape;
use std::fmt::Write;

/// The longest cycle of calls that is folded into one mention.
const LONGEST_CYCLE: usize = 8;
/// Past this many lines, the middle of a backtrace is left out.
const MOST_LINES: usize = 40;
const MOST_ANCESTORS: usize = 20;

/// One activation of a procedure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Frame {
    /// An address within the instruction being executed.
    pub(crate) address: u64,
    pub(crate) p: u64,
}

impl<H> State<'_, H> {
    /// The current coroutine's frames, innermost first.
    pub(crate) fn frames(&self) -> impl Iterator<Item = Frame> {
        let innermost = Frame { address: self.registers.c, p: self.registers.p };
        std::iter::once(innermost).chain(self.callers(innermost.p))
    }

    /// The same, followed by the frames of the coroutines that are waiting on this one.
    pub(crate) fn frames_with_ancestors(&self) -> impl Iterator<Item = Frame> {
        let ancestors = self.suspended_ancestors().take(MOST_ANCESTORS);
        self.frames().chain(ancestors.flat_map(|p| self.callers(p)))
    }

    fn callers(&self, p: u64) -> impl Iterator<Item = Frame> {
        std::iter::successors(self.caller(p), |frame| self.caller(frame.p))
    }

    fn caller(&self, mut p: u64) -> Option<Frame> {
        let w = self.word_size();
        loop {
            let caller = w.unsigned(self.memory.read_as(w, p).ok()?);
            let link = w.unsigned(self.memory.read_as(w, p + 1).ok()?);
            // Frames must descend, which also ends the walk of a damaged stack.
            if caller >= p {
                return None;
            }
            if link != RETURN_AGAIN {
                let is_code = self.program.code.contains(&link);
                return is_code.then(|| Frame { address: link - 1, p: caller });
            }
            p = caller;
        }
    }

    /// A line for each frame, then for those of the coroutines that are waiting on this one.
    pub(crate) fn backtrace(&self) -> String {
        let mut lines = fold(&self.program, self.frames());
        for p in self.suspended_ancestors().take(MOST_ANCESTORS) {
            lines.push("in a coroutine called from".into());
            lines.extend(fold(&self.program, self.callers(p)));
        }
        if lines.len() > MOST_LINES {
            let omitted = MOST_LINES / 2..lines.len() - MOST_LINES / 2;
            let note = format!("... {} more lines", omitted.len());
            lines.splice(omitted, [note]);
        }
        lines.iter().fold(String::new(), |text, line| text + "  " + line + "\n")
    }
}

/// `name (file:line)`, or the image's address where those are not known.
pub(crate) fn describe(program: &Program, address: u64) -> String {
    let mut text = escape(program.procedure_name(address).unwrap_or("?")).into_owned();
    let _ = match (program.source_line(address), program.relative(address)) {
        (Some((file, line)), _) => write!(text, " ({}:{line})", escape(file)),
        (None, Some(relative)) => write!(text, " (address {})", relative.0),
        (None, None) => write!(text, " (outside the program)"),
    };
    text
}

/// Describes frames, saying once what recursion repeats.
fn fold(program: &Program, frames: impl Iterator<Item = Frame>) -> Vec<String> {
    let addresses: Vec<u64> = frames.map(|frame| frame.address).collect();
    let mut lines = Vec::new();
    let mut rest = addresses.as_slice();
    while !rest.is_empty() {
        let (length, repeats) = leading_cycle(rest);
        lines.extend(rest[..length].iter().map(|&at| format!("at {}", describe(program, at))));
        match (length, repeats - 1) {
            (_, 0) => {}
            (1, more) => lines.push(format!("... the frame above repeats {more} more times")),
            (_, more) => {
                lines.push(format!("... the {length} frames above repeat {more} more times"));
            }
        }
        rest = &rest[length * repeats..];
    }
    lines
}

/// The length and count of the shortest run of frames that starts `addresses` over three times.
fn leading_cycle(addresses: &[u64]) -> (usize, usize) {
    let cycles = (1..=LONGEST_CYCLE.min(addresses.len())).map(|length| {
        let cycle = &addresses[..length];
        (length, addresses.chunks(length).take_while(|&chunk| chunk == cycle).count())
    });
    cycles.into_iter().find(|&(_, repeats)| repeats > 3).unwrap_or((1, 1))
}
