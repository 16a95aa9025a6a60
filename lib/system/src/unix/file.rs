//! Open files, with no buffers and no locks, and the questions asked of files by name.

use super::signal;
use crate::terms::{Direction, Identity, Kind, Opening, Standard};
use std::{
    ffi::CString,
    fmt,
    fs::{self, Metadata, Permissions},
    io::{self, ErrorKind, IsTerminal, Read, Seek, SeekFrom, Write},
    mem::ManuallyDrop,
    os::{
        fd::{AsRawFd, FromRawFd},
        unix::{
            ffi::OsStrExt,
            fs::{FileTypeExt, MetadataExt, PermissionsExt},
        },
    },
    path::{Path, PathBuf},
    sync::atomic::Ordering,
};

pub use crate::common::file::{modified, remove, rename};

/// How long a write waits for its reader, once a signal is pending.
const PATIENCE_MILLISECONDS: libc::c_int = 500;
/// What a new file's permissions are before the umask takes some away.
const READ_AND_WRITE: libc::c_uint = 0o666;

/// An open file, pipe or device. A read or a write waits even if whoever opened it asked that none
/// should, and fails as `Interrupted` if it is worth trying again. Once a signal is pending, a
/// write to a reader that has stalled fails as `TimedOut`.
pub struct File {
    inner: ManuallyDrop<fs::File>,
    is_standard: bool,
}

impl File {
    fn owning(file: fs::File) -> File {
        File { inner: ManuallyDrop::new(file), is_standard: false }
    }

    pub fn standard(which: Standard) -> File {
        let descriptor = match which {
            Standard::Input => libc::STDIN_FILENO,
            Standard::Output => libc::STDOUT_FILENO,
            Standard::Error => libc::STDERR_FILENO,
        };
        // SAFETY: Rust's start-up code sees that these are open, and they are never closed.
        let inner = ManuallyDrop::new(unsafe { fs::File::from_raw_fd(descriptor) });
        File { inner, is_standard: true }
    }

    /// Opening a named pipe waits for its other end, or fails when a signal is pending.
    pub fn open(path: &Path, opening: Opening) -> io::Result<File> {
        let flags = match opening {
            Opening::Read => libc::O_RDONLY,
            Opening::Write => libc::O_WRONLY | libc::O_CREAT | libc::O_TRUNC,
            Opening::Update => libc::O_RDWR | libc::O_CREAT,
            Opening::Append => libc::O_WRONLY | libc::O_CREAT | libc::O_APPEND,
        };
        let path = CString::new(path.as_os_str().as_bytes())?;
        loop {
            // SAFETY: the path is a live C string, and a new descriptor is ours alone.
            match unsafe { libc::open(path.as_ptr(), flags | libc::O_CLOEXEC, READ_AND_WRITE) } {
                -1 => {}
                opened => return Ok(File::owning(unsafe { fs::File::from_raw_fd(opened) })),
            }
            let error = io::Error::last_os_error();
            if error.kind() != ErrorKind::Interrupted || signal::is_pending() {
                return Err(error);
            }
        }
    }

    /// Makes a file that does not exist yet, to take the place of `old`. It has the permissions of
    /// that, if there is one.
    pub fn create_successor(path: &Path, old: &Path) -> io::Result<File> {
        let file = fs::File::options().write(true).create_new(true).open(path)?;
        if let Ok(old) = fs::metadata(old) {
            // Some file systems have no permissions to keep.
            let _ = file.set_permissions(Permissions::from_mode(old.permissions().mode() & 0o777));
        }
        Ok(File::owning(file))
    }

    /// Lets whoever may read the file run it too.
    pub fn make_executable(&self) -> io::Result<()> {
        let mode = self.inner.metadata()?.permissions().mode() & 0o777;
        let wanted = mode | (mode & 0o444) >> 2;
        // A file system with no permissions refuses any change, but may need none.
        if wanted == mode {
            Ok(())
        } else {
            self.inner.set_permissions(Permissions::from_mode(wanted))
        }
    }

    /// A network file system may report a full disk only now, and dropping the file would hide that.
    /// A standard stream stays open, but is asked the same question.
    pub fn close(self) -> io::Result<()> {
        let file = ManuallyDrop::new(self);
        let own = file.inner.as_raw_fd();
        // SAFETY: the descriptor that is closed is ours alone, and is not used again.
        let has_failed = unsafe {
            let descriptor = if file.is_standard { libc::dup(own) } else { own };
            descriptor != -1 && libc::close(descriptor) == -1
        };
        let error = has_failed.then(io::Error::last_os_error);
        error.filter(|error| error.kind() != ErrorKind::Interrupted).map_or(Ok(()), Err)
    }

    pub fn is_standard(&self) -> bool {
        self.is_standard
    }

    pub fn is_terminal(&self) -> bool {
        self.inner.is_terminal()
    }

    pub fn identity(&self) -> io::Result<(Identity, Kind)> {
        Ok(identify(&self.inner.metadata()?))
    }

    pub fn length(&self) -> io::Result<u64> {
        Ok(self.inner.metadata()?.len())
    }

    /// Whether a read or a write would return without waiting.
    pub fn is_ready(&self, direction: Direction) -> bool {
        self.poll(direction, 0) > 0
    }

    /// 1 if it is ready, 0 if the time passed, and -1 if interrupted. -1 milliseconds is for ever.
    fn poll(&self, direction: Direction, milliseconds: libc::c_int) -> libc::c_int {
        let events = if direction == Direction::Read { libc::POLLIN } else { libc::POLLOUT };
        let mut request = libc::pollfd { fd: self.inner.as_raw_fd(), events, revents: 0 };
        // SAFETY: the pointer is to one `pollfd`, which is the count given.
        unsafe { libc::poll(&mut request, 1, milliseconds) }
    }

    /// A write that does not keep the process waiting for long.
    fn write_in_haste(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let waits = !signal::GAVE_UP.load(Ordering::SeqCst);
        match self.poll(Direction::Write, if waits { PATIENCE_MILLISECONDS } else { 0 }) {
            // A pipe that is ready has room for this much.
            1.. => self.inner.write(&bytes[..bytes.len().min(libc::PIPE_BUF)]),
            0 => {
                signal::GAVE_UP.store(true, Ordering::SeqCst);
                Err(ErrorKind::TimedOut.into())
            }
            _ => Err(io::Error::last_os_error()),
        }
    }

    fn wait_if_early(&self, outcome: io::Result<usize>, direction: Direction) -> io::Result<usize> {
        if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::WouldBlock) {
            if !signal::is_pending() {
                self.poll(direction, -1);
            }
            return Err(ErrorKind::Interrupted.into());
        }
        outcome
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
        let outcome = self.inner.read(buffer);
        self.wait_if_early(outcome, Direction::Read)
    }
}

impl Write for File {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let outcome =
            if signal::is_pending() { self.write_in_haste(bytes) } else { self.inner.write(bytes) };
        self.wait_if_early(outcome, Direction::Write)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for File {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.inner.seek(to)
    }
}

/// Why a read, a write or a close failed. Unlike the error's own text, this can be shown without
/// allocating, and so by a signal handler.
pub fn explain(error: &io::Error) -> impl fmt::Display {
    crate::common::file::explain(error, |code| {
        Some(match code {
            libc::EACCES => "Permission denied",
            libc::EBADF => "Bad file descriptor",
            libc::ECONNRESET => "Connection reset by peer",
            libc::EDQUOT => "Disk quota exceeded",
            libc::EFBIG => "File too large",
            libc::EINVAL => "Invalid argument",
            libc::EIO => "Input/output error",
            libc::EISDIR => "Is a directory",
            libc::ENOSPC => "No space left on device",
            libc::EPERM => "Operation not permitted",
            libc::EPIPE => "Broken pipe",
            libc::ESPIPE => "Illegal seek",
            _ => return None,
        })
    })
}

/// Which file `path` leads to, and of what kind it is.
pub fn identity(path: &Path) -> io::Result<(Identity, Kind)> {
    Ok(identify(&path.metadata()?))
}

fn identify(metadata: &Metadata) -> (Identity, Kind) {
    let kind = match metadata.file_type() {
        kind if kind.is_file() => Kind::Regular,
        kind if kind.is_dir() => Kind::Folder,
        kind if kind.is_fifo() || kind.is_socket() => Kind::Pipe,
        _ => Kind::Device,
    };
    (Identity { volume: metadata.dev(), number: metadata.ino() }, kind)
}

/// Whether `path` is a file that the system would run as a command.
pub fn is_executable(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
}

/// The one name of the file that `path` leads to, through at most `most_links` symbolic links. The
/// file need not exist yet.
pub fn resolve(path: &Path, most_links: usize) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..most_links {
        let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty());
        let folder = folder.unwrap_or(Path::new("."));
        let Ok(target) = fs::read_link(&path) else {
            let names_a_folder = path.as_os_str().as_encoded_bytes().ends_with(b"/");
            let name = path.file_name().filter(|_| !names_a_folder);
            let name = name.ok_or(io::Error::from_raw_os_error(libc::ENOENT))?;
            return Ok(folder.canonicalize()?.join(name));
        };
        path = folder.join(target);
    }
    Err(io::Error::from_raw_os_error(libc::ELOOP))
}
