//! The shape of the OCODE, where later stages depend on it. The expected operations were worked
//! out from the meaning of each.

use bcpl_word::BinaryOp::{Le, Plus};
use ocode::Op::{self, *};

use crate::{ops, program};

/// The operations of the first procedure's body, less those for the debugger.
fn body(source: &str) -> Vec<Op> {
    let all = ops(source).into_iter().skip_while(|op| !matches!(op, Save(_))).skip(1);
    let is_code = |op: &Op| !matches!(op, Line(_) | Local { .. } | EndLocals(_));
    all.take_while(|op| *op != EndProc).filter(is_code).collect()
}

#[test]
fn a_function_always_leaves_with_a_value() {
    assert_eq!(body("LET f() = VALOF { }"), [Ln(0), Fnrn]);
    assert_eq!(body("LET f() = VALOF RETURN"), [Ln(0), Fnrn]);
    assert_eq!(body("LET f() = VALOF RESULTIS 2 * 3 + 1"), [Ln(7), Fnrn]);
    assert_eq!(body("LET f() BE RETURN"), [Rtrn]);
}

#[test]
fn vectors_follow_the_variables_of_their_declaration() {
    let expected = [Llv { cell: 4, words: 3 }, Ln(1), Stack(7), Store, Stack(2), Rtrn];
    assert_eq!(body("LET f() BE { LET v = VEC 2 AND x = 1 }"), expected);
}

#[test]
fn a_constant_limit_stays_out_of_the_frame() {
    let ops = body("LET f() BE FOR i = 1 TO 9 DO { }");
    let Lab(top) = ops[2] else { panic!("{ops:?}") };
    let step = [Lp(2), Ln(1), Binary(Plus), Sp(2)];
    let test = [Lp(2), Ln(9), Binary(Le), Jt(top)];
    assert_eq!(ops, [&[Ln(1), Store, Lab(top)][..], &step, &test, &[Stack(2), Rtrn]].concat());
}

#[test]
fn a_direct_goto_does_not_take_the_labels_address() {
    let ops = body("LET f() BE again: GOTO again");
    let Lab(label) = ops[0] else { panic!("{ops:?}") };
    assert_eq!(ops, [Lab(label), Stack(2), Jump(label)]);
}

#[test]
fn an_update_uses_mod_only_where_the_order_cannot_be_seen() {
    assert_eq!(body("LET f(p) BE !p +:= 1"), [Lp(2), Ln(1), Mod(Plus), Rtrn]);
    assert_eq!(body("LET f(p) BE p +:= 1"), [Lp(2), Ln(1), Binary(Plus), Sp(2), Rtrn]);
    assert!(!body("LET f(p) BE !p +:= p()").contains(&Mod(Plus)));
}

#[test]
fn a_host_call_has_no_frame() {
    let host = Host { name: "put".into(), arguments: 2 };
    let source = "EXTERNAL { put : \"$host.put\" } LET f(s) BE put(s, 7)";
    assert_eq!(body(source), [Lp(2), Ln(7), host, Stack(3), Rtrn]);
}

#[test]
fn only_the_programs_own_externals_are_exported() {
    let exports = |source: &str| -> Vec<String> {
        let lists = ops(source).into_iter().filter_map(|op| match op {
            EntLabs(entries) => Some(entries),
            _ => None,
        });
        lists.flatten().map(|(name, _)| name.into()).collect()
    };
    assert_eq!(exports("GET \"libhdr\" LET random() = 4"), [""; 0]);
    assert_eq!(exports("GET \"libhdr\" EXTERNAL { random } LET random() = 4"), ["random"]);
    assert_eq!(
        exports("EXTERNAL $( F; N : \"Count\" $) STATIC $( N = 0 $) LET F() = N"),
        ["Count", "f"]
    );
}

#[test]
fn only_an_assigned_procedure_gets_a_cell() {
    let ops = ops("LET F() = G() AND G() = 1 AND H() BE G := F");
    assert_eq!(ops.iter().filter(|op| matches!(op, ItemL(_))).count(), 1);
    assert_eq!(ops.iter().filter(|op| matches!(op, Lf(_))).count(), 1);
}

#[test]
fn only_the_globals_in_use_are_named() {
    let program = program("GLOBAL { a:200; b; c } LET a() = c");
    let names = program.sections[0].ops.iter().filter_map(|op| match op {
        GlobalName { number, name } => Some((*number, &**name)),
        _ => None,
    });
    assert_eq!(names.collect::<Vec<_>>(), [(200, "a"), (202, "c")]);
}
