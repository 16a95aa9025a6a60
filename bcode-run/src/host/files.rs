//! Every way in which a program can reach the file system, so that one switch denies them all.

use std::ffi::OsStr;
use std::fs::{self, File, OpenOptions};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::time::SystemTime;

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
    ) -> Option<File> {
        let path = self.path(name)?;
        open(path, mode).or_else(|| {
            let variable = search_variable.filter(|_| mode == Mode::Read)?;
            let folders = std::env::var_os(OsStr::from_bytes(variable))?;
            let mut folders = folders.as_bytes().split(|byte| b":;".contains(byte));
            folders.find_map(|folder| open(&self.path(folder)?.join(path), mode))
        })
    }

    pub(super) fn delete(&self, name: &[u8]) -> bool {
        self.path(name).is_some_and(|path| fs::remove_file(path).is_ok())
    }

    pub(super) fn rename(&self, from: &[u8], to: &[u8]) -> bool {
        self.path(from).zip(self.path(to)).is_some_and(|(from, to)| fs::rename(from, to).is_ok())
    }

    pub(super) fn modified(&self, name: &[u8]) -> Option<SystemTime> {
        self.path(name)?.metadata().ok()?.modified().ok()
    }

    /// The only place where a program's string becomes a path.
    fn path<'a>(&self, name: &'a [u8]) -> Option<&'a Path> {
        self.allowed.then(|| Path::new(OsStr::from_bytes(name)))
    }
}

fn open(path: &Path, mode: Mode) -> Option<File> {
    let file = OpenOptions::new()
        .read(mode.reads())
        .write(mode.writes())
        .create(mode.writes())
        .truncate(mode == Mode::Write)
        .append(mode == Mode::Append)
        .open(path)
        .ok()?;
    (!file.metadata().ok()?.is_dir()).then_some(file)
}
