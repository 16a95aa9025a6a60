//! Accesses outside what a pointer reaches.

use crate::finds;

#[test]
fn beyond_a_vec_through_a_pointer_that_was_passed_on() {
    finds(
        "LET fill(p, n) BE FOR i = 0 TO n DO p!(i + 1) := 0
         LET start() BE
         { LET v = VEC 3 AND w = VEC 3
           fill(v, 3)
         }",
        &["error: x.b:2: `p!(i + 1)` writes element 4 of `v`, which has elements 0 to 3
  note: `v` is the VEC made in start (x.b:4)
  at fill (x.b:2)
  at start (x.b:5)
"],
    );
}

#[test]
fn a_constant_index_a_negative_one_a_byte_a_field_and_an_update() {
    for (access, report) in [
        ("writen(v!4)", "`v!4` reads element 4 of `v`"),
        ("v!n := 0", "`v!n` writes element -1 of `v`"),
        ("v%(4 * bytesperword) := 0", "writes element 4 of `v`"),
        ("writen(v%n)", "`v%n` reads element -1 of `v`"),
        ("writen(SLCT 1:0:5 OF v)", "reads element 5 of `v`"),
        ("v!7 +:= 1", "`v!7` updates element 7 of `v`"),
    ] {
        finds(&format!("LET start() BE {{ LET n = -1; LET v = VEC 3; {access} }}"), &[report]);
    }
}

#[test]
fn beyond_a_table_or_a_string() {
    finds(
        "LET start() BE { LET t = TABLE 10, 20, 30
                          FOR i = 1 TO 3 DO writen(t!i) }",
        &[
            "x.b:3: `t!i` reads element 3 of `t`, which has elements 0 to 2",
            "TABLE made in start (x.b:2)",
        ],
    );
    finds(
        "LET start() BE { LET s = \"abc\"; wrch(s%20) }",
        &["`s%20` reads", "the string \"abc\""],
    );
}

#[test]
fn far_beyond_a_heap_vector_and_into_another() {
    finds(
        "GLOBAL { table: ug }
         LET start() BE
         { LET holder = VEC 0
           table := getvec(9)
           getvec(99)
           !holder := table
           (!holder)!50 := 1
         }",
        &["x.b:8: ", "element 50 of `table`, which has elements 0 to 9", "made in start (x.b:5)"],
    );
}

#[test]
fn beyond_the_vector_of_aptovec() {
    finds(
        "LET use(v, upb) BE v!(upb + 1) := 0
         LET start() BE aptovec(use, 5)",
        &["element 6 of a vector from `aptovec`, which has elements 0 to 5", "start (x.b:3)"],
    );
}

#[test]
fn the_library_is_not_blamed_for_a_vector_that_is_too_short() {
    finds(
        "LET start() BE { LET name = VEC 0
                          copystring(\"rather long\", name) }",
        &["x.b:3: the call of `copystring` writes element 1 of `name`"],
    );
    finds(
        "LET start() BE { LET a, b = getvec(99), getvec(49); copy_words(a, b, 100) }",
        &["the call of `copy_words` writes element 50 of "],
    );
}

#[test]
fn a_nil_pointer_or_a_number() {
    finds("LET start() BE { LET p = 0; p!1 := 5 }", &["`p!1` writes address 1, through a nil"]);
    finds("LET start() BE FOR i = 1 TO 6 IF i % 2 = 0 DO newline()", &["`i%2` reads", "nil"]);
    finds("LET start() BE { LET p = 0; writen(p!1100) }", &["address 1100, which is in no"]);
}

#[test]
fn beyond_the_locals_the_statics_or_the_globals() {
    finds(
        "LET peek(p) = p!9
         LET start() BE { LET a = 1; writen(peek(@a)) }",
        &["`p!9` reads beyond the arguments and locals of `start`"],
    );
    finds(
        "STATIC { a = 1; b = 2 }
         LET start() BE FOR i = 0 TO 2 DO writen((@a)!i)",
        &["`(@a)!i` reads beyond the statics of a section, which start with `a`"],
    );
    finds("LET start() BE writen((@start)!(-2))", &["reads beyond the global vector"]);
}

#[test]
fn an_argument_that_is_not_declared() {
    finds(
        "LET sum(a) = a + (@a)!1
         LET start() BE writen(sum(1, 2))",
        &["x.b:2: `(@a)!1` reads argument 2 of `sum`, which declares only 1"],
    );
}

#[test]
fn a_link_word() {
    finds("LET start(a) BE (@a)!(-1) := 0", &["writes a link word"]);
    finds("LET f() = !level()\nLET start() BE writen(f())", &["x.b:2: ", "reads a link word"]);
}

#[test]
fn an_instruction_that_is_rewritten_or_made_up() {
    finds("LET f() = 1\nLET start() BE f!1 := 0", &["writes over an instruction of `f`"]);
    finds("LET start() BE GOTO TABLE 0, 0", &["jumped into data"]);
}
