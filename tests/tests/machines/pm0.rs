//! PM/0, against the lecture that defines it.

use crate::{BAD_INPUT, Sample, TRAP, squeezed};

pub static PM0: Sample = Sample::new("pm0");

pub const LECTURE_LISTING: &str = "Line OP L M
    0 jmp 0 10\n 1 jmp 0 2\n 2 inc 0 6\n 3 lit 0 13\n 4 sto 0 4\n 5 lit 0 1\n 6 sto 1 4
    7 lit 0 7\n 8 sto 0 5\n 9 opr 0 0\n 10 inc 0 6\n 11 lit 0 3\n 12 sto 0 4\n 13 lit 0 0
    14 sto 0 5\n 15 cal 0 2\n 16 sio 0 2\n";

const LECTURE_TRACE: &str = "
                    pc bp sp stack
    Initial values   0  1  0
     0 jmp 0 10     10  1  0
    10 inc 0  6     11  1  6  0 0 0 0 0 0
    11 lit 0  3     12  1  7  0 0 0 0 0 0 3
    12 sto 0  4     13  1  6  0 0 0 0 3 0
    13 lit 0  0     14  1  7  0 0 0 0 3 0 0
    14 sto 0  5     15  1  6  0 0 0 0 3 0
    15 cal 0  2      2  7  6  0 0 0 0 3 0
     2 inc 0  6      3  7 12  0 0 0 0 3 0 | 0 1 1 16 0 0
     3 lit 0 13      4  7 13  0 0 0 0 3 0 | 0 1 1 16 0 0 13
     4 sto 0  4      5  7 12  0 0 0 0 3 0 | 0 1 1 16 13 0
     5 lit 0  1      6  7 13  0 0 0 0 3 0 | 0 1 1 16 13 0 1
     6 sto 1  4      7  7 12  0 0 0 0 1 0 | 0 1 1 16 13 0
     7 lit 0  7      8  7 13  0 0 0 0 1 0 | 0 1 1 16 13 0 7
     8 sto 0  5      9  7 12  0 0 0 0 1 0 | 0 1 1 16 13 7
     9 opr 0  0     16  1  6  0 0 0 0 1 0
    16 sio 0  2     17  1  6  0 0 0 0 1 0";

#[test]
fn the_lectures_example_gives_its_listing_and_trace_in_every_form() {
    let numbers = "7 0 10\n7 0 2\n6 0 6\n1 0 13\n4 0 4\n1 0 1\n4 1 4\n1 0 7\n4 0 5\n2 0 0
        6 0 6\n1 0 3\n4 0 4\n1 0 0\n4 0 5\n5 0 2\n09 0 2\n";
    let mnemonics = PM0.example("lecture.pm0");
    let one_line = numbers.replace('\n', " ");
    for program in [numbers, &one_line, &mnemonics, &mnemonics.to_uppercase(), LECTURE_LISTING] {
        let output = PM0.run("", program, "").succeeds();
        assert_eq!(squeezed(&output), squeezed(&format!("{LECTURE_LISTING}{LECTURE_TRACE}")));
    }
}

/// Code that applies an operation to (-7, 2), (2, 2) and (7, 2), and writes each result.
pub fn on_three_pairs(operation: u32, write: &str) -> String {
    [-7, 2, 7].map(|left| format!("lit 0 {left}\nlit 0 2\nopr 0 {operation}\n{write}\n")).concat()
}

#[test]
fn every_operation_has_the_lectures_number() {
    let results = [
        (2, "-5 4 9"),
        (3, "-9 0 5"),
        (4, "-14 4 14"),
        (5, "-3 1 3"),
        (7, "-1 0 1"),
        (8, "0 1 0"),
        (9, "1 0 1"),
        (10, "1 0 0"),
        (11, "1 1 0"),
        (12, "0 0 1"),
        (13, "0 1 1"),
    ];
    for (operation, expected) in results {
        let output = PM0.run("--quiet", on_three_pairs(operation, "out") + "hlt", "").succeeds();
        assert_eq!(squeezed(&output).join(" "), expected, "operation {operation}");
    }
    let monadic = "sio 0 1\nopr 0 1\nsio 0 0\nsio 0 1\nopr 0 6\nsio 0 0\nsio 0 2";
    PM0.run("--quiet", monadic, "5 -3").prints("-5\n1\n");
}

#[test]
fn jpc_pops_and_jumps_only_on_zero() {
    let program = "lit 0 9\nlit 0 2\njpc 0 6\nlit 0 0\njpc 0 6\nhlt\nout\nhlt";
    PM0.run("--quiet", program, "").prints("9\n");
}

#[test]
fn a_return_from_the_main_program_halts() {
    PM0.run("--quiet", "inc 0 4\nlit 0 1\nout\nrtn", "").prints("1\n");
}

#[test]
fn every_bad_line_is_reported_and_nothing_runs() {
    let outcome = PM0.run("", "lit 0 1\n10 0 0\nout\nopr 0 14\nlit 0\nfoo 0 1\nlit 0 1x", "");
    outcome
        .ends_with(BAD_INPUT, "file:2: there is no opcode 10")
        .ends_with(BAD_INPUT, "file:4: OPR has no operation 14")
        .ends_with(BAD_INPUT, "file:5: expected the modifier M")
        .ends_with(BAD_INPUT, "file:6: there is no instruction 'foo'")
        .ends_with(BAD_INPUT, "file:7: found 'x' in a number");
    assert_eq!(outcome.text(), "");
    let cases = [
        ("0 lit 0 1\n2 hlt", "2: this is instruction 1, but is numbered 2"),
        ("lit 0 2147483648", "1: the modifier M must be from"),
        ("lod -1 4", "1: the level L must be from 0"),
    ];
    PM0.fails("", BAD_INPUT, &cases);
}

#[test]
fn a_program_that_goes_wrong_is_stopped() {
    let cases = [
        ("lit 0 1\nlit 0 0\ndiv", "3: division by zero"),
        ("lit 0 1\nlit 0 0\nmod", "3: division by zero"),
        ("inc 0 4\nlod 0 -1", "2: bad address 0"),
        ("lit 0 1\nsto 0 50000", "2: bad address 50001"),
        ("jmp 0 9", "1: bad address 9"),
        ("lit 0 1", "1: bad address 1"),
        ("inc 0 4\ncal 0 0", "2: stack overflow"),
        ("inc 0 4\ninc 0 2147483647", "2: stack overflow"),
        ("add", "1: stack underflow"),
        ("inp", "1: the program reads a number, but its input has ended"),
        ("jmp 0 0", "1: still running after 1000 instructions"),
    ];
    PM0.fails("--stack 100 --steps 1000", TRAP, &cases);
}
