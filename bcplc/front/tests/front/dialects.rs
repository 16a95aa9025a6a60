//! Which dialect and numbering a program gets, and what only the older dialects allow.

use bcpl_front::{Dialect, Options};
use bcpl_word::Numbering::{Cintcode, Classic};
use ocode::Op;

use crate::{assert_refused, compile, compile_with, messages, ops, program};

fn in_dialect(dialect: Dialect) -> Options {
    let mut options = Options::default();
    options.dialect = Some(dialect);
    options
}

#[test]
fn the_look_of_a_program_chooses_its_header() {
    let cases = [
        ("GET \"libhdr\" LET start() BE { }", Cintcode),
        ("GET \"libhdr\" LET start() BE $( $)", Cintcode),
        ("GET \"LIBHDR\" LET start() BE { }", Cintcode),
        ("GET \"LIBHDR\" LET START() BE $( $)", Classic),
        ("GET \"LIBHDR\" LET START() BE { LET x = 1 }", Classic),
        ("GET \"LIBHDR\" LET start() BE $( $)", Classic),
        ("GET \"libhdr\" LET START() BE $( $)", Classic),
        ("/* a /* b */ GET \"LIBHDR\" LET START() BE $( $)", Classic),
        ("get \"libhdr\" let start() be { }", Classic),
    ];
    for (source, numbering) in cases {
        assert_eq!(program(source).numbering, Some(numbering), "{source}");
    }
}

#[test]
fn the_other_reading_is_tried_when_the_guess_fails() {
    let older = ["LET start() BE { LET NEXT = 1 }", "LET start(count) BE $( COUNT := 1 $)"];
    for source in older {
        assert_eq!(program(format!("GET \"libhdr\" {source}")).numbering, Some(Classic));
    }
    let modern = "GET \"LIBHDR\" LET F(X) = MATCH (X) : 0 => 1";
    assert_eq!(program(modern).numbering, Some(Cintcode));
}

#[test]
fn a_plainly_modern_program_gets_none_of_the_older_liberties() {
    let cases = [
        ("LET f() BE f := 0", "cannot assign to `f`"),
        ("LET f(x) BE { again: f(@again) }", "cannot take the address of `again`"),
        ("LET f(x) BE SWITCHON x INTO { { LET y = 0; CASE 1: } }", "CASE cannot be inside"),
        ("LET f() = \"*q\"", "unknown escape `*q`"),
        ("LET f(count) = Count", "`Count` is not declared"),
    ];
    for (source, reason) in cases {
        assert_refused(&compile(source), reason);
        assert_eq!(messages(&compile_with(source, &[], &in_dialect(Dialect::Classic))), "");
    }
}

#[test]
fn the_option_leaves_no_second_reading() {
    let source = "LET F(NEXT) = NEXT";
    program(source);
    assert_refused(
        &compile_with(source, &[], &in_dialect(Dialect::Modern)),
        "found the reserved word",
    );
}

#[test]
fn own_declarations_choose_the_numbering() {
    assert_eq!(program("GLOBAL { wrch:14; writef:76; stop:2 }").numbering, Some(Classic));
    assert_eq!(program("GLOBAL $( WRCH:41; WRITEF:94 $)").numbering, Some(Cintcode));
    assert_eq!(program("GLOBAL $( MINE:150 $)").numbering, Some(Classic));
    assert_eq!(program("GLOBAL { start:1; mine:200 }").numbering, None);
}

#[test]
fn the_option_overrides_the_numbering() {
    let mut options = Options::default();
    options.numbering = Some(Classic);
    let compilation = compile_with("GET \"libhdr\" LET f() = writef", &[], &options);
    let program = compilation.program.unwrap();
    assert_eq!(program.numbering, Some(Classic));
    assert!(program.sections[0].ops.contains(&Op::Lg(76)));
}

#[test]
fn start_may_be_in_capitals_in_a_modern_program() {
    let initialises_start = |source: &str| {
        let ops = ops(&format!("GET \"libhdr\" {source}"));
        let entry = ops.iter().find_map(|op| match op {
            Op::Entry { label, name } if &**name == "START" => Some(*label),
            _ => None,
        });
        ops.contains(&Op::Global([(1, entry.unwrap())].into()))
    };
    assert!(initialises_start("LET START(x) BE { }"));
    assert!(!initialises_start("LET start(x) BE { } LET START() BE { }"));
}
