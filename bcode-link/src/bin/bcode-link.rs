//! The `bcode-link` command.

use bcode::{DebugInfo, Object};
use bcode_link::{Input, Options, RuntimeLibrary, Warning, link};
use bcpl_cli::{Error, Files, input_name, print_error, print_warning};
use clap::{Parser, ValueHint};
use std::{path::PathBuf, process::ExitCode};

const EXAMPLES: &str = "\
Examples:
  bcode-link main.bo util.bo -o prog.bimg        Link two objects with the library
  bcode-link main.bo util.bo -o prog.bimg --map  The same, and show what went where
  bcode-link -r a.bo b.bo -o ab.bo               Join two objects, to be linked later";

/// Links BCODE objects, and the library sections that they need, into an image
#[derive(Parser)]
#[command(name = "bcode-link", version, after_help = EXAMPLES)]
struct Args {
    /// The objects, in the order in which they are placed; `-` is standard input
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    inputs: Vec<PathBuf>,

    /// Where to write the result; `-` is standard output
    #[arg(short, long, value_name = "OUT", required = true, value_hint = ValueHint::FilePath)]
    output: PathBuf,

    /// Make an object to be linked again: no library, and symbols may stay undefined
    #[arg(short = 'r', long)]
    partial: bool,

    /// Print where each module and symbol went, or write that to FILE
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "-")]
    map: Option<PathBuf>,

    /// Leave out the run-time library
    #[arg(long)]
    no_lib: bool,

    /// Leave out the names and line numbers that faults and the debugger show
    #[arg(short, long)]
    strip: bool,

    /// Do not give the warning with this name
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = Warning::NAMES)]
    allow: Vec<String>,

    /// Make the warnings errors
    #[arg(long)]
    deny_warnings: bool,
}

#[global_allocator]
static ALLOCATOR: bcpl_cli::Allocator = bcpl_cli::Allocator;

fn main() -> ExitCode {
    bcpl_cli::main(run)
}

fn run(mut args: Args) -> Result<ExitCode, Error> {
    args.inputs = bcpl_cli::expand_wildcards(args.inputs);
    let mut files = Files::new();
    let mut inputs = Vec::new();
    for path in &args.inputs {
        let object = Object::read(&files.read(path)?).map_err(|e| Error::in_file(path, e))?;
        inputs.push(Input { name: input_name(path), object });
    }

    let mut options = Options::default();
    options.partial = args.partial;
    options.without_library = args.no_lib;
    let mut linked = link(inputs, &RuntimeLibrary, &options).map_err(|errors| {
        errors.iter().for_each(print_error);
        Error::Reported
    })?;
    linked.warnings.retain(|warning| !args.allow.iter().any(|name| name == warning.name()));
    let print = if args.deny_warnings { print_error } else { print_warning };
    linked.warnings.iter().for_each(|warning| print(format!("{warning} [{}]", warning.name())));
    if args.deny_warnings && !linked.warnings.is_empty() {
        return Err(Error::Reported);
    }

    let mut outputs = Vec::new();
    if let Some(path) = args.map {
        outputs.push((path, linked.map().to_string().into_bytes()));
    }
    if args.strip {
        // The next link binds the library by the globals' names.
        let globals = if args.partial {
            std::mem::take(&mut linked.object.debug.globals)
        } else {
            Vec::new()
        };
        linked.object.debug = DebugInfo { globals, ..DebugInfo::default() };
    }
    outputs.push((args.output, linked.object.write().map_err(Error::input)?));
    files.write_all(&outputs)?;
    Ok(ExitCode::SUCCESS)
}
