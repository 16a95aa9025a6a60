//! Errors and warnings from every stage, in the format that `--message-format` asks for.
//!
//! The front end renders its own. The other stages' have at most a file and a line, and are given
//! the same shape here, so that an editor has one format to read.

use crate::args::Args;
use bcpl_cli::{Error, escape, escape_json, print_error, print_warning, use_colour, write_stderr};
use bcpl_front::{Compilation, MessageFormat};
use serde_json::json;
use std::fmt::Display;

/// A file and a line in it.
type Place<'a> = Option<(&'a str, u32)>;

#[derive(Clone, Copy)]
enum Severity {
    Error,
    Warning,
}

pub struct Messages {
    format: MessageFormat,
    allowed: Vec<String>,
    deny_warnings: bool,
}

impl Messages {
    pub fn new(args: &Args) -> Messages {
        let (format, deny_warnings) = (args.message_format, args.deny_warnings);
        Messages { format, allowed: args.allow.clone(), deny_warnings }
    }

    pub fn show_diagnostics(&self, compilation: &Compilation) {
        write_stderr(compilation.render(self.format, use_colour()));
    }

    /// Shows each warning, with its name and place, unless it is allowed. Fails if one is denied.
    pub fn warn<'w>(
        &self,
        warnings: impl Iterator<Item = (&'w str, Place<'w>, String)>,
    ) -> Result<(), Error> {
        let mut outcome = Ok(());
        for (name, place, message) in
            warnings.filter(|it| !self.allowed.iter().any(|name| name == it.0))
        {
            if self.deny_warnings {
                outcome = Err(Error::Reported);
            }
            let severity = if self.deny_warnings { Severity::Error } else { Severity::Warning };
            self.show(severity, Some(name), place, message);
        }
        outcome
    }

    pub fn error(&self, place: Place<'_>, message: impl Display) {
        self.show(Severity::Error, None, place, message.to_string());
    }

    fn show(&self, severity: Severity, name: Option<&str>, place: Place<'_>, mut message: String) {
        let (label, print): (_, fn(String)) = match severity {
            Severity::Error => ("error", print_error),
            Severity::Warning => ("warning", print_warning),
        };
        if self.format == MessageFormat::Json {
            let (file, line) = place.unzip();
            let object = json!({
                "severity": label, "message": message, "file": file, "line": line, "end_line": line,
                "name": name, "column": null, "end_column": null,
                "label": "", "help": [], "related": [], "included_from": [],
            });
            return write_stderr(format!("{}\n", escape_json(&object.to_string())));
        }
        message.extend(name.map(|name| format!(" [{name}]")));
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
        self.error(None, message);
        Error::Reported
    }
}
