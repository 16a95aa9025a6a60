//! Pins what `bcplc --check` says about each program in `tests/diagnostics`.
//!
//! To add a case, add a `.b` file and review its new snapshot with `cargo insta review`. A first
//! line of `// flags: ...` gives options.

use std::fs;

use bcpl_tests::{Scratch, repository};

#[test]
fn diagnostics() {
    let folder = repository().join("tests/diagnostics");
    let mut settings = insta::Settings::new();
    settings.set_snapshot_path(&folder);
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _in_force = settings.bind_to_scope();

    let paths = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let programs: Vec<_> = paths.filter(|path| path.extension() == Some("b".as_ref())).collect();
    assert!(!programs.is_empty());
    for path in programs {
        let text = fs::read_to_string(&path).unwrap();
        let flags = text.lines().next().and_then(|line| line.strip_prefix("// flags:"));
        let mut command = Scratch::new().command("bcplc");
        command.current_dir(&folder).arg("--check").arg(path.file_name().unwrap());
        let outcome = Scratch::finish(command.args(flags.unwrap_or("").split_whitespace()), "");
        let report = format!("{}exit status {}", outcome.stderr, outcome.status.unwrap());
        insta::assert_snapshot!(path.file_stem().unwrap().to_str().unwrap(), report);
    }
}
