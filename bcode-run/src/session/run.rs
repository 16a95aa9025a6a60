//! One run of an image, from loading to the last flush.

use crate::{
    engine::{Engine, Machine, Runner, Stepper, analysis::Bodies, dispatch},
    host::{Console, Host, HostSettings},
    machine::{
        fault::Stop,
        loader::{self, Layout, LoadError, START},
    },
};
use bcode::{HostCall, Object};
use bcpl_cli::status;
use bcpl_system::signal;
use bcpl_word::{Numbering, OWN_HEADER};
use std::ffi::OsString;

const CLIHOOK: u32 = 4;

/// What a program is given besides its image.
pub(crate) struct Environment {
    pub(crate) layout: Layout,
    pub(crate) program: OsString,
    pub(crate) arguments: Vec<OsString>,
    /// Whether `--command-line` was given.
    pub(crate) command_line: bool,
    pub(crate) allow_files: bool,
    pub(crate) console: Console,
}

pub(crate) struct Session<'image> {
    pub(crate) machine: Machine<'image>,
    /// The cells that hold the procedures to call before `start`.
    initialisers: Vec<u64>,
}

/// How a run ended.
pub(crate) struct Ending {
    pub(crate) status: u8,
    /// Each fault's cause, then any backtrace.
    pub(crate) faults: Vec<String>,
}

impl<'image> Session<'image> {
    pub(crate) fn load(image: &'image Object, given: Environment) -> Result<Self, LoadError> {
        let Environment { layout, program, arguments, command_line, allow_files, console } = given;
        let arguments_are_input =
            command_line || !arguments.is_empty() && reads_arguments_as_text(image);
        let loaded = loader::load(image, layout)?;
        let (word_size, heap) = (image.word_size, loaded.heap);
        let settings = HostSettings {
            word_size,
            heap,
            program,
            arguments,
            arguments_are_input,
            allow_files,
            console,
        };
        let machine =
            Machine::new(loaded.memory, loaded.program, loaded.stack, Host::new(settings));
        Ok(Session { machine, initialisers: loaded.initialisers })
    }

    /// Runs the program on `engine`. A fast engine stops after about `budget` calls and iterations.
    pub(crate) fn run_on(&mut self, engine: Engine, budget: Option<i64>) -> Ending {
        let bodies = Bodies::new(&self.machine);
        let fast = match engine {
            Engine::Step => None,
            // With no room for the fast engines' tables, the program still runs.
            _ => dispatch::runner(&self.machine, &bodies, engine, budget).ok(),
        };
        self.run_with(&mut *fast.unwrap_or_else(|| Box::new(Stepper)))
    }

    pub(crate) fn run_with(&mut self, runner: &mut dyn Runner) -> Ending {
        let stop = self.run_to_stop(runner);
        let machine = &mut self.machine;
        let mut ending = Ending { status: status_of(&stop), faults: Vec::new() };
        if let Stop::Fault(cause) = &stop {
            ending.faults.push(format!("{cause}\n{}", machine.backtrace()).trim_end().into());
        }
        if matches!(stop, Stop::Exit(_) | Stop::Returned(_)) {
            signal::hold_during(|| machine.host.close_screen());
        }
        let unfinished = machine.host.unfinished_files();
        if stop == Stop::OutputClosed && !unfinished.is_empty() {
            let names = unfinished.join(", ");
            ending.faults.push(format!(
                "the output's pipe was closed, so the program stopped and may have left {names} incomplete"
            ));
        }
        for failure in machine.finish() {
            // A stream that has just failed may fail again, and is not worth a second message.
            if !ending.faults.iter().any(|fault| fault.starts_with(&failure)) {
                ending.faults.push(failure);
            }
        }
        if let Some(name) = machine.host.missed_screenshot().filter(|_| ending.faults.is_empty()) {
            ending.faults.push(format!("the program made no screen, so {name} was not written"));
        }
        if !ending.faults.is_empty() {
            ending.status = status::FAULT;
        }
        ending
    }

    fn run_to_stop(&mut self, runner: &mut dyn Runner) -> Stop {
        let machine = &mut self.machine;
        for &cell in &self.initialisers {
            match call(machine, runner, cell, 0) {
                Stop::Returned(_) => {}
                stop => return stop,
            }
        }
        // The older systems passed `START` its first command-line argument.
        let argument = match machine.program.image.numbering {
            Some(Numbering::Classic) => machine.serve(HostCall::Argument, &[1]),
            _ => Ok(0),
        };
        // Cintcode enters a program through its `clihook`, which a program may define. The
        // library's only calls `start`, and would pass off what a routine left in T as a result.
        let program = &machine.program;
        let has_hook = program.image.numbering == Some(Numbering::Cintcode)
            && !has_other_use_for_clihook(program.image)
            && program.image.global_inits.iter().any(|init| {
                init.number == CLIHOOK && !program.is_library(program.absolute(init.address))
            });
        let start =
            machine.program.globals.start + u64::from(if has_hook { CLIHOOK } else { START });
        argument.map_or_else(|stop| stop, |argument| call(machine, runner, start, argument))
    }
}

/// Whether this is a modern program that can only find its arguments with `rdch`, as on Cintcode.
fn reads_arguments_as_text(image: &Object) -> bool {
    let links = |name: &str| image.sections.iter().any(|it| it.from_library && it.name == name);
    image.numbering == Some(Numbering::Cintcode)
        && ["rdch", "binary"].into_iter().any(links)
        && !["items", "arguments", "parms"].into_iter().any(links)
}

fn has_other_use_for_clihook(image: &Object) -> bool {
    let names_it =
        |(number, name): &(u32, String)| *number == CLIHOOK && name.eq_ignore_ascii_case("clihook");
    image.sections.iter().any(|section| section.needs.iter().any(|name| name == OWN_HEADER))
        && !image.debug.globals.iter().any(names_it)
}

fn call(machine: &mut Machine, runner: &mut dyn Runner, cell: u64, argument: i64) -> Stop {
    machine.enter_from_host(cell, argument).err().unwrap_or_else(|| runner.run(machine))
}

fn status_of(stop: &Stop) -> u8 {
    match *stop {
        Stop::Exit(status) | Stop::Returned(status) => status.try_into().unwrap_or(u8::MAX),
        Stop::Fault(_) => status::FAULT,
        Stop::Interrupted => status::INTERRUPTED,
        Stop::OutputClosed => 0,
    }
}
