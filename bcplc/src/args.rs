//! The command line, and what it asks of each stage.

use crate::emit::Form;
use bcode_run::RunArgs;
use bcpl_cli::Error;
use bcpl_front::{Dialect, MessageFormat, WARNING_NAMES};
use bcpl_word::{Numbering, WordSize};
use clap::{
    Arg, ArgGroup, CommandFactory, Parser, ValueHint,
    builder::{PossibleValuesParser, TypedValueParser},
    parser::ValueSource,
};
use std::{ffi::OsString, path::PathBuf, str::FromStr};

const EXAMPLES: &str = "\
Examples:
  bcplc --run hello.b                 Compile and run a program
  bcplc --run sort.b -- in.txt        The same, with arguments for the program
  bcplc main.b util.b -o prog.bimg    Compile and link an image for bcode-run
  bcplc --exe sort.b -o sort          Make a program that runs by itself
  bcplc -c -w 16 util.b               Compile to util.bo, for 16-bit words
  bcplc --emit bcode hello.b          Show the code for each line

GET looks beside the file that holds it, then in the -I folders, the built-in libhdr, the
folders in BCPLHDRS, the current folder, and last the built-in sdl.h and its kin.";

/// The name of whatever the reader of OCODE warns of.
pub const OCODE_WARNING: &str = "ocode";

const LANGUAGE: &str = "Language";
const CODE: &str = "Code";

/// Compiles BCPL, and links and runs it
#[derive(Parser)]
#[command(name = "bcplc", version, after_help = EXAMPLES, args_override_self = true)]
#[command(group = ArgGroup::new("mode"), mut_args = only_with_run)]
#[command(group = ArgGroup::new(RUNS).args(["run", "exe"]))]
pub struct Args {
    /// BCPL sources, OCODE (.ocode) and objects (.bo); `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "lsp", value_hint = ValueHint::FilePath)]
    pub inputs: Vec<PathBuf>,

    /// The arguments of the program that --run runs
    #[arg(value_name = "ARGS", last = true, requires = "run", conflicts_with_all = NOT_RUN)]
    #[arg(conflicts_with = "exe")]
    pub arguments: Vec<OsString>,

    /// Where to write the result; `-` is standard output [default: NAME.bimg; NAME.bo with -c;
    /// NAME with --exe]
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["run", "check"])]
    pub output: Option<PathBuf>,

    /// Compile and link in memory, then run the program
    #[arg(long, group = "mode")]
    pub run: bool,

    /// Make a program that runs by itself, and keeps options such as --memory and --engine
    #[arg(long, group = "mode")]
    pub exe: bool,

    /// Make an object of each source, and do not link
    #[arg(short = 'c', group = "mode")]
    pub compile_only: bool,

    /// Print one file's intermediate code or a listing, and do not link
    #[arg(long, value_name = "FORM", group = "mode")]
    pub emit: Option<Form>,

    /// Only report errors and warnings
    #[arg(long, group = "mode")]
    pub check: bool,

    /// Be a language server for an editor, on standard input and output
    #[arg(long, group = "mode", conflicts_with_all = ["inputs", "output", "depfile"])]
    pub lsp: bool,

    /// Also write make rules that name the files that each output was made from
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["run", "check"])]
    pub depfile: Option<PathBuf>,

    /// How to write errors and warnings
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    #[arg(value_parser = one_of::<MessageFormat>(&["human", "short", "json"]))]
    pub message_format: MessageFormat,

    /// Do not give the warning with this name, which each warning shows
    #[arg(long, value_name = "NAME", value_delimiter = ',', hide_possible_values = true)]
    #[arg(value_parser = warning_names())]
    pub allow: Vec<String>,

    /// Make the warnings errors
    #[arg(long)]
    pub deny_warnings: bool,

    /// Also look here for the files that GET names
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath)]
    #[arg(help_heading = LANGUAGE)]
    pub include: Vec<PathBuf>,

    /// Set a tag for conditional compilation
    #[arg(short = 'D', value_name = "TAG", help_heading = LANGUAGE)]
    tags: Vec<String>,

    /// Which kind of BCPL the sources are [default: told from each source]
    #[arg(long, help_heading = LANGUAGE)]
    #[arg(value_parser = one_of::<Dialect>(&["modern", "classic", "lower-case"]))]
    dialect: Option<Dialect>,

    /// How the library's globals are numbered [default: told from each source]
    #[arg(long, value_name = "NUMBERING", help_heading = LANGUAGE)]
    #[arg(value_parser = one_of::<Numbering>(&["cintcode", "classic"]))]
    library: Option<Numbering>,

    /// Evaluate every right side of `a, b := b, a` before assigning any
    #[arg(long, help_heading = LANGUAGE)]
    parallel_assign: bool,

    /// The bits in a word, from 16 to 64 [default: 32, or what the OCODE says]
    #[arg(short, long, value_name = "N", help_heading = CODE)]
    pub word_size: Option<WordSize>,

    /// -O0 translates each OCODE operation by itself; any other level optimises
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 1, help_heading = CODE)]
    optimise: u8,

    /// Keep every reference to a label a double word
    #[arg(long, help_heading = CODE)]
    no_compact: bool,

    #[command(flatten, next_help_heading = "Running")]
    pub run_options: RunArgs,
}

const NOT_RUN: [&str; 4] = ["compile_only", "emit", "check", "lsp"];

/// The group of the modes in which a program is run, now or later.
const RUNS: &str = "runs";

/// The options that `--exe` keeps in a program. The others belong to a single run.
const KEPT: [&str; 8] = [
    "engine",
    "memory",
    "stack",
    "load-address",
    "no-files",
    "command-line",
    "sanitize",
    "max-steps",
];

/// Makes `bcode-run`'s options errors where nothing runs. `--stats` has a meaning there too.
fn only_with_run(arg: Arg) -> Arg {
    if arg.get_id() == "stats" {
        arg.help_heading(CODE).help("Print each object's sizes, or with --run what the run did")
    } else if is_kept(&arg) {
        arg.requires(RUNS).conflicts_with_all(NOT_RUN)
    } else if !matches!(arg.get_help_heading(), None | Some(LANGUAGE | CODE)) {
        arg.requires("run").conflicts_with_all(NOT_RUN).conflicts_with("exe")
    } else {
        arg
    }
}

fn is_kept(arg: &Arg) -> bool {
    arg.get_long().is_some_and(|name| KEPT.contains(&name))
}

/// Those of the [`KEPT`] options that this process was given, each as one word.
pub fn kept_options() -> Vec<String> {
    let mut command = Args::command();
    let given = command.get_matches_mut();
    let spelling = |arg: &Arg| {
        let (id, name) = (arg.get_id().as_str(), arg.get_long()?);
        given.value_source(id).filter(|&source| source == ValueSource::CommandLine)?;
        Some(if arg.get_action().takes_values() {
            format!("--{name}={}", given.get_raw(id)?.next_back()?.display())
        } else {
            format!("--{name}")
        })
    };
    command.get_arguments().filter(|arg| is_kept(arg)).filter_map(spelling).collect()
}

fn warning_names() -> PossibleValuesParser {
    let of_linker = bcode_link::Warning::NAMES.iter().filter(|it| !WARNING_NAMES.contains(it));
    PossibleValuesParser::new(WARNING_NAMES.iter().chain(of_linker).chain([&OCODE_WARNING]))
}

/// Parses with `T`'s own `FromStr`, but lists the choices in the help and the completions.
fn one_of<T>(names: &[&'static str]) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = String> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse::<T>())
}

impl Args {
    /// The rules that clap cannot state.
    pub fn check_usage(&self) -> Result<(), Error> {
        let several = self.inputs.len() > 1;
        let standard_inputs = self.inputs.iter().filter(|path| bcpl_cli::is_standard_stream(path));
        let broken = if several && self.emit.is_some() {
            "--emit takes one file"
        } else if several && self.compile_only && self.output.is_some() {
            "-c makes an object of each file, so -o can be given only with one file"
        } else if standard_inputs.count() > 1 {
            "standard input can be read only once"
        } else if self.emit.is_some() && self.depfile.is_some() && self.output.is_none() {
            "--depfile needs -o, to have a target for its rule"
        } else {
            return Ok(());
        };
        Err(Error::usage(broken))
    }

    pub fn compilation(&self) -> bcpl_front::Options {
        let mut options = bcpl_front::Options::default();
        options.word_size = self.word_size.unwrap_or_default();
        options.dialect = self.dialect;
        options.numbering = self.library;
        options.tags = self.tags.clone();
        options.parallel_assignment = self.parallel_assign;
        options.allowed_warnings = self.allow.clone();
        options.deny_warnings = self.deny_warnings;
        options.stands_alone = self.inputs.len() <= 1 && !self.compile_only && self.emit.is_none();
        options
    }

    pub fn ocode_reading(&self) -> ocode::ReadOptions {
        let mut options = ocode::ReadOptions::default();
        options.word_size = self.word_size;
        options.numbering = self.library;
        options
    }

    pub fn translation(&self) -> ocode2bcode::Options {
        let mut options = ocode2bcode::Options::default();
        options.optimise = self.optimise > 0;
        options.compact = !self.no_compact;
        options
    }

    pub fn wants_object_statistics(&self) -> bool {
        self.run_options.stats && !self.run
    }
}
