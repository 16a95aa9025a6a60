//! The options and the behaviour that `bcode-run` and `bcplc --run` share.

use crate::{
    host::Console,
    interrupt::ExitOnInterrupt,
    loader::Layout,
    session::{Engine, Environment, Session},
};
use bcode::Object;
use bcpl_cli::{Error, print_error};
use std::{
    ffi::{OsStr, OsString},
    path::Path,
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

    /// Print what the run did
    #[arg(long)]
    pub stats: bool,
}

/// Runs `image` on this process's standard streams, reports any fault, and gives the exit status.
/// `program` is the name by which the program knows itself.
pub fn run_command(
    image: &Object,
    options: &RunArgs,
    program: &OsStr,
    arguments: &[OsString],
) -> ExitCode {
    let &RunArgs { engine, memory, stack, load_address, no_files, .. } = options;
    let environment = Environment {
        layout: Layout { memory, stack, load_address },
        program: program.into(),
        arguments: arguments.into(),
        allow_files: !no_files,
        console: Console::Process { input: None },
    };
    let mut session = match Session::load(image, environment) {
        Ok(session) => session,
        Err(error) => return Error::in_file(Path::new(program), error).report(),
    };
    // SAFETY: the session stays on this thread, where it is, until after the guard is dropped.
    let _guard = unsafe { ExitOnInterrupt::new(&raw mut session.machine.host) };
    let ending = session.run_on(engine, None);
    ending.faults.iter().for_each(print_error);
    ending.status.into()
}
