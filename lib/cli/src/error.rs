//! Why a tool stops early: a message, and the exit status that goes with it.

use crate::{escape_path, print_error};
use std::{fmt, io, path::Path, process::ExitCode};

/// The exit statuses other than success.
pub mod status {
    /// An input is wrong, or a file cannot be read or written.
    pub const INPUT_ERROR: u8 = 1;
    /// The command line is wrong.
    pub const USAGE: u8 = 2;
    /// The running program faulted.
    pub const FAULT: u8 = 70;
    /// Ctrl-C.
    pub const INTERRUPTED: u8 = 130;
}

#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// An input is wrong, or a file cannot be read or written.
    Input(String),
    /// The command line is wrong.
    Usage(String),
    /// An input is wrong, and the tool has already said how.
    Reported,
    /// The output's reader has gone, as `head` does when it has enough. That is no failure.
    ClosedPipe,
}

impl Error {
    pub fn input(message: impl fmt::Display) -> Error {
        Error::Input(message.to_string())
    }

    pub fn usage(message: impl fmt::Display) -> Error {
        Error::Usage(message.to_string())
    }

    /// Something is wrong with what the file at `path` holds.
    pub fn in_file(path: &Path, message: impl fmt::Display) -> Error {
        Error::Input(format!("{}: {message}", crate::input_name(path)))
    }

    /// The system refused to `action` (read, write) the file at `path`.
    pub(crate) fn io(action: &str, path: &Path, error: &io::Error) -> Error {
        if error.kind() == io::ErrorKind::BrokenPipe {
            return Error::ClosedPipe;
        }
        let text = error.to_string();
        let reason = text.split(" (os error").next().unwrap_or(&text);
        Error::Input(format!("cannot {action} {}: {reason}", escape_path(path)))
    }

    /// Prints the message, if there is one, and gives the status to exit with.
    pub fn report(self) -> ExitCode {
        match self {
            Error::Input(message) => {
                print_error(message);
                status::INPUT_ERROR.into()
            }
            Error::Usage(message) => {
                print_error(message);
                status::USAGE.into()
            }
            Error::Reported => status::INPUT_ERROR.into(),
            Error::ClosedPipe => ExitCode::SUCCESS,
        }
    }
}
