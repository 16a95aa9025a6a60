//! The process: its start, its end, its threads and its environment.

use super::{console, file::File};
use crate::{common::finish, terms::Standard};
use std::{borrow::Cow, ffi::OsStr, ffi::OsString, fs, io::Write};
use windows_sys::Win32::System::Threading::{GetCurrentProcess, TerminateProcess};

pub use crate::common::process::{Helper, spawn_helper, variable};

/// Lets a console act on the escapes that set colours and move the cursor.
pub fn prepare() {
    for stream in [Standard::Output, Standard::Error] {
        console::allow_escapes(File::standard(stream).handle());
    }
}

/// Finishes any run, says why, and ends the process as for an error in the input. It allocates
/// nothing.
pub fn out_of_memory() -> ! {
    finish::finish_own_run();
    let _ =
        File::standard(Standard::Error).write_all(crate::common::process::OUT_OF_MEMORY.as_bytes());
    end_at_once(1)
}

/// An orderly exit would take locks that a suspended thread may hold.
pub(super) fn end_at_once(status: u32) -> ! {
    loop {
        // SAFETY: this takes no pointer.
        unsafe { TerminateProcess(GetCurrentProcess(), status) };
    }
}

/// Whether `file` is a terminal that acts on the escapes for colours.
pub fn shows_colour(file: &File) -> bool {
    file.acts_on_escapes()
}

/// Whether there is a console to talk to, wherever the standard streams lead.
pub fn has_terminal() -> bool {
    fs::File::open("CONIN$").is_ok()
}

/// The name of a file or a variable that a program has spelled in bytes. They are UTF-8 if they can
/// be, and otherwise Latin-1, so that different bytes do not all give one replacement character.
pub fn name_from_bytes(bytes: &[u8]) -> Cow<'_, OsStr> {
    match str::from_utf8(bytes) {
        Ok(text) => OsStr::new(text).into(),
        Err(_) => OsString::from(String::from_iter(bytes.iter().map(|&it| char::from(it)))).into(),
    }
}
