//! What "One program, one answer" allows.

use crate::allows;

#[test]
fn a_pointer_reaches_all_the_locals_statics_or_globals() {
    allows(
        "GLOBAL { g: ug; h }
         STATIC { s = 3; t = 4 }
         LET at(p, i) = p!i
         LET f(a, b) BE
         { LET p = @b
           LET c = 7
           writef(\"%n %n %n \", at(p, -1), at(p, 2), p!2)
         }
         LET start() BE
         { g, h := 5, 6
           f(1, 2, 99, 99)
           writef(\"%n %n %n %n\", at(@t, -1), at(@s, 1), at(@h, -1), at(@g, 1))
         }",
        "1 7 7 3 4 5 6",
    );
}

#[test]
fn a_pointer_may_leave_its_vector_until_it_is_used() {
    allows(
        "LET start() BE
         { LET v = VEC 2 AND w = VEC 2
           LET biased, far = v - 1, w + 1000
           FOR i = 1 TO 3 DO biased!i, far!(i - 1001) := i, 10 * i
           writef(\"%n %n %n \", v!2, v!(w - v), !((v + (v + 2)) >> 1))
           writen(!(v NEQV w NEQV v))
         }",
        "3 10 2 10",
    );
}

#[test]
fn an_unset_value_may_be_copied_and_computed_with() {
    allows(
        "LET first(a, b) = VALOF { LET sum = a + b; RESULTIS a }
         LET start() BE
         { LET v = VEC 1 AND w = VEC 1
           v%0, v%1 := 1, 'x'
           w!0, w!1 := v!0, v!1
           w!1 := w!1 & ~1 | 2
           writes(w); writen(w!1 & 3); writen(first(5))
         }",
        "x25",
    );
}

#[test]
fn the_library_reads_no_further_than_the_end_of_a_string() {
    allows(
        r#"LET start() BE
           { writef("123456%"); writef("12345%7"); writef("1234%7."); writef("12345%p", 2)
             writef("*n%n", findarg("aaa,bbb", "bbb"))
           }"#,
        "12345612345123412345\n1",
    );
}

#[test]
fn a_routine_gives_the_result_of_its_last_call() {
    allows(
        "LET make() BE getvec(1)
         LET start() BE { LET v = make(); v!1 := 4; writen(v!1) }",
        "4",
    );
}

#[test]
fn variables_and_vectors_keep_their_values_over_a_longjump() {
    allows(
        "LET leave(frame, label) BE longjump(frame, label)
         LET start() BE
         { LET a = 1
           LET v = VEC 20
           v!20 := 2
           leave(level(), out)
           out: writen(a + v!20)
         }",
        "3",
    );
}

#[test]
fn a_variable_without_a_value_keeps_the_one_that_a_loop_gives_it() {
    allows(
        "LET start() BE
         { LET n = 0
           LET last = ?
           { IF n > 0 DO writen(last); last, n := n, n + 1 } REPEATUNTIL n = 3
         }",
        "01",
    );
}

#[test]
fn a_declaration_may_make_calls_in_the_cells_of_its_vector() {
    allows(
        "LET id(x) = x
         LET start() BE
         { LET v = VEC 0 AND w = VALOF { LET a, b, c = 1, 2, id(3); RESULTIS c }
           v!0 := w
           writen(v!0)
         }",
        "3",
    );
}
