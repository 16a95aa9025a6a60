//! Bad p-code, and each run-time error.

use super::{P4, SHOW, program, run};
use crate::{BAD_INPUT, TRAP};

#[track_caller]
fn each_fails(status: i32, cases: &[(&str, &str)]) {
    for (body, message) in cases {
        let outcome = run(body, "x");
        assert_eq!(outcome.ends_with(status, &format!("error: file:{message}")).text(), "");
    }
}

#[test]
fn a_bad_line_is_named() {
    each_fails(
        BAD_INPUT,
        &[
            ("xyz", "4: there is no instruction 'xyz'"),
            ("ldoix 9", "4: there is no instruction 'ldoix'"),
            ("ldo 9", "4: there is no instruction 'ldo'"),
            ("lesa", "4: there is no instruction 'lesa'"),
            ("wri", "4: there is no instruction 'wri'"),
            ("?", "4: expected the name of the instruction, found '?'"),
            ("csp adi", "4: there is no standard procedure 'adi'"),
            ("ldci", "4: expected an integer, found the end of the line"),
            ("ldci 1 2", "4: expected the end of the line, found '2'"),
            ("ldci 9223372036854775808", "4: this is too big for an integer"),
            ("ldcr 1e999", "4: this is too big for a real"),
            ("ldcr 1e", "4: expected a real"),
            ("ldcb 2", "4: a boolean must be from 0 to 1"),
            ("ldcc 'ab'", "4: expected the closing quote, found 'b'"),
            ("lca'short'", "4: expected 16 characters in quotes"),
            ("ldc( 1 64)", "4: a member of a set must be from 0 to 63"),
            ("ldc( 1", "4: expected a member of a set"),
            ("lodi -1 5", "4: a difference of levels must be from 0"),
            ("ent 3 l 2", "4: the kind of entry must be from 1 to 2"),
            ("ujp 7", "4: expected a label, found '7'"),
            ("ujp l 99", "4: label 99 is not defined"),
            ("ujp l 99999", "4: a label's number must be from 0"),
            ("ujp l 2", "4: label 2 stands for a number"),
            ("ent 2 l 1", "4: label 1 stands for an instruction"),
            ("l 1", "4: label 1 is already defined, on line 1"),
        ],
    );
}

#[test]
fn every_bad_line_is_reported_and_so_is_a_missing_end() {
    run("one; stp; two", "").ends_with(BAD_INPUT, "file:4: ").ends_with(BAD_INPUT, "file:6: ");
    let cases = [
        (" stp\n", "1: the p-code ends before its first 'q'"),
        ("q\n stp\n", "2: the p-code ends before its second 'q'"),
        ("program p;\n", "1: a line must start with"),
        ("inci 1\n", "1: an instruction must follow a space"),
        ("q\n retp\nq\n", "2: there is no call to return from"),
    ];
    P4.fails("", BAD_INPUT, &cases);
}

#[test]
fn code_that_misuses_the_stack_does_not_start() {
    each_fails(
        BAD_INPUT,
        &[
            ("lao 6; csp wln; ldci 1; adi", "7: the stack is empty"),
            ("lao 6; csp wri", "5: the stack is empty"),
            ("l 9; ldci 1; ujp l 9", "6: the stack is not equally deep on every way to line 5"),
            ("cup 0 l 1", "4: the stack does not hold a mark"),
            ("mst 0; ldci 1; cup 1 l 1", "12: the calls of this procedure differ"),
            ("ujp l 1", "4: a jump leads from one procedure into another"),
            ("reti", "5: a procedure returns both with a result and without"),
        ],
    );
}

#[test]
fn a_run_time_error_names_its_cause() {
    each_fails(
        TRAP,
        &[
            ("ldci 11; chki 1 10", "5: value out of range: 11 is not in 1..10"),
            ("ldci -3; chki -2 2", "5: value out of range: -3 is not in -2..2"),
            ("ldci 4294967297; chki 1 10", "5: value out of range: 4294967297 is not"),
            ("ldcn; chka 0 9; chka 1 9", "6: bad pointer value: a nil pointer is followed"),
            ("ldoa 9; chka 1 9", "5: bad pointer value: it is unset or released"),
            (
                "lao 9; csp sav; lao 10; ldci 2; csp new; ldoa 9; csp rst; ldoa 10; chka 1 9",
                "12: bad pointer value: it is unset or released",
            ),
            ("ldcn; csp rst", "5: bad pointer value: release needs one from mark"),
            ("ldcn; ldci 1; stoi", "6: a nil pointer is followed"),
            ("ldci -1; indi 0", "5: bad address -1"),
            ("ldoi 9999999", "4: bad address 9999999"),
            ("ldci 1; stri 0 9999999", "5: bad address 9999999"),
            ("lao 9; lao 9; mov 9999999", "6: bad address 9"),
            ("ldci 1; xjp l 9; l 9; ujp l 8; ujc; l 8", "8: case error: no label"),
            ("ldci 2; xjp l 9; l 9; ujp l 8; ujp l 8; l 8", "5: case error: the jump misses"),
            ("ldci 1; ldci 0; dvi", "6: division by zero"),
            ("ldci 1; ldci 0; mod", "6: division by zero"),
            ("ldci 64; sgs", "5: a set cannot hold 64"),
            ("ldcr 1e19; trc", "5: trunc: the real is too big"),
            ("mst 0; cup 0 l 1", "5: store overflow"),
            ("l 9; lao 9; ldci 100; csp new; ujp l 9", "7: store overflow"),
            ("lao 9; ldci -1; csp new", "6: new cannot make -1 cells"),
            ("ldci -1; stri 0 4", "6: a link in a frame's mark has been overwritten"),
            ("ldci -1; stri 0 1; lodi 1 9", "6: a link in a frame's mark has been overwritten"),
            ("lao 5; csp wln", "5: the program writes to the file input"),
            ("lao 8; csp rln", "5: the program reads the file prr"),
            ("lao 9; eof", "5: only input, output, prd and prr are files"),
            ("lao 9; lao 5; csp rdi", "6: the program reads a number, but input has other text"),
        ],
    );
    P4.fails("", TRAP, &[("q\n ldci 1\nq\n", "3: the program runs off the end")]);
    P4.fails("--steps 50", TRAP, &[(&program("l 9; ujp l 9"), "5: still running after 50")]);
    run("lao 9; lao 5; csp rdi", &"9".repeat(40)).ends_with(TRAP, "a number in input is too big");
}

#[test]
fn what_was_written_before_an_error_is_kept() {
    assert_eq!(run(&format!("ldci 5; {SHOW}; ujc"), "").ends_with(TRAP, "case").text(), "  5");
}

#[test]
fn unchecked_code_may_read_through_nil() {
    run(&format!("ldcn; indi 3; {SHOW}"), "").prints("  0");
}
