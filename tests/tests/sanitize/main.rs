//! `--sanitize`: the mistakes that it names, and the correct programs on which it is silent.
//!
//! Each program is given here without its first line, `GET "libhdr"`. The programs under `tests/`
//! and `samples/`, and the generated ones, are sanitised by their own harnesses.

mod bounds;
mod lifetimes;
mod options;
mod silence;
mod unset;

use bcpl_tests::{Outcome, Scratch};

const CODE_FLAGS: [&str; 5] = ["", "-O0", "-w 16", "-w 24 -O0 --no-compact", "-w 64"];

fn with_program(source: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("x.b", format!("GET \"libhdr\"\n{source}\n"));
    scratch
}

/// The outcome with each kind of code. The compiler's warnings are not part of it.
fn outcomes(source: &str) -> impl Iterator<Item = Outcome> {
    let scratch = with_program(source);
    CODE_FLAGS.into_iter().map(move |flags| {
        let _ = scratch.run(&format!("bcplc {flags} x.b")).ends_with(0, "");
        let outcome = scratch.run("bcode-run --sanitize x.bimg");
        Outcome { command_line: format!("with {flags:?}:\n{source}"), ..outcome }
    })
}

/// Checks that the program is stopped, with a report that holds each of the `parts`.
#[track_caller]
fn finds(source: &str, parts: &[&str]) {
    for outcome in outcomes(source) {
        parts.iter().for_each(|part| _ = outcome.ends_with(70, part));
    }
}

#[track_caller]
fn allows(source: &str, output: &str) {
    for outcome in outcomes(source) {
        outcome.prints(output);
    }
}
