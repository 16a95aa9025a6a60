//! `--debug`: a debugger with gdb's commands, on the `step` engine.
//!
//! A [`Run`] is the session's [`Runner`]. It executes instructions until there is a reason to
//! pause, then obeys commands until one of them makes a [`Request`] that moves the program. To
//! start again or to quit, it ends the session and leaves the request for [`run`].

/// Writes a line to standard error, since standard output is the program's alone.
macro_rules! say {
    ($($text:tt)*) => { bcpl_cli::write_stderr(format!($($text)*) + "\n") };
}

mod breakpoints;
mod commands;
mod completion;
mod control;
mod data;
mod displays;
mod expression;
mod frames;
mod limits;
mod listing;
mod location;
mod motion;
mod parser;
mod prompt;
mod symbols;

use crate::{
    engine::{Machine, Runner},
    machine::{fault::Stop, program::ProcedureId},
    session::{Ending, Launch},
    watch::{Sanitizer, watcher::sanitizer},
};
use bcpl_cli::{Error, escape, print_error};
use bcpl_system::signal;
use breakpoints::Breakpoints;
use expression::Value;
use listing::Sources;
use motion::{Goal, Move};
use prompt::Prompt;
use std::{ffi::OsString, path::PathBuf};

/// The error is a message for the user, who may then try again.
type Fallible<T = ()> = Result<T, String>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// No instruction has been executed.
    Loaded,
    Running,
    /// The stack can be examined, but the program cannot go on.
    Faulted,
    Ended,
}

/// What ends a conversation at the prompt.
enum Request {
    Resume(Goal),
    /// Load the program again, and run it towards the goal.
    Restart(Goal),
    Quit,
}

/// What `run` and `start` may change for the next run.
#[derive(Clone, PartialEq)]
struct Invocation {
    arguments: Vec<OsString>,
    input: Option<PathBuf>,
}

/// The debugger with what lasts only as long as one run.
struct Run<'a, 'image> {
    debugger: &'a mut Debugger,
    sanitizer: Option<Sanitizer<'image>>,
}

struct Debugger {
    prompt: Prompt,
    /// The command that an empty line stands for.
    repeated: String,
    invocation: Invocation,
    state: State,
    goal: Goal,
    /// No instruction has been executed since the running frame became so.
    is_new_in_frame: bool,
    /// The request for which the session was ended early.
    abandoned_for: Option<Request>,
    breakpoints: Breakpoints,
    /// How far out from the innermost frame the selected one is.
    selected: usize,
    /// The P and the procedure of the frame last named to the user.
    announced: Option<(u64, Option<ProcedureId>)>,
    sources: Sources,
    /// The values printed so far: `$1` onwards.
    history: Vec<Value>,
    displays: displays::Displays,
    /// The words that the user has set since the program paused.
    assigned: Vec<u64>,
    examining: data::Examining,
}

/// Debugs the program until told to quit. The status is the last run's, if that came to an end.
pub(crate) fn run(mut launch: Launch, sanitize: bool) -> Result<u8, Error> {
    let prompt = Prompt::new();
    if !prompt.is_interactive() {
        // The program must not eat the script.
        launch.input.get_or_insert_with(|| "/dev/null".into());
    }
    let mut session = launch.load()?;
    let mut debugger = Debugger::new(prompt, &launch);
    let mut status = 0;
    let mut request = debugger.converse(&mut session.machine);
    loop {
        debugger.goal = match request {
            Request::Quit => return Ok(status),
            Request::Resume(goal) => goal,
            Request::Restart(goal) => {
                Invocation { arguments: launch.arguments, input: launch.input } =
                    debugger.invocation.clone();
                drop(session);
                session = launch.load()?;
                debugger.assigned.clear();
                debugger.breakpoints.forget_run(&session.machine);
                goal
            }
        };
        debugger.state = State::Running;
        listen_for_signals();
        let sanitizer = sanitizer(sanitize, &mut session.machine)?;
        let ending = session.run_with(&mut Run { debugger: &mut debugger, sanitizer });
        if signal::is_final() || debugger.abandoned_for.is_some() {
            // The fault that paused the program has been shown, but not what failed afterwards.
            let shown = usize::from(debugger.state == State::Faulted);
            ending.faults.iter().skip(shown).for_each(print_error);
        }
        signal::release_final();
        let was_cut_short = debugger.abandoned_for.is_some() && debugger.state == State::Running;
        status = if was_cut_short && ending.faults.is_empty() { 0 } else { ending.status };
        request = match debugger.abandoned_for.take() {
            Some(request) => request,
            None => {
                debugger.report_ending(&ending);
                debugger.converse(&mut session.machine)
            }
        };
    }
}

/// A Ctrl-C that was typed at the prompt is not meant for the program.
fn listen_for_signals() {
    signal::catch();
    signal::forget();
}

impl Debugger {
    fn new(prompt: Prompt, launch: &Launch) -> Self {
        let Launch { arguments, input, program, .. } = launch.clone();
        Debugger {
            prompt,
            repeated: String::new(),
            invocation: Invocation { arguments, input },
            state: State::Loaded,
            goal: Goal::Onward,
            is_new_in_frame: true,
            abandoned_for: None,
            breakpoints: Breakpoints::default(),
            selected: 0,
            announced: None,
            sources: Sources::beside(&program),
            history: Vec::new(),
            displays: displays::Displays::default(),
            assigned: Vec::new(),
            examining: data::Examining::default(),
        }
    }

    /// Obeys commands until one makes a request.
    fn converse(&mut self, machine: &mut Machine) -> Request {
        // The streams were flushed when the program paused.
        signal::release_final();
        loop {
            let vocabulary = self.prompt.completes().then(|| self.vocabulary(machine));
            let Some(line) = self.prompt.read(vocabulary) else { return Request::Quit };
            match self.obey(machine, &line) {
                Ok(Some(request)) => {
                    return request;
                }
                Ok(None) => {}
                Err(message) => print_error(escape(&message)),
            }
        }
    }

    /// Executes instructions until there is a reason to pause, and gives the lines that explain it.
    fn advance(
        &mut self,
        machine: &mut Machine,
        mut sanitizer: Option<&mut Sanitizer>,
    ) -> Result<Vec<String>, Stop> {
        for address in self.assigned.drain(..) {
            sanitizer.iter_mut().for_each(|sanitizer| sanitizer.note_assigned(address));
        }
        loop {
            if signal::is_pending() {
                return Err(Stop::Interrupted);
            }
            let last = Move::make(machine, sanitizer.as_deref_mut(), self.is_new_in_frame)?;
            self.is_new_in_frame = last.changed_frame;
            let mut reasons = self.breakpoints.check(machine, Some(last));
            let is_reached = self.goal.is_reached(machine, last);
            if is_reached && let Some(value) = self.goal.returned_value(machine, last) {
                self.history.push(Value { word: value, is_float: false });
                reasons.push(format!("Value returned is ${} = {value}", self.history.len()));
            }
            if is_reached || !reasons.is_empty() {
                return Ok(reasons);
            }
        }
    }

    /// Tells the user why and where the program has paused.
    fn report_pause(&mut self, machine: &mut Machine, reasons: &[String]) {
        signal::forget();
        if let Err(Stop::Fault(cause)) = machine.flush() {
            print_error(cause);
        }
        self.selected = 0;
        for reason in reasons {
            say!("{reason}");
            self.announced = None;
        }
        self.show_position(machine);
        self.show_displays(machine);
    }

    fn report_ending(&mut self, ending: &Ending) {
        if self.state == State::Faulted {
            ending.faults.iter().skip(1).for_each(print_error);
            say!("The program was ended by its fault.");
        } else {
            ending.faults.iter().for_each(print_error);
            say!("The program exited with status {}.", ending.status);
        }
        self.state = State::Ended;
    }
}

impl Runner for Run<'_, '_> {
    fn run(&mut self, machine: &mut Machine) -> Stop {
        if let Some(sanitizer) = &mut self.sanitizer {
            sanitizer.begin(machine);
        }
        self.debugger.supervise(machine, self.sanitizer.as_mut())
    }
}

impl Debugger {
    /// Runs the procedure that the loader has called, pausing whenever there is a reason.
    fn supervise(&mut self, machine: &mut Machine, mut sanitizer: Option<&mut Sanitizer>) -> Stop {
        self.goal.note_new_stack();
        self.is_new_in_frame = true;
        self.announced = None;
        let mut entry = Some(self.breakpoints.check(machine, None)).filter(|hits| !hits.is_empty());
        loop {
            let (reasons, fault) = match entry
                .take()
                .map_or_else(|| self.advance(machine, sanitizer.as_deref_mut()), Ok)
            {
                Ok(reasons) => (reasons, None),
                Err(Stop::Interrupted) if !signal::is_final() => {
                    (vec!["\nInterrupted.".into()], None)
                }
                Err(Stop::Fault(cause)) => {
                    self.state = State::Faulted;
                    (vec![format!("Fault: {cause}")], Some(Stop::Fault(cause)))
                }
                Err(stop) => return stop,
            };
            self.report_pause(machine, &reasons);
            if signal::is_final() {
                return fault.unwrap_or(Stop::Interrupted);
            }
            if reasons.is_empty() && self.goal.repeat(machine) {
                continue;
            }
            match self.converse(machine) {
                Request::Resume(goal) => self.goal = goal,
                request => self.abandoned_for = Some(request),
            }
            listen_for_signals();
            if fault.is_some() || self.abandoned_for.is_some() {
                return fault.unwrap_or(Stop::Interrupted);
            }
        }
    }
}
