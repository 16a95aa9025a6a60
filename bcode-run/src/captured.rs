//! Runs an image inside this process, for the project's own generators and fuzzers.

pub use crate::{engine::Engine, machine::loader::LoadError};
use crate::{
    engine::{Machine, Runner},
    host::Console,
    machine::{
        fault::{Cause, Stop},
        loader::Layout,
    },
    session::{Environment, Session},
    watch::Sanitizer,
};
use bcode::Object;

/// How many words of memory must follow any stack.
pub const STACK_SLACK: u64 = crate::machine::STACK_SLACK;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub engine: Engine,
    pub memory: Option<u64>,
    pub stack: Option<u64>,
    pub load_address: Option<u64>,
    pub input: Vec<u8>,
    /// Fault after this many instructions on `step`, or about this many calls and iterations on
    /// the other engines.
    pub budget: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub status: u8,
    pub output: Vec<u8>,
    /// The cause and the backtrace of any fault.
    pub faults: Vec<String>,
}

/// Runs `image` with no access to files, and collects its output.
pub fn run(image: &Object, settings: Settings) -> Result<Outcome, LoadError> {
    launch(image, settings, false)
}

/// The same under the sanitiser, and so on `step`.
pub fn run_sanitized(image: &Object, settings: Settings) -> Result<Outcome, LoadError> {
    launch(image, settings, true)
}

fn launch(image: &Object, settings: Settings, sanitize: bool) -> Result<Outcome, LoadError> {
    let Settings { engine, memory, stack, load_address, input, budget } = settings;
    let environment = Environment {
        layout: Layout { memory, stack, load_address },
        program: "program".into(),
        arguments: Vec::new(),
        command_line: false,
        allow_files: false,
        console: Console::Captured { input },
    };
    let mut session = Session::load(image, environment)?;
    let ending = match (engine, budget) {
        _ if sanitize => {
            let sanitizer = Some(Sanitizer::new(&mut session.machine)?);
            session.run_with(&mut LimitedStepper { steps: budget.unwrap_or(u32::MAX), sanitizer })
        }
        (Engine::Step, Some(steps)) => {
            session.run_with(&mut LimitedStepper { steps, sanitizer: None })
        }
        _ => session.run_on(engine, budget.map(i64::from)),
    };
    let output = session.machine.host.captured_output().to_vec();
    Ok(Outcome { status: ending.status, output, faults: ending.faults })
}

struct LimitedStepper<'image> {
    steps: u32,
    sanitizer: Option<Sanitizer<'image>>,
}

impl Runner for LimitedStepper<'_> {
    fn run(&mut self, machine: &mut Machine) -> Stop {
        if let Some(sanitizer) = &mut self.sanitizer {
            sanitizer.begin(machine);
        }
        while let Some(left) = self.steps.checked_sub(1) {
            self.steps = left;
            let flow = match &mut self.sanitizer {
                Some(sanitizer) => sanitizer.step(machine, |machine| machine.step()),
                None => machine.step(),
            };
            if let Err(stop) = flow {
                return stop;
            }
        }
        Cause::OverBudget.into()
    }
}
