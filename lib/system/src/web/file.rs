//! The page's files, which are in memory and have neither links nor permissions.

use super::page;
use crate::terms::{Direction, Identity, Kind, Opening, Standard};
use std::{
    fmt, fs,
    io::{self, ErrorKind, IsTerminal, Read, Seek, SeekFrom, Write},
    mem::{self, ManuallyDrop},
    os::fd::{AsRawFd, FromRawFd},
    path::{Component, Path, PathBuf},
    time::{Duration, SystemTime},
};

/// An open file, or the page's console. A read from that waits until something has been typed.
pub struct File {
    inner: ManuallyDrop<fs::File>,
    is_standard: bool,
    /// The page's files go to their end only when they are opened.
    appends: bool,
}

impl File {
    fn owning(file: fs::File, appends: bool) -> File {
        File { inner: ManuallyDrop::new(file), is_standard: false, appends }
    }

    pub fn standard(which: Standard) -> File {
        let descriptor = match which {
            Standard::Input => libc::STDIN_FILENO,
            Standard::Output => libc::STDOUT_FILENO,
            Standard::Error => libc::STDERR_FILENO,
        };
        // SAFETY: the page opens these, and they are never closed.
        let inner = ManuallyDrop::new(unsafe { fs::File::from_raw_fd(descriptor) });
        File { inner, is_standard: true, appends: false }
    }

    pub fn open(path: &Path, opening: Opening) -> io::Result<File> {
        let mut options = fs::File::options();
        match opening {
            Opening::Read => options.read(true),
            Opening::Write => options.write(true).create(true).truncate(true),
            Opening::Update => options.read(true).write(true).create(true),
            Opening::Append => options.append(true).create(true),
        };
        Ok(File::owning(options.open(path)?, opening == Opening::Append))
    }

    /// Makes a file that does not exist yet, to take the place of another.
    pub fn create_successor(path: &Path, _old: &Path) -> io::Result<File> {
        Ok(File::owning(fs::File::create_new(path)?, false))
    }

    /// No file is a command.
    pub fn make_executable(&self) -> io::Result<()> {
        Ok(())
    }

    /// A write that fails does so at once, so there is nothing left to report.
    pub fn close(self) -> io::Result<()> {
        Ok(())
    }

    pub fn is_standard(&self) -> bool {
        self.is_standard
    }

    pub fn is_terminal(&self) -> bool {
        self.inner.is_terminal()
    }

    pub fn identity(&self) -> io::Result<(Identity, Kind)> {
        // SAFETY: the structure is plain data, and the call only writes to it.
        let (outcome, status) = unsafe {
            let mut status: libc::stat = mem::zeroed();
            (libc::fstat(self.inner.as_raw_fd(), &mut status), status)
        };
        if outcome != 0 {
            return Err(io::Error::last_os_error());
        }
        let kind = match self.inner.metadata()?.file_type() {
            kind if kind.is_file() => Kind::Regular,
            kind if kind.is_dir() => Kind::Folder,
            _ => Kind::Device,
        };
        Ok((Identity { volume: 0, number: status.st_ino as _ }, kind))
    }

    pub fn length(&self) -> io::Result<u64> {
        Ok(self.inner.metadata()?.len())
    }

    /// Whether a read or a write would return without waiting.
    pub fn is_ready(&self, direction: Direction) -> bool {
        if direction == Direction::Write || !self.is_terminal() {
            return true;
        }
        page::wait(Some(Duration::ZERO));
        // The console refuses even a read of nothing, until there is something to read.
        // SAFETY: no byte is written.
        unsafe { libc::read(self.inner.as_raw_fd(), [0u8].as_mut_ptr().cast(), 0) == 0 }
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
        loop {
            match self.inner.read(buffer) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => page::wait(None),
                outcome => return outcome,
            }
        }
    }
}

impl Write for File {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.appends {
            self.inner.seek(SeekFrom::End(0))?;
        }
        self.inner.write(bytes)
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

/// Why a read or a write failed.
pub fn explain(error: &io::Error) -> impl fmt::Display {
    error
}

/// Which file `path` leads to, and of what kind it is.
pub fn identity(path: &Path) -> io::Result<(Identity, Kind)> {
    File::open(path, Opening::Read)?.identity()
}

/// No file is a command.
pub fn is_executable(_: &Path) -> bool {
    false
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

/// The one name of the file that `path` leads to, which need not exist yet. The current folder is
/// the root.
pub fn resolve(path: &Path, _most_links: usize) -> io::Result<PathBuf> {
    let mut resolved = PathBuf::from("/");
    for component in path.components() {
        match component {
            Component::Normal(name) => resolved.push(name),
            Component::ParentDir => _ = resolved.pop(),
            _ => {}
        }
    }
    resolved.file_name().ok_or(ErrorKind::IsADirectory)?;
    Ok(resolved)
}
