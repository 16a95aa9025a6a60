//! Procedures that would cost a fast engine the square of their size, if it did not take care.
//! Each must run on every engine in a gigabyte.

use bcpl_tests::{ENGINES, Scratch};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

/// `body` adds to `sum`. It has `one`, `zero`, a coroutine `echo` and a routine `opaque` to use.
#[track_caller]
fn sums_to(expected: usize, body: &str) {
    let source = format!(
        "GET \"libhdr\"
GLOBAL {{ zero: ug; echo; g }}
LET opaque() BE IF zero DO {{ g := @g; g := level(); opaque(); g := 0 }} REPEATWHILE zero
LET answer(x) BE x := cowait(x) REPEAT
LET large(one) = VALOF
{{ LET sum, next = 0, 0
{body}
  RESULTIS sum
}}
LET start() BE
{{ zero, echo := 0, createco(answer, 100)
  writen(large(zero + 1))
}}"
    );
    let scratch = Scratch::new();
    scratch.write("x.b", source).run("bcplc x.b -o x.bimg").succeeds();
    for engine in ENGINES {
        let script =
            format!("ulimit -v 1000000; bcode-run --engine {engine} --memory 999999 x.bimg");
        scratch.shell(&script).prints(&expected.to_string());
    }
}

#[test]
fn many_computed_gotos_and_labels() {
    for count in [130, 400, 20_000] {
        sums_to(count, &lines(count, |n| format!("next := l{n}; GOTO next\nl{n}: sum +:= 1")));
    }
}

#[test]
fn many_loops_that_overlap() {
    let heads = lines(3500, |n| format!("l{n}: sum +:= 1"));
    sums_to(3500, &(heads + &lines(3500, |n| format!("IF zero GOTO l{n}"))));
}

#[test]
fn many_variables_that_live_across_many_calls() {
    let variables = lines(3000, |n| format!("LET v{n} = one + 1"));
    let uses = lines(3000, |n| format!("sum +:= v{n}"));
    sums_to(6000, &(variables + &"opaque()\n".repeat(2500) + &uses));
}

#[test]
fn many_checked_operations() {
    sums_to(7 * 8000, &"sum := sum + 7 / one\n".repeat(8000));
}

#[test]
fn many_vectors() {
    sums_to(5000, &"{ LET v = VEC 1; g := v; sum +:= 1 }\n".repeat(5000));
}

#[test]
fn many_places_to_resume() {
    sums_to(4000, &"sum +:= callco(echo, one)\n".repeat(4000));
}
