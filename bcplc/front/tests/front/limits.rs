//! Large programs compile on a small stack, and larger ones are refused by name.

use bcpl_front::{MAX_SOURCE_BYTES, Options};
use ocode::Op;

use crate::{assert_refused, compile, compile_with, messages, ops};

#[test]
fn ten_thousand_else_tests() {
    let ops = ops(&format!("LET f(x) BE {}RETURN", "TEST x THEN f(1) ELSE\n".repeat(10_000)));
    assert_eq!(ops.iter().filter(|op| matches!(op, Op::Rtap(_))).count(), 10_000);
}

#[test]
fn a_hundred_thousand_terms() {
    assert!(ops(&format!("LET f() = 0{}", "+1".repeat(100_000))).contains(&Op::Ln(100_000)));
    for (term, closer) in
        [("x+", ""), ("x&", ""), ("x<", ""), ("x->1,", ""), ("- ", ""), ("f(", ")")]
    {
        let (terms, closers) = (term.repeat(100_000), closer.repeat(100_000));
        let ops =
            ops(&format!("LET f(x) = VALOF {{ IF {terms}x{closers} RESULTIS 1; RESULTIS 0 }}"));
        assert!(ops.len() > 100_000, "{term}");
    }
}

#[test]
fn sixty_thousand_cases() {
    let cases: String = (0..60_000).map(|value| format!("CASE {value}:\n")).collect();
    let ops = ops(&format!("LET f(x) BE SWITCHON x INTO {{ {cases} }}"));
    assert!(ops.iter().any(|op| matches!(op, Op::Switchon { cases, .. } if cases.len() == 60_000)));
}

#[test]
fn nesting_past_the_limit() {
    for opener in ["(", "-"] {
        assert_refused(
            &compile(format!("LET f(x) = {}x", opener.repeat(300_000))),
            "nested too deeply",
        );
    }
}

#[test]
fn a_file_past_the_limit() {
    assert_refused(&compile(vec![b' '; MAX_SOURCE_BYTES + 1]), "the limit is 64 MiB");
}

/// Files 0 to `count`, each of which includes the next `times` times. The last holds `last`.
fn chain(count: usize, times: usize, last: &str) -> Vec<(String, String)> {
    let link = |index: usize| (index.to_string(), format!("GET \"{}\"\n", index + 1).repeat(times));
    (0..count).map(link).chain([(count.to_string(), last.to_owned())]).collect()
}

#[test]
fn deep_and_multiplying_gets() {
    let include = |files: &[_]| compile_with("GET \"0\"", files, &Options::default());
    assert_eq!(messages(&include(&chain(150, 1, "LET f() = 1"))), "");
    assert_refused(&include(&chain(250, 1, "")), "nested too deeply");
    assert_refused(&include(&chain(3, 1, "GET \"1\"")), "GET cycle: 1 -> 2 -> 3 -> 1");
    let comment = format!("//{}", "-".repeat(100_000));
    assert_refused(&include(&chain(40, 2, &comment)), "includes too much text");
}

#[test]
fn errors_are_capped() {
    let uses: String = (0..1000).map(|index| format!("f(x{index})\n")).collect();
    let compilation = compile(format!("LET f() BE {{ {uses} }}"));
    assert_eq!(messages(&compilation).lines().count(), 50);
}
