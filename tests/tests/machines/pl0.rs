//! The PL/0 compiler. Each program runs on both of its machines.

use crate::{
    BAD_INPUT, Sample, TRAP,
    pm0::{LECTURE_LISTING, PM0},
    pmachine::PMACHINE,
    squeezed,
};
use bcpl_tests::Scratch;

pub static PL0: Sample = Sample::new("pl0");

#[track_caller]
fn writes(program: &str, input: &str, expected: &str) {
    for machine in ["", "--pm0"] {
        let output = PL0.run(machine, program, input).succeeds();
        assert_eq!(squeezed(&output).join(" "), expected, "{machine}");
    }
}

#[test]
fn the_lectures_program_compiles_to_the_lectures_code() {
    let unclosed_comments = PL0.example("lecture.pl0").replace("*/", "").replace("end.", "end;");
    for program in [PL0.example("lecture.pl0"), unclosed_comments] {
        let code = PL0.run("--pm0 --code", program, "").succeeds();
        assert_eq!(squeezed(&code), squeezed(LECTURE_LISTING));
    }
}

#[test]
fn its_code_runs_on_the_separate_machines() {
    for (option, machine) in [("--code", &PMACHINE), ("--code --pm0", &PM0)] {
        let code = PL0.run(option, PL0.example("factors.pl0"), "").succeeds();
        machine.run("--quiet", code, "1001").prints("7\n11\n13\n");
    }
}

#[test]
fn a_name_means_the_variable_of_the_enclosing_block_and_not_the_callers() {
    let program = "
        var n;
        procedure outer;
          var mine;
          procedure show; ! mine;
          procedure shadow; var mine; begin mine := -1; call show end;
        begin
          mine := n; n := n - 1;
          if n > 0 then call outer;
          call shadow
        end;
        begin ? n; call outer end.";
    writes(program, "3", "1 2 3");
}

#[test]
fn an_inner_procedure_can_call_the_one_around_it() {
    let program = "var n; procedure a; procedure b; call a;
        if n < 3 then begin n := n + 1; ! n; call b end; begin n := 0; call a end.";
    writes(program, "", "1 2 3");
}

#[test]
fn operators_bind_and_compare_as_in_pascal() {
    writes("begin ! 2 + 3 * 4; ! -2 * (3 - 10) / 4; ! 10 - 3 - 2; ! -7 / 2 end.", "", "14 3 5 -3");
    let relations = [
        ("=", "2"),
        ("#", "1 3"),
        ("<>", "1 3"),
        ("!=", "1 3"),
        ("<", "1"),
        ("<=", "1 2"),
        (">", "3"),
        (">=", "2 3"),
    ];
    for (relation, expected) in relations {
        let tests = [1, 2, 3].map(|n| format!("if {n} {relation} 2 then ! {n}")).join(";");
        writes(&format!("begin {tests} end."), "", expected);
    }
    writes("begin if odd -3 then ! 1; if odd 4 then ! 2 end.", "", "1");
}

#[test]
fn common_variations_are_accepted() {
    let program = "
        PROGRAM Demo; { one } (* two *) /* three */ // four
        CONST Low = -1; VAR a, B_2, print;
        BEGIN
          Read(A, b_2); print := low;
          IF a < b_2 THEN Write(a, print) ELSE write b_2;
          if a > b_2 then else WRITE (a + 1) * 2;;
        END.";
    writes(program, "4\n5\n", "4 -1 10");
}

#[test]
fn a_program_on_standard_input_reads_what_follows_it() {
    PL0.run_in(&Scratch::new(), "", "var x; begin ? x; ! x * x end.\n12\n").prints("144\n");
}

#[test]
fn stores_can_be_shown_as_wirth_shows_them() {
    PL0.run("--stores", PL0.example("lecture.pl0"), "").prints("3\n0\n13\n1\n7\n");
}

#[test]
fn errors_have_line_numbers() {
    let deep = format!("! 1 + {}1.", "(".repeat(10_001));
    let cases = [
        ("begin\nx := 1;\ny := 2 end.", "3: 'y' is not declared"),
        ("const c = 1;\nc := 2.", "2: 'c' is a constant, not a variable"),
        ("var v;\ncall v.", "2: 'v' is a variable, not a procedure"),
        ("procedure p;;\n! p.", "2: 'p' is a procedure, not a variable"),
        ("var a,\nA;.", "2: 'A' is already declared"),
        ("procedure p; var x;;\nx := 1.", "2: 'x' is not declared"),
        ("var x;\nx = 1.", "2: expected ':=', found '='"),
        ("if 1 = 1\n! 2.", "2: expected 'then'"),
        ("begin\nend\n\n", "2: expected the '.'"),
        ("begin\n{ open\nend.", "2: this comment has no closing"),
        ("\n! 99999999999.", "2: a number must be from"),
        ("\n! 1 $ 2.", "2: found '$'"),
        (&deep, "1: this is nested more than"),
    ];
    PL0.fails("", BAD_INPUT, &cases);
}

#[test]
fn a_run_that_goes_wrong_names_the_source_line() {
    let cases = [
        ("var x;\nbegin x := 0;\n! 1 / x\nend.", "3: division by zero"),
        ("\nprocedure p; call p;\ncall p.", "2: stack overflow"),
    ];
    PL0.fails("", TRAP, &cases);
    PL0.fails("--pm0", TRAP, &cases);
}
