//! The options and the behaviour that `bcode-run` and `bcplc --run` share.

use crate::{
    engine::Engine,
    host::Failure,
    machine::loader::Layout,
    session::{Ending, Launch},
    watch::{self, Coverage, debugger},
};
use bcode::Object;
use bcpl_cli::{Error, Files, print_error, status};
use bcpl_system::{
    file::{File, Standard},
    signal::{self, FinishOnSignal},
};
use clap::{
    ValueHint,
    builder::{PathBufValueParser, TypedValueParser},
};
use std::{
    ffi::{OsStr, OsString},
    io::Write,
    path::PathBuf,
    process::ExitCode,
};

/// How to run a program.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Running")]
pub struct RunArgs {
    /// How to execute instructions
    #[arg(long, value_enum, default_value_t)]
    engine: Engine,

    /// The size of memory [default: 2^26 words, or all that the word addresses]
    #[arg(long, value_name = "WORDS")]
    memory: Option<u64>,

    /// The size of the main stack [default: 2^22 words, or half of what is free]
    #[arg(long, value_name = "WORDS")]
    stack: Option<u64>,

    /// Where to put the program vector [default: after the global vector]
    #[arg(long, value_name = "ADDRESS")]
    load_address: Option<u64>,

    /// Deny the program all access to files
    #[arg(long)]
    no_files: bool,

    /// Give the program this file as its standard input
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    input: Option<PathBuf>,

    /// Give the program its arguments as the first line of its input, as Cintcode does
    #[arg(long)]
    command_line: bool,

    /// Open no window: save the screen when the program waits for an event or ends
    #[arg(long, value_name = "FILE.png", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = PathBufValueParser::new().try_map(png_name))]
    screenshot: Option<PathBuf>,

    /// Stop at the first mistake, such as going beyond a vector or using an unset variable
    #[arg(long)]
    sanitize: bool,

    /// Print each instruction, with the registers and the top of the stack before it
    #[arg(long, value_name = "CODE", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "all")]
    trace: Option<Coverage>,

    /// Print the instructions executed by kind, the calls and the deepest stack
    #[arg(long)]
    pub stats: bool,

    /// Fault rather than execute more than N instructions; 1 ms of `delay` counts as 1000
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,

    /// Print the instructions executed in each procedure; write folded stacks to FILE
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, require_equals = true)]
    profile: Option<Option<PathBuf>>,

    /// Run under the debugger, which reads its commands from standard input
    #[arg(long, conflicts_with_all = ["trace", "stats", "max_steps", "profile"])]
    debug: bool,
}

/// A slip such as `--screenshot prog.b` must not overwrite the program.
fn png_name(path: PathBuf) -> Result<PathBuf, &'static str> {
    let is_png = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("png"));
    if is_png { Ok(path) } else { Err("the name must end in .png") }
}

impl RunArgs {
    /// `None` if nothing needs to see each instruction.
    fn watching(&self) -> Option<watch::Options<'_>> {
        let options = watch::Options {
            sanitize: self.sanitize,
            trace: self.trace,
            statistics: self.stats,
            max_steps: self.max_steps,
            profile: self.profile.is_some(),
            folded_stacks: self.profile.as_ref().and_then(Option::as_deref),
        };
        (options != watch::Options::default()).then_some(options)
    }
}

/// Runs `image` on this process's standard streams, reports any fault, and gives the exit status.
/// `program` is the name by which the program knows itself, and `files` has read the inputs.
///
/// A signal during the run, such as Ctrl-C, may end the process once the streams are flushed.
pub fn run_command(
    image: &Object,
    options: &RunArgs,
    program: &OsStr,
    arguments: &[OsString],
    files: &mut Files,
) -> ExitCode {
    let &RunArgs { engine, memory, stack, load_address, no_files, .. } = options;
    let launch = Launch {
        image,
        layout: Layout { memory, stack, load_address },
        program: program.into(),
        arguments: arguments.into(),
        command_line: options.command_line,
        allow_files: !no_files,
        input: options.input.clone(),
        screenshot: options.screenshot.clone(),
    };
    let outcome = match options.watching() {
        _ if options.debug => debugger::run(launch, options.sanitize),
        Some(watching) => watch::run(&launch, watching, files),
        None => run_unwatched(&launch, engine),
    };
    let ended = outcome.map_or_else(Error::report, ExitCode::from);
    signal::release_final();
    let was_interrupted = signal::is_pending() && !options.debug;
    signal::forget();
    if was_interrupted { status::INTERRUPTED.into() } else { ended }
}

fn run_unwatched(launch: &Launch, engine: Engine) -> Result<u8, Error> {
    let mut session = launch.load()?;
    let host = &raw mut session.machine.host;
    // SAFETY: the session stays on this thread, where it is, until after the guard is dropped.
    // Its streams are in order between host calls, and whenever one allocates.
    let _guard = unsafe { FinishOnSignal::new(move || (*host).finish(report_from_handler)) };
    let Ending { status, faults } = session.run_on(engine, None);
    faults.iter().for_each(print_error);
    Ok(status)
}

/// Unlike [`print_error`], this does not allocate.
fn report_from_handler(failure: Failure) {
    let _ = writeln!(File::standard(Standard::Error), "error: {failure}");
}
