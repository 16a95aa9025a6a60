//! The machines under `samples/`, each compiled once and then run on small programs.
//!
//! This file tests what they share: the command line and the reading of text.

mod intcode;
mod p4;
mod pl0;
mod pm0;
mod pmachine;
mod vmq;

use bcpl_tests::{Outcome, Scratch, repository};
use std::{
    fs,
    path::{Path, PathBuf},
    sync::OnceLock,
};

const BAD_INPUT: i32 = 1;
const BAD_USAGE: i32 = 2;
const TRAP: i32 = 3;

/// The program in a folder of `samples/`.
struct Sample {
    folder: &'static str,
    image: OnceLock<PathBuf>,
}

impl Sample {
    const fn new(folder: &'static str) -> Sample {
        Sample { folder, image: OnceLock::new() }
    }

    fn path(&self) -> PathBuf {
        repository().join("samples").join(self.folder)
    }

    fn sources(&self) -> impl Iterator<Item = PathBuf> {
        let paths = fs::read_dir(self.path()).unwrap().map(|entry| entry.unwrap().path());
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "b"))
    }

    fn example(&self, name: &str) -> String {
        fs::read_to_string(self.path().join("examples").join(name)).unwrap()
    }

    fn image(&self) -> &Path {
        self.image.get_or_init(|| {
            let image = Path::new(env!("CARGO_TARGET_TMPDIR")).join(self.folder);
            let scratch = Scratch::new();
            let mut bcplc = scratch.command("bcplc");
            Scratch::finish(bcplc.args(self.sources()).arg("-o").arg(&image), "").prints("");
            image
        })
    }

    /// The arguments are split at spaces.
    fn run_in(&self, scratch: &Scratch, arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
        let mut command = scratch.command("bcode-run");
        Scratch::finish(command.arg(self.image()).args(arguments.split_whitespace()), input)
    }

    /// Runs `program` from a file named `file`.
    fn run(&self, options: &str, program: impl AsRef<[u8]>, input: &str) -> Outcome {
        self.run_in(Scratch::new().write("file", program), &format!("{options} file"), input)
    }

    /// Asserts that each program ends with `status` and a message that starts with this text,
    /// which is its line number and more.
    #[track_caller]
    fn fails(&self, options: &str, status: i32, cases: &[(&str, &str)]) {
        for (program, message) in cases {
            self.run(options, program, "").ends_with(status, &format!("error: file:{message}"));
        }
    }
}

/// The text with each run of white space made one space, and its lines kept.
fn squeezed(text: &str) -> Vec<String> {
    let squeeze = |line: &str| Vec::from_iter(line.split_whitespace()).join(" ");
    text.lines().map(squeeze).filter(|line| !line.is_empty()).collect()
}

/// Each machine with a program of several lines, and the last line that it prints.
fn printing_programs() -> [(&'static Sample, &'static str, &'static str); 5] {
    [
        (&intcode::INTCODE, "1 L4/\n2 SP4\nLIG62 K2 X22\nG1L1 Z\n", "42"),
        (&p4::P4, "q\n ldci 42\n ldci 1\n lao 6\n csp wri\n stp\nq\n", "42"),
        (&pm0::PM0, "lit 0 42\nsio 0 0\nsio 0 2\n", "2 sio 0 2 3 1 0"),
        (&pl0::PL0, "{ größe }\nbegin\n! 42\nend.\n", "42"),
        (&vmq::VMQ, "0 \"größe €😀\"\n$ 1 20\n# 0\np #0\nc 0 -11\nh\n", "größe €😀"),
    ]
}

#[test]
fn each_runs_from_its_sources_on_a_path_with_spaces() {
    for (sample, program, expected) in printing_programs() {
        let scratch = Scratch::new();
        scratch.write("my files/a=b c", program);
        let mut bcplc = scratch.command("bcplc");
        bcplc.arg("--run").args(sample.sources()).args(["--", "my files/a=b c"]);
        assert_eq!(squeezed(&Scratch::finish(&mut bcplc, "").succeeds()).pop().unwrap(), expected);
    }
}

#[test]
fn standard_input_may_have_any_line_ends_and_encoding() {
    for (sample, program, expected) in printing_programs() {
        let windows = format!("\u{FEFF}{}", program.replace('\n', "\r\n"));
        let variants = [
            program.trim_end().into(),
            program.replace('\n', "\r").into(),
            format!("{windows}\x1A").into(),
            Vec::from_iter(windows.encode_utf16().flat_map(u16::to_le_bytes)),
            Vec::from_iter(program.encode_utf16().flat_map(u16::to_be_bytes)),
        ];
        for text in variants {
            let output = sample.run_in(&Scratch::new(), "", text).succeeds();
            assert_eq!(squeezed(&output).pop().unwrap(), expected);
        }
    }
}

#[test]
fn line_numbers_do_not_depend_on_the_line_ends() {
    for end in ["\n", "\r\n", "\r", "\n\r"] {
        let program = ["lit 0 1", "", "oops"].join(end);
        pm0::PM0.run("", program, "").ends_with(BAD_INPUT, "file:3: ");
    }
}

#[test]
fn mistakes_in_the_command_line_are_explained() {
    for (sample, ..) in printing_programs() {
        let run = |arguments| sample.run_in(&Scratch::new(), arguments, "");
        run("absent").ends_with(BAD_INPUT, "cannot read absent");
        run("--fast").ends_with(BAD_USAGE, "unknown or repeated option --fast");
        run("--steps many").ends_with(BAD_USAGE, "--steps needs a number");
        run("").ends_with(BAD_INPUT, "<stdin>:1: ");
        assert!(run("--help").succeeds().contains("--input FILE"));
    }
}

#[test]
fn a_program_on_standard_input_can_read_a_file() {
    let scratch = Scratch::new();
    scratch.write("data", "\u{FEFF}-7\r\n");
    pm0::PM0.run_in(&scratch, "--quiet --input data", "inp\nout\nhlt").prints("-7\n");
}
