//! The forms that diagnostics take. Their wording is pinned in the workspace's `tests/diagnostics`.

use bcpl_front::{MessageFormat, Options};
use serde_json::{Value, json};

use crate::{compile, compile_with, messages};

#[test]
fn short_messages_count_columns_in_characters() {
    let compilation = compile("LET f(text, count) =\n  f(\"é\", cuont)");
    assert_eq!(
        messages(&compilation),
        "main.b:2:10: error: `cuont` is not declared; did you mean `count`?\n"
    );
}

#[test]
fn json_has_every_position() {
    let header = [("twice.h".into(), "\nLET f(a, a) = 0".into())];
    let compilation = compile_with("GET \"twice.h\"", &header, &Options::default());
    let object: Value =
        serde_json::from_str(&compilation.render(MessageFormat::Json, true)).unwrap();
    let expected = json!({
        "severity": "error",
        "name": null,
        "message": "`a` is declared twice",
        "file": "twice.h", "line": 2, "column": 10, "end_line": 2, "end_column": 11, "label": "",
        "help": [],
        "related": [{
            "file": "twice.h", "line": 2, "column": 7, "end_line": 2, "end_column": 8,
            "label": "first declared here",
        }],
        "included_from": [{
            "file": "main.b", "line": 1, "column": 5, "end_line": 1, "end_column": 14, "label": "",
        }],
    });
    assert_eq!(object, expected);
}

#[test]
fn colour_is_the_only_source_of_escape_characters() {
    let compilation = compile("LET f() = g // \x1b[2J \u{9b}\nGET \"*e[2J\"\n");
    assert!(!compilation.render(MessageFormat::Human, false).contains(['\x1b', '\u{9b}']));
    let coloured = compilation.render(MessageFormat::Human, true);
    assert!(coloured.contains("\x1b[0m") && !coloured.contains("\x1b[2J"));
}

#[test]
fn json_escapes_every_control_character() {
    let json = compile("GET \"\x7f\u{9b}\u{202e}\"\n").render(MessageFormat::Json, false);
    assert!(json.is_ascii() && json.contains(r"\u007f\u009b\u202e"), "{json}");
}

#[test]
fn a_very_long_line_is_not_quoted() {
    let compilation = compile(format!("LET f() = {}g", "1+".repeat(5000)));
    let text = compilation.render(MessageFormat::Human, false);
    assert!(text.contains("main.b:1:10011") && text.len() < 200, "{text}");
}

/// Damages a program in every place, in several ways, to reach the paths that recover from errors.
#[test]
fn a_damaged_program_is_compiled_or_explained() {
    let words: Vec<_> = "GET \"libhdr\" MANIFEST { A = SLCT 1 : 2 ; B } \n LET f : [ x , 1 .. 2 ] => x : ? => 0 . \n \
        LET g ( v ) = VALOF $(a LET t = TABLE 1 , 2 AND w = VEC 3 \n \
        L : FOR i = 1 TO 2 DO TEST i < v -> 1 , 0 THEN A OF v +:= 'c' ELSE { GOTO L } REPEAT \n \
        SWITCHON v INTO { CASE 1 : MATCH ( v ) : >0 BE NEXT } RESULTIS 1.5 #* t ! 0 $)a"
        .split(' ')
        .collect();
    assert_eq!(messages(&compile(words.join(" "))), "");
    for at in 0..words.len() {
        for replacement in ["", "(", ")", "{", "}", ":", ",", ".", "AND", "VALOF", "\"", "é", "\n"]
        {
            let mut damaged = words.clone();
            damaged[at] = replacement;
            for source in [damaged.join(" "), damaged[..=at].join(" ")] {
                let compilation = compile(&source);
                let explained = compilation.render(MessageFormat::Human, false).contains("main.b:");
                assert!(compilation.program.is_some() || explained, "{source}");
            }
        }
    }
}
