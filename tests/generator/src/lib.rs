//! Checks the toolchain on random programs whose output is known.
//!
//! A seed and a word size give a tree (`generate`), from which come the BCPL text (`print`) and,
//! with no help from the toolchain, the expected output (`evaluate`). The text is then built
//! (`toolchain`) and run on every engine, and under the sanitiser if it is run on `step`.

mod arithmetic;
mod evaluate;
mod generate;
mod print;
mod toolchain;
mod tree;
mod watchdog;

pub use toolchain::{Toolchain, Variant};
pub use watchdog::Watchdog;

use bcode_run::captured::{self, Engine, Outcome, Settings};
use evaluate::{ANY_DIGIT, Expected, evaluate};
use fastrand::Rng;
use std::{
    fmt,
    panic::{AssertUnwindSafe, catch_unwind},
};
use tree::Fault;

const FAST_ENGINES: [Engine; 3] = [Engine::Interp, Engine::Jit, Engine::Auto];
const LOAD_ADDRESSES: std::ops::Range<u64> = 3100..5000;
/// Far more than any generated program needs.
const BUDGET: u32 = 100_000_000;
/// On a longer run, `step` would take more time than all the rest of the check.
const LONG_RUN: u64 = 200_000;
const FAULT_STATUS: u8 = 70;

/// One generated program, and how to build and run it.
pub struct Case {
    seed: u64,
    variant: Variant,
    /// In the order in which they are linked.
    sections: Vec<String>,
    memory: u64,
    stack: u64,
    expected: Expected,
    load_address: Option<u64>,
    /// A budget changes the code that the fast engines make, so most cases go without.
    budget: Option<u32>,
}

impl Case {
    pub fn new(seed: u64, variant: Variant) -> Case {
        let mut random = Rng::with_seed(seed);
        let (mut program, mut expected) = loop {
            let program = generate::generate(&mut random, variant.bits);
            if let Some(expected) = evaluate(&program) {
                break (program, expected);
            }
        };
        if expected.fuse_passes > 0 {
            // Late, so that the fault often falls in compiled code, and within a word.
            let last = expected.fuse_passes.min(i64::MAX >> (64 - variant.bits));
            program.fuse = random.i64(last - last / 4..=last);
            expected = evaluate(&program).expect("it now stops sooner");
        }
        let load_address = random.bool().then(|| random.u64(LOAD_ADDRESSES));
        let budget = (random.u8(..16) == 0).then_some(BUDGET);
        let mut sections = print::print(&program);
        random.shuffle(&mut sections);
        let (memory, stack) = (program.memory as u64, program.stack as u64);
        Case { seed, variant, sections, memory, stack, expected, load_address, budget }
    }

    pub fn ends_in_fault(&self) -> bool {
        self.expected.fault.is_some()
    }

    /// Builds the program and runs it on the engines. An error says what went wrong.
    pub fn check(&self, toolchain: &Toolchain) -> Result<(), String> {
        let attempt = AssertUnwindSafe(|| self.compare_engines(toolchain));
        catch_unwind(attempt).unwrap_or_else(|_| Err("a tool panicked".into()))
    }

    fn compare_engines(&self, toolchain: &Toolchain) -> Result<(), String> {
        let image = toolchain.build(&self.sections, self.variant)?;
        let run =
            |engine| captured::run(&image, self.settings(engine)).map_err(|it| it.to_string());
        let mut outcomes = Vec::new();
        for engine in FAST_ENGINES {
            outcomes.push((engine, run(engine)?));
        }
        if !self.needs_step() && outcomes.iter().all(|(_, outcome)| self.is_expected(outcome)) {
            return Ok(());
        }
        // Only `step` can say what a backtrace, or a result that the language leaves open, is.
        let on_step = run(Engine::Step)?;
        outcomes.insert(0, (Engine::Step, on_step.clone()));
        outcomes.retain(|(_, outcome)| !self.is_expected(outcome) || *outcome != on_step);
        if outcomes.is_empty() {
            return self.sanitize(&image, &on_step);
        }
        let wrong = outcomes.iter().map(|(engine, it)| format!("{engine:?}: {}\n", describe(it)));
        Err(format!("{}beside Step: {}", wrong.collect::<String>(), describe(&on_step)))
    }

    fn settings(&self, engine: Engine) -> Settings {
        Settings {
            engine,
            memory: Some(self.memory),
            stack: Some(self.stack),
            load_address: self.load_address,
            budget: self.budget,
            ..Settings::default()
        }
    }

    /// The sanitiser must change nothing, except that it may stop sooner at a wild address.
    fn sanitize(&self, image: &bcode::Object, on_step: &Outcome) -> Result<(), String> {
        let outcome = captured::run_sanitized(image, self.settings(Engine::Step));
        let outcome = outcome.map_err(|error| error.to_string())?;
        let is_right = match self.expected.fault {
            Some(Fault::WildRead | Fault::WildWrite | Fault::WildByte) => {
                outcome.status == FAULT_STATUS && on_step.output.starts_with(&outcome.output)
            }
            _ => outcome == *on_step,
        };
        if is_right { Ok(()) } else { Err(format!("sanitised: {}", describe(&outcome))) }
    }

    /// Whether the run is short, or the evaluator leaves something for `step` to say.
    fn needs_step(&self) -> bool {
        let Expected { output, fault, steps, .. } = &self.expected;
        *steps < LONG_RUN || fault.is_some() || output.as_bytes().contains(&ANY_DIGIT)
    }

    fn is_expected(&self, outcome: &Outcome) -> bool {
        let ends_rightly = match (self.expected.fault, outcome.faults.as_slice()) {
            (None, []) => outcome.status == 0,
            (Some(fault), [message]) => {
                outcome.status == FAULT_STATUS && message.contains(wording(fault))
            }
            _ => false,
        };
        let expected = self.expected.output.as_bytes();
        let agrees = |(&wanted, &found)| wanted == found || wanted == ANY_DIGIT;
        ends_rightly
            && outcome.output.len() == expected.len()
            && expected.iter().zip(&outcome.output).all(agrees)
    }
}

fn describe(Outcome { status, output, faults }: &Outcome) -> String {
    format!("{:?}, status {status}, {faults:?}", String::from_utf8_lossy(output))
}

fn wording(fault: Fault) -> &'static str {
    match fault {
        Fault::ZeroDivisor => "division by zero",
        Fault::WildRead | Fault::WildWrite | Fault::WildByte => "is outside memory",
        Fault::EndlessRecursion | Fault::EndlessTailCalls | Fault::HugeVector => "stack overflow",
    }
}

/// The program, followed by comments that say how to run it and what it should do.
impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Case { seed, variant, sections, memory, stack, expected, load_address, budget } = self;
        let text = sections.join(".\n");
        write!(f, "{text}\n// seed {seed}: {variant} --memory {memory} --stack {stack}")?;
        load_address.iter().try_for_each(|address| write!(f, " --load-address {address}"))?;
        budget.iter().try_for_each(|budget| write!(f, ", with a budget of {budget}"))?;
        write!(f, "\n// prints {:?}", expected.output)?;
        expected.fault.iter().try_for_each(|&fault| write!(f, ", then: {}", wording(fault)))
    }
}
