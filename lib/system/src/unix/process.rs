//! The process: its start, its end, its threads and its environment.

use super::signal::{self, Blocked};
use std::{
    borrow::Cow,
    ffi::{OsStr, OsString},
    fs,
    os::unix::ffi::OsStrExt,
    thread,
};

/// Makes a write past `ulimit -f` fail as one to a full disk does, instead of killing the tool.
pub fn prepare() {
    // SAFETY: ignoring a signal installs no handler and touches none of our memory.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
}

/// Finishes any run, says why, and ends the process as for an error in the input. It allocates
/// nothing, and may be called by a signal handler.
pub fn out_of_memory() -> ! {
    const MESSAGE: &str = "error: out of memory: the input is too large for the memory allowed\n";
    signal::finish_own_run();
    // SAFETY: the message is a live buffer of that length.
    unsafe {
        libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
        libc::_exit(libc::EXIT_FAILURE)
    }
}

/// Starts a thread, and says whether it could. There must be a processor to spare.
pub fn spawn_helper(stack_bytes: usize, work: impl FnOnce() + Send + 'static) -> bool {
    if !thread::available_parallelism().is_ok_and(|processors| processors.get() > 1) {
        return false;
    }
    // The thread inherits this, so a signal always goes to the one that owns the streams.
    let _blocked = Blocked::begin();
    thread::Builder::new().stack_size(stack_bytes).spawn(work).is_ok()
}

/// Whether there is a terminal to talk to, wherever the standard streams lead.
pub fn has_terminal() -> bool {
    fs::File::open("/dev/tty").is_ok()
}

/// The value of an environment variable.
pub fn variable(name: impl AsRef<OsStr>) -> Option<OsString> {
    std::env::var_os(name)
}

/// The name of a file or a variable that a program has spelled in bytes.
pub fn name_from_bytes(bytes: &[u8]) -> Cow<'_, OsStr> {
    OsStr::from_bytes(bytes).into()
}
