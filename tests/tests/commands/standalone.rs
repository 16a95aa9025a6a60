//! `bcplc --exe`: programs that run by themselves.

use crate::{program, with_hello};
use bcpl_tests::{Outcome, Scratch};
use std::{env::consts::EXE_SUFFIX, process::Command};

/// Runs a program of the folder with no tool on its `PATH`.
fn launch(scratch: &Scratch, name: &str, arguments: &[&str]) -> Outcome {
    let mut command = Command::new(scratch.path(&format!("{name}{EXE_SUFFIX}")));
    Scratch::finish(command.args(arguments).current_dir(scratch.path("")).env("PATH", ""), "input")
}

/// A folder with the program `x`, whose `start` is this command.
fn with_program(options: &str, declarations: &str, command: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("x.b", program(declarations, command));
    scratch.run(&format!("bcplc --exe x.b {options}")).prints("");
    scratch
}

#[test]
fn a_program_has_its_own_arguments_input_and_status() {
    let body = r#"LET v = VEC 50
        rdargs("a,b", v, 50)
        writef("%s %s %c", v!0, v!1, rdch())
        stop(7)"#;
    let scratch = with_program("", "", body);
    for [a, b] in [["--help", "-V"], ["--", "--run"], ["--completions", "bash"], ["x.b", "--lsp"]] {
        let outcome = launch(&scratch, "x", &[a, b]);
        assert_eq!(outcome.ends_with(7, "").text(), format!("{a} {b} i"));
    }
}

#[test]
fn a_fault_has_its_backtrace_and_status() {
    let scratch = with_program("", "LET ratio(a, b) = a / b", "writen(ratio(1, 0))");
    let outcome = launch(&scratch, "x", &[]);
    outcome.ends_with(70, "zero").ends_with(70, "ratio").ends_with(70, "x.b:2");
    assert_eq!(outcome.stderr, scratch.run("bcplc --run x.b").stderr);
}

#[test]
fn the_options_of_a_run_are_kept() {
    let deep = "LET deep(n) = n = 0 -> 0, 1 + deep(n - 1)";
    let body =
        r#"writef("%n %n ", getvec(1_000_000) ~= 0, findoutput("f") ~= 0); writen(deep(9000))"#;
    for (options, status, output) in [
        ("", 0, "-1 -1 9000"),
        ("--memory 9 --engine step --memory 500000 --no-files", 0, "0 0 9000"),
        ("--stack=2000", 70, "-1 -1 "),
        ("--max-steps 20000", 70, "-1 -1 "),
    ] {
        let outcome = launch(&with_program(options, deep, body), "x", &[]);
        assert_eq!(outcome.ends_with(status, "").text(), output, "{options}");
    }
}

#[test]
fn the_options_of_a_single_run_are_refused() {
    let scratch = with_hello();
    for options in ["--debug", "--trace", "--profile", "--input x", "--run", "-c", "-- argument"] {
        scratch.run(&format!("bcplc --exe hello.b {options}")).ends_with(2, "cannot be used with");
    }
    assert_eq!(scratch.names(), ["hello.b"]);
}

#[test]
fn a_large_image_is_found() {
    let table = format!("LET last() = (TABLE {}42)!99999", "1,".repeat(99_999));
    launch(&with_program("-w 64", &table, "writen(last())"), "x", &[]).prints("42");
}

#[cfg(target_os = "linux")]
mod on_linux {
    use super::*;

    #[test]
    fn a_program_replaces_a_file_that_was_not_executable_but_never_an_input() {
        let scratch = with_hello();
        let script = "umask 027; : > old; bcplc --exe hello.b -o old --depfile d && ./old && cat d";
        scratch.shell(script).prints("hello\nold: hello.b\n");
        scratch.shell("stat -c %a old d").prints("750\n640\n");
        scratch.shell("cp hello.b plain; bcplc --exe plain").ends_with(1, "would overwrite");
    }

    #[test]
    fn a_damaged_program_says_so() {
        let scratch = with_hello();
        scratch.run("bcplc --exe hello.b --stack 5000").prints("");
        for damage in [
            "truncate -s -1 bad",
            "truncate -s -1000 bad",
            "sed -i s/--stack=5000/--stack=5001/ bad",
            "printf damage | dd of=bad bs=1 seek=$(($(wc -c < bad) - 200)) conv=notrunc status=none",
        ] {
            let outcome = scratch.shell(&format!("cp hello bad && {damage} && ./bad --help"));
            assert_eq!(outcome.ends_with(1, "./bad: this program is damaged").text(), "");
        }
    }

    /// `strip` comes with the linker that Rust needs.
    #[test]
    fn a_program_can_be_stripped() {
        with_hello().shell("bcplc --exe hello.b && strip hello && ./hello").prints("hello\n");
    }
}
