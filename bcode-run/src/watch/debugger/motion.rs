//! How far each command lets the program run.
//!
//! A frame is known by its P. Stacks do not overlap and each grows upward, so comparing P with the
//! machine's tells whether the frame is running, waiting or gone. That one test holds for returns,
//! `longjump` and coroutines alike, with no count of calls to keep right.

use super::location::{Site, is_between_lines, past_prologue};
use crate::{
    engine::{Machine, step::Flow},
    machine::fault::Stop,
    watch::Sanitizer,
};
use bcode::{Instruction, Operation};

/// An instruction that has just been executed.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) from: u64,
    /// It was the first since its frame became the running one.
    pub(super) was_first: bool,
    pub(super) changed_frame: bool,
}

impl Move {
    /// Executes an instruction. If that fails, its operands are left on the stack, so that they
    /// can be seen and an interrupted read can be tried again.
    pub(super) fn make(
        machine: &mut Machine,
        sanitizer: Option<&mut Sanitizer>,
        is_first: bool,
    ) -> Result<Move, Stop> {
        let before = machine.registers;
        let flow = match sanitizer {
            Some(sanitizer) => sanitizer.step(machine, |machine| machine.step()),
            None => machine.step(),
        };
        if flow.is_err() && machine.registers.p == before.p {
            machine.registers = before;
        }
        let changed_frame = !matches!(flow?, Flow::Next | Flow::Jump);
        Ok(Move { from: before.c, was_first: is_first, changed_frame })
    }

    fn gave_result(self, machine: &Machine) -> bool {
        machine.fetch(self.from).and_then(Instruction::operation) == Some(Operation::Fnrn)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    Running,
    /// On a procedure that it called, or on another coroutine.
    Waiting,
    Gone,
}

pub(super) fn standing(machine: &Machine, p: u64) -> Standing {
    if machine.registers.p == p {
        Standing::Running
    } else if machine.stack.contains(&p) && machine.registers.p < p {
        Standing::Gone
    } else {
        Standing::Waiting
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unit {
    Line,
    /// A line whose code comes later, which the start of a loop's next turn does not.
    LaterLine,
    Instruction,
}

/// One of `step`, `next`, `until`, `stepi` and `nexti`.
#[derive(Clone, Copy)]
pub(super) struct Stride {
    pub(super) unit: Unit,
    pub(super) enters_calls: bool,
}

/// Where a stride began.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    c: u64,
    p: u64,
}

impl Origin {
    pub(super) fn here(machine: &Machine) -> Origin {
        Origin { c: machine.registers.c, p: machine.registers.p }
    }
}

pub(super) enum Goal {
    /// Until something else stops the program.
    Onward,
    Reach(Site),
    /// Until the frame with this P is gone.
    Leave(u64),
    /// The same, unless it arrives at one of the sites first.
    Until {
        p: u64,
        sites: Vec<Site>,
        in_any_frame: bool,
    },
    /// `origin` is `None` once its frame is gone.
    Step {
        stride: Stride,
        origin: Option<Origin>,
        count: u64,
    },
}

impl Goal {
    pub(super) fn is_reached(&mut self, machine: &Machine, last: Move) -> bool {
        match self {
            Goal::Onward => false,
            Goal::Reach(site) => site.is_hit(machine, last.was_first),
            Goal::Until { p, sites, in_any_frame }
                if (*in_any_frame || *p == machine.registers.p)
                    && sites.iter().any(|site| site.address == machine.registers.c) =>
            {
                true
            }
            Goal::Leave(p) | Goal::Until { p, .. } => {
                standing(machine, *p) == Standing::Gone
                    && (last.gave_result(machine)
                        || !is_between_lines(machine, machine.registers.c))
            }
            Goal::Step { stride, origin, .. } => {
                origin.take_if(|origin| standing(machine, origin.p) == Standing::Gone);
                stride.ends_here(machine, *origin)
            }
        }
    }

    /// The result of the function that `finish` has just seen out.
    pub(super) fn returned_value(&self, machine: &Machine, last: Move) -> Option<i64> {
        (matches!(self, Goal::Leave(_)) && last.gave_result(machine)).then_some(machine.registers.t)
    }

    /// Sets out again from here, if the command asked for more strides.
    pub(super) fn repeat(&mut self, machine: &Machine) -> bool {
        let Goal::Step { origin, count: count @ 2.., .. } = self else { return false };
        *count -= 1;
        *origin = Some(Origin::here(machine));
        true
    }

    /// An initialiser has returned to the loader, which has called the next procedure.
    pub(super) fn note_new_stack(&mut self) {
        if let Goal::Step { origin, .. } = self {
            *origin = None;
        }
    }

    pub(super) fn is_by_instruction(&self) -> bool {
        matches!(self, Goal::Step { stride: Stride { unit: Unit::Instruction, .. }, .. })
    }
}

impl Stride {
    fn ends_here(self, machine: &Machine, origin: Option<Origin>) -> bool {
        let same_frame = origin.filter(|origin| origin.p == machine.registers.p);
        if origin.is_some() && same_frame.is_none() && !self.enters_calls {
            return false;
        }
        if self.unit == Unit::Instruction {
            return true;
        }
        let (program, c) = (&machine.program, machine.registers.c);
        let is_new_place = match same_frame {
            Some(origin) if self.unit == Unit::LaterLine && c < origin.c => false,
            Some(origin) => program.source_line(c) != program.source_line(origin.c),
            None => !program.is_library(c) && past_prologue(machine, c) == c,
        };
        is_new_place && program.source_line(c).is_some() && !is_between_lines(machine, c)
    }
}
