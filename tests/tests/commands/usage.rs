//! What every tool offers, and the command lines that are wrong.

use crate::with_hello;
use bcpl_tests::{Scratch, TOOLS, repository};
use std::fs;

#[test]
fn every_tool_has_a_version_examples_and_completions() {
    let scratch = Scratch::new();
    for tool in TOOLS {
        let version = format!("{tool} {}\n", env!("CARGO_PKG_VERSION"));
        scratch.run(&format!("{tool} --version")).prints(&version);
        let help = scratch.run(&format!("{tool} --help")).succeeds();
        assert!(help.contains(&format!("Examples:\n  {tool} ")), "{help}");
        for shell in ["bash", "zsh", "fish"] {
            let script = scratch.run(&format!("{tool} --completions {shell}")).succeeds();
            assert!(script.contains(tool) && script.contains("version"), "{script}");
        }
        scratch.run(tool).ends_with(2, "Usage:");
        scratch.run(&format!("{tool} --no-such-option")).ends_with(2, "--no-such-option");
    }
}

#[test]
fn the_reference_mentions_every_option() {
    let reference = fs::read_to_string(repository().join("docs/commands.md")).unwrap();
    for tool in TOOLS {
        let help = Scratch::new().run(&format!("{tool} --help")).succeeds();
        let words = help.split(|c: char| !c.is_ascii_alphabetic() && c != '-');
        for option in words.filter(|word| word.starts_with("--")) {
            assert!(reference.contains(option), "docs/commands.md lacks {tool} {option}");
        }
    }
}

#[test]
fn a_wrong_command_line_has_status_2_and_writes_nothing() {
    let scratch = with_hello();
    for (arguments, message) in [
        ("-w 15 hello.b", "from 16 to 64"),
        ("-w 65 hello.b", "from 16 to 64"),
        ("--dialect algol hello.b", "modern, classic, lower-case"),
        ("--library new hello.b", "cintcode, classic"),
        ("--emit elf hello.b", "ocode"),
        ("-c --run hello.b", "cannot be used with"),
        ("--run hello.b -o x", "cannot be used with"),
        ("--check hello.b -o x", "cannot be used with"),
        ("hello.b --engine step", "--run"),
        ("-c hello.b --stack 100", "cannot be used with"),
        ("hello.b -- argument", "--run"),
        ("-c hello.b hello.b -o x.bo", "only with one file"),
        ("-c hello.b ./hello.b", "two outputs would both be hello.bo"),
        ("--emit ocode hello.b hello.b", "--emit takes one file"),
        ("--emit ocode hello.b --depfile x.d", "needs -o"),
        ("- -", "only once"),
    ] {
        scratch.run(&format!("bcplc {arguments}")).ends_with(2, message);
    }
    scratch.run("bcode-link x.bo").ends_with(2, "--output");
    assert_eq!(scratch.names(), ["hello.b"]);
}

#[test]
fn an_input_that_cannot_be_read_has_status_1() {
    let scratch = Scratch::new();
    scratch.write("folder/x", "");
    for tool in ["bcplc", "ocode2bcode", "bcode-link -o x", "bcode-dump", "bcode-run"] {
        scratch.run(&format!("{tool} absent")).ends_with(1, "cannot read absent: No such file");
        scratch.run(&format!("{tool} folder")).ends_with(1, "cannot read folder: Is a directory");
    }
}

#[test]
fn a_name_is_escaped_and_there_is_no_colour_off_a_terminal() {
    let outcome = Scratch::new().run("bcplc \x1b[2Jabsent.b");
    outcome.ends_with(1, r"error: cannot read \u{1b}[2Jabsent.b");
    assert!(!outcome.stderr.contains('\x1b'));
}
