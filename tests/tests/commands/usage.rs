//! What every tool offers, and the command lines that are wrong.

use crate::with_hello;
use bcpl_tests::{Scratch, TOOLS, repository};
use std::{
    fs::{self, File},
    io::{BufRead, BufReader},
    os::fd::FromRawFd,
    ptr,
};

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
fn a_name_is_escaped_and_a_file_gets_no_colour() {
    let outcome = Scratch::new().run("bcplc \x1b[2Jabsent.b");
    outcome.ends_with(1, r"error: cannot read \u{1b}[2Jabsent.b");
    assert!(!outcome.stderr.contains('\x1b'));
}

#[test]
fn a_terminal_gets_colour_unless_no_color_is_set() {
    let scratch = Scratch::new();
    scratch.write("bad.b", "LET )");
    for input in ["bad.b", "absent.b"] {
        for (no_color, coloured) in [("", true), ("1", false)] {
            let (screen, terminal) = pseudo_terminal();
            let mut bcplc = scratch.command("bcplc");
            bcplc.arg(input).env("TERM", "xterm").env("NO_COLOR", no_color).stderr(terminal);
            assert_eq!(bcplc.status().unwrap().code(), Some(1));
            let line = BufReader::new(screen).lines().next().unwrap().unwrap();
            assert_eq!(line.contains('\x1b'), coloured, "{line:?}");
        }
    }
}

/// The end that shows what is written, and the end that a program takes for its terminal.
fn pseudo_terminal() -> (File, File) {
    let (mut screen, mut terminal) = (0, 0);
    // SAFETY: the last three arguments may be null, and the two new descriptors are ours alone.
    unsafe {
        let (name, modes, size) = (ptr::null_mut(), ptr::null_mut(), ptr::null_mut());
        assert_eq!(libc::openpty(&mut screen, &mut terminal, name, modes, size), 0);
        (File::from_raw_fd(screen), File::from_raw_fd(terminal))
    }
}
