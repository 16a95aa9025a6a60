//! The Pascal-P4 machine. The examples' p-code is what the P4 compiler makes of their sources, and
//! their output is what the original interpreter prints.

mod errors;
mod numbers;

use crate::{BAD_INPUT, BAD_USAGE, Sample, TRAP, squeezed};
use bcpl_tests::{Outcome, Scratch};
use std::fs;

pub static P4: Sample = Sample::new("p4");

/// P-code whose main program has these lines, which are divided by `;`. The first is line 4.
fn program(body: &str) -> String {
    let indent = |line: &str| {
        let is_label = line.starts_with("l ");
        format!("{}{line}\n", if is_label { "" } else { " " })
    };
    let body = String::from_iter(body.split(';').map(str::trim).map(indent));
    format!(
        "l 1\n ent 1 l 2\n ent 2 l 3\n{body} retp\nl 2= 20\nl 3= 9\nq\n mst 0\n cup 0 l 1\n stp\nq\n"
    )
}

/// Writes the integer on top of the stack.
const SHOW: &str = "ldci 3; lao 6; csp wri";

fn run(body: &str, input: &str) -> Outcome {
    P4.run("", program(body), input)
}

#[test]
fn the_examples_print_what_the_original_prints() {
    let files = fs::read_dir(P4.path().join("examples")).unwrap().map(|file| file.unwrap().path());
    let programs = Vec::from_iter(files.filter(|path| path.extension().unwrap() == "pcode"));
    assert!(programs.len() >= 12);
    for path in programs {
        let read = |extension| fs::read_to_string(path.with_extension(extension));
        let (code, input) = (read("pcode").unwrap(), read("in").unwrap_or_default());
        // When instructions are counted, each is translated by itself.
        for options in ["", "--steps 100000000"] {
            P4.run(options, &code, &input).prints(&read("out").unwrap());
        }
    }
}

#[test]
fn prr_is_a_file_that_is_made_when_it_is_needed() {
    let scratch = Scratch::new();
    scratch.write("quiet", P4.example("hanoi.pcode")).write("writes", P4.example("matrix.pcode"));
    P4.run_in(&scratch, "quiet", "").succeeds();
    assert_eq!(scratch.names(), ["quiet", "writes"]);
    for (options, name) in [("", "prr"), ("--prr other", "other")] {
        P4.run_in(&scratch, &format!("{options} writes"), "").succeeds();
        assert_eq!(scratch.read(name), b"golden 1.6180339887499E+00 2!\n");
    }
    P4.run_in(&scratch, "--prr no/folder writes", "")
        .ends_with(BAD_INPUT, "cannot write no/folder");
}

#[test]
fn prr_does_not_overwrite_an_input() {
    let (scratch, code) = (Scratch::new(), P4.example("matrix.pcode"));
    scratch.write("prr", &code).write("code", &code);
    for arguments in ["prr", "./prr", "--prd prr code", "--input prr code", "--prr ./code code"] {
        P4.run_in(&scratch, arguments, "").ends_with(BAD_USAGE, "would overwrite");
    }
    assert_eq!([scratch.read("prr"), scratch.read("code")], [code.as_bytes(); 2]);
}

#[test]
fn prd_is_what_follows_the_code_or_a_file_of_its_own() {
    let body = format!(
        "ldoc 7; {SHOW}; lao 9; lao 7; csp rdi; ldoi 9; {SHOW}; lao 7; csp eln; {SHOW}; \
         lao 7; csp rln; lao 7; csp get; lao 7; indc 0; {SHOW}; lao 7; csp rln; lao 7; eof; {SHOW}"
    );
    let scratch = Scratch::new();
    scratch.write("code", program(&body) + "12\nAB\n").write("data", "-3 x\r\nCD\r\nmore");
    P4.run_in(&scratch, "code", "unread").prints(" 49 12  1 66  1");
    P4.run_in(&scratch, "--prd data code", "").prints(" 45 -3  0 68  0");
    P4.run_in(&scratch, "--prd absent code", "").ends_with(BAD_INPUT, "cannot read absent");
}

#[test]
fn a_read_at_the_end_of_the_input_leaves_its_variable_but_not_for_ever() {
    let twice =
        run(&format!("lao 9; lao 5; csp rdi; lao 9; lao 5; csp rdi; ldoi 9; {SHOW}"), "7\n");
    assert_eq!(twice.ends_with(0, "warning: file:9: the program reads beyond").text(), "  7");
    run("l 9; lao 9; lao 5; csp rdc; ujp l 9", "text")
        .ends_with(TRAP, "error: file:7: the program");
}

/// The translator holds loads back and redirects results, which must never show.
#[test]
fn a_value_on_the_stack_is_the_one_that_was_loaded() {
    for (body, expected) in [
        ("ldoi 9; ldci 2; sroi 9", 1),
        ("ldoi 9; ldoi 9; inci 5; stri 0 9", 1),
        ("lodi 0 9; lao 9; ldci 2; stoi", 1),
        ("ldoi 9; lao 9; lao 5; csp rdi", 1),
        ("ldci 4; ldci 5; adi; ldoi 9; sroi 10", 9),
        ("ldci 4; ldci 5; adi; chki 0 9; sroi 10; ldoi 10", 9),
        ("ldci 7; ldoi 9; ldci 0; equi; fjp l 9; inci 1; l 9", 7),
        ("ldci 4; ldcb 0; fjp l 9; inci 1; l 9; sroi 10; ldoi 10", 4),
        ("ldcb 0; ldcb 0; fjp l 8; not; l 8; fjp l 9; stp; l 9; ldci 3", 3),
        ("lao 0; ldci 3; ldcb 0; fjp l 9; deci 1; l 9; ixa 2", 6),
        ("lao 0; ldci 4; deci 1; ixa 5", 15),
        ("lao 0; inca 2; ldci 4; ixa 5", 22),
        ("ldci 5; ldci 6; lodi 0 21; sbi; adi", 6),
        (&format!("{}ldci 2{}", "ldoi 9;".repeat(40), "; adi".repeat(40)), 42),
    ] {
        run(&format!("ldci 1; sroi 9; {body}; {SHOW}"), "8").prints(&format!("{expected:3}"));
    }
}

#[test]
fn the_trace_shows_the_registers_and_keeps_out_of_the_output() {
    let outcome = P4.run("--trace --store 100", program(&format!("ldci -7; ngi; {SHOW}")), "");
    assert_eq!(outcome.ends_with(0, "").text(), "  7");
    let expected = [
        "line instruction sp mp ep np stack",
        "13 mst 0 -1 0 5 100",
        "14 cup 0 l 1 4 0 5 100 0 0 0 5 0",
        "2 ent 1 l 2 4 0 29 100",
        "3 ent 2 l 3 20 0 29 100",
        "4 ldci -7 20 0 29 100",
        "5 ngi 21 0 29 100 -7",
        "6 ldci 3 21 0 29 100 7",
        "7 lao 6 22 0 29 100 7 3",
        "8 csp wri 23 0 29 100 7 3 6",
        "9 retp 20 0 29 100",
        "15 stp -1 0 5 100",
    ];
    assert_eq!(squeezed(&outcome.stderr), expected);
}
