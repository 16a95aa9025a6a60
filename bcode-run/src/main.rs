//! The `bcode-run` command.

use bcode::Object;
use bcode_run::RunArgs;
use bcpl_cli::{Error, Files};
use clap::Parser;
use std::{ffi::OsString, path::Path, process::ExitCode};

const EXAMPLES: &str = "\
Examples:
  bcode-run hello.bimg                  run an image
  bcode-run sort.bimg from data.txt     pass it arguments
  bcode-run --engine step hello.bimg    run it one packed instruction at a time
  bcode-run --trace=program hello.bimg  show each instruction outside the library
  bcode-run --max-steps 1000 loop.bimg  see where a program that never ends has got to
  bcode-run --profile=out.txt big.bimg  print a profile, and write stacks for a flame graph
  bcode-run --debug hello.bimg          run it under the debugger";

/// Loads and runs a BCODE image
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
struct Args {
    /// The image (`-` for standard input), then the program's own arguments
    #[arg(required = true, trailing_var_arg = true, value_name = "IMAGE [ARGS]")]
    command: Vec<OsString>,

    #[command(flatten)]
    options: RunArgs,
}

#[global_allocator]
static ALLOCATOR: bcpl_cli::Allocator = bcpl_cli::Allocator;

fn main() -> ExitCode {
    bcpl_cli::main(|Args { command, options }| {
        let (name, arguments) = command.split_first().expect("the image is required");
        let path = Path::new(name);
        let mut files = Files::new();
        let bytes = files.read(path)?;
        let image = Object::read(&bytes).map_err(|error| Error::in_file(path, error))?;
        // `bcplc --run` needs a `--` before the arguments, so one is allowed here too.
        let arguments = arguments.strip_prefix(&["--".into()]).unwrap_or(arguments);
        Ok(bcode_run::run_command(&image, &options, name, arguments, &mut files))
    })
}
