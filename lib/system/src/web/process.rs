//! The process: its start, its end and its environment.

use super::file::File;
use std::{
    borrow::Cow,
    ffi::{OsStr, OsString},
    io::{self, Write},
};

/// A process starts as it should.
pub fn prepare() {}

/// Says why, and ends the process as for an error in the input. It allocates nothing.
pub fn out_of_memory() -> ! {
    let message = "error: out of memory: the input is too large for the memory allowed\n";
    let _ = io::stderr().write_all(message.as_bytes());
    std::process::exit(1)
}

/// A page has no threads.
pub enum Helper {}

pub fn spawn_helper(_stack_bytes: usize, _work: impl FnOnce() + Send + 'static) -> Option<Helper> {
    None
}

/// Whether `file` is a terminal that acts on the escapes for colours.
pub fn shows_colour(file: &File) -> bool {
    file.is_terminal()
}

/// There is no terminal but the standard streams.
pub fn has_terminal() -> bool {
    false
}

/// The value of an environment variable.
pub fn variable(name: impl AsRef<OsStr>) -> Option<OsString> {
    std::env::var_os(name)
}

/// The name of a file or a variable that a program has spelled in bytes. A page's names are text.
pub fn name_from_bytes(bytes: &[u8]) -> Cow<'_, OsStr> {
    OsString::from(String::from_utf8_lossy(bytes).into_owned()).into()
}
