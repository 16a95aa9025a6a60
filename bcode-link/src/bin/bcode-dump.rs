//! The `bcode-dump` command: all that an object or an image holds, as text or as JSON.

use bcode::Object;
use bcode_link::dump::{json, text};
use bcpl_cli::{Error, Files, write_stdout};
use clap::{Parser, ValueHint};
use std::{path::PathBuf, process::ExitCode};

const EXAMPLES: &str = "\
Examples:
  bcode-dump hello.bo                       Show an object's records, symbols and code
  bcode-dump --json prog.bimg | jq .words   Count the words of an image's code and data
  bcplc -c hello.b -o - | bcode-dump -      Look at an object without keeping it";

/// Shows the records, symbols, relocations and code of a BCODE object or image
#[derive(Parser)]
#[command(name = "bcode-dump", version, after_help = EXAMPLES)]
struct Args {
    /// The object or image; `-` is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    input: PathBuf,

    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

#[global_allocator]
static ALLOCATOR: bcpl_cli::Allocator = bcpl_cli::Allocator;

fn main() -> ExitCode {
    bcpl_cli::main(run)
}

fn run(args: Args) -> Result<ExitCode, Error> {
    let file = Files::new().read(&args.input)?;
    let mut records = Vec::new();
    let object = Object::read_showing_records(&file, |record| records.push(record))
        .map_err(|error| Error::in_file(&args.input, error))?;
    let write = if args.json { json::write } else { text::write };
    write_stdout(|out| write(out, &object, &records))?;
    Ok(ExitCode::SUCCESS)
}
