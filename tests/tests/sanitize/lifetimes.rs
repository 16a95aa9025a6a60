//! Pointers that outlive what they point to.

use crate::finds;

#[test]
fn after_freevec_though_the_memory_is_in_use_again() {
    let program = |last: &str| {
        format!(
            "LET start() BE
             {{ LET v = getvec(3)
               freevec(v)
               getvec(3)!0 := 1
               {last}
             }}"
        )
    };
    let notes =
        "note: `v` is the heap vector made in start (x.b:3)\n  note: it was freed in start (x.b:4)";
    finds(&program("writen(v!0)"), &["x.b:6: ", "reads `v` after it has been freed", notes]);
    finds(&program("freevec(v)"), &["x.b:6: the call of `freevec` frees `v` after it", notes]);
}

#[test]
fn after_a_great_many_other_vectors_from_the_same_place() {
    finds(
        "LET start() BE
         { LET first = 0
           FOR i = 1 TO 2000 DO { LET v = getvec(1); first := first -> first, v; freevec(v) }
           first!1 := 0
         }",
        &["`first!1` writes `v` after it has been freed", "made in start (x.b:4)"],
    );
}

#[test]
fn after_the_frame_has_returned() {
    finds(
        "LET make() = VALOF { LET v = VEC 3; v!1 := 1; RESULTIS v }
         LET start() BE { LET p = make(); writen(p!1) }",
        &["x.b:3: `p!1` reads `v` after `make` has returned", "VEC made in make (x.b:2)"],
    );
    finds(
        "LET make(n) = @n
         LET start() BE { LET p = make(1); !p := 2 }",
        &["x.b:3: `!p` writes through `@n` after `make` has returned"],
    );
}

#[test]
fn after_the_block_has_ended() {
    finds(
        "LET start() BE
         { LET p = 0
           { LET v = VEC 9; v!5 := 1; p := v }
           writen(p!5)
         }",
        &["x.b:5: `p!5` reads `v` after its block has ended"],
    );
}

#[test]
fn after_a_longjump() {
    finds(
        "STATIC { kept = 0 }
         LET leave(frame, label) BE { LET v = VEC 1; kept := v; longjump(frame, label) }
         LET start() BE { leave(level(), out); out: kept!1 := 0 }",
        &["`kept!1` writes `v` after `leave` has returned"],
    );
}

#[test]
fn a_longjump_to_a_call_that_has_returned() {
    finds(
        "STATIC { frame = 0; label = 0 }
         LET mark() BE { frame, label := level(), back; back: RETURN }
         LET jump() BE longjump(frame, label)
         LET start() BE { mark(); jump() }",
        &["x.b:4: `longjump` is given the level of a call that has returned"],
    );
}

#[test]
fn after_the_coroutine_is_deleted() {
    let program = |last: &str| {
        format!(
            "LET body() BE {{ LET v = VEC 1; v!1 := 1; cowait(v) }}
             LET start() BE
             {{ LET co = createco(body, 50)
               LET p = callco(co, 0)
               writen(p!1)
               deleteco(co)
               {last}
             }}"
        )
    };
    finds(&program("writen(p!1)"), &["x.b:8: `p!1` reads `v` after its coroutine was deleted"]);
    finds(&program("callco(co, 0)"), &["x.b:8: the call of `callco` reads `co` after it has been"]);
}
