//! Open files, with no buffers and no locks, and the questions asked of files by name.
//!
//! Bytes pass unchanged, except to and from a console.

use super::{checked, console::Console, signal, waits};
use crate::terms::{Direction, Identity, Kind, Opening, Standard};
use std::{
    fmt, fs,
    io::{self, ErrorKind, IsTerminal, Read, Seek, SeekFrom, Write},
    mem::ManuallyDrop,
    os::windows::{
        fs::OpenOptionsExt,
        io::{AsRawHandle, FromRawHandle},
    },
    path::{self, Component, Path, PathBuf, Prefix},
    ptr,
};
use windows_sys::Win32::{
    Foundation::{CloseHandle, ERROR_CANT_RESOLVE_FILENAME, ERROR_INVALID_NAME, HANDLE},
    Storage::FileSystem::{
        BY_HANDLE_FILE_INFORMATION, FILE_ATTRIBUTE_DIRECTORY, FILE_FLAG_BACKUP_SEMANTICS,
        FILE_ID_INFO, FILE_TYPE_DISK, FILE_TYPE_PIPE, FileIdInfo, GetFileInformationByHandle,
        GetFileInformationByHandleEx, GetFileType,
    },
    System::{
        Console::{GetStdHandle, STD_ERROR_HANDLE, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE},
        Pipes::PeekNamedPipe,
    },
};

pub use crate::common::file::{modified, remove, rename};

/// Pipes and devices have nothing to tell them apart.
const NO_IDENTITY: Identity = Identity { volume: 0, number: 0 };
/// Once a signal is pending, a pipe is written in pieces, so that a slow reader is seen to be alive.
const PIECE_BYTES: usize = 4096;

enum Medium {
    Disk,
    Pipe,
    Console(Console),
    Device,
    /// A standard stream that the process was not given. It acts as `NUL` does.
    Missing,
}

/// An open file, pipe or device. A read or a write fails as `Interrupted` if it is worth trying
/// again. Once a signal is pending, a write to a reader that has stalled fails as `TimedOut`.
pub struct File {
    inner: ManuallyDrop<fs::File>,
    medium: Medium,
    is_standard: bool,
}

impl File {
    fn new(file: fs::File, is_standard: bool) -> File {
        let handle = file.as_raw_handle();
        // SAFETY: this takes no pointer.
        let medium = match unsafe { GetFileType(handle) } {
            _ if handle.is_null() => Medium::Missing,
            FILE_TYPE_DISK => Medium::Disk,
            FILE_TYPE_PIPE => Medium::Pipe,
            _ => Console::of(handle).map_or(Medium::Device, Medium::Console),
        };
        File { inner: ManuallyDrop::new(file), medium, is_standard }
    }

    pub fn standard(which: Standard) -> File {
        let number = match which {
            Standard::Input => STD_INPUT_HANDLE,
            Standard::Output => STD_OUTPUT_HANDLE,
            Standard::Error => STD_ERROR_HANDLE,
        };
        // SAFETY: the handle is open or null, and is never closed.
        File::new(unsafe { fs::File::from_raw_handle(GetStdHandle(number)) }, true)
    }

    pub fn open(path: &Path, opening: Opening) -> io::Result<File> {
        let mut options = fs::File::options();
        match opening {
            Opening::Read => options.read(true),
            Opening::Write => options.write(true).create(true).truncate(false),
            Opening::Update => options.read(true).write(true).create(true),
            Opening::Append => options.append(true).create(true),
        };
        // Of a folder, the system would only say that access is denied.
        let explained = |error| if path.is_dir() { ErrorKind::IsADirectory.into() } else { error };
        let file = File::new(options.open(in_own_terms(path)).map_err(explained)?, false);
        // A device may refuse to be emptied.
        if let (Opening::Write, Medium::Disk) = (opening, &file.medium) {
            file.inner.set_len(0)?;
        }
        Ok(file)
    }

    /// Makes a file that does not exist yet, to take the place of another. Its permissions come from
    /// the folder.
    pub fn create_successor(path: &Path, _old: &Path) -> io::Result<File> {
        Ok(File::new(fs::File::options().write(true).create_new(true).open(path)?, false))
    }

    /// It is the name that makes a file a program.
    pub fn make_executable(&self) -> io::Result<()> {
        Ok(())
    }

    /// A standard stream stays open.
    pub fn close(self) -> io::Result<()> {
        if self.is_standard {
            return Ok(());
        }
        // SAFETY: the handle is ours alone, and is not used again.
        checked(unsafe { CloseHandle(ManuallyDrop::new(self).handle()) })
    }

    pub(super) fn handle(&self) -> HANDLE {
        self.inner.as_raw_handle()
    }

    pub fn is_standard(&self) -> bool {
        self.is_standard
    }

    /// The pipe to a terminal of MSYS or Cygwin counts too.
    pub fn is_terminal(&self) -> bool {
        self.inner.is_terminal()
    }

    pub(super) fn acts_on_escapes(&self) -> bool {
        match &self.medium {
            Medium::Console(console) => console.acts_on_escapes(),
            _ => self.is_terminal(),
        }
    }

    pub fn identity(&self) -> io::Result<(Identity, Kind)> {
        match self.medium {
            Medium::Disk => identify(self.handle()),
            Medium::Pipe if !self.is_terminal() => Ok((NO_IDENTITY, Kind::Pipe)),
            _ => Ok((NO_IDENTITY, Kind::Device)),
        }
    }

    pub fn length(&self) -> io::Result<u64> {
        if let Medium::Disk = self.medium { Ok(self.inner.metadata()?.len()) } else { Ok(0) }
    }

    /// Whether a read would return without waiting. Of a write the system cannot say.
    pub fn is_ready(&self, direction: Direction) -> bool {
        match (&self.medium, direction) {
            (Medium::Console(console), Direction::Read) => console.has_input(),
            (Medium::Pipe, Direction::Read) => {
                let (mut bytes, none) = (0, ptr::null_mut::<u32>());
                // SAFETY: the call only writes to `bytes`. It fails at the end of the input.
                let is_open =
                    unsafe { PeekNamedPipe(self.handle(), none.cast(), 0, none, &mut bytes, none) };
                is_open == 0 || bytes > 0
            }
            _ => true,
        }
    }
}

impl Drop for File {
    fn drop(&mut self) {
        if !self.is_standard {
            // SAFETY: the file is not used again.
            unsafe { ManuallyDrop::drop(&mut self.inner) }
        }
    }
}

impl Read for File {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let handle = self.handle();
        match &mut self.medium {
            Medium::Disk => self.inner.read(buffer),
            Medium::Missing => Ok(0),
            Medium::Console(console) => {
                waits::cancellable(handle, Direction::Read, || console.read(buffer))
            }
            _ => waits::cancellable(handle, Direction::Read, || self.inner.read(buffer)),
        }
    }
}

impl Write for File {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.medium {
            Medium::Disk => self.inner.write(bytes),
            Medium::Missing => Ok(bytes.len()),
            Medium::Console(console) => console.write(bytes),
            _ => {
                let most = if signal::is_pending() { PIECE_BYTES } else { usize::MAX };
                let piece = &bytes[..bytes.len().min(most)];
                waits::cancellable(self.handle(), Direction::Write, || self.inner.write(piece))
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for File {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        match self.medium {
            Medium::Disk => self.inner.seek(to),
            // The system would pretend that it had.
            _ => Err(ErrorKind::NotSeekable.into()),
        }
    }
}

/// Why a read, a write or a close failed. Unlike the error's own text, this can be shown without
/// allocating.
pub fn explain(error: &io::Error) -> impl fmt::Display {
    crate::common::file::explain(error, |_| None)
}

/// A program that names Unix's empty device means ours.
fn in_own_terms(path: &Path) -> &Path {
    if path.as_os_str() == "/dev/null" { Path::new("NUL") } else { path }
}

/// Which file `path` leads to, and of what kind it is.
pub fn identity(path: &Path) -> io::Result<(Identity, Kind)> {
    // To open a named pipe would use it up.
    let whole = path::absolute(in_own_terms(path))?;
    if let Some(Component::Prefix(prefix)) = whole.components().next()
        && let Prefix::DeviceNS(device) = prefix.kind()
        && !device.as_encoded_bytes().ends_with(b":")
    {
        return Ok((NO_IDENTITY, Kind::Device));
    }
    let mut options = fs::File::options();
    // These flags ask for no access, and allow a folder.
    options.access_mode(0).custom_flags(FILE_FLAG_BACKUP_SEMANTICS);
    File::new(options.open(whole)?, false).identity()
}

fn identify(handle: HANDLE) -> io::Result<(Identity, Kind)> {
    let (mut file, mut long) = (BY_HANDLE_FILE_INFORMATION::default(), FILE_ID_INFO::default());
    // SAFETY: each call only writes to the structure that it is given.
    let has_long_number = unsafe {
        checked(GetFileInformationByHandle(handle, &mut file))?;
        let bytes = size_of_val(&long) as u32;
        GetFileInformationByHandleEx(handle, FileIdInfo, (&raw mut long).cast(), bytes) != 0
    };
    // On ReFS, the short number may be the same for two files.
    let number = if has_long_number {
        u128::from_le_bytes(long.FileId.Identifier)
    } else {
        u128::from(file.nFileIndexHigh) << 32 | u128::from(file.nFileIndexLow)
    };
    let volume = u64::from(file.dwVolumeSerialNumber).rotate_left(32) ^ (number >> 64) as u64;
    let is_folder = file.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY != 0;
    let kind = if is_folder { Kind::Folder } else { Kind::Regular };
    Ok((Identity { volume, number: number as u64 }, kind))
}

/// Whether `path` is a file that would be run as a command. The shells that heed a `#!` line here,
/// such as Git's, run any file that has one.
pub fn is_executable(path: &Path) -> bool {
    path.is_file()
}

/// The one name of the file that `path` leads to, through at most `most_links` symbolic links. The
/// file need not exist yet.
pub fn resolve(path: &Path, most_links: usize) -> io::Result<PathBuf> {
    let failure = |code: u32| io::Error::from_raw_os_error(code as i32);
    let mut path = path::absolute(path)?;
    for _ in 0..most_links {
        let names_a_folder = path.as_os_str().as_encoded_bytes().ends_with(b"\\");
        let parts = path.parent().zip(path.file_name()).filter(|_| !names_a_folder);
        let (folder, name) = parts.ok_or(failure(ERROR_INVALID_NAME))?;
        let Ok(target) = fs::read_link(&path) else {
            folder.metadata()?;
            // Some drives, such as those in memory, have no canonical names.
            return Ok(folder.canonicalize().unwrap_or(folder.into()).join(name));
        };
        path = path::absolute(folder.join(target))?;
    }
    Err(failure(ERROR_CANT_RESOLVE_FILENAME))
}
