//! Messages on standard error.
//!
//! A failure to write one is ignored, since there is nowhere left to report it.

use bcpl_system::{
    file::{File, Standard},
    process,
};
use std::{fmt, io::Write};

const BOLD_RED: &str = "\x1b[1;31m";
const BOLD_YELLOW: &str = "\x1b[1;33m";
const PLAIN: &str = "\x1b[0m";

/// Whether standard error is a terminal that shows colour, and `NO_COLOR` does not forbid it.
pub fn use_colour() -> bool {
    let forbidden = process::variable("NO_COLOR").is_some_and(|value| !value.is_empty());
    let dumb = process::variable("TERM").is_some_and(|terminal| terminal == "dumb");
    !forbidden && !dumb && process::shows_colour(&File::standard(Standard::Error))
}

pub fn print_error(message: impl fmt::Display) {
    print_labelled("error", BOLD_RED, message);
}

pub fn print_warning(message: impl fmt::Display) {
    print_labelled("warning", BOLD_YELLOW, message);
}

/// Like `eprint!`, but a closed standard error is no reason to panic.
pub fn write_stderr(text: impl AsRef<[u8]>) {
    let _ = File::standard(Standard::Error).write_all(text.as_ref());
}

fn print_labelled(label: &str, colour: &str, message: impl fmt::Display) {
    let (start, end) = if use_colour() { (colour, PLAIN) } else { ("", "") };
    write_stderr(format!("{start}{label}{end}: {message}\n"));
}
