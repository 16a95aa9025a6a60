//! Replacing a file whole or not at all.
//!
//! The new contents go to a temporary file in the same folder, which is then renamed over the old
//! one. A reader sees either all of the old file or all of the new.

use bcpl_system::file::File;
use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};
use tempfile::TempPath;

/// New contents that are safely on disk. Dropping them leaves the old file as it was.
pub struct Replacement {
    temporary: TempPath,
    target: PathBuf,
}

impl Replacement {
    /// `target` comes from [`bcpl_system::file::resolve`], so that symbolic links to it are kept.
    pub fn prepare(target: &Path, contents: &[u8], is_program: bool) -> io::Result<Replacement> {
        let create = |path: &Path| File::create_successor(path, target);
        let folder = target.parent().expect("a resolved name has a folder");
        let temporary = tempfile::Builder::new().prefix(".bcpl").make_in(folder, create)?;
        let (mut file, temporary) = temporary.into_parts();
        file.write_all(contents)?;
        if is_program {
            file.make_executable()?;
        }
        file.close()?;
        Ok(Replacement { temporary, target: target.to_owned() })
    }

    pub fn commit(self) -> io::Result<()> {
        self.temporary.persist(self.target).map_err(|failure| failure.error)
    }
}
