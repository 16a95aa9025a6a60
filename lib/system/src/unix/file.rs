//! Open files, with no buffers and no locks, and the questions asked of files by name.

use crate::terms::{Direction, Identity, Kind, Opening, Standard};
use std::{
    fs::{self, Metadata, Permissions},
    io::{self, ErrorKind, IsTerminal, Read, Seek, SeekFrom, Write},
    mem::ManuallyDrop,
    os::{
        fd::{AsRawFd, FromRawFd},
        unix::fs::{FileTypeExt, MetadataExt, PermissionsExt},
    },
    path::{Path, PathBuf},
    time::{Duration, SystemTime},
};

/// An open file, pipe or device. A read or a write waits even if whoever opened it asked that none
/// should, and fails as `Interrupted` if it is worth trying again.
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

    pub fn open(path: &Path, opening: Opening) -> io::Result<File> {
        let writes = opening != Opening::Read;
        let mut options = fs::File::options();
        options.read(matches!(opening, Opening::Read | Opening::Update));
        options.write(writes).create(writes);
        options.truncate(opening == Opening::Write).append(opening == Opening::Append);
        options.open(path).map(File::owning)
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

    /// A network file system may report a full disk only now, and dropping the file would hide that.
    pub fn close(self) -> io::Result<()> {
        let file = ManuallyDrop::new(self);
        // SAFETY: the descriptor is ours alone, and is not used again.
        if file.is_standard || unsafe { libc::close(file.inner.as_raw_fd()) } == 0 {
            return Ok(());
        }
        Err(io::Error::last_os_error())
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
        self.poll(direction, 0)
    }

    /// -1 milliseconds is for ever.
    fn poll(&self, direction: Direction, milliseconds: libc::c_int) -> bool {
        let events = if direction == Direction::Read { libc::POLLIN } else { libc::POLLOUT };
        let mut request = libc::pollfd { fd: self.inner.as_raw_fd(), events, revents: 0 };
        // SAFETY: the pointer is to one `pollfd`, which is the count given.
        unsafe { libc::poll(&mut request, 1, milliseconds) > 0 }
    }

    fn wait_if_early(&self, outcome: io::Result<usize>, direction: Direction) -> io::Result<usize> {
        if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::WouldBlock) {
            self.poll(direction, -1);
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
        let outcome = self.inner.write(bytes);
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

/// When the file was last changed, as the time since the start of 1970.
pub fn modified(path: &Path) -> io::Result<Duration> {
    Ok(path.metadata()?.modified()?.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default())
}

pub fn remove(path: &Path) -> io::Result<()> {
    fs::remove_file(path)
}

pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    fs::rename(from, to)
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
