//! Errors and warnings from every stage, in the format that `--message-format` asks for.
//!
//! The front end renders its own. The other stages' have at most a file and a line, and are given
//! the same shape here, so that an editor has one format to read.

use bcpl_cli::{Error, escape, escape_json, print_error, print_warning, use_colour, write_stderr};
use bcpl_front::{Compilation, MessageFormat};
use serde_json::json;
use std::fmt::Display;

#[derive(Clone, Copy)]
pub enum Severity {
    Error,
    Warning,
}

pub struct Messages {
    format: MessageFormat,
}

impl Messages {
    pub fn new(format: MessageFormat) -> Messages {
        Messages { format }
    }

    pub fn show_diagnostics(&self, compilation: &Compilation) {
        write_stderr(compilation.render(self.format, use_colour()));
    }

    /// `place` is a file and a line in it.
    pub fn show(&self, severity: Severity, place: Option<(&str, u32)>, message: impl Display) {
        let message = message.to_string();
        let (label, print): (_, fn(String)) = match severity {
            Severity::Error => ("error", print_error),
            Severity::Warning => ("warning", print_warning),
        };
        if self.format == MessageFormat::Json {
            let (file, line) = place.unzip();
            let object = json!({
                "severity": label, "message": message, "file": file, "line": line, "end_line": line,
                "column": null, "end_column": null,
                "label": "", "help": [], "related": [], "included_from": [],
            });
            return write_stderr(format!("{}\n", escape_json(&object.to_string())));
        }
        let message = escape(&message);
        match place {
            Some((file, line)) if self.format == MessageFormat::Short => {
                write_stderr(format!("{}:{line}: {label}: {message}\n", escape(file)));
            }
            Some((file, line)) => print(format!("{}:{line}: {message}", escape(file))),
            None => print(message.into_owned()),
        }
    }

    /// Shows an error in the input, leaving only its exit status to be passed on.
    pub fn report(&self, error: Error) -> Error {
        let Error::Input(message) = error else { return error };
        self.show(Severity::Error, None, message);
        Error::Reported
    }
}
