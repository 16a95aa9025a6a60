//! Runs every BCPL program under `tests/` and `samples/` that has a `NAME.out` beside it.
//!
//! Each program is one test, named by its path: `cargo test --test programs -- language/switch`
//! runs those whose path contains that text. `program.rs` says what a program's opening comments
//! may ask for, and `setting.rs` says which combinations of options it is run with.

mod program;
mod setting;

use bcpl_tests::{Outcome, Scratch, repository};
use libtest_mimic::{Arguments, Failed, Trial};
use program::Program;
use setting::{Route, Setting};
use std::{
    fs,
    path::{Path, PathBuf},
    process::ExitCode,
};

fn main() -> ExitCode {
    let mut sources = Vec::new();
    for folder in ["tests", "samples"] {
        find_programs(&repository().join(folder), &mut sources);
    }
    assert!(!sources.is_empty(), "no test programs were found");
    sources.sort();
    let trials = sources.into_iter().map(|source| {
        let name = source.strip_prefix(repository()).unwrap().display().to_string();
        Trial::test(name, move || test(&source))
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}

fn find_programs(folder: &Path, sources: &mut Vec<PathBuf>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let is_source = path.extension().is_some_and(|extension| extension == "b");
        if is_source && path.with_extension("out").exists() {
            sources.push(path);
        } else if path.is_dir() && !path.ends_with("samples/bench") {
            // The benchmarks run too long to be run so many times.
            find_programs(&path, sources);
        }
    }
}

fn test(source: &Path) -> Result<(), Failed> {
    let program = Program::read(source)?;
    for setting in setting::settings_for(&program) {
        let scratch = Scratch::new();
        for file in &program.files {
            scratch.write(file, fs::read(source.with_file_name(file))?);
        }
        let outcome = match setting.route {
            Route::InMemory => run_in_memory(&scratch, &program, setting),
            Route::SeparateTools => run_separate_tools(&scratch, &program, setting),
        };
        if let Some(complaint) = program.complaint_about(&outcome) {
            return Err(format!("{complaint}\n{setting:?}\n{outcome}").into());
        }
    }
    Ok(())
}

fn run_in_memory(scratch: &Scratch, program: &Program, setting: Setting) -> Outcome {
    let mut bcplc = scratch.command("bcplc");
    bcplc.args(["--run", "--engine", setting.engine, "-w", &setting.word_size.to_string()]);
    bcplc.args(setting.code_flags).args(&program.compile_flags).args(&program.run_flags);
    bcplc.args(setting.sanitize.then_some("--sanitize"));
    Scratch::finish(bcplc.args(&program.sources).arg("--").args(&program.arguments), &program.input)
}

/// The outcome of the first tool that fails, or else of the last, with the messages of them all.
fn run_separate_tools(scratch: &Scratch, program: &Program, setting: Setting) -> Outcome {
    let mut commands = Vec::new();
    let mut link = scratch.command("bcode-link");
    for (index, source) in program.sources.iter().enumerate() {
        let (ocode, object) = (format!("{index}.ocode"), format!("{index}.bo"));
        let mut compile = scratch.command("bcplc");
        compile.args(["--emit", "ocode", "-o", &ocode, "-w", &setting.word_size.to_string()]);
        compile.args(&program.compile_flags).arg(source);
        let mut translate = scratch.command("ocode2bcode");
        translate.args(setting.code_flags).args([&ocode, "-o", &object]);
        commands.extend([compile, translate]);
        link.arg(object);
    }
    link.args(["-o", "program.bimg"]);
    let mut run = scratch.command("bcode-run");
    run.args(["--engine", setting.engine]).args(&program.run_flags);
    run.args(setting.sanitize.then_some("--sanitize"));
    run.arg("program.bimg").args(&program.arguments);
    commands.push(link);

    let mut messages = String::new();
    for mut command in commands {
        let outcome = Scratch::finish(&mut command, "");
        messages += &outcome.stderr;
        if outcome.status != Some(0) {
            return Outcome { stderr: messages, ..outcome };
        }
    }
    let outcome = Scratch::finish(&mut run, &program.input);
    Outcome { stderr: messages + &outcome.stderr, ..outcome }
}
