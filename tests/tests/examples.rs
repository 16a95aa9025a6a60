//! Runs the examples in the README and the docs, and compares their output with what is shown.
//!
//! - A block fenced as `console` holds `$ command` lines, each followed by what it writes to both
//!   streams. A line of `...` stands for any lines.
//! - What follows the debugger's prompt in that output is also the command's input.
//! - A block fenced as `bcpl file=NAME` is written to that file.
//! - `cargo run ... --bin TOOL --` stands for the tool. Other `cargo` commands are not run.
//!
//! A page's commands share a scratch folder, which has links to the repository's own folders.

use bcpl_tests::{Scratch, TOOLS, repository};
use std::{fs, os::unix::fs::symlink};

const DEBUGGER_PROMPT: &str = "(bdb)";

#[test]
fn readme() {
    check_page("README.md");
}

#[test]
fn tutorial() {
    check_page("docs/tutorial.md");
}

#[test]
fn debugging() {
    check_page("docs/debugging.md");
}

#[test]
fn graphics() {
    check_page("docs/graphics.md");
}

#[test]
fn an_ellipsis_stands_for_any_lines_and_nothing_else_does() {
    assert!(fits(&["a", "...", "d"], &["a", "b", "c", "d"]));
    assert!(fits(&["a", "..."], &["a"]));
    assert!(!fits(&["a", "...", "d"], &["a", "d", "c"]));
    assert!(!fits(&["a"], &["a", "b"]));
}

#[test]
fn cargo_run_stands_for_the_built_tool() {
    let command = "echo 1 | cargo run --release -q --bin bcplc -- --run x.b -- a";
    assert_eq!(without_cargo(command).unwrap(), "echo 1 | bcplc --run x.b -- a");
    assert_eq!(without_cargo("cargo install --path bcplc"), None);
    assert_eq!(without_cargo("cargo run --release --bin bench"), None);
}

fn check_page(name: &str) {
    let page = fs::read_to_string(repository().join(name)).unwrap();
    let mut shell = Shell::new();
    let mut lines = page.lines();
    while let Some(label) = lines.find_map(|line| line.strip_prefix("```")) {
        let block = Vec::from_iter(lines.by_ref().take_while(|&line| line != "```"));
        if let Some((_, file)) = label.split_once(" file=") {
            shell.scratch.write(file, block.join("\n") + "\n");
        } else if label == "console" {
            for example in block.chunk_by(|_, next| !next.starts_with("$ ")) {
                let command = example[0].strip_prefix("$ ").expect("a block starts with a command");
                shell.check(command, &example[1..]);
            }
        }
    }
    assert!(shell.commands_run > 0, "{name} has no examples");
}

struct Shell {
    scratch: Scratch,
    last_status: i32,
    commands_run: usize,
}

impl Shell {
    fn new() -> Shell {
        let scratch = Scratch::new();
        for folder in ["docs", "lib", "samples", "tests"] {
            symlink(repository().join(folder), scratch.path(folder)).unwrap();
        }
        Shell { scratch, last_status: 0, commands_run: 0 }
    }

    fn check(&mut self, command: &str, expected: &[&str]) {
        let Some(command) = without_cargo(command) else { return };
        let typed = expected.iter().filter_map(|line| line.strip_prefix(DEBUGGER_PROMPT));
        let input = String::from_iter(typed.map(|line| format!("{line}\n")));
        let script = format!("exec 2>&1; (exit {}); {command}", self.last_status);
        let outcome = Scratch::finish(self.scratch.command("sh").args(["-c", &script]), input);

        let text = outcome.text();
        let actual = Vec::from_iter(text.trim_end().lines());
        let expected = expected.join("\n");
        let expected = Vec::from_iter(expected.trim_end().lines());
        assert!(
            fits(&expected, &actual),
            "$ {command}\n{text}\nexpected:\n{}",
            expected.join("\n")
        );
        self.last_status = outcome.status.expect("the command ends by itself");
        assert!(self.last_status == 0 || !actual.is_empty(), "$ {command}\nfailed in silence");
        self.commands_run += 1;
    }
}

/// `None` if the command is one to skip.
fn without_cargo(command: &str) -> Option<String> {
    let Some((before, cargo)) = command.split_once("cargo ") else { return Some(command.into()) };
    let (options, arguments) = cargo.strip_prefix("run ")?.split_once(" -- ")?;
    let tool = options.split_whitespace().find(|word| TOOLS.contains(word))?;
    without_cargo(&format!("{before}{tool} {arguments}"))
}

fn fits(expected: &[&str], actual: &[&str]) -> bool {
    match (expected, actual) {
        (["...", rest @ ..], _) => (0..=actual.len()).any(|skip| fits(rest, &actual[skip..])),
        ([wanted, rest @ ..], [line, others @ ..]) => {
            wanted.trim_end() == line.trim_end() && fits(rest, others)
        }
        _ => expected.is_empty() && actual.is_empty(),
    }
}
