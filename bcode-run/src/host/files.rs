//! Every way in which a program can reach the file system, so that one switch denies them all.

use bcpl_system::file::{self, File, Kind, Opening};
use bcpl_system::{paths, process};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// What a stream is opened for. The numbers are those of the `open` host call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Read = 1,
    Write = 2,
    Update = 3,
    Append = 4,
}

impl Mode {
    pub(super) fn from_code(code: i64) -> Option<Mode> {
        let modes = [Mode::Read, Mode::Write, Mode::Update, Mode::Append];
        modes.into_iter().find(|&mode| mode as i64 == code)
    }

    pub(super) fn reads(self) -> bool {
        matches!(self, Mode::Read | Mode::Update)
    }

    pub(super) fn writes(self) -> bool {
        self != Mode::Read
    }
}

pub(super) struct Files {
    allowed: bool,
}

impl Files {
    pub(super) fn new(allowed: bool) -> Files {
        Files { allowed }
    }

    /// Opens a file. One to be read is also sought in the folders that the environment variable
    /// `search_variable` lists.
    pub(super) fn open(
        &self,
        name: &[u8],
        mode: Mode,
        search_variable: Option<&[u8]>,
    ) -> io::Result<File> {
        let path = self.path(name).ok_or_else(|| io::Error::other("--no-files forbids it"))?;
        let search = || {
            let variable = search_variable.filter(|_| mode == Mode::Read)?;
            let folders = process::variable(process::name_from_bytes(variable))?;
            let mut folders = paths::listed(folders.as_encoded_bytes());
            folders.find_map(|folder| open(&self.path(folder)?.join(&path), mode).ok())
        };
        open(&path, mode).or_else(|error| search().ok_or(error))
    }

    pub(super) fn delete(&self, name: &[u8]) -> bool {
        self.path(name).is_some_and(|path| file::remove(&path).is_ok())
    }

    pub(super) fn rename(&self, from: &[u8], to: &[u8]) -> bool {
        self.path(from)
            .zip(self.path(to))
            .is_some_and(|(from, to)| file::rename(&from, &to).is_ok())
    }

    pub(super) fn modified(&self, name: &[u8]) -> Option<Duration> {
        file::modified(&self.path(name)?).ok()
    }

    /// The only place where a program's string becomes a path.
    fn path(&self, name: &[u8]) -> Option<PathBuf> {
        self.allowed.then(|| process::name_from_bytes(name).into_owned().into())
    }
}

fn open(path: &Path, mode: Mode) -> io::Result<File> {
    let opening = match mode {
        Mode::Read => Opening::Read,
        Mode::Write => Opening::Write,
        Mode::Update => Opening::Update,
        Mode::Append => Opening::Append,
    };
    let file = File::open(path, opening)?;
    if file.identity()?.1 == Kind::Folder {
        Err(io::ErrorKind::IsADirectory.into())
    } else {
        Ok(file)
    }
}
