//! Replacing a file whole or not at all.
//!
//! The new contents go to a temporary file in the same folder, which is then renamed over the old
//! one. A reader sees either all of the old file or all of the new.

use crate::limits::MOST_LINKS;
use std::{
    fs::{self, File, Permissions},
    io::{self, Write},
    os::{
        fd::IntoRawFd,
        unix::fs::{OpenOptionsExt, PermissionsExt},
    },
    path::{Path, PathBuf},
};
use tempfile::TempPath;

/// What a new file's permissions are before the umask takes some away.
const READ_AND_WRITE: u32 = 0o666;

/// New contents that are safely on disk. Dropping them leaves the old file as it was.
pub struct Replacement {
    temporary: TempPath,
    target: PathBuf,
}

impl Replacement {
    /// `target` comes from [`resolve`].
    pub fn prepare(target: &Path, contents: &[u8]) -> io::Result<Replacement> {
        let create = |path: &Path| {
            File::options().write(true).create_new(true).mode(READ_AND_WRITE).open(path)
        };
        let temporary = tempfile::Builder::new().prefix(".bcpl").make_in(folder(target), create)?;
        let (mut file, temporary) = temporary.into_parts();
        if let Ok(old) = fs::metadata(target) {
            // Some file systems have no permissions to keep.
            let _ = file.set_permissions(Permissions::from_mode(old.permissions().mode() & 0o777));
        }
        file.write_all(contents)?;
        close(file)?;
        Ok(Replacement { temporary, target: target.to_owned() })
    }

    pub fn commit(self) -> io::Result<()> {
        self.temporary.persist(self.target).map_err(|failure| failure.error)
    }
}

/// The one name of the file that `path` leads to, which need not exist yet. Replacing the file
/// under this name keeps any symbolic links to it.
pub fn resolve(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else {
            let names_a_folder = path.as_os_str().as_encoded_bytes().ends_with(b"/");
            let name = path.file_name().filter(|_| !names_a_folder);
            let name = name.ok_or(io::Error::from_raw_os_error(libc::ENOENT))?;
            return Ok(folder(&path).canonicalize()?.join(name));
        };
        path = folder(&path).join(target);
    }
    Err(io::Error::from_raw_os_error(libc::ELOOP))
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A network file system may report a full disk only now, and dropping a `File` would hide that.
fn close(file: File) -> io::Result<()> {
    // SAFETY: the descriptor is ours alone, and is not used again.
    match unsafe { libc::close(file.into_raw_fd()) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}
