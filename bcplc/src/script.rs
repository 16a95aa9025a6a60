//! Running a source file as a script.
//!
//! Given `#!/usr/bin/env -S bcplc --run`, the system turns `./prog a b` into
//! `bcplc --run ./prog a b`, where `a` and `b` look like more inputs. That command line is known
//! by an executable input whose `#!` line ends in exactly the options that come before it.

use bcpl_system::file::{self, File, Opening};
use std::{
    ffi::{OsStr, OsString},
    io::{BufRead, BufReader, Read},
    path::Path,
};

/// No system reads more of a `#!` line than this.
const LONGEST_LINE: u64 = 4096;

/// Puts `--` after a script's name, so that what follows goes to the program.
pub fn separate_arguments(mut command_line: Vec<OsString>) -> Vec<OsString> {
    let end = command_line.iter().position(|arg| arg == "--").unwrap_or(command_line.len());
    let Some(run) = command_line[..end].iter().position(|arg| arg == "--run") else {
        return command_line;
    };
    // The last argument before the end has nothing after it to separate.
    let mut candidates = run + 1..end - 1;
    if let Some(at) = candidates.find(|&at| is_run_with(&command_line[at], &command_line[1..at])) {
        command_line.insert(at + 1, "--".into());
    }
    command_line
}

fn is_run_with(script: &OsStr, options: &[OsString]) -> bool {
    let Some(line) = interpreter_line(script.as_ref()) else { return false };
    let mut words = line.split_whitespace().skip_while(|word| !word.ends_with("bcplc"));
    words.next().is_some() && words.eq(options.iter().map(|option| option.to_string_lossy()))
}

fn interpreter_line(path: &Path) -> Option<String> {
    if !file::is_executable(path) {
        return None;
    }
    let file = File::open(path, Opening::Read).ok()?;
    let line = BufReader::new(file.take(LONGEST_LINE)).lines().next()?.ok()?;
    line.starts_with("#!").then_some(line)
}
