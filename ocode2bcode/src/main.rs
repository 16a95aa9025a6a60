//! The `ocode2bcode` command: one OCODE file to one object.

use bcpl_cli::{
    Error, Files, input_name, is_standard_stream, print_warning, write_stderr, write_stdout,
};
use bcpl_word::{Numbering, WordSize};
use clap::Parser;
use ocode::{ReadOptions, Reading};
use ocode2bcode::{Options, Stage};
use std::{
    path::{Path, PathBuf},
    process::ExitCode,
};

/// A file that has lost its top bits could warn on every line.
const MOST_WARNINGS: usize = 20;

const EXAMPLES: &str = "\
Examples:
  ocode2bcode hello.ocode                     write hello.bo
  ocode2bcode st.O -o st.bo                   translate obcpl's numeric OCODE
  bcplc -w 16 --emit ocode hello.b | ocode2bcode - --stats -o hello.bo";

/// Translates OCODE to a BCODE object.
///
/// Reads the OCODE that bcplc writes, the spellings of the BCODE report, obcpl's numeric OCODE and
/// the listing of Cintcode's procode, and tells them apart itself.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
struct Args {
    /// The OCODE file, or - for standard input
    file: PathBuf,

    /// The object to write, or - for standard output [default: NAME.bo]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Bits in a word, from 16 to 64 [default: what the OCODE says, or 32]
    #[arg(short, long, value_name = "N")]
    word_size: Option<WordSize>,

    /// 0 for the report's translation alone, 1 to optimise
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 1, value_parser = clap::value_parser!(u8).range(0..=1))]
    level: u8,

    /// Give every reference to a label two words
    #[arg(long)]
    no_compact: bool,

    /// The library's numbering of the globals: cintcode or classic [default: from the OCODE]
    #[arg(long, value_name = "NUMBERING")]
    library: Option<Numbering>,

    /// Print the object's sizes, the choices made, and what each step saved
    #[arg(long)]
    stats: bool,
}

#[global_allocator]
static ALLOCATOR: bcpl_cli::Allocator = bcpl_cli::Allocator;

fn main() -> ExitCode {
    bcpl_cli::main(run)
}

fn run(args: Args) -> Result<ExitCode, Error> {
    let mut files = Files::new();
    let reading = read(&args, &files.read(&args.file)?)?;
    let mut options = Options::default();
    options.optimise = args.level > 0;
    options.compact = !args.no_compact;
    let refusal = |error: ocode2bcode::Error| match error.position() {
        Some(position) => Error::input(at_line(&args.file, reading.line(position), error)),
        None => Error::in_file(&args.file, error),
    };
    let translation = ocode2bcode::translate(&reading.program, &options).map_err(refusal)?;
    let bytes = translation.object.write().map_err(|error| Error::in_file(&args.file, error))?;
    let output = args.output.clone().unwrap_or_else(|| default_output(&args.file));
    files.write(&output, &bytes)?;

    if args.stats {
        let stages = ocode2bcode::stages(&reading.program, &options).map_err(refusal)?;
        let text = translation.statistics.to_string() + &savings(&stages);
        if is_standard_stream(&output) {
            write_stderr(text);
        } else {
            write_stdout(|out| out.write_all(text.as_bytes()))?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn at_line(file: &Path, line: u32, message: impl std::fmt::Display) -> String {
    format!("{}:{line}: {message}", input_name(file))
}

fn read(args: &Args, bytes: &[u8]) -> Result<Reading, Error> {
    if bcode::is_object_file(bytes) {
        return Err(Error::in_file(&args.file, "this is already a BCODE object, not OCODE"));
    }
    let mut options = ReadOptions::default();
    options.word_size = args.word_size;
    options.numbering = args.library;
    let reading = ocode::read(bytes, &options)
        .map_err(|error| Error::input(at_line(&args.file, error.line, error.text)))?;
    for warning in reading.warnings.iter().take(MOST_WARNINGS) {
        print_warning(at_line(&args.file, warning.line, &warning.text));
    }
    if let Some(more @ 1..) = reading.warnings.len().checked_sub(MOST_WARNINGS) {
        print_warning(format!("and {more} more like these"));
    }
    Ok(reading)
}

/// `NAME.bo` in the current folder, or standard output for standard input.
fn default_output(input: &Path) -> PathBuf {
    match input.file_name() {
        Some(name) if !is_standard_stream(input) => Path::new(name).with_extension("bo"),
        _ => PathBuf::from("-"),
    }
}

fn savings(stages: &[Stage]) -> String {
    let row = |name: &str, words: u64, before: u64| {
        let saved = before as i64 - words as i64;
        let share = 100.0 * saved as f64 / stages[0].words.max(1) as f64;
        format!("{name:<32}{words:>9}{saved:>9}{share:>8.1}%\n")
    };
    let (first, last) = (stages[0], stages[stages.len() - 1]);
    let mut text = format!(
        "\n{:<32}{:>9}{:>9}\n{:<32}{:>9}\n",
        "step", "words", "saved", first.name, first.words
    );
    text.extend(stages.windows(2).map(|pair| row(pair[1].name, pair[1].words, pair[0].words)));
    text + &row("all steps", last.words, first.words)
}
