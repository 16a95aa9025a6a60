//! Branches, addresses and output that depend on a cell with no value.

use crate::finds;

#[test]
fn each_use_of_a_copy_of_an_unset_variable() {
    for (command, subject) in [
        ("IF y > 0 DO newline()", "a branch"),
        ("SWITCHON y INTO { CASE 1: newline() }", "a branch"),
        ("GOTO y", "a branch"),
        ("(TABLE 1, 2)!y := 0", "an address"),
        ("y()", "the procedure to call"),
        ("RESULTIS y", "the exit status"),
        ("writef(\"%n\", y)", "the call of `writef`"),
        ("wrch(y)", "the call of `wrch`"),
        ("getvec(muldiv(y, 2, 3))", "the call of `getvec`"),
    ] {
        finds(
            &format!(
                "LET start() = VALOF {{ LET x = ?
                                       LET y = x + 1
                                       {command}; RESULTIS 0 }}"
            ),
            &[&format!("x.b:4: {subject} depends on `x`, which has not been set"), "(x.b:3)"],
        );
    }
}

#[test]
fn a_variable_in_the_cell_of_an_earlier_one() {
    finds(
        "LET start() BE { FOR i = 1 TO 2 DO newline()
                          { LET total = ?; writen(total) } }",
        &["depends on `total`"],
    );
    finds(
        "LET f(a) BE { LET b = ?; writen(b) }
         LET start() BE f(1, 2)",
        &["depends on `b`"],
    );
    finds(
        "LET start() BE FOR i = 1 TO 2 DO { LET x = ?; IF i = 1 DO x := 1; writen(x) }",
        &["depends on `x`"],
    );
}

#[test]
fn a_missing_argument() {
    finds(
        "LET add(a, b) = a + b
         LET start() BE
         { add(1, 2)
           writen(add(1))
         }",
        &[
            "x.b:5: the call of `writen` depends on argument 2 (`b`) of `add`, which was not passed",
            "note: `add` was called in start (x.b:5)",
        ],
    );
    finds(
        "LET start() BE writef(\"%n %n\", 1)",
        &["x.b:2: the call of `writef` depends on argument 3 of `writef`, which was not passed"],
    );
}

#[test]
fn an_element() {
    finds(
        "LET start() BE { LET v = VEC 3; v!2 := 1
                          IF v!3 DO newline() }",
        &["x.b:3: a branch depends on ", "3", "`v` is the VEC made in start (x.b:2)"],
    );
    finds(
        "LET start() BE FOR i = 1 TO 2 DO
         { LET v = getvec(4999)
           IF i = 1 DO v!4000 := 1
           writen(v!4000)
           freevec(v)
         }",
        &["depends on element 4000 of `v`, which has not been set"],
    );
}

#[test]
fn a_byte_or_a_field_beside_one_that_is_set() {
    finds(
        "LET start() BE { LET s = VEC 3; s%0 := 1; writes(s) }",
        &["the call of `writes` depends on element 0 of `s`"],
    );
    finds(
        "LET start() BE { LET v = VEC 0; SLCT 4:0:0 OF v := 1; writen(SLCT 4:2:0 OF v) }",
        &["depends on element 0 of `v`"],
    );
    finds("LET start() BE { LET s = VEC 3; s%0 := 1; findinput(s) }", &["`findinput` depends on"]);
}

#[test]
fn a_global() {
    finds(
        "GLOBAL { count: ug }
         LET start() BE { count := count + 1; writen(count) }",
        &["depends on `count` (global 200), which has not been set"],
    );
}

#[test]
fn what_a_block_move_or_a_coroutine_has_carried() {
    finds(
        "LET start() BE
         { LET a, b = getvec(99), getvec(99)
           clear_words(a, 99); clear_words(b, 100)
           copy_words(a, b, 100)
           writen(b!98)
           writen(b!99)
         }",
        &["x.b:7: the call of `writen` depends on element 99"],
    );
    finds(
        "LET start() BE
         { LET a = VEC 99 AND b = VEC 99
           clear_words(a, 100)
           copy_bytes(61, a * bytesperword, 0, 61, b * bytesperword + 1)
           writen(b%1 + b%30 + b%61)
           writen(b%62)
         }",
        &["x.b:7: the call of `writen` depends on "],
    );
    finds(
        "LET body(x) BE IF x DO newline()
         LET start() BE { LET y = ?; callco(createco(body, 50), y) }",
        &["x.b:2: a branch depends on `y`", "in a coroutine called from"],
    );
}
