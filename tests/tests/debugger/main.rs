//! The debugger, and the options that watch a run.
//!
//! A debugger test is a transcript: the lines after the prompt are typed, and the whole must come
//! back on standard error. The values in them follow from the source of the program.

mod following;
mod inspecting;
mod moving;
mod watching;

use bcpl_tests::{Outcome, Scratch};

const PROMPT: &str = "(bdb)";

/// A folder with the two shared programs in it.
fn programs() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("squares.b", include_str!("squares.b"));
    scratch.write("leaps.b", include_str!("leaps.b"));
    scratch
}

/// Checks a transcript of `command`. Indentation and the spaces between columns do not count.
#[track_caller]
fn check(scratch: &Scratch, command: &str, transcript: &str) -> Outcome {
    let expected = squeeze(transcript);
    let typed = expected.lines().filter_map(|line| line.strip_prefix(PROMPT));
    let outcome =
        scratch.run_with_input(command, String::from_iter(typed.map(|it| it.to_owned() + "\n")));
    let actual = squeeze(&outcome.stderr);
    assert!(actual == expected, "$ {command}\n{actual}\n\nexpected:\n{expected}");
    outcome
}

/// Checks that a transcript holds for plain and optimised code, and at several word sizes.
#[track_caller]
fn debug(file: &str, transcript: &str) {
    for flags in ["-O0", "", "-w 16", "-w 64"] {
        let _ = check(&programs(), &format!("bcplc --run --debug {flags} {file}"), transcript);
    }
}

fn squeeze(text: &str) -> String {
    let lines = text.trim().lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" "));
    Vec::from_iter(lines).join("\n")
}
