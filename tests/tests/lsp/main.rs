//! `bcplc --lsp`, over the protocol.

mod client;

use client::Client;
use serde_json::{Value, json};

const SHAPES: &str = r#"GET "libhdr"
GET "shapes"
MANIFEST { sides = 2 * 2; FLT half = 0.5 }
// The length of the edge.
LET perimeter(width, height) = VALOF
{ LET sum = width + height
  { LET sum = 0; writen(sum) }
  RESULTIS sum * sides / 2
}
LET start() BE
{ LET v = VEC sides
  writef("😀é %n*n", perimeter(area(1, 2), 3))
}
"#;
const HEADER: &str = "GLOBAL { area: ug + 1 // in square metres\n}\n";
const AREA: &str = "GET \"libhdr\"\nGET \"shapes\"\nLET area(w, h) = w * h\n";

/// `main.b` is open. `shapes.h`, another source that includes it and one that does not are saved.
fn with_shapes() -> Client {
    let mut client = Client::start(&[]);
    client.scratch.write("shapes.h", HEADER).write("the area.b", AREA);
    client.scratch.write("apart.b", "// shapes\nLET area() = 0\n");
    client.open("main.b", SHAPES);
    client
}

fn each<'v>(list: &'v Value, key: &str) -> Vec<&'v str> {
    list.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap()).collect()
}

fn hover(client: &mut Client, marked: &str) -> String {
    client.ask("hover", "main.b", marked)["contents"]["value"].as_str().expect(marked).into()
}

fn definition(client: &mut Client, marked: &str) -> String {
    let location = client.ask("definition", "main.b", marked);
    client.place(&location)
}

#[test]
fn diagnostics_follow_the_typing_and_count_in_utf16() {
    let mut client = with_shapes();
    assert_eq!(client.diagnostics("main.b"), [] as [Value; 0]);
    client.replace("main.b", "perimeter(area", "perimetre(area");
    let [error] = &client.diagnostics("main.b")[..] else { panic!() };
    // Two spaces, `writef("`, two units for the face, and nine more.
    assert_eq!(error["range"]["start"], json!({ "line": 11, "character": 21 }));
    assert_eq!(error["severity"], 1);
    client.replace("main.b", "perimetre(area(1, 2), 3)", "perimeter(1)");
    let [warning] = &client.diagnostics("main.b")[..] else { panic!() };
    assert_eq!((&warning["severity"], &warning["code"]), (&json!(2), &json!("missing-argument")));
}

#[test]
fn each_quick_fix_mends_its_mistake() {
    let mut client = Client::start(&[]);
    let program = |line| {
        format!("GET \"libhdr\"\r\nLET start() BE\r\n{{ LET count, done = 1, FALSE\r\n{line}\r\n}}")
    };
    for (wrong, right) in [
        ("writen(cuont)", "writen(count)"),
        ("count = 2", "count := 2"),
        ("IF count == 2 RETURN", "IF count = 2 RETURN"),
        ("count += 2", "count +:= 2"),
        ("count++; done := TRUE", "count +:= 1; done := TRUE"),
        ("count := 0xFF", "count := #xFF"),
        ("count := done ? 1 : 2", "count := done -> 1 , 2"),
        ("if done then newline()", "IF done THEN newline()"),
        ("IF !done RETURN", "IF ~done RETURN"),
        ("writen(count%2)", "writen(count MOD 2)"),
        ("writef(\"é%d*n\", count)", "writef(\"é%n*n\", count)"),
        ("printf(\"a\")", "writef(\"a\")"),
        ("writes(\"a \\\"b\\\"\")", "writes(\"a *\"b*\"\")"),
    ] {
        client.open("main.b", &program(wrong));
        let actions = client.ask("codeAction", "main.b", &format!("|{wrong}"));
        assert!(actions[0].is_object(), "{wrong}");
        assert_eq!(client.edited("main.b", &actions[0]["edit"]), program(right));
        client.open("main.b", &program(right));
        assert_eq!(client.diagnostics("main.b"), [] as [Value; 0], "{right}");
    }
}

#[test]
fn a_header_is_read_from_the_editor_and_as_part_of_its_program() {
    let mut client = with_shapes();
    client.open("shapes.h", HEADER);
    assert_eq!(client.diagnostics("shapes.h"), [] as [Value; 0]);
    client.replace("shapes.h", "ug + 1", "ugh");
    assert_eq!(client.diagnostics("shapes.h")[0]["range"]["start"]["character"], 15);
    let in_main = client.diagnostics_when("main.b", |list| !list.is_empty());
    assert_eq!(in_main[0]["range"]["start"], json!({ "line": 1, "character": 4 }));
}

#[test]
fn definitions_respect_scope_and_cross_files() {
    let mut client = with_shapes();
    assert_eq!(definition(&mut client, "writen(|sum)"), "main.b:6:8");
    assert_eq!(definition(&mut client, "RESULTIS su|m"), "main.b:5:6");
    assert_eq!(definition(&mut client, "|area(1"), "the%20area.b:2:4");
    assert_eq!(definition(&mut client, "\"sha|pes"), "shapes.h:0:0");
    let declaration = client.ask("declaration", "main.b", "|area(1");
    assert_eq!(client.place(&declaration), "shapes.h:0:9");
    let library = client.ask("definition", "main.b", "|writef");
    let header =
        std::fs::read_to_string(&library["uri"].as_str().unwrap()["file://".len()..]).unwrap();
    let line = library["range"]["start"]["line"].as_u64().unwrap() as usize;
    assert_eq!(header.lines().nth(line), Some("  writef: 94"));
}

#[test]
fn references_and_renaming_reach_every_source_that_shares_the_header() {
    let mut client = with_shapes();
    let found = client.ask("references", "main.b", "|area(1");
    let places: Vec<_> = found.as_array().unwrap().iter().map(|it| client.place(it)).collect();
    assert_eq!(places, ["main.b:11:31", "shapes.h:0:9", "the%20area.b:2:4"]);
    let edit =
        &client.ask_with("rename", "main.b", "|area(1", json!({ "newName": "size" }))["result"];
    for (name, text) in [("main.b", SHAPES), ("shapes.h", HEADER), ("the area.b", AREA)] {
        assert_eq!(client.edited(name, edit), text.replace("area", "size"));
    }
    let edit = &client.ask_with("rename", "main.b", "writen(|sum)", json!({ "newName": "width" }))
        ["result"];
    assert_eq!(
        client.edited("main.b", edit),
        SHAPES.replace("sum = 0; writen(sum", "width = 0; writen(width")
    );
}

#[test]
fn a_renaming_that_would_change_the_program_is_refused() {
    let mut client = with_shapes();
    for (marked, name, reason) in [
        ("RESULTIS |sum", "sides", "already means"),
        ("|sides =", "sum", "already means"),
        ("(|width", "height", "already means"),
        ("RESULTIS |sum", "TEST", "cannot be a name"),
        ("RESULTIS |sum", "a b", "cannot be a name"),
        ("|writef", "show", "library"),
    ] {
        let response = client.ask_with("rename", "main.b", marked, json!({ "newName": name }));
        assert!(response["error"]["message"].as_str().expect(name).contains(reason), "{response}");
    }
}

#[test]
fn hovering_tells_values_numbers_and_descriptions() {
    let mut client = with_shapes();
    for (marked, expected) in [
        ("* |sides", "MANIFEST { sides = 4 }"),
        ("|half", "FLT half = 0.5"),
        ("|area(1", "GLOBAL { area: 201 }\n```\n\nin square metres"),
        ("|perimeter(area", "LET perimeter(width, height) = ...\n```\n\nThe length of the edge."),
        ("LET |v", "VEC 4"),
        ("|writef", "writef(format, a, ...)  // global 94"),
        ("|writef", "Writes the format"),
    ] {
        let text = hover(&mut client, marked);
        assert!(text.contains(expected), "{text}");
    }
}

#[test]
fn completion_offers_what_is_in_scope() {
    let mut client = with_shapes();
    let inside = client.ask("completion", "main.b", "RESULTIS |sum");
    let offered = each(&inside, "label");
    assert!(
        ["sum", "width", "sides", "area", "writef", "VALOF"].iter().all(|it| offered.contains(it))
    );
    assert!(!offered.contains(&"v"));
    assert!(!each(&client.ask("completion", "main.b", "|writef"), "label").contains(&"width"));
    assert_eq!(client.ask("completion", "main.b", "The len|gth"), Value::Null);
}

#[test]
fn an_older_program_is_read_without_regard_to_case() {
    let mut client = Client::start(&[]);
    client.open("main.b", "GET \"LIBHDR\"\nLET START() BE $( LET N = 1\nWRITEN(n) $)");
    assert_eq!(definition(&mut client, "(|n)"), "main.b:1:22");
    assert!(hover(&mut client, "|WRITEN").contains("global 62"));
    assert!(each(&client.ask("completion", "main.b", "(|n)"), "label").contains(&"WRITEF"));
}

#[test]
fn signatures_follow_an_unfinished_call() {
    let mut client = with_shapes();
    client.replace("main.b", "perimeter(area(1, 2), 3))", "perimeter(v -> area(1, 2), \",\", ");
    for (marked, label, argument) in [
        ("\",\", |", "perimeter(width, height)", 1),
        ("2), |\"", "perimeter(width, height)", 0),
        ("*n\", |", "writef(format, a, ...)", 1),
    ] {
        let help = client.ask("signatureHelp", "main.b", marked);
        assert_eq!(
            (&help["signatures"][0]["label"], &help["activeParameter"]),
            (&json!(label), &json!(argument))
        );
    }
}

#[test]
fn errors_leave_the_rest_of_the_file_understood() {
    for (old, new) in [
        ("width + height\n", "width + * height\n"),
        ("writen(sum) }", "writen(sum)"),
        ("writen(sum) }", "writen(sum) } }"),
        ("writen(sum) }", "writes(\"sum) }"),
        ("GET \"shapes\"", "GET \"absent\""),
        ("height) = VALOF", "height) = VALOF )"),
        ("3))\n}", "3)) /*"),
    ] {
        let mut client = with_shapes();
        client.replace("main.b", old, new);
        assert_eq!(client.diagnostics("main.b")[0]["severity"], 1, "{new}");
        assert_eq!(definition(&mut client, "|perimeter(area"), "main.b:4:4", "{new}");
        assert_eq!(definition(&mut client, "= |width"), "main.b:4:14", "{new}");
        assert!(hover(&mut client, "VEC |sides").contains("= 4"), "{new}");
    }
}

#[test]
fn every_beginning_of_a_program_can_be_asked_about() {
    let mut client = with_shapes();
    for (end, _) in SHAPES.char_indices() {
        client.open("main.b", &SHAPES[..end]);
        for method in ["signatureHelp", "semanticTokens/full", "documentSymbol", "references"] {
            client.ask(method, "main.b", &format!("{}|", &SHAPES[..end]));
        }
    }
}

#[test]
fn the_outline_nests_procedures() {
    let mut client = with_shapes();
    client.replace("main.b", "LET v = VEC sides", "LET inner() = 1");
    let outline = client.ask("documentSymbol", "main.b", "|");
    assert_eq!(each(&outline, "name"), ["sides", "half", "perimeter", "start"]);
    assert_eq!(each(&outline[3]["children"], "name"), ["inner"]);
    assert_eq!(outline[2]["range"]["end"], json!({ "line": 8, "character": 1 }));
    let found = client.request("workspace/symbol", json!({ "query": "PERI" }));
    assert_eq!(each(&found["result"], "name"), ["perimeter"]);
}

#[test]
fn colours_cover_each_kind_of_text() {
    let mut client = Client::start(&[]);
    client.open("main.b", "MANIFEST { k = 1 } /* 😀\n*/ LET f(x) = \"😀\"%k + x // end");
    let data = client.ask("semanticTokens/full", "main.b", "|")["data"].take();
    let legend = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let describe = |token: &[Value]| {
        let kind = legend[token[3].as_u64().unwrap() as usize].as_str().unwrap();
        format!("{}+{} {} {kind}", token[0], token[1], token[2])
    };
    let tokens: Vec<_> = data.as_array().unwrap().chunks(5).map(describe).collect();
    assert_eq!(
        tokens.join(", "),
        "0+0 8 keyword, 0+11 1 enumMember, 0+4 1 number, 0+4 5 comment, 1+0 2 comment, \
         0+3 3 keyword, 0+4 1 function, 0+2 1 parameter, 0+5 4 string, 0+5 1 enumMember, \
         0+4 1 parameter, 0+2 6 comment"
    );
}

#[test]
fn the_compilers_options_apply() {
    let mut client = Client::start(&["-w", "64", "--allow", "extra-argument"]);
    client.open("main.b", "GET \"libhdr\"\nLET start() BE writen(10_000_000_000, bytesperword)");
    assert_eq!(client.diagnostics("main.b"), [] as [Value; 0]);
    assert!(hover(&mut client, "|bytesperword").contains("= 8"));
}

#[test]
fn faulty_requests_are_refused_and_the_status_tells_of_the_shutdown() {
    let mut client = with_shapes();
    assert_eq!(client.request("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(client.request("textDocument/hover", json!({}))["error"]["code"], -32602);
    let beyond = json!({ "textDocument": { "uri": client.uri("main.b") }, "position": { "line": 99, "character": 99 } });
    assert_eq!(client.request("textDocument/hover", beyond).get("result"), Some(&Value::Null));
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(client.exit(), Some(0));
    assert_eq!(Client::start(&[]).exit(), Some(1));
}
