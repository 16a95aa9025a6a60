//! The sanitiser with other options and other kinds of image.

use crate::with_program;

const BEYOND: &str = "LET start() BE { LET v = VEC 1; writes(\"so far\"); v!2 := 0 }";

#[test]
fn output_so_far_is_kept_and_the_other_reports_are_made() {
    let outcome = with_program(BEYOND).run("bcplc --run --sanitize --engine jit --profile x.b");
    assert_eq!(outcome.ends_with(70, "element 2 of `v`").ends_with(70, "calls").text(), "so far");
}

#[test]
fn a_stripped_image_is_checked_without_names() {
    let scratch = with_program(BEYOND);
    let _ = scratch.shell("bcplc -c x.b && bcode-link --strip x.bo -o x.bimg").ends_with(0, "");
    scratch.run("bcode-run --sanitize x.bimg").ends_with(70, "writes element 2 of a VEC");
}

#[test]
fn the_debugger_pauses_at_a_mistake_and_its_assignments_count() {
    let scratch = with_program("LET start() BE\n{ LET x, y = ?, ?\n  writen(x)\n  writen(y)\n}");
    let script = "break writen\nrun\nset var n = 7\ncontinue\ncontinue\n";
    let outcome = scratch.run_with_input("bcplc --run --debug --sanitize x.b", script);
    outcome.ends_with(70, "Fault: x.b:5: the call of `writen` depends on `y`");
    assert_eq!(outcome.text(), "7");
}

#[test]
fn the_globals_of_a_classic_program_start_at_zero() {
    let scratch = with_program("");
    scratch.write("old.b", "GET \"LIBHDR\"\nGLOBAL $( N: 150 $)\nLET START() BE WRITEN(N + 1)");
    let outcome = scratch.run("bcplc --run --sanitize old.b");
    assert_eq!(outcome.ends_with(0, "").text(), "1");
}
