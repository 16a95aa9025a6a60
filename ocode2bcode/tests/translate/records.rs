//! What the object says about its code, for the linker, the engines and the debugger.

use crate::{Level, object, procedure};
use bcode::{Address, Extent, VectorUse};

fn extent(start: u32, end: u32) -> Extent {
    Extent { start: Address(start), end: Address(end) }
}

#[test]
fn a_nested_procedure_is_moved_out_of_its_parent() {
    let inner = r#"ENTRY L2 1 "g"|SAVE 2|RTRN|ENDPROC"#;
    let object = object(32, Level::Compact, &procedure(&format!("LP 2|{inner}|FNRN")));
    let extents: Vec<_> = object.procedures.iter().map(|procedure| procedure.extent).collect();
    assert_eq!(extents, [extent(0, 3), extent(3, 5)]);
    let names: Vec<_> =
        object.debug.procedures.iter().map(|name| (&name.name[..], name.address.0)).collect();
    assert_eq!(names, [("f", 0), ("g", 3)]);
}

#[test]
fn a_procedure_has_its_frame_vectors_and_labels() {
    let body = "LLV 5 10|STACK 15|LAB L2|LF L2|LP 2|LP 3|PUTBYTE|RTRN";
    let procedure = &object(32, Level::Optimised, &procedure(body)).procedures[0];
    assert_eq!(procedure.frame, 18);
    assert_eq!(procedure.vectors, [VectorUse { at: Address(1), words: 10 }]);
    assert_eq!(procedure.labels, [Address(2)]);
}

#[test]
fn each_global_is_listed_with_how_it_is_used() {
    let body = "LLG 9|SG 8|LN 0|LG 7|STIND|STACK 6|LG 6|RTAP 4";
    let uses = object(32, Level::Optimised, &procedure(body)).global_uses;
    let uses: Vec<_> = uses
        .iter()
        .map(|g| (g.number, [g.read, g.called, g.assigned, g.address_taken].map(u8::from)))
        .collect();
    assert_eq!(uses, [(6, [1, 1, 0, 0]), (7, [1, 0, 0, 0]), (8, [0, 0, 1, 0]), (9, [0, 0, 0, 1])]);
}

#[test]
fn sections_have_their_own_labels_and_follow_one_another() {
    let first = format!(r#"SECTION 1 "a"|NEEDS 1 "b"|{}"#, procedure("RTRN"));
    let second = r#"DATALAB L1|ITEML L1|STATICNAME L1 1 "s"|ENTLABS 1 1 "e" L1"#;
    let object = object(32, Level::Compact, &format!("{first}|END|{second}"));
    assert_eq!(
        (&object.sections[0].name[..], &object.sections[0].needs[..]),
        ("a", &["b".to_owned()][..])
    );
    assert_eq!(object.sections[1].extent, extent(2, 3));
    assert_eq!(object.code[2].value, 2);
    assert_eq!(
        (object.entries[0].address, object.debug.statics[0].address),
        (Address(2), Address(2))
    );
    assert_eq!(object.data, [extent(2, 3)]);
}

#[test]
fn lines_and_scopes_follow_the_instructions() {
    let body = r#"LOCAL 2 1 "p"|LINE 0 2|LG 9|LOCAL 4 1 "x"|LINE 0 3|LP 4|SG 8|ENDLOCALS 4|STACK 4|LINE 0 4|RTRN"#;
    let section = format!(r#"FILE 0 1 "a"|LINE 0 1|{}"#, procedure(body));
    let debug = object(32, Level::Optimised, &section).debug;
    let lines: Vec<_> = debug.lines.iter().map(|line| (line.address.0, line.line)).collect();
    assert_eq!(lines, [(0, 1), (1, 2), (2, 3), (4, 4)]);
    let locals: Vec<_> =
        debug.locals.iter().map(|local| (&local.name[..], local.cell, local.scope)).collect();
    assert_eq!(locals, [("p", 2, extent(0, 5)), ("x", 4, extent(2, 4))]);
}
