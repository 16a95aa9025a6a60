//! The `ocode2bcode` command.

use bcode::Object;
use std::{fs, path::Path, process::Command};

const PROGRAM: &str =
    "ENTRY 1 L1 70\nSAVE 2\nLAB L2\nLN 1\nLN 2\nPLUS\nSG 200\nJUMP L2\nENDPROC\nGLOBAL 1 1 L1\n";

/// The exit status, standard output and standard error of the command on `in.ocode`.
fn run(folder: &Path, text: &str, arguments: &[&str]) -> (i32, String, String) {
    fs::write(folder.join("in.ocode"), text).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_ocode2bcode"));
    let output = command.current_dir(folder).arg("in.ocode").args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn the_options_reach_the_object() {
    let folder = tempfile::tempdir().unwrap();
    for (arguments, words) in [(&[][..], 4), (&["-O0"], 6), (&["-O0", "--no-compact"], 7)] {
        assert_eq!(run(folder.path(), PROGRAM, arguments), (0, String::new(), String::new()));
        let object = Object::read(&fs::read(folder.path().join("in.bo")).unwrap()).unwrap();
        assert_eq!(object.code.len(), words);
    }
}

#[test]
fn stats_show_what_each_step_saved() {
    let folder = tempfile::tempdir().unwrap();
    let (_, stats, _) = run(folder.path(), PROGRAM, &["-w", "16", "--stats"]);
    let rows: Vec<_> =
        stats.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for row in [
        "words 4",
        "plain translation 7",
        "compaction 6 1 14.3%",
        "constant folding 4 2 28.6%",
        "all steps 4 3 42.9%",
    ] {
        assert!(rows.iter().any(|found| found == row), "{row} is not in\n{stats}");
    }
}

#[test]
fn an_error_gives_its_line_and_leaves_no_object() {
    let folder = tempfile::tempdir().unwrap();
    let (status, _, errors) = run(folder.path(), &PROGRAM.replace("JUMP L2", "JUMP L3"), &[]);
    assert_eq!(
        (status, &errors[..]),
        (1, "error: in.ocode:8: L3 is not defined in this section\n")
    );
    assert!(!folder.path().join("in.bo").exists());
    assert_eq!(run(folder.path(), PROGRAM, &["-w", "8"]).0, 2);
}
