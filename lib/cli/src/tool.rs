//! The frame of every tool's `main`: parse the command line, do the work, report what failed.

use crate::{Error, write_stdout};
use clap::{Arg, Command, Parser, value_parser};
use clap_complete::Shell;
use std::{env, ffi::OsString, process::ExitCode};

const COMPLETIONS: &str = "completions";

/// Runs `work` on the parsed command line, to which this adds `--completions SHELL`.
pub fn main<Args: Parser>(work: impl FnOnce(Args) -> Result<ExitCode, Error>) -> ExitCode {
    main_with(env::args_os(), work)
}

/// Like [`main`], but with a command line that the tool has adjusted.
pub fn main_with<Args: Parser>(
    command_line: impl IntoIterator<Item = OsString>,
    work: impl FnOnce(Args) -> Result<ExitCode, Error>,
) -> ExitCode {
    bcpl_system::process::prepare();
    bcpl_system::stack::with_usual_room(|| parse_and_run(command_line, work))
}

fn parse_and_run<Args: Parser>(
    command_line: impl IntoIterator<Item = OsString>,
    work: impl FnOnce(Args) -> Result<ExitCode, Error>,
) -> ExitCode {
    let mut command = Args::command().arg(completions_option());
    let mut matches =
        command.try_get_matches_from_mut(command_line).unwrap_or_else(|error| error.exit());
    let outcome = match matches.remove_one::<Shell>(COMPLETIONS) {
        Some(shell) => print_completions(shell, command),
        None => match Args::from_arg_matches_mut(&mut matches) {
            Ok(args) => work(args),
            Err(error) => error.format(&mut command).exit(),
        },
    };
    outcome.unwrap_or_else(Error::report)
}

fn completions_option() -> Arg {
    Arg::new(COMPLETIONS)
        .long(COMPLETIONS)
        .value_name("SHELL")
        .value_parser(value_parser!(Shell))
        .exclusive(true)
        .help_heading(None)
        .help("Print a completion script for this shell")
}

fn print_completions(shell: Shell, mut command: Command) -> Result<ExitCode, Error> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    let name = command.get_name().to_owned();
    clap_complete::generate(shell, &mut command, name, &mut script);
    write_stdout(|out| out.write_all(&script))?;
    Ok(ExitCode::SUCCESS)
}
