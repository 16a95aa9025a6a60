//! The Virtual Machine for Quadruples, against its manual.

use crate::{BAD_INPUT, Sample, TRAP};

pub static VMQ: Sample = Sample::new("vmq");

/// Runs each group of quads, and then writes `/-4` with the system function `writer`.
#[track_caller]
fn check_results(writer: i32, cases: &[(&str, &str)]) {
    let mut program = "0 \" \"\n2 -7\n4 2\n6 4\n8 7.5\n12 -2.0\n16 8\n$ 1 20\n# 8\n".to_owned();
    let mut expected = String::new();
    for (quads, result) in cases {
        program += &format!("{quads}\np #/-4\nc 0 {writer}\np #0\nc 0 -11\n^ 4\n");
        expected += &format!("{result} ");
    }
    VMQ.run("", program + "h", "").prints(&expected);
}

#[test]
fn the_manuals_examples_work() {
    VMQ.run("", VMQ.example("gcd.q"), "1071 462").prints("Enter two integers: The GCD is 21\n");
    let output = VMQ.run("", VMQ.example("circumference.q"), "10").succeeds();
    assert!(output.starts_with("Enter the radius: The circumference is 62.8318\nGlobal Data"));
}

#[test]
fn the_subscripting_example_gives_the_manuals_trace_and_dump() {
    VMQ.run("", VMQ.example("subscript.q"), "").prints(
        "   2: x(m, 0x0000, 0x0002, /0xfffe) --> (0x7ff8) = 0x000a ( = 10 )
   3: (a, /0xfffe, #0x0006, /0xfffc) --> (0x7ff6) = 0x0010 ( = 16 )
   4: (i, 0x0004, @/0xfffc) --> (0x0010) = 0x002a ( = 42 )
Global Data Area:
0x0000 00 05 00 02 00 2a 00 00  ff ff ff 00 ff ff ff 00
0x0010 00 2a ff 00
Runtime Stack Area:
0x7ff4 e0 e0 00 10 00 0a 7f_fc
Stack: 0x7ff4->0x7ffa
",
    );
}

#[test]
fn integer_operations_wrap_at_16_bits() {
    let cases = [
        ("a 2 4 /-4", "-5"),
        ("s 2 4 /-4", "-9"),
        ("m 2 4 /-4", "-14"),
        ("d 2 4 /-4", "-3"),
        ("r 2 4 /-4", "-1"),
        ("| #12 #10 /-4", "14"),
        ("& #12 #10 /-4", "8"),
        ("~ 2 /-4", "6"),
        ("n 2 /-4", "7"),
        ("f 8 /-4", "7"),
        ("f #-7.9 /-4", "-7"),
        ("a #32767 #1 /-4", "-32768"),
        ("m #300 #300 /-4", "24464"),
        ("i #0 /-4\n= #1 /-4\n= 0 /-3", "288"),
    ];
    check_results(-9, &cases);
}

#[test]
fn every_addressing_mode_reads_and_writes() {
    let cases = [
        ("i #6 /-4", "6"),
        ("i 6 /-4", "4"),
        ("i @6 /-4", "2"),
        ("i #/-2 /-4", "32760"),
        ("i #2 /-2\ni /-2 /-4", "2"),
        ("i @/-2 /-4", "-7"),
        ("i #11 @/-2\ni 2 /-4", "11"),
        ("i #12 @6\ni 4 /-4", "12"),
    ];
    check_results(-9, &cases);
}

#[test]
fn floats_are_single_precision_and_print_as_in_cpp() {
    let cases = [
        ("A 8 12 /-4", "5.5"),
        ("S 8 12 /-4", "9.5"),
        ("M @16 12 /-4", "-15"),
        ("D #1.0 #3.0 /-4", "0.333333"),
        ("N 8 /-4", "-7.5"),
        ("F 2 /-4", "-7"),
        ("P 8\nI /-12 /-4\n^ 4", "7.5"),
        ("S #16777217.0 #16777216.0 /-4", "0"),
        ("S #16777219.0 #16777216.0 /-4", "4"),
        ("I #999999.5 /-4", "1e+06"),
        ("I #123456.5 /-4", "123456"),
        ("I #.0001 /-4", "0.0001"),
        ("I #-1.25e-5 /-4", "-1.25e-05"),
        ("I #1.e-45 /-4", "1.4013e-45"),
        ("M #3.0e38 #2.0 /-4", "inf"),
    ];
    check_results(-10, &cases);
}

#[test]
fn conditional_jumps_are_signed() {
    let jumps = [('l', "<"), ('g', ">"), ('e', "="), ('L', "<"), ('G', ">"), ('E', "=")];
    for (opcode, holds_when) in jumps {
        let point = if opcode.is_uppercase() { ".5" } else { "" };
        for (left, right, order) in [(-2, -1, "<"), (1, -1, ">"), (-1, -1, "=")] {
            let program = format!(
                "0 \"jumped\"\n$ 1 8\n# 0\n{opcode} #{left}{point} #{right}{point} 4\nh\np #0\nc 0 -11\nh"
            );
            VMQ.run("", program, "").prints(if order == holds_when { "jumped" } else { "" });
        }
    }
}

#[test]
fn a_result_goes_to_any_l_value() {
    for result in ["#0", "0", "@2"] {
        let program =
            format!("2 0\n$ 4 4\n# 0\ni /6 @/4\n/\n# 0\np #9\nc {result} 1\np #0\nc 0 -9\nh");
        VMQ.run("", program, "").prints("9");
    }
}

#[test]
fn lines_are_read_and_strings_have_escapes() {
    let program = "0 \"\\t\\\"; \\\\\\n\" comment\n$ 1 40\n# 0\np #10\nc 0 -3\nc 0 -3\nc 0 -11
p #0\nc 0 -11\nh";
    VMQ.run("", program, "first\r\nthe second\r\n").prints("the second\t\"; \\\n");
}

#[test]
fn unset_memory_can_be_zeroed() {
    VMQ.run("--zero", "$ 1 4\n# 0\np #0\nc 0 -9\nh", "").prints("0");
}

#[test]
fn bad_lines_are_reported_by_number() {
    let cases = [
        ("1 5\n$ 1 4\nh", "1: the address of an integer must be a multiple of 2"),
        ("2 1.5\n$ 1 8\nh", "1: the address of a float must be a multiple of 4"),
        ("0 70000\n$ 1 4\nh", "1: a value must be from"),
        ("0 \"open\n$ 1 4\nh", "1: the string has no closing quote"),
        ("32762 \"ab\"\n$ 1 4\nh", "1: this does not fit in memory"),
        ("0 1\nh", "2: expected a line of data, or the '$' quad"),
        ("$ 1 0\n h", "2: a line may not begin with white space"),
        ("$ 1 0\n$ 1 0", "2: only the first quad may be a '$'"),
        ("$ 1 0\nz 1", "2: expected an operation, found 'z'"),
        ("$ 1 0\n@xh", "2: diagnostics must be in the order xX@"),
        ("$ 1 0\na 0 2", "2: expected an operand"),
        ("$ 1 0\ni 0 #2", "2: a result cannot be stored in an immediate operand"),
        ("$ 1 0\nI #1 0", "2: an immediate float must be a number with a decimal point"),
        ("$ 1 0\nj 2", "2: bad address: there is no quad 2"),
        ("$ 1 0\nc 0 -4", "2: bad address: there is no quad -4"),
    ];
    VMQ.fails("", BAD_INPUT, &cases);
}

#[test]
fn a_program_that_goes_wrong_is_stopped() {
    let cases = [
        ("$ 1 4\nd #1 #0 0", "2: quad 1: division by zero"),
        ("$ 1 4\nr #1 #0 0", "2: quad 1: division by zero"),
        ("$ 1 4\nD #1.0 #-0.0 0", "2: quad 1: division by zero"),
        ("$ 1 4\ni 32764 0", "2: quad 1: bad address 32764"),
        ("$ 1 4\ni #1 1", "2: quad 1: bad address 1"),
        ("$ 1 4\n# 0\nc 0 1", "2: quad 1: stack overflow"),
        ("$ 1 4\n^ 2", "2: quad 1: stack underflow"),
        ("$ 1 4\nj 0", "2: quad 1: the '$' quad must not be executed again"),
        ("$ 1 4\n# 0\n/", "3: quad 2: the main function has no caller"),
        ("$ 1 4\n;", "2: quad 1: bad address: there is no quad 2"),
        ("$ 1 4\nj 1", "2: quad 1: still running"),
    ];
    VMQ.fails("--steps 20000", TRAP, &cases);
}
