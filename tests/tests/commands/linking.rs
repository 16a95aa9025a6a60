//! `bcode-link` and `bcode-dump` on compiled programs and the real library.

use crate::{dump, program, with_hello};
use bcpl_tests::{Scratch, repository};
use std::fs;

/// A folder with `main.bo` and `tree.bo` from the sample that has two sections.
fn with_word_count() -> Scratch {
    let scratch = Scratch::new();
    for name in ["main.b", "tree.b", "wordcount.h"] {
        scratch.write(name, fs::read(repository().join("samples/wordcount").join(name)).unwrap());
    }
    scratch.run("bcplc -c main.b tree.b").prints("");
    scratch
}

const COUNTED: &str = "   1 a\n   2 b\n2 different words\n";

#[test]
fn any_order_staging_or_load_address_runs_the_same() {
    let scratch = with_word_count();
    scratch.run("bcode-link -r tree.bo main.bo -o both.bo").prints("");
    for inputs in ["main.bo tree.bo", "tree.bo main.bo", "both.bo", "--strip both.bo", "x.bimg"] {
        scratch.run(&format!("bcode-link {inputs} -o y.bimg")).prints("");
        scratch.shell("mv y.bimg x.bimg").prints("");
        scratch.run_with_input("bcode-run x.bimg", "b a b").prints(COUNTED);
        scratch.run_with_input("bcode-run --load-address 54321 x.bimg", "b a b").prints(COUNTED);
    }
}

#[test]
fn stripping_removes_the_names_and_lines_and_nothing_else() {
    let scratch = with_word_count();
    scratch.run("bcode-link main.bo tree.bo -o full").prints("");
    scratch.run("bcode-link main.bo tree.bo -o bare --strip").prints("");
    let (full, bare) = (dump(&scratch, "full"), dump(&scratch, "bare"));
    for key in ["files", "lines", "locals", "statics", "globals"] {
        assert!(full[key][0] != bare[key][0] && bare[key][0].is_null(), "{key}");
    }
    for key in ["words", "entries", "patches", "global_inits", "sections", "data"] {
        assert!(!full[key].is_null() && full[key] == bare[key], "{key}");
    }
}

#[test]
fn the_dump_shows_the_records_and_names_what_the_code_refers_to() {
    let scratch = with_word_count();
    scratch.run("bcode-link -r main.bo tree.bo -o both.bo").prints("");
    let object = scratch.run("bcode-dump main.bo").succeeds();
    for text in ["ENTRY", "EXTERNAL", "CODE", "END", "\nreadword:\n", "; listwords", "; main.b:"] {
        assert!(object.contains(text), "no {text:?} in\n{object}");
    }
    assert!(object.lines().any(|line| line.contains("LIG 94") && line.ends_with("; writef")));
    assert!(scratch.run("bcode-dump both.bo").succeeds().contains("PATCH"));

    let json = dump(&scratch, "both.bo");
    let items = json["code"].as_array().unwrap();
    let words: usize = items.iter().map(|item| item["hex"].as_array().unwrap().len()).sum();
    assert_eq!(json["words"], words);
}

#[test]
fn the_map_is_printed_or_written() {
    let scratch = with_word_count();
    let map = scratch.run("bcode-link main.bo tree.bo -o x.bimg --map").succeeds();
    for text in ["tree.bo", "section tree", "the library, for global", "listwords", "writef"] {
        assert!(map.contains(text), "no {text:?} in\n{map}");
    }
    let rows =
        Vec::from_iter(map.lines().map(|row| Vec::from_iter(row.split_whitespace()).join(" ")));
    assert!(rows.iter().any(|row| row.ends_with("the library, for global 94 (writef)")), "{map}");
    assert!(rows.contains(&"13 cos read, assigned".into()), "{map}");
    scratch.run("bcode-link main.bo tree.bo -o x.bimg --map=x.map").prints("");
    assert_eq!(scratch.read("x.map"), map.as_bytes());
    scratch.run("bcode-link main.bo tree.bo -o - --map").ends_with(2, "two outputs");
}

#[test]
fn errors_name_the_symbol_and_the_files() {
    let scratch = with_word_count();
    scratch.run("bcplc -c -w 16 tree.b -o narrow.bo").prints("");
    scratch.write("old.b", "GET \"LIBHDR\"\nLET F() BE WRCH('A')").run("bcplc -c old.b").prints("");
    scratch.shell("cp tree.bo copy.bo").prints("");
    for (inputs, message) in [
        ("main.bo", "undefined symbol `listwords`, used in main.bo (section main)"),
        ("tree.bo", "the program has no `start`"),
        (
            "main.bo tree.bo copy.bo",
            "`listwords` is defined twice: in tree.bo (section tree) and in copy.bo",
        ),
        ("main.bo narrow.bo", "main.bo has 32 bits, but narrow.bo has 16"),
        ("main.bo tree.bo old.bo", "main.bo uses the cintcode one, but old.bo uses the classic"),
    ] {
        scratch.run(&format!("bcode-link {inputs} -o x")).ends_with(1, message);
        scratch.run(&format!("bcplc {inputs} -o x")).ends_with(1, message);
    }
    assert!(!scratch.path("x").exists());
}

#[test]
fn only_the_library_that_is_needed_is_linked() {
    let scratch = with_hello();
    scratch.run("bcplc -w 16 hello.b").prints("");
    let words = dump(&scratch, "hello.bimg")["words"].as_u64().unwrap();
    assert!(words < 1000, "hello world has {words} words");

    scratch.run("bcplc -c hello.b").prints("");
    let alone = scratch.run("bcode-link --no-lib hello.bo -o alone.bimg");
    alone.ends_with(0, "warning: `writes` (global 89) is called in hello.bo");
    assert_eq!(dump(&scratch, "alone.bimg")["words"], dump(&scratch, "hello.bo")["words"]);
}

#[test]
fn a_program_replaces_the_librarys_routine_and_may_need_what_there_is_not() {
    let scratch = Scratch::new();
    let own = "NEEDS \"PLOTTER\"\nGET \"libhdr\"\nLET wrch(ch) BE sawrch(ch + 1)";
    scratch.write("own.b", own).write("main.b", program("", "writef(\"%n\", 123)"));
    scratch.run("bcplc --run own.b main.b").prints("234");
    scratch.run("bcplc --run main.b own.b").prints("234");
}

#[test]
fn a_program_too_big_for_its_word_says_by_how_much() {
    let scratch = with_hello();
    scratch.write(
        "half.ocode",
        format!("DATALAB L1\n{}GLOBAL 1 200 L1\n", "ITEMN 1\n".repeat(40_000)),
    );
    scratch.run("bcplc -c -w 16 half.ocode").prints("");
    scratch.run("bcode-link -r half.bo half.bo -o x").ends_with(1, "too big by 14465 words");
}

#[test]
fn a_thousand_modules() {
    let scratch = Scratch::new();
    let mut names = vec!["main.b".to_owned()];
    scratch.write("main.b", program("EXTERNAL { f1 }", "writen(f1())"));
    for n in 1..=1000 {
        let rest = if n < 1000 { format!("f{}()", n + 1) } else { "0".into() };
        let name = format!("m{n}.b");
        scratch.write(&name, format!("EXTERNAL {{ f{n}; f{} }}\nLET f{n}() = {n} + {rest}", n + 1));
        names.push(name);
    }
    scratch.run(&format!("bcplc -c {}", names.join(" "))).prints("");
    scratch.run(&format!("bcode-link {}o -o x.bimg", names.join("o "))).prints("");
    scratch.run("bcode-run x.bimg").prints("500500");
}

#[test]
fn a_program_with_its_own_numbers_links_in_stages_and_stripped() {
    let scratch = Scratch::new();
    let header = "GLOBAL { start: 1; wrch: 94; writef: 41; count: 89 }";
    scratch.write(
        "x.b",
        format!("{header} LET start() BE {{ count := 7; writef(\"%s%n\", \"x\", count) }}"),
    );
    scratch.run("bcplc -c x.b").prints("");
    scratch.run("bcode-link -r --strip x.bo -o part.bo").prints("");
    for inputs in ["x.bo", "part.bo", "x.bimg", "--strip x.bimg"] {
        scratch.run(&format!("bcode-link {inputs} -o y.bimg")).prints("");
        scratch.shell("mv y.bimg x.bimg").prints("");
        scratch.run("bcode-run x.bimg").prints("x7");
    }
}

#[test]
fn a_variable_with_two_numbers_draws_a_warning() {
    let scratch = Scratch::new();
    scratch.write("a.b", "GLOBAL { start: 1; result2: 10 } LET start() = result2");
    scratch.write("b.b", "GLOBAL { result2: 15; f: 200 } LET f() = result2");
    scratch
        .run("bcplc a.b b.b")
        .ends_with(0, "`result2` is declared as both global 10 and global 15");
}

#[test]
fn a_routine_of_another_system_is_not_taken_for_the_one_at_its_number() {
    let scratch = Scratch::new();
    scratch.write(
        "x.b",
        "GLOBAL { start: 1; wrch: 44; beep: 84 } LET start() BE { wrch('a'); beep() }",
    );
    scratch.run("bcplc x.b").ends_with(0, "`beep` (global 84) is called in x.b, but nothing");
}

#[test]
fn writef_does_not_bring_in_the_coroutines() {
    let scratch = Scratch::new();
    scratch.write("x.b", program("", "writef(\"%n\", 1)"));
    scratch.run("bcplc x.b").prints("");
    let sections = dump(&scratch, "x.bimg")["sections"].to_string();
    assert!(sections.contains("writef") && !sections.contains("coroutines"), "{sections}");
}
