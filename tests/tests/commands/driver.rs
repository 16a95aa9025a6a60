//! What `bcplc` makes of its inputs and options.

use crate::{HELLO, dump, program, with_hello};
use bcpl_tests::Scratch;
use serde_json::Value;

#[test]
fn outputs_are_named_after_the_input_in_the_current_folder() {
    let scratch = Scratch::new();
    scratch.write("src/v1.2.b", HELLO).write("src/plain", HELLO);
    scratch.run("bcplc src/v1.2.b").prints("");
    scratch.run("bcplc -c src/v1.2.b src/plain").prints("");
    scratch.run("bcplc --check src/plain").prints("");
    scratch.run_with_input("bcplc -", HELLO).prints("");
    assert_eq!(scratch.names(), ["a.bimg", "plain.bo", "src", "v1.2.bimg", "v1.2.bo"]);
    scratch.run("bcode-run v1.2.bimg").prints("hello\n");
}

#[test]
fn the_four_tools_work_as_a_pipeline_and_make_the_same_image() {
    let scratch = with_hello();
    let pipeline = "bcplc --emit ocode hello.b | ocode2bcode - -o - | bcode-link - -o -";
    scratch.shell(&format!("{pipeline} | tee piped.bimg | bcode-run -")).prints("hello\n");
    scratch.run("bcplc hello.b").prints("");
    assert_eq!(scratch.read("piped.bimg"), scratch.read("hello.bimg"));
}

#[test]
fn an_input_with_no_known_extension_is_told_by_its_content() {
    let scratch = with_hello();
    scratch.write("source", format!("SECTION \"first\"\n{HELLO}"));
    scratch.run("bcplc --emit ocode hello.b -o intermediate.txt").prints("");
    scratch.run("bcplc -c hello.b -o object.o").prints("");
    scratch.run("bcplc hello.b -o image").prints("");
    let own = String::from_utf8(scratch.read("intermediate.txt")).unwrap();
    let headless = "ENTRY 1 L1 115\nSAVE 2\nLN 7\nFNRN\nENDPROC 0\nGLOBAL 1 1 L1\n";
    for name in ["source", "intermediate.txt", "object.o", "image"] {
        scratch.run(&format!("bcplc --run {name}")).prints("hello\n");
    }
    scratch.run_with_input("bcplc --run -", headless).ends_with(7, "");
    scratch.run_with_input("bcplc --check -", own + "NONSENSE\n").ends_with(1, "NONSENSE");
}

#[test]
fn sources_ocode_and_objects_link_together() {
    let scratch = Scratch::new();
    let shared = "GLOBAL { f: 200; g: 201 }";
    scratch.write("main.b", program(shared, "writen(f() + g())"));
    scratch.write("f.b", format!("{shared}\nLET f() = 40"));
    scratch.write("g.b", format!("{shared}\nLET g() = 2"));
    scratch.run("bcplc --emit ocode f.b -o f.ocode").prints("");
    scratch.run("bcplc -c g.b").prints("");
    scratch.run("bcplc --run g.bo main.b f.ocode").prints("42");
    scratch.run("bcplc -c g.bo -o x.bo").ends_with(1, "g.bo: this is compiled already");
}

#[test]
fn the_word_size_is_the_option_or_else_what_the_input_says() {
    let scratch = with_hello();
    scratch.run("bcplc -c hello.b").prints("");
    assert_eq!(dump(&scratch, "hello.bo")["word_size"], 32);
    scratch.run("bcplc -w 16 hello.bo").ends_with(1, "hello.bo: its word size is 32, not 16");
    scratch.run("bcplc --word-size 19 --emit ocode hello.b -o hello.ocode").prints("");
    scratch.run("bcplc hello.ocode").prints("");
    assert_eq!(dump(&scratch, "hello.bimg")["word_size"], 19);
    scratch.run("bcplc --run hello.ocode").prints("hello\n");
    scratch.run("bcplc -w 32 hello.ocode").ends_with(1, "19-bit");
}

#[test]
fn the_language_options_reach_the_compiler() {
    let scratch = with_hello();
    scratch.write("tag.b", program("", "$<loud writes(\"LOUD \") $>loud\nwrites(\"end\")"));
    scratch.run("bcplc --run tag.b").prints("end");
    scratch.run("bcplc --run -D loud tag.b").prints("LOUD end");

    scratch.write("swap.b", program("", "LET a, b = 1, 2; a, b := b, a; writef(\"%n%n\", a, b)"));
    scratch.run("bcplc --run --parallel-assign swap.b").prints("21");
    assert_eq!(scratch.run("bcplc --run swap.b").ends_with(0, "warning").text(), "22");

    scratch.write("abs.b", program("", "LET a = -2; writen(ABS a * a)"));
    scratch.run("bcplc --run --dialect modern abs.b").prints("4");
    scratch.run("bcplc --run --dialect classic abs.b").prints("-4");

    scratch.run("bcplc --library classic hello.b").prints("");
    assert_eq!(dump(&scratch, "hello.bimg")["numbering"], "classic");
    scratch.run("bcode-run hello.bimg").prints("hello\n");
}

#[test]
fn the_code_options_reach_the_translator() {
    let scratch = Scratch::new();
    scratch.write("loop.b", program("", "FOR i = 1 TO 9 DO UNLESS i = 0 DO writen(i)"));
    let words = |flags: &str| {
        scratch.run(&format!("bcplc -c -w 16 {flags} loop.b")).prints("");
        dump(&scratch, "loop.bo")["words"].as_u64().unwrap()
    };
    assert!(words("") < words("-O0") && words("-O0") < words("-O0 --no-compact"));
    assert_eq!(words("-O0 -O2"), words(""));
    scratch.run("bcplc -c -w 16 --stats loop.b").ends_with(0, &words("").to_string());
}

#[test]
fn the_exit_status_is_the_programs_own_or_a_faults() {
    let scratch = Scratch::new();
    let run = |source: String| scratch.write("x.b", source).run("bcplc --run x.b");
    run(program("", "stop(3)")).ends_with(3, "");
    run(program("", "stop(256)")).ends_with(255, "");
    run("GET \"libhdr\"\nLET start() = 9".into()).ends_with(9, "");
    run(program("LET f(x) = 1 / x", "writen(f(0))")).ends_with(70, "zero");
}

#[test]
fn every_bad_input_is_reported_in_one_run() {
    let scratch = with_hello();
    scratch.write("one.b", program("", "first()")).write("two.ocode", "LN 1\nNONSENSE\n");
    let outcome = scratch.run("bcplc -c one.b hello.b absent.b two.ocode");
    outcome.ends_with(1, "one.b:3").ends_with(1, "absent.b").ends_with(1, "two.ocode:2");
    assert_eq!(scratch.names(), ["hello.b", "one.b", "two.ocode"]);
}

#[test]
fn every_stage_reports_in_the_format_asked_for() {
    let scratch = Scratch::new();
    scratch.write("one.b", program("", "first()")).write("two.ocode", "LN 1\nNONSENSE\n");
    scratch.write("three.b", program("EXTERNAL { f }", "f()"));
    let short = scratch.run("bcplc --message-format short one.b two.ocode");
    short.ends_with(1, "one.b:3:18: error").ends_with(1, "\ntwo.ocode:2: error");

    let json = |inputs: &str| -> Vec<Value> {
        let outcome = scratch.run(&format!("bcplc --message-format json {inputs}"));
        let lines = outcome.ends_with(1, "").stderr.lines();
        lines.map(|line| serde_json::from_str(line).unwrap()).collect()
    };
    let messages = [json("one.b two.ocode absent.b"), json("three.b")].concat();
    let lines: Vec<_> = messages.iter().map(|message| message["line"].as_u64()).collect();
    assert_eq!(lines, [Some(3), Some(2), None, None]);
    let keys = |message: &Value| Vec::from_iter(message.as_object().unwrap().keys().cloned());
    assert!(messages.iter().all(|message| keys(message) == keys(&messages[0])));
}

#[test]
fn a_script_gets_all_of_its_arguments() {
    let scratch = Scratch::new();
    let echo = "LET v = VEC 50; rdargs(\"a,b\", v, 50); writef(\"%s %s\", v!0, v!1)";
    scratch.write("text", format!("#!/usr/bin/env -S bcplc --run -w 16\n{}", program("", echo)));
    scratch.shell("cp text echo && chmod +x echo && ./echo one --two").prints("one --two");
    scratch.run("bcplc --run echo --engine step -- one two").prints("one two");
}

#[test]
fn a_dependency_file_names_the_sources_and_the_headers_that_are_files() {
    let scratch = with_hello();
    scratch.write("a.b", program("GET \"my $1 #\"", "")).write("inc/my $1 #.h", "GET \"deep\"");
    scratch.write("inc/deep.h", "MANIFEST { deep = 1 }");
    scratch.run("bcplc -c a.b hello.b -I inc --depfile all.d").prints("");
    let expected = "\
a.bo: a.b inc/deep.h inc/my\\ $$1\\ \\#.h
hello.bo: hello.b
inc/deep.h:
inc/my\\ $$1\\ \\#.h:
";
    assert_eq!(String::from_utf8_lossy(&scratch.read("all.d")), expected);
    scratch.run("bcplc hello.bo -o prog --depfile -").prints("prog: hello.bo\n");
}
