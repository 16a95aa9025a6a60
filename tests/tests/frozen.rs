//! Files of format version 1, which are never regenerated, still translate, link and run.

use bcpl_tests::{ENGINES, Scratch, repository};
use std::fs;

/// Calls `check` for each word size and program, with the program's sections, status and output,
/// in a folder that holds the files of that word size.
fn each_program(check: impl Fn(&Scratch, &[&str], &dyn Fn(&str))) {
    let version = repository().join("tests/frozen/v1");
    for w in [16, 32, 64] {
        let scratch = Scratch::new();
        for file in fs::read_dir(version.join(format!("w{w}"))).unwrap().map(Result::unwrap) {
            scratch.write(file.file_name().to_str().unwrap(), fs::read(file.path()).unwrap());
        }
        let modern = if w == 16 { "modern.out" } else { "modern_floats.out" };
        for (sections, status, output) in
            [(&["main", "shapes"][..], 3, modern), (&["old"], 0, "old.out")]
        {
            let expected = fs::read_to_string(version.join(output)).unwrap();
            let runs = |command: &str| {
                let outcome = scratch.run(command);
                assert_eq!(
                    (outcome.status, outcome.text()),
                    (Some(status), expected.clone()),
                    "{outcome}"
                );
            };
            check(&scratch, sections, &runs);
        }
    }
}

fn files(sections: &[&str], extension: &str) -> String {
    let names: Vec<String> = sections.iter().map(|name| format!("{name}.{extension}")).collect();
    names.join(" ")
}

#[test]
fn old_images_run_on_every_engine() {
    each_program(|_, sections, runs| {
        for engine in ENGINES {
            runs(&format!("bcode-run --engine {engine} {}.bimg frozen", sections[0]));
        }
    });
}

#[test]
fn old_objects_link_with_todays_library() {
    each_program(|scratch, sections, runs| {
        scratch.run(&format!("bcode-link {} -o new.bimg", files(sections, "bo"))).succeeds();
        runs("bcode-run new.bimg frozen");
    });
}

#[test]
fn old_ocode_translates() {
    each_program(|_, sections, runs| {
        runs(&format!("bcplc --run {} -- frozen", files(sections, "ocode")));
    });
}
