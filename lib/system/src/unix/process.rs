//! The process: its start, its end, its threads and its environment.

use super::file::File;
use crate::common::{finish, process::OUT_OF_MEMORY};
use std::{borrow::Cow, ffi::OsStr, fs, os::unix::ffi::OsStrExt};

pub use crate::common::process::{Helper, spawn_helper, variable};

/// Makes a write past `ulimit -f` fail as one to a full disk does, instead of killing the tool.
pub fn prepare() {
    // SAFETY: ignoring a signal installs no handler and touches none of our memory.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
}

/// Finishes any run, says why, and ends the process as for an error in the input. It allocates
/// nothing, and may be called by a signal handler.
pub fn out_of_memory() -> ! {
    finish::finish_own_run();
    // SAFETY: the message is a live buffer of that length.
    unsafe {
        libc::write(libc::STDERR_FILENO, OUT_OF_MEMORY.as_ptr().cast(), OUT_OF_MEMORY.len());
        libc::_exit(libc::EXIT_FAILURE)
    }
}

/// Whether `file` is a terminal that acts on the escapes for colours.
pub fn shows_colour(file: &File) -> bool {
    file.is_terminal()
}

/// Whether there is a terminal to talk to, wherever the standard streams lead.
pub fn has_terminal() -> bool {
    fs::File::open("/dev/tty").is_ok()
}

/// The name of a file or a variable that a program has spelled in bytes.
pub fn name_from_bytes(bytes: &[u8]) -> Cow<'_, OsStr> {
    OsStr::from_bytes(bytes).into()
}
