//! The stack as the user sees it: the selected frame, backtraces and the variables of a frame.
//!
//! Frames are numbered from the innermost, and go on through the coroutines that are waiting on
//! the current one. They are read from the link words whenever they are wanted.

use super::{
    Debugger, Fallible, State,
    data::show_number,
    listing::show_instruction,
    location::describe_place,
    parser::number_or,
    symbols::{self, locals_at, parameters_at},
};
use crate::{engine::Machine, machine::backtrace::Frame};
use bcode::Local;
use bcpl_cli::escape;

/// How many frames a backtrace shows from each end of a deep stack, unless told.
const FRAMES_AT_EACH_END: usize = 20;

impl Debugger {
    /// The selected frame, while the program has a stack.
    pub(super) fn frame(&self, machine: &Machine) -> Option<Frame> {
        let has_stack = matches!(self.state, State::Running | State::Faulted);
        machine.frames_with_ancestors().nth(self.selected).filter(|_| has_stack)
    }

    pub(super) fn require_frame(&self, machine: &Machine) -> Fallible<Frame> {
        self.frame(machine).ok_or_else(|| "the program is not running; try `start`".into())
    }

    /// The address by which names, lines and places are understood.
    pub(super) fn focus(&self, machine: &Machine) -> u64 {
        self.frame(machine)
            .map_or_else(|| symbols::start_address(&machine.program), |it| it.address)
    }

    pub(super) fn frame_pointer(&self, machine: &Machine) -> u64 {
        self.frame(machine).map_or(0, |frame| frame.p)
    }

    /// Shows the line at which the program has paused, and the procedure if that is news.
    pub(super) fn show_position(&mut self, machine: &Machine) {
        let frame = Frame { address: machine.registers.c, p: machine.registers.p };
        let procedure = machine.program.procedure_around(frame.address);
        let is_news = self.announced.replace((frame.p, procedure)) != Some((frame.p, procedure));
        let by_instruction = self.goal.is_by_instruction();
        let line = self.sources.visit(&machine.program, frame.address);
        if is_news || (line.is_none() && !by_instruction) {
            say!("{}", describe_frame(machine, frame));
        }
        if let Some(line) = line {
            say!("{line}");
        }
        if by_instruction || machine.program.source_line(frame.address).is_none() {
            show_instruction(machine, frame.address);
        }
    }

    pub(super) fn backtrace(&mut self, machine: &mut Machine, text: &str) -> Fallible {
        self.require_frame(machine)?;
        let (innermost, outermost) = match number_or(text, 0_isize)? {
            0 => (FRAMES_AT_EACH_END, FRAMES_AT_EACH_END),
            count @ 1.. => (count.unsigned_abs(), 0),
            count => (0, count.unsigned_abs()),
        };
        let omitted = innermost..machine.frames_with_ancestors().count().saturating_sub(outermost);
        let own_frames = machine.frames().count();
        for (number, frame) in machine.frames_with_ancestors().enumerate() {
            if !omitted.contains(&number) {
                if number == own_frames {
                    say!("in a coroutine called from");
                }
                say!("#{number:<2} {}", describe_frame(machine, frame));
            } else if number == omitted.start {
                say!("... {} more", omitted.len());
            }
        }
        Ok(())
    }

    pub(super) fn select_frame(&mut self, machine: &mut Machine, text: &str) -> Fallible {
        self.select(machine, number_or(text, self.selected)?)
    }

    pub(super) fn up(&mut self, machine: &mut Machine, text: &str) -> Fallible {
        self.require_frame(machine)?;
        let outermost = machine.frames_with_ancestors().count() - 1;
        if self.selected == outermost {
            return Err("this is the outermost frame".into());
        }
        self.select(machine, self.selected.saturating_add(number_or(text, 1)?).min(outermost))
    }

    pub(super) fn down(&mut self, machine: &mut Machine, text: &str) -> Fallible {
        self.require_frame(machine)?;
        if self.selected == 0 {
            return Err("this is the innermost frame".into());
        }
        self.select(machine, self.selected.saturating_sub(number_or(text, 1)?))
    }

    fn select(&mut self, machine: &Machine, number: usize) -> Fallible {
        self.require_frame(machine)?;
        let frame = machine.frames_with_ancestors().nth(number);
        let frame = frame.ok_or_else(|| format!("there is no frame {number}"))?;
        self.selected = number;
        self.announced.take_if(|_| number > 0);
        say!("#{number:<2} {}", describe_frame(machine, frame));
        if let Some(line) = self.sources.visit(&machine.program, frame.address) {
            say!("{line}");
        }
        Ok(())
    }

    pub(super) fn show_arguments(&self, machine: &Machine) -> Fallible {
        let frame = self.require_frame(machine)?;
        let parameters = parameters_at(&machine.program, frame.address);
        show_variables(machine, frame, &parameters, "arguments");
        Ok(())
    }

    /// In BCPL the parameters are locals like any other, so they are shown too.
    pub(super) fn show_locals(&self, machine: &Machine) -> Fallible {
        let frame = self.require_frame(machine)?;
        show_variables(machine, frame, &locals_at(&machine.program, frame.address), "locals");
        Ok(())
    }
}

fn show_variables(machine: &Machine, frame: Frame, variables: &[&Local], kind: &str) {
    if variables.is_empty() {
        say!("No {kind}.");
    }
    for local in variables {
        say!("{} = {}", escape(&local.name), value_of(machine, frame, local));
    }
}

fn value_of(machine: &Machine, frame: Frame, local: &Local) -> String {
    let value = machine.memory.read(frame.p.wrapping_add(local.cell) as i64);
    let is_float = symbols::is_float_local(&machine.program, local);
    value.map_or_else(|cause| format!("<{cause}>"), |word| show_number(machine, word, is_float))
}

/// `fact(n=3) at fact.b:7`.
fn describe_frame(machine: &Machine, frame: Frame) -> String {
    let program = &machine.program;
    let name = escape(program.procedure_name(frame.address).unwrap_or("?"));
    let arguments: Vec<String> = (parameters_at(program, frame.address).iter())
        .map(|local| format!("{}={}", escape(&local.name), value_of(machine, frame, local)))
        .collect();
    format!("{name}({}) at {}", arguments.join(", "), describe_place(program, frame.address))
}
