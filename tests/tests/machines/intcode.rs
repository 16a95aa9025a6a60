//! Intcode's assembler and interpreter, and the translator from OCODE.

use crate::{BAD_INPUT, Sample, TRAP, squeezed};
use bcpl_tests::{Scratch, repository};
use std::fs;

pub static INTCODE: Sample = Sample::new("intcode");
static TRANSLATOR: Sample = Sample::new("ocode2intcode");

/// Compiles and translates BCPL sources into `program.int`.
fn translated(sources: &[&[u8]]) -> Scratch {
    let scratch = Scratch::new();
    let mut files = String::new();
    for (index, source) in sources.iter().enumerate() {
        scratch.write("source.b", source);
        let compile = format!("bcplc --emit ocode --library classic source.b -o {index}.ocode");
        scratch.run(&compile).ends_with(0, "");
        files += &format!("{index}.ocode ");
    }
    scratch.write("program.int", TRANSLATOR.run_in(&scratch, &files, "").succeeds());
    scratch
}

#[test]
fn the_example_prints_factorials() {
    let factorial = |n| (1..=n).product::<u32>();
    let expected = String::from_iter((1..=10).map(|n| format!("{n}! = {}\n", factorial(n))));
    INTCODE.run("", INTCODE.example("factorial.int"), "").prints(&expected);
}

#[test]
fn the_functions_and_operations_are_richards() {
    let cases = [
        ("LL9 X1", 77),
        ("L5 X2", -5),
        ("L5 X3", -6),
        ("L-7 L2 X5", -14),
        ("L-7 L2 X6", -3),
        ("L-7 L2 X7", -1),
        ("L-7 L2 X8", -5),
        ("L-7 L2 X9", -9),
        ("L2 L2 X10", -1),
        ("L2 L2 X11", 0),
        ("L-7 L2 X12", -1),
        ("L2 L2 X13", -1),
        ("L2 L2 X14", 0),
        ("L-7 L2 X15", -1),
        ("L3 L2 X16", 12),
        ("L-1 L28 X17", 15),
        ("L12 L10 X18", 8),
        ("L12 L10 X19", 14),
        ("L12 L10 X20", 6),
        ("L12 L10 X21", -7),
        ("L2147483647 A1", i32::MIN),
        ("L8 SG200 LG200 SP2 L9 SIP2 LIG200", 9),
        ("L4 TL2 L0 2 FL3 A1 3", 5),
        ("L6 X23 D2 DL4 D5 DL4 D6 DL5 4 L0 5", 6),
        ("L7 X23 D1 DL7 D6 DL6 6 L0 7", 7),
        ("L2 LL8 X36", 66),
    ];
    let code = cases.map(|(code, _)| format!("{code} SP4 LIG62 K2 LIG63 K2\n")).concat();
    let program = format!("$ 1 {code} X22 8 C2 C65 C66 9 D77 G1L1 Z");
    INTCODE.run("", program, "").prints(&cases.map(|(_, value)| format!("{value}\n")).concat());
}

#[test]
fn segments_have_their_own_labels_and_may_replace_the_library() {
    let copy = "1 LIG13 K2 SP4 A1 FL2 LIG14 K2 JL1 2 L7 X30 G1L1 Z\n";
    let doubling_wrch = "1 LIP2 X27 X27 X4 G14L1 Z\n";
    let scratch = Scratch::new();
    scratch.write("a.i", copy).write("b.i", doubling_wrch);
    scratch.write("both.int", format!("{copy}{doubling_wrch}"));
    for files in ["a.i b.i", "both.int"] {
        assert_eq!(INTCODE.run_in(&scratch, files, "ab").ends_with(7, "").text(), "aabb");
    }
}

#[test]
fn sizes_are_those_of_a_16_bit_machine() {
    let sizes = INTCODE.run("--size", "1 L511 L512 L-1 JL1 D5 C1 C2 C3 2 C4 G1L1 Z", "").succeeds();
    let numbers = squeezed(&sizes).into_iter().map(|line| line.split(' ').next().unwrap().parse());
    assert_eq!(Vec::from_iter(numbers), [4, 1, 2, 4, 11].map(Ok::<u32, _>));
}

#[test]
fn bad_lines_are_reported_by_number() {
    let cases = [
        ("1 L1 /\nQ5", "2: expected an instruction, found 'Q'"),
        ("1 L1\nLIP X4", "2: expected an address"),
        ("1 X4 Z\nJL1\nZ", "2: label 1 is not set in this segment"),
        ("1 X4\n1 X4", "2: label 1 is already set"),
        ("C256", "1: a character's code must be from 0 to 255"),
        ("1 G1 Z", "1: expected the L"),
        ("1 X22 Z", "1: nothing sets global 1"),
    ];
    INTCODE.fails("", BAD_INPUT, &cases);
}

#[test]
fn a_program_that_goes_wrong_is_stopped() {
    let cases = [
        ("G1L1 1\nL1 L0 X6", "2: division by zero"),
        ("G1L1 1\nL1 L0 X7", "2: division by zero"),
        ("G1L1 1\nL-1 X1", "2: bad address -1"),
        ("G1L1 1\nS99999999", "2: bad address 99999999"),
        ("G1L1 1\nJ5", "2: bad address 5"),
        ("G1L1 1\nLIG300 K2", "2: bad address: global 300 is called"),
        ("G1L1 1\nLL1 K5000", "2: stack overflow"),
        ("G1L1 1\nX23 D1000000", "2: bad address: the switch's table"),
        ("G1L1 1\nX99", "2: there is no operation X99"),
        ("G1L1 1\nL1 X25", "2: 1 is not a stream that is open for output"),
        ("G1L1 1\nL0 SP4 LIG11 K2", "2: 0 is not a stream that is open for input"),
        ("G1L1 1\nJL1", "2: still running"),
    ];
    INTCODE.fails("--steps 20000", TRAP, &cases);
}

#[test]
fn translated_language_tests_print_what_they_print_on_bcode() {
    let names = "arithmetic classic conditions declarations evaluation_order externals fields \
        labels literals loops match pointers sections switchon update_once updating_assignment valof";
    for name in names.split_whitespace() {
        let path = repository().join("tests/language").join(name);
        let scratch = translated(&[&fs::read(path.with_extension("b")).unwrap()]);
        let expected = fs::read_to_string(path.with_extension("out")).unwrap();
        assert_eq!(INTCODE.run_in(&scratch, "program.int", "").succeeds(), expected, "{name}");
    }
}

#[test]
fn translated_files_share_externals_and_use_the_library() {
    let main = br#"GET "libhdr"
        EXTERNAL { total; add }
        LET escape(v, n) BE { v!n := 5; longjump(total, add) }
        LET start() BE
        { LET v = getvec(3)
          LET name = VEC 3
          add(readn()); add(readn())
          v!0, v!1, v!2 := 2, 'o', 'k'
          packstring(v, name)
          freevec(v)
          selectoutput(findoutput(name)); writef("%i3 %x2%c%%", total, 255, terminator); endwrite()
          total, add := level(), after
          aptovec(escape, 10)
          writes("not reached")
        after:
          selectinput(findinput("ok")); rdch(); rewind(); writen(readn())
          unrdch(); writed(rdch(), 3); writen(findinput("absent"))
        }"#;
    let other = b"EXTERNAL { total; add }\nSTATIC { total = 1 }\nLET add(n) BE total +:= n";
    let scratch = translated(&[main, other]);
    INTCODE.run_in(&scratch, "program.int", "50\n-9;").prints("42 320");
    assert_eq!(scratch.read("ok"), b" 42 FF;%");
}

#[test]
fn the_translator_refuses_what_intcode_cannot_do() {
    let cases = [
        ("LN 1\nLN 2\nFADD\nENDPROC\nEND", "6: FADD needs floating point"),
        ("PLUS\nENDPROC\nEND", "4: the stack underflows"),
        ("JUMP L9\nENDPROC\nEND", "4: L9 is not defined"),
        ("LAB L1\nENDPROC\nEND", "4: L1 is already defined on line 2"),
        ("LSTR 3 \"ab\"\nENDPROC\nEND", "4: the string is shorter"),
        ("RTRN", "4: the file ends without an END"),
    ];
    for (body, message) in cases {
        let ocode = format!("OCODE 1 WORD 32 LIBRARY any\nENTRY L1 1 \"f\"\nSAVE 2\n{body}");
        assert_eq!(TRANSLATOR.run("", ocode, "").ends_with(BAD_INPUT, message).text(), "");
    }
    let cintcode = ("OCODE 1 WORD 32 LIBRARY cintcode", "1: Intcode has the classic library");
    TRANSLATOR.fails("", BAD_INPUT, &[cintcode]);
}
