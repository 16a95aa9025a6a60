//! The commands that move the program. Each only works out a [`Goal`] and asks for it.

use super::{
    Debugger, Fallible, Invocation, Request, State,
    commands::Outcome,
    location::Site,
    motion::{Goal, Origin, Stride, Unit},
    parser::number_or,
    symbols,
};
use crate::engine::Machine;
use bcpl_system::file::{File, Opening};
use std::path::PathBuf;

impl Debugger {
    pub(super) fn run_from_start(&mut self, _: &mut Machine, arguments: &str) -> Outcome {
        self.launch(arguments, Goal::Onward)
    }

    pub(super) fn start(&mut self, machine: &mut Machine, arguments: &str) -> Outcome {
        let site = Site::procedure(machine, symbols::start_address(&machine.program));
        self.launch(arguments, Goal::Reach(site))
    }

    pub(super) fn resume(&mut self, _: &mut Machine, arguments: &str) -> Outcome {
        self.require_unfinished()?;
        if !arguments.is_empty() {
            return Err("continue takes no argument; `ignore` passes a breakpoint N times".into());
        }
        Ok(Some(Request::Resume(Goal::Onward)))
    }

    pub(super) fn stride(&mut self, machine: &mut Machine, count: &str, stride: Stride) -> Outcome {
        self.require_unfinished()?;
        let count = number_or(count, 1)?;
        if self.state == State::Loaded {
            return self.start(machine, "");
        }
        let goal = Goal::Step { stride, origin: Some(Origin::here(machine)), count };
        if !goal.is_by_instruction() && machine.program.source_line(machine.registers.c).is_none() {
            return Err("this code has no line numbers; use stepi, nexti or finish".into());
        }
        Ok((count > 0).then_some(Request::Resume(goal)))
    }

    pub(super) fn finish(&mut self, machine: &mut Machine, _: &str) -> Outcome {
        let frame = self.require_frame(machine)?;
        if machine.frames_with_ancestors().nth(self.selected + 1).is_none() {
            return Err("the outermost frame has no caller to return to".into());
        }
        Ok(Some(Request::Resume(Goal::Leave(frame.p))))
    }

    pub(super) fn until(&mut self, machine: &mut Machine, place: &str) -> Outcome {
        if place.is_empty() {
            return self.stride(machine, "", Stride { unit: Unit::LaterLine, enters_calls: false });
        }
        let frame = self.require_frame(machine)?;
        let sites = self.locate(machine, place)?.sites(machine)?;
        let around = |address| machine.program.procedure_around(address);
        // A place in another procedure is reached in whichever frame gets there.
        let is_here = sites.iter().any(|site| around(site.address) == around(frame.address));
        Ok(Some(Request::Resume(Goal::Until { p: frame.p, sites, in_any_frame: !is_here })))
    }

    fn launch(&mut self, words: &str, goal: Goal) -> Outcome {
        let invocation = self.invocation.amended(words)?;
        // A program that has yet to run keeps what `set var` has done to it.
        let is_ready = self.state == State::Loaded && invocation == self.invocation;
        self.invocation = invocation;
        Ok(Some(if is_ready { Request::Resume(goal) } else { Request::Restart(goal) }))
    }

    fn require_unfinished(&self) -> Fallible {
        match self.state {
            State::Ended => Err("the program has ended; `run` or `start` begins it again".into()),
            _ => Ok(()),
        }
    }
}

impl Invocation {
    /// Takes `ARGS < FILE`. A part that is left out stays as it was.
    fn amended(&self, words: &str) -> Fallible<Invocation> {
        let mut amended = self.clone();
        let (arguments, input) = words.split_once('<').unwrap_or((words, ""));
        if !arguments.trim().is_empty() {
            amended.arguments = arguments.split_whitespace().map(Into::into).collect();
        }
        let input = input.trim();
        if !input.is_empty() {
            File::open(input.as_ref(), Opening::Read)
                .map_err(|error| format!("cannot read {input}: {error}"))?;
            amended.input = Some(PathBuf::from(input));
        }
        Ok(amended)
    }
}
