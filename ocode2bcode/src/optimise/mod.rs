//! The steps that make code shorter, and the order in which they run.
//!
//! Each pass is linear and runs a fixed number of times. The steps are ranked so that `--stats`
//! can enable them one after another and see what each saves.

mod cells;
mod counters;
mod jumps;
mod lift;
mod order;
mod peephole;
mod reach;
mod tails;
mod vectors;

use crate::code::{Kind, Unit};
use bcpl_word::WordSize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    /// The report's appendix and nothing more.
    None,
    IdleSets,
    DeadCode,
    DirectCalls,
    Folding,
    Addressing,
    ZeroTests,
    InPlace,
    Jumps,
    Tails,
    Lifting,
    Placement,
}

impl Step {
    pub const LAST: Step = Step::Placement;

    pub const NAMED: [(Step, &str); 11] = [
        (Step::IdleSets, "idle SETS"),
        (Step::DeadCode, "dead code and unused procedures"),
        (Step::DirectCalls, "procedure and label cells"),
        (Step::Folding, "constant folding"),
        (Step::Addressing, "indirect and offset addressing"),
        (Step::ZeroTests, "comparisons with zero"),
        (Step::InPlace, "updates in place and MOD"),
        (Step::Jumps, "jump threading and returns"),
        (Step::Tails, "shared tails"),
        (Step::Lifting, "shared SETS"),
        (Step::Placement, "data within reach"),
    ];
}

/// A shared tail costs a jump, and shows in the debugger as a visit to another line. A shared SETS
/// can cost stack, and finding loops costs time. They are worth a word of code only in a small memory.
fn addresses_are_scarce(w: WordSize) -> bool {
    w < WordSize::W32
}

/// Runs the steps up to and including `last`.
pub fn optimise(unit: &mut Unit, last: Step, w: WordSize) {
    if last >= Step::InPlace && addresses_are_scarce(w) {
        counters::raise_above_limits(unit);
    }
    if last >= Step::IdleSets {
        for procedure in &mut unit.procedures {
            procedure.items.retain(|item| item.kind != Kind::Sets);
        }
    }
    if last >= Step::DirectCalls {
        cells::bypass_constant_cells(unit);
    }
    if last >= Step::Folding {
        peephole::run(unit, last, w);
    }
    if last >= Step::Addressing {
        unit.procedures
            .iter_mut()
            .for_each(|procedure| vectors::name_elements(&mut procedure.items));
    }
    tidy(unit, last);
    if last >= Step::Tails && addresses_are_scarce(w) {
        tails::share(unit, w);
        // Before threading, which would turn a new jump to a return back into the return.
        order::straighten(unit);
        tidy(unit, last);
    }
    if last >= Step::Lifting && addresses_are_scarce(w) {
        // A label that nothing mentions would divide a statement.
        reach::prune(unit);
        lift::lift_statements(unit, w);
    }
}

fn tidy(unit: &mut Unit, last: Step) {
    if last >= Step::Jumps {
        jumps::thread(unit);
    }
    if last >= Step::DeadCode {
        reach::prune(unit);
    }
    if last >= Step::Jumps {
        order::straighten(unit);
    }
}
