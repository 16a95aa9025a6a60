//! The warnings that need a whole program, their options, and the errors for a learner's slips.

use crate::{program, with_hello};
use bcpl_tests::{Scratch, repository};
use std::fs;

#[test]
fn a_global_is_unset_only_if_no_file_sets_it() {
    let scratch = Scratch::new();
    scratch.write("main.b", program("GLOBAL { limit: ug; prepare }", "prepare(); writen(limit)"));
    scratch.write("idle.b", "GLOBAL { prepare: 201 }\nLET prepare() BE RETURN");
    scratch.write("sets.b", "GLOBAL { limit: 200; prepare }\nLET prepare() BE limit := 7");
    scratch.run("bcplc --check main.b").prints("");
    scratch.run("bcplc --run main.b sets.b").prints("7");
    let message = "`limit` (global 200) is read at main.b:3, but nothing sets it";
    scratch.run("bcplc main.b idle.b").ends_with(0, &format!("warning: {message}"));
    scratch.run("bcplc -c main.b idle.b").prints("");
    for link in ["bcplc main.b idle.b -o x.bimg", "bcode-link main.bo idle.bo -o x.bimg"] {
        scratch.run(&format!("{link} --deny-warnings")).ends_with(1, &format!("error: {message}"));
        assert!(!scratch.path("x.bimg").exists());
        scratch.run(&format!("{link} --deny-warnings --allow unset-global")).prints("");
        fs::remove_file(scratch.path("x.bimg")).unwrap();
    }
}

#[test]
fn the_compiler_and_the_linker_do_not_both_warn_of_one_global() {
    let scratch = Scratch::new();
    scratch.write("main.b", program("GLOBAL { limit: ug }", "writen(limit)"));
    let outcome = scratch.run("bcplc main.b");
    assert_eq!(outcome.ends_with(0, "nothing sets it").stderr.matches("warning").count(), 1);
}

#[test]
fn json_names_each_place_of_a_warning() {
    let scratch = Scratch::new();
    scratch.write("main.b", program("", "newline(1); newline(1)"));
    let outcome = scratch.run("bcplc --check --message-format json main.b");
    let parse = |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["name"].take();
    assert_eq!(Vec::from_iter(outcome.stderr.lines().map(parse)), ["extra-argument"; 2]);
}

#[test]
fn every_warning_is_in_the_manual() {
    let outcome = with_hello().run("bcplc --check hello.b --allow nothing-like-it");
    let (_, list) = outcome.ends_with(2, "possible values").stderr.split_once("values: ").unwrap();
    let page = fs::read_to_string(repository().join("docs/diagnostics.md")).unwrap();
    for name in list.split(']').next().unwrap().split(", ") {
        assert!(page.contains(&format!("| `{name}` |")), "docs/diagnostics.md lacks {name}");
    }
}

#[test]
fn arguments_without_their_dashes_are_explained() {
    let scratch = with_hello();
    scratch.write("names.txt", "Ada Lovelace\n");
    for argument in ["10", "names.txt"] {
        let advice = format!("`bcplc --run hello.b -- {argument}`");
        scratch.run(&format!("bcplc --run hello.b {argument}")).ends_with(1, &advice);
    }
    assert!(!scratch.run("bcplc --run hello.b absent.b").stderr.contains("--"));
}

#[test]
fn a_stream_that_failed_to_open_is_named() {
    let scratch = Scratch::new();
    scratch.write("in.b", program("", "selectinput(findinput(\"absent.txt\")); rdch()"));
    scratch.write("out.b", program("", "selectoutput(findoutput(\"no/such\")); newline()"));
    scratch.run("bcplc --run in.b").ends_with(70, "opening \"absent.txt\" failed: No such file");
    scratch.run("bcplc --run out.b").ends_with(70, "opening \"no/such\" failed");
    scratch.run("bcplc --run --no-files in.b").ends_with(70, "--no-files");
}
